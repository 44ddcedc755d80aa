//! What statements give, as typed data. `session` makes these, and `render` turns them into text and JSON.
//! It uses the modules up to `play` and `teaching`.

mod compared;
mod repairs;
mod replayed;
mod report;
mod spotlight;
mod taught;
mod values;

pub use compared::*;
pub use repairs::*;
pub use replayed::*;
pub use report::*;
pub use spotlight::*;
pub use taught::*;
pub use values::*;
