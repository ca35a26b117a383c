use ringside_program::*;

use core::sync::atomic::AtomicI32;

fn main() {}
