use ringside_program::*;

static mut COUNT: i32 = 0;

fn count_one() -> bool {
    unsafe { COUNT += 1 };
    false
}

fn main() {
    unsafe {
        match COUNT {
            0 if count_one() => {}
            count => log(count),
        }
    }
}
