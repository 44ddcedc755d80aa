//! The `fhml` program.

fn main() -> std::process::ExitCode {
    fhml::main()
}
