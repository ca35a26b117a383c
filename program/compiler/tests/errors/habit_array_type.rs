use ringside_program::*;

fn main() {
    let levels: [i32, 3] = [0; 3];
}
