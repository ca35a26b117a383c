use ringside_program::*;

fn main() {}

