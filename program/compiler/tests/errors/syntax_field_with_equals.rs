use ringside_program::*;

fn main() {
    let sample = Sample { x = 1 };
}
