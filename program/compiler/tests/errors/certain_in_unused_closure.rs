use ringside_program::*;

fn main() {
    if false {
        critical_section(|| 3_u16 - 4);
    }
}
