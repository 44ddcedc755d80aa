//! Builds the negation-free form: pushes negations in, expands definitions, and turns paths into fixpoints.

mod calls;
mod context;
mod formulas;
mod paths;
mod start;
mod state_tests;
mod steps;
mod translator;
