use ringside_program::*;

fn untidy() {
    if true {
  }
}

fn main() {
    log(1);
