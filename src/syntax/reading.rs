//! What reading a formula in another tool's notation gives.

use super::formula::Formula;
use crate::diagnostic::Span;

pub struct Reading {
    pub formula: Formula,
    /// The first binder that would reach further in our own notation, with the operator that ends it.
    pub cut_short: Option<(Span, Span)>,
}
