//! Leaves the functions' names, a seventh of the download, out of the optimised page.

fn main() {
    let is = |name, value| std::env::var(name).is_ok_and(|own| own == value);
    if is("PROFILE", "release") && is("CARGO_CFG_TARGET_ARCH", "wasm32") {
        // Cargo's own `strip` would also take this section, which wasm-bindgen needs.
        println!("cargo::rustc-link-arg-bins=--strip-all");
        println!("cargo::rustc-link-arg-bins=--keep-section=target_features");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
