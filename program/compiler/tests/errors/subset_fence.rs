use ringside_program::*;

use core::sync::atomic::compiler_fence;

fn main() {}
