//! The held samples, the compass and the last packets.

use ringside_core::mediator::Config;
use ringside_core::{Sensor, Source, Vector};
use ringside_scenario::units::{NS_PER_US, duration};
use ringside_sim::scene::{Delivery, FusedPacket};
use yew::prelude::*;

use super::{compass, glyph};
use crate::playback::Player;
use crate::state::simulation::Simulation;
use crate::text::words;

const PACKETS_SHOWN: usize = 4;

pub fn panel(player: &Player, simulation: Option<&Simulation>) -> Html {
    let posed = simulation.filter(|simulation| !simulation.inputs().is_recorded);
    let true_pose = posed.map(|simulation| simulation.controls.pose);
    let skew_limit_us = simulation
        .map_or(Config::default(), |simulation| {
            simulation.setup().node.mediator
        })
        .skew_limit_us;
    let packets = &player.scene().packets;
    html! {
        <section class="panel fusion" aria-labelledby="fusion-title">
            <div class="panel-head">
                <h2 id="fusion-title">{ "Fusion" }</h2>
                <span class="caption">{ "Two samples, one packet" }</span>
            </div>
            { sample(player, Sensor::Accel, skew_limit_us) }
            { sample(player, Sensor::Mag, skew_limit_us) }
            { compass::dial(packets.front().map(|fused| fused.packet), true_pose) }
            <div class="packets-room"><table class="packets" aria-label="Last packets">
                <thead>
                    <tr>for name in ["Packet", "Heading", "Skew", "Radio"] { <th scope="col">{ name }</th> }</tr>
                </thead>
                <tbody>
                    for fused in packets.iter().take(PACKETS_SHOWN) { { packet_row(fused) } }
                    if packets.is_empty() { <tr><td colspan="4" class="caption">{ "No packet yet" }</td></tr> }
                </tbody>
            </table></div>
        </section>
    }
}

/// The compass without the samples and packets behind it.
pub fn compass_only(simulation: &Simulation) -> Html {
    let packet = simulation
        .player
        .scene()
        .packets
        .front()
        .map(|fused| fused.packet);
    let true_pose = (!simulation.inputs().is_recorded).then_some(simulation.controls.pose);
    html! {
        <section class="panel fusion" aria-labelledby="fusion-title">
            <h2 id="fusion-title">{ "The compass" }</h2>
            <p class="caption">{ "It needs one sample from each sensor." }</p>
            { compass::dial(packet, true_pose) }
        </section>
    }
}

fn sample(player: &Player, sensor: Sensor, skew_limit_us: u32) -> Html {
    let scene = player.scene();
    let held = scene.held.filter(|held| held.reading.sensor == sensor);
    let age_ns = held.map(|held| player.cursor_ns.saturating_sub(held.taken_at_ns));
    let fused = scene
        .packets
        .front()
        .filter(|_| scene.held.is_none())
        .map(|fused| match sensor {
            Sensor::Accel => fused.packet.accel(),
            Sensor::Mag => fused.packet.mag(),
        });
    let state = match age_ns {
        Some(age_ns) => format!("{} old", duration(age_ns)),
        None if scene.modules.postponed(sensor).is_some() => "ready, unread".into(),
        None if scene.asked == Some(sensor) => "asked for".into(),
        None if fused.is_some() => "fused".into(),
        None => "none held".into(),
    };
    let value = held.map(|held| held.reading.value).or(fused);
    let staleness = age_ns.map_or(0.0, |age_ns| {
        age_ns as f64 / (u64::from(skew_limit_us) * NS_PER_US) as f64
    });
    let class = classes!(
        "sample",
        glyph::tint(Source::from(sensor)),
        held.map(|_| "held")
    );
    html! {
        <div {class} role="group" aria-label={format!("Held {} sample", words::sensor(sensor))}>
            <p class="sample-head">
                { glyph::icon(sensor.into()) }
                <b>{ words::capitalised(words::sensor(sensor)) }</b>
                <span>{ state }</span>
            </p>
            <p class="axes">
                for axis in axes(sensor, value) { <span>{ axis }</span> }
                <span>{ if sensor == Sensor::Accel { "mg" } else { "µT" } }</span>
            </p>
            <div class="age" style={format!("width: {:.1}%", staleness.min(1.0) * 100.0)} />
        </div>
    }
}

fn axes(sensor: Sensor, value: Option<Vector>) -> [String; 3] {
    let shown = |axis: i32| match sensor {
        Sensor::Accel => words::signed(axis),
        Sensor::Mag => {
            // Rounded as a whole number first, so that a tiny negative value does not read "−0.0".
            let tenths = (f64::from(axis) / 100.0).round() as i32;
            format!("{:.1}", f64::from(tenths) / 10.0).replace('-', "−")
        }
    };
    let [x, y, z] = match value {
        Some(value) => value.map(shown),
        None => ["–"; 3].map(String::from),
    };
    [format!("x {x}"), format!("y {y}"), format!("z {z}")]
}

fn packet_row(
    &FusedPacket {
        packet,
        skew_us,
        is_pair,
        delivery,
        ..
    }: &FusedPacket,
) -> Html {
    let bytes: Vec<String> = packet
        .as_bytes()
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect();
    let title = format!(
        "{:?} mg, {:?} nT\n{}",
        packet.accel(),
        packet.mag(),
        bytes.join(" ")
    );
    let delivery = match delivery {
        Delivery::Waiting => "waiting",
        Delivery::Sending => "sending",
        Delivery::Sent => "sent",
        Delivery::Dropped => "dropped",
    };
    html! {
        <tr {title}>
            <td>{ format!("#{}", packet.sequence()) }</td>
            <td>{ packet.heading().map_or("none".into(), words::degrees) }</td>
            <td>{ if is_pair { duration(u64::from(skew_us) * NS_PER_US) } else { "alone".into() } }</td>
            <td class={delivery}>{ delivery }</td>
        </tr>
    }
}
