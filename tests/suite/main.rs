//! The integration tests, in one binary so that they are linked once.

mod command_line;
mod docs;
mod errors;
mod exercises;
mod explanations;
mod formats;
mod formulas;
mod large_games;
mod lessons;
mod limits;
mod mutation;
mod oracle;
mod other_tools;
mod pictures;
mod plays;
mod processes;
mod resuming;
mod saving;
mod screens;
mod sessions;
mod shell;
mod support;
mod terminal;
mod verdicts;
mod wording;
