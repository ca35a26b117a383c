use ringside_program::*;

fn main() {
    let ready = true;
    if not ready {}
}
