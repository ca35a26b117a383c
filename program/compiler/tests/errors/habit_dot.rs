use ringside_program::*;

fn main() {
    post(Source.Accel);
}
