//! A shell for checking and exploring Fresh Hennessy–Milner logic with recursion.

mod import;
mod limits;
mod model;
mod name;
mod picture;
mod syntax;
mod words;
