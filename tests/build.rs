//! Has cargo report the linker and the flags that it is set up to use. `make check`
//! calls the compiler itself, and must call it in the same way.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    for name in ["RUSTC_LINKER", "CARGO_ENCODED_RUSTFLAGS"] {
        if let Ok(value) = env::var(name) {
            println!("cargo::rustc-env=LAB_{name}={value}");
        }
    }
}
