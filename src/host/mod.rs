//! All that the core knows of the world outside: files, the clock, interruption and threads.
//! It uses no other module.

mod interface;
#[cfg(not(target_family = "wasm"))]
mod native;
#[cfg(not(target_family = "wasm"))]
pub mod state_folder;

pub use interface::{FileEntry, FileKind, Host, Isolated, Progress};
#[cfg(not(target_family = "wasm"))]
pub use native::Native;
