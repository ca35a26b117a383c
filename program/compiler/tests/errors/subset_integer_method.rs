use ringside_program::*;

fn main() {
    let ones = 7u8.count_ones();
}
