//! Builds the negation-free form: pushes negations in, expands definitions, and turns paths into fixpoints.

mod formulas;
mod paths;
mod start;
mod steps;
mod translator;
