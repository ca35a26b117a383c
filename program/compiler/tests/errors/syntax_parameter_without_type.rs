use ringside_program::*;

fn show(count) {}

fn main() {}
