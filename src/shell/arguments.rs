//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

use super::hiding::HidingFlag;
use super::mark::{HandingOut, Marking};
use crate::session::{Color, Settings};

const EXAMPLES: &str = "\
Examples:
  fhml                                       start the shell; `help` lists its commands
  fhml -i lecture.fhml                       run a script, then stay in the shell
  fhml check model.xml property.fla          one verdict, from other tools' files
  fhml check model.xml '[_*] <_> true'       one verdict, for a formula written here
  fhml compare spec.aut impl.aut --weak      whether two models behave alike
  fhml models.fhml -e 'why m |= safe'        explain a verdict
  fhml replay lecture.fhml --step            go through a saved session, key by key
  fhml mark sheet.fhml answers.fhml          mark a student's answers
  fhml mark sheet.fhml class/ --csv          mark a class, for the grade book

Exit codes:
  0  done; for `fhml check` and `fhml compare`, the verdict is `holds`
  1  an `assert` failed, an answer is wrong or a replay differs; for those two, it is `fails`
  2  bad input
  3  a limit was reached";

/// Check and explore Fresh Hennessy-Milner logic with recursion.
#[derive(Parser)]
#[command(name = "fhml", version, after_help = EXAMPLES, args_override_self = true)]
pub struct Arguments {
    /// Scripts to run; with none, the shell starts
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Run these commands, after any files
    #[arg(short = 'e', value_name = "COMMANDS")]
    pub commands: Vec<String>,
    /// Show the statements as they run, and stay in the shell afterwards
    #[arg(short, long)]
    pub interactive: bool,
    #[command(subcommand)]
    pub task: Option<Errand>,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Subcommand)]
pub enum Errand {
    /// Give one verdict: exit 0 if the formula holds, 1 if it fails
    Check {
        /// A model file in any format, or a script that defines one model
        model: PathBuf,
        /// A `.fla` file, or a formula
        formula: OsString,
        #[command(flatten)]
        hiding: HidingFlag,
    },
    /// Compare two models: exit 0 if they are bisimilar, 1 if not, with a formula that tells them apart
    Compare {
        /// A model file in any format, or a script that defines one model
        first: PathBuf,
        /// Another; without it, the first file must have two models, as RABiT's `TEST P WITH Q` has
        second: Option<PathBuf>,
        /// Let `tau` steps be silent
        #[arg(long)]
        weak: bool,
        /// Ask only whether the first is simulated by the second; with `--by traces`, whether the second has its traces
        #[arg(long)]
        simulated: bool,
        /// Compare only their traces, or ask whether each simulates the other
        #[arg(long, value_parser = crate::syntax::Relation::MEANS)]
        by: Option<String>,
        #[command(flatten)]
        hiding: HidingFlag,
    },
    /// Run a saved session again: exit 1 if a result differs
    Replay {
        /// A file written by `save`, or any script
        file: PathBuf,
        /// Go forwards and backwards with the arrow keys; `q` leaves the script for the shell
        #[arg(long)]
        step: bool,
    },
    /// Mark a student's answers, or a class's: exit 0 if all are right, 1 if not
    Mark(Marking),
    /// Write the students' copy of a sheet, which has no solutions
    Handout(HandingOut),
}

/// What may stand before or after any subcommand.
#[derive(Args)]
pub struct Flags {
    /// Print one JSON object a line for each command
    #[arg(long, global = true)]
    pub json: bool,
    /// When to use colour: always (the flag alone), never or auto
    #[arg(long, global = true, alias = "colour", value_name = "WHEN", hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "always", value_parser = color)]
    color: Option<Color>,
    /// Use only ASCII symbols
    #[arg(long, global = true)]
    ascii: bool,
    /// Report how long each command takes
    #[arg(long, global = true)]
    timing: bool,
    /// Give up on a game with more positions
    #[arg(long, global = true, value_name = "N", value_parser = count)]
    max_positions: Option<u64>,
    /// Give up on a process with more states
    #[arg(long, global = true, value_name = "N", value_parser = count)]
    max_process_states: Option<u64>,
    /// Give up on a command that takes longer
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Option<Duration>,
}

fn color(text: &str) -> Result<Color, String> {
    Color::parse(text).map_err(|wanted| format!("write {wanted}"))
}

fn count(text: &str) -> Result<u64, String> {
    Settings::count(text).map_err(|wanted| format!("write {wanted}"))
}

fn seconds(text: &str) -> Result<Duration, String> {
    Settings::seconds(text).map(Option::unwrap_or_default).map_err(|wanted| format!("write {wanted}"))
}

impl Arguments {
    /// Those of this process. After a mistake, `--help` or `--version`, it ends here.
    pub fn of_process() -> Self {
        Self::parse_from(with_color_joined(std::env::args_os()))
    }
}

/// `--color never` becomes `--color=never`, so that any other word after `--color` can be a file.
fn with_color_joined(words: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let is_color = |word: &OsString| word.to_str().is_some_and(|word| Color::parse(word).is_ok());
    let mut joined: Vec<OsString> = Vec::new();
    for word in words {
        match joined.last_mut() {
            Some(flag) if (flag == "--color" || flag == "--colour") && is_color(&word) => {
                flag.push("=");
                flag.push(word);
            }
            _ => joined.push(word),
        }
    }
    joined
}

impl Flags {
    pub fn settings(&self) -> Settings {
        let mut settings = Settings {
            color: self.color.unwrap_or_default(),
            ascii: self.ascii,
            timing: self.timing,
            ..Settings::default()
        };
        let limits = &mut settings.limits;
        limits.max_positions = self.max_positions.unwrap_or(limits.max_positions);
        limits.set_max_process_states(self.max_process_states);
        limits.timeout = self.timeout.filter(|timeout| !timeout.is_zero());
        settings
    }
}
