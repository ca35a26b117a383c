use ringside_program::*;

fn main() {
    critical_section(move || log(1));
}
