use ringside_program::*;

fn count(): u32 { 1 }

fn main() {}
