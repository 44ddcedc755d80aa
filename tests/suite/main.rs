//! The integration tests, in one binary so that they are linked once.

mod command_line;
mod exercises;
mod formats;
mod lessons;
mod mutation;
mod oracle;
mod pictures;
mod processes;
mod resuming;
mod saving;
mod sessions;
mod shell;
mod support;
mod terminal;
mod verdicts;
