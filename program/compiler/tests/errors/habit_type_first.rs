use ringside_program::*;

fn main() {
    let u32 count = 1;
}
