use ringside_program::*;

fn main() {
    for i in 0.. {
        log(i);
    }
}
