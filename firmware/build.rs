//! Names the linker script here, because `RUSTFLAGS` would override it in `.cargo/config.toml`.

fn main() {
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
    println!("cargo::rerun-if-changed=Cargo.toml");
}
