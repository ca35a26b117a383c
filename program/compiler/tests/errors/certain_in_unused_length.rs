use ringside_program::*;

fn main() {
    if false {
        [200_u8 + 200].len();
    }
}
