use ringside_program::*;

fn main() {
    critical_section(|| {
        if take().is_some() {
            log(1);
    });
}
