use ringside_program::*;

fn main() {
    match 1 {
        1 if let Some(_) = take() => {}
        _ => {}
    }
}
