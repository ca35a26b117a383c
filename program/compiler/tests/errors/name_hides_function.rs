use ringside_program::*;

fn main() {
    let log = 3;
    log(log);
}
