use ringside_program::*;

fn main() {
    if false {
        let is_same = (1, 8_u8 << 15) == (1, 1);
    }
}
