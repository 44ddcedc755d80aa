//! Keeping a session and running it again: `save`, `replay`, `continue` and `resume`.

mod formats;
mod journal;
mod noting;
mod place;
mod recording;
mod replay;
mod restoring;
mod save;
mod stepping;

pub use recording::as_check;
