use ringside_program::*;

fn main() {
    let letter = 'é';
}
