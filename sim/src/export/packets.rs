//! The packets that were sent, as CSV. The columns are named so that it reads back as a recording.

use ringside_core::trace::Record;

use super::text::{Fixed, put};
use crate::Entry;
use crate::units::NS_PER_US;

pub(super) fn begin(out: &mut String) {
    out.push_str(
        "time_us,sequence,accel_x_mg,accel_y_mg,accel_z_mg,mag_x_nt,mag_y_nt,mag_z_nt,\
         heading_deg,pitch_deg,roll_deg\r\n",
    );
}

pub(super) fn add(entry: &Entry, out: &mut String) {
    let Record::Sent { packet } = entry.record else {
        return;
    };
    put!(out, "{},{}", entry.at_ns / NS_PER_US, packet.sequence());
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
