use ringside_program::*;

fn main() {
    for i in (0..10).step_by(2) {
        log(i);
    }
}
