//! Keeping a session and running it again: `save`, `replay`, `continue` and `resume`.

mod dependencies;
mod formats;
mod journal;
mod recording;
mod replay;
mod restoring;
mod save;
mod stepping;
