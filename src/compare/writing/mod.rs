//! A difference as a formula that a person can read: with paths, few variables, and no part that is not needed.

mod chain;

mod shortening;
mod spelling;

pub use shortening::written;
