//! Writes the JavaScript bindings of a wasm module: `framewalk-bindgen MODULE.wasm FOLDER [--trap]`.
//!
//! wasm-pack would do this too, but it downloads binaries, which some networks forbid.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

/// The starts of the names of the standard library's functions that word a panic. None returns.
const PANICS: [&str; 7] = [
    "core::panicking::",
    "core::option::expect_failed",
    "core::option::unwrap_failed",
    "core::result::unwrap_failed",
    "core::slice::index::slice_index_fail",
    "core::str::slice_error_fail",
    "alloc::raw_vec::handle_error",
];

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, folder, flags @ ..] = arguments.as_slice() else {
        return Err("usage: framewalk-bindgen MODULE.wasm FOLDER [--trap]".into());
    };
    let mut output = Bindgen::new()
        .input_path(module)
        .out_name("framewalk")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_producers_section(true)
        .generate_output()?;
    // With `--trap` a panic traps before it words its message, so wasm-opt can drop the wording.
    if flags == ["--trap"] {
        for function in output.wasm_mut().funcs.iter_mut() {
            if function.name.as_deref().is_some_and(is_panic) {
                function.kind.unwrap_local_mut().builder_mut().func_body().unreachable_at(0);
            }
        }
    }
    Ok(output.emit(folder)?)
}

/// A crate's name in a path may be followed by its hash, as in `core[c5930c85]::panicking::panic`.
fn is_panic(name: &str) -> bool {
    let Some((krate, path)) = name.split_once("::") else { return false };
    let plain = format!("{}::{path}", krate.split('[').next().unwrap_or(krate));
    PANICS.iter().any(|start| plain.starts_with(start))
}
