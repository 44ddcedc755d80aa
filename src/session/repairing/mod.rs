//! `repair`: tries the changes that `crate::repair` lists, each on a scratch copy of the session's definitions.

mod commands;
mod originals;
mod promises;
mod search;
mod suspecting;
mod trials;
