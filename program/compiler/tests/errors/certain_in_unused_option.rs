use ringside_program::*;

fn main() {
    if false {
        Some(8_u8 << 15).is_some();
    }
}
