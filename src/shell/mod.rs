//! The program: its command line, and the streams and terminal that it talks to.

mod arguments;
mod console;
mod output;

use std::process::ExitCode;

/// Runs the `fhml` program on the process's own arguments and standard streams.
pub fn main() -> ExitCode {
    crate::limits::with_deep_stack(|| ExitCode::from(arguments::run()))
}
