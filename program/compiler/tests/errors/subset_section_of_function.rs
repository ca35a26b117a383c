use ringside_program::*;

fn main() {
    critical_section(wfi);
}
