use ringside_program::*;

fn main() {
    log(u8::BITS as i32);
}
