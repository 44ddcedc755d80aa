//! A shell for checking and exploring Fresh Hennessy–Milner logic with recursion.

mod game;
mod import;
mod limits;
mod logic;
mod model;
mod name;
mod picture;
mod player;
mod solve;
mod syntax;
mod words;
