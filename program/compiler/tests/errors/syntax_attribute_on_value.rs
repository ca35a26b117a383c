use ringside_program::*;

static LIMIT: i32 = #[allow(unused)] 1;

fn main() {}
