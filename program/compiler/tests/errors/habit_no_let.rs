use ringside_program::*;

fn main() {
    count = 1;
}
