//! `fhml-bindgen MODULE FOLDER` does the one job that the page needs of `wasm-bindgen`, the program.
//! Being in the lockfile, it always has the version of the library, and nobody has to install it.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, module, folder] = &Vec::from_iter(std::env::args_os())[..] else {
        return Err("usage: fhml-bindgen MODULE FOLDER".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name("core").remove_name_section(true).omit_default_module_path(true);
    Ok(bindgen.no_modules(true)?.generate(folder)?)
}
