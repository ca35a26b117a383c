use ringside_program::*;

fn main() {
    if true and false {}
}
