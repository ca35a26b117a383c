use ringside_program::*;

#[derive(Clone, Copy)]
enum Mode {
    /// This may go here.
    Off,
    #[allow(unused)]
    On = #[allow(unused)] 1,
}

fn main() {}
