//! Runs statements. Each gives a typed report or a diagnostic, and one that fails changes nothing.
//!
//! The files here hold a session's state, and the folders its commands. It uses every module up to `render`,
//! and that only for what it writes to files.

mod asked;
mod commands;
mod completion;
mod course;
mod dependencies;
mod files;
mod following;
mod footprint;
mod formula_words;
mod lecture;
mod loaded;
mod next_steps;
mod overview;
mod record;
mod rehearsal;
mod repairing;
mod run;
mod running;
mod saving;
mod settings;
mod sheet;
mod spotlight;
mod state;
mod symbols;
mod teaching;
mod topics;
mod viewing;
mod workspace;

pub use files::read_script;
pub use lecture::Step;
pub use run::Reports;
pub use settings::{Color, Settings};
pub use state::Session;
pub use teaching::HANDOUT_HEADING;
