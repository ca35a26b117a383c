use ringside_program::*;

fn main() {
    let [first, rest @ ..] = [1, 2, 3];
}
