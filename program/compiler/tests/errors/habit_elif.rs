use ringside_program::*;

fn main() {
    if true {
    } elif false {
    }
}
