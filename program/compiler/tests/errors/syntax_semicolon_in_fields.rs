use ringside_program::*;

#[derive(Clone, Copy)]
struct Point { x: i32; y: i32; }

fn main() {}
