//! The packets that were sent, as CSV. The columns are named so that it reads back as a recording.

use ringside_core::Command;
use ringside_core::packet::Packet;
use ringside_core::trace::Record;
use ringside_scenario::units::NS_PER_US;

use super::text::{Fixed, put};
use crate::Entry;

pub(super) fn begin(out: &mut String) {
    out.push_str(
        "time_us,sequence,accel_x_mg,accel_y_mg,accel_z_mg,mag_x_nt,mag_y_nt,mag_z_nt,\
         heading_deg,pitch_deg,roll_deg\r\n",
    );
}

/// Adds a row when the radio finishes a packet. The row's time is when the radio started on it.
pub(super) fn add(entry: &Entry, started_ns: &mut u64, out: &mut String) {
    match entry.record {
        Record::Occupied {
            command: Command::Send(_),
        } => *started_ns = entry.at_ns,
        Record::Released {
            command: Command::Send(packet),
        } => add_row(packet, *started_ns, out),
        _ => {}
    }
}

fn add_row(packet: Packet, started_ns: u64, out: &mut String) {
    put!(out, "{},{}", started_ns / NS_PER_US, packet.sequence());
    for axis in [packet.accel(), packet.mag()].as_flattened() {
        put!(out, ",{axis}");
    }
    let tilt = packet.tilt();
    for angle in [
        packet.heading(),
        tilt.map(|tilt| tilt.pitch),
        tilt.map(|tilt| tilt.roll),
    ] {
        out.push(',');
        if let Some(angle) = angle {
            put!(out, "{}", Fixed::degrees(angle));
        }
    }
    out.push_str("\r\n");
}
