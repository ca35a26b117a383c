use ringside_program::*;

fn main() {
    var count = 1;
}
