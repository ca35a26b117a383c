use ringside_program::*;

#[interrupt(timer)]
fn tick() {}

fn main() {}
