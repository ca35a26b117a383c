use ringside_program::*;

fn main() {
    log(2 ** 3);
}
