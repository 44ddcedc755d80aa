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

mod api;
mod diagnostic;
mod explain;
mod game;
mod host;
mod import;
mod limits;
mod logic;
mod model;
mod name;
mod picture;
mod player;
mod prefetch;
mod render;
mod session;
mod shell;
mod solve;
mod syntax;
mod words;

pub use api::{Error, Reply, Session};
pub use host::{Entry, EntryKind, Host, Progress};
#[doc(hidden)]
pub use shell::main;
