use ringside_program::*;

fn main() {
    for level in &[1, 2] {}
}
