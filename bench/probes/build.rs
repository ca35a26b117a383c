//! Names the linker script here, because `RUSTFLAGS` would override it in `.cargo/config.toml`.

fn main() {
    let folder = std::env::var("CARGO_MANIFEST_DIR").expect("Cargo sets it");
    println!("cargo::rustc-link-arg-bins=-T{folder}/probe.ld");
    println!("cargo::rerun-if-changed=probe.ld");
}
