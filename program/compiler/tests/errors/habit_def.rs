use ringside_program::*;

def blink() {}

fn main() {}
