//! π-calculus processes, with early semantics.
//!
//! A `process` block is compiled to a [`program`], which is then run in two ways. [`rules`] has the textbook's
//! rules on plain terms, and runs are told on those ([`cast`]). Verdicts rest on [`fast`], where an orbit is a
//! process up to structural congruence and renaming, without the parts that can never act. [`matching`] finds
//! the plain step behind a fast one, and a property test holds that each has the other's steps.
//!
//! Take `$c. (A(c) | B(c))`, with `A(c) = c<a>. c(x). 0` and `B(c) = c(y). 0`. Its one step is a `tau`. By the
//! plain rules `A` sends `c<'a>` to `B`, which has then finished, while `A` waits on `c` for ever. The fast model
//! sees that nobody can answer `A`, and says only that the target is `0`.

mod capture;
mod cast;
mod channels;
mod compile;
mod equal_operands;
mod fast;
mod matching;
mod mistakes;
mod model;
mod presentation;
mod print;
mod program;
mod recursion;
mod rules;
#[cfg(test)]
mod tests;
mod waits;

pub use model::Process;
