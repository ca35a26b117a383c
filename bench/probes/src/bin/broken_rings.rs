//! Rings that are broken on purpose, behind the same functions as the real one.

#![no_std]
#![no_main]

#[path = "../../../../tests/proofs/broken_ring.rs"]
mod broken_ring;

probes::export_ring!("torn_post", broken_ring::TornPost<probes::Word, 4>);
probes::export_ring!("late_sleep", broken_ring::LateSleep<probes::Word, 4>);
