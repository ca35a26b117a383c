use ringside_program::*;

fn wait() -> i32 {
    while true {
        return 1;
    }
}

fn main() {}
