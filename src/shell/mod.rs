//! The program: its command line, and the streams and terminal that it talks to.
//! No other module uses the terminal. It uses `api`, and `session` for the subcommands.

mod arguments;
mod check;
mod compare;
mod console;
mod editing;
mod editor;
mod hiding;
mod host;
mod interactive;
mod journal;
mod keys;
mod mark;
mod output;
mod paint;
mod papers;
mod program;
mod progress;

pub use program::main;
