//! The library's public face. Whatever is exported here must keep working, so there is little of it.
//! It uses `session` and `render`.

mod editing;
mod keeping;
mod markup;
pub mod page;
mod problem;
mod prompt;
mod reply;
mod scene;
mod session;

pub use markup::{Line, Piece};
pub use problem::Problem;
pub use reply::{Error, Reply};
pub use scene::{Picture, Scene, View};
pub use session::Session;
#[cfg(feature = "shell")]
pub(crate) use session::{Flow, Halt};
