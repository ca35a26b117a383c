//! Rings of several capacities, whose policy and capacity in use the caller chooses.

#![no_std]
#![no_main]

use ringside_core::ring::Ring;

probes::export_ring!("4", Ring<probes::Word, 4>);
probes::export_ring!("32", Ring<probes::Word, 32>);
probes::export_ring!("100", Ring<probes::Word, 100>);
probes::export_ring!("256", Ring<probes::Word, 256>);
probes::export_ring!("1000", Ring<probes::Word, 1_000>);
