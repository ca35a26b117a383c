use ringside_program::*;

fn main() {
    loop {
        if take().is_some() {
            log(1);
        wfi();
    }
}
