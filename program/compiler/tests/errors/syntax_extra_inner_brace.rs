use ringside_program::*;

fn main() {
    if take().is_some() {
        log(1);
        }
    }
    log(2);
}
