use ringside_program::*;

#[derive(Clone, Copy)]
struct Point { x: i32 };

fn main() {}
