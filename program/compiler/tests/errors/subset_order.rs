use ringside_program::*;

fn main() {
    assert!((1, 2) < (1, 3));
}
