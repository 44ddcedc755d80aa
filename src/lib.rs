//! A model checker and shell for Fresh Hennessy–Milner logic with recursion (μFHML): a μ-calculus for
//! systems that handle names and can make names never seen before.
//!
//! The library speaks the shell's language, which `docs/language.md` describes.
//!
//! ```
//! let mut session = fhml::Session::new();
//! session.run("fra tickets { initial q; q -- issue, 1^ --> q }")?;
//!
//! let replies = session.run("check tickets |= forall x. [_* . issue(x) . _* . issue(x)] false")?;
//! assert_eq!(replies[0].holds(), Some(true));
//! # Ok::<(), fhml::Error>(())
//! ```
//!
//! A front end, such as the terminal shell or the page, gives a session a [`Host`] and calls [`Session::enter`].
//! Without the default feature `shell`, the library has no terminal code and builds for WebAssembly.

// What only the command line does, such as marking a class, is unused without it.
#![cfg_attr(not(feature = "shell"), allow(dead_code, unused_imports))]

mod api;
mod compare;
mod diagnostic;
mod explain;
mod game;
mod host;
mod import;
mod limits;
mod logic;
mod memory;
mod model;
mod name;
mod ordered;
mod outcome;
mod picture;
mod play;
mod player;
mod prefetch;
#[cfg(test)]
mod properties;
mod render;
mod repair;
mod search;
mod session;
#[cfg(feature = "shell")]
mod shell;
mod solve;
mod syntax;
mod teaching;
mod words;

/// The examples in the manual's page on the library are run as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;

#[doc(hidden)]
pub use api::page;
pub use api::{Error, Line, Picture, Piece, Problem, Reply, Scene, Session, View};
pub use host::{FileEntry, FileKind, Host, Progress};
pub use session::Step;
#[cfg(feature = "shell")]
#[doc(hidden)]
pub use shell::main;
