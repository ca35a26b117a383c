use ringside_program::*;

fn main() {
    if false {
        assert_ne!(1, 3_u8 - 4);
    }
}
