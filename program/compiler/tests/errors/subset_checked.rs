use ringside_program::*;

fn main() {
    let sum = 7u8.checked_add(250);
}
