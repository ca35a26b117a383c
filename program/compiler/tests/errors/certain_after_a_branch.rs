use ringside_program::*;

const DIVISOR: i32 = 0;

fn main() {
    let is_on = false;
    if let Some(_) = take() {
        if is_on {
            log(10 / DIVISOR);
        }
    }
}
