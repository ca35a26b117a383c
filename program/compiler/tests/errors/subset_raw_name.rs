use ringside_program::*;

fn main() {
    let r#type = 1;
}
