//! The command line.

use std::path::PathBuf;

use clap::Parser;

use super::console::{Console, Flow};
use crate::import;
use crate::session::{Color, Settings};
use crate::syntax::Source;

/// Check and explore Fresh Hennessy-Milner logic with recursion.
#[derive(Parser)]
#[command(name = "fhml", version)]
struct Arguments {
    /// Scripts to run
    files: Vec<PathBuf>,
    /// Run these commands, after any files
    #[arg(short = 'e', value_name = "COMMANDS")]
    commands: Vec<String>,
    /// Print one JSON object a line for each command
    #[arg(long, global = true)]
    json: bool,
    /// Use only ASCII symbols
    #[arg(long, global = true)]
    ascii: bool,
    /// Report how long each command takes
    #[arg(long, global = true)]
    timing: bool,
    /// When to use colour
    #[arg(long, global = true, value_enum, default_value_t, value_name = "WHEN")]
    color: Color,
    /// Give up on a game with more positions
    #[arg(long, global = true, value_name = "N", value_parser = Settings::count)]
    max_positions: Option<u64>,
    /// Give up on a process with more states
    #[arg(long, global = true, value_name = "N", value_parser = Settings::count)]
    max_process_states: Option<u64>,
}

pub fn run() -> u8 {
    let arguments = Arguments::parse();
    let mut settings = Settings {
        color: arguments.color,
        ascii: arguments.ascii,
        timing: arguments.timing,
        ..Settings::default()
    };
    settings.limits.max_positions = arguments.max_positions.unwrap_or(settings.limits.max_positions);
    settings.limits.max_process_states =
        arguments.max_process_states.unwrap_or(settings.limits.max_process_states);
    let mut console = Console::new(settings, arguments.json);
    _ = run_inputs(&mut console, &arguments);
    console.output.code
}

fn run_inputs(console: &mut Console, arguments: &Arguments) -> Flow {
    for file in &arguments.files {
        match import::read(file) {
            Ok(source) => console.run_source(&source)?,
            Err(error) => console.fail("load", &error)?,
        }
    }
    for commands in &arguments.commands {
        console.run_source(&Source::new("-e", commands.as_str()))?;
    }
    if arguments.files.is_empty() && arguments.commands.is_empty() {
        console.run_pipe()
    } else {
        Flow::Continue(())
    }
}
