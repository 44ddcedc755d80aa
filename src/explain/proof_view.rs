//! The part of a proof that one screen shows.

use super::act::Act;
use super::dead_end::DeadEnd;
use super::ending::Endless;
use super::names::Binding;
use super::part::{Claim, Focus};
use super::run::Lineup;
use crate::model::Location;
use crate::player::Player;

pub struct ProofView {
    pub winner: Player,
    /// The claim that was asked for, if it only refers to the first line.
    pub repeated_by: Option<usize>,
    /// The variables in force at the first line.
    pub bindings: Vec<Binding>,
    /// The members there, if the model has several.
    pub lineup: Option<Lineup>,
    pub lines: Vec<ProofLine>,
}

pub struct ProofLine {
    pub number: usize,
    pub parent: Option<usize>,
    /// For each split above this line, whether more cases of it follow.
    pub rails: Vec<bool>,
    /// Whether the line is itself a case of the innermost split.
    pub starts_case: bool,
    /// The move that leads here from the parent.
    pub via: Option<Act>,
    pub claim: Claim,
    /// Where the claim is, in the model's picture and in the formula.
    pub location: Location,
    pub focus: Focus,
    pub closure: Support,
}

pub enum Support {
    /// The lines below prove it.
    Below,
    Folded,
    LaterCases(usize),
    End(DeadEnd),
    /// The same as an earlier claim, up to renaming; with the fixpoint that decides, if it makes a loop.
    Repeat(usize, Option<Endless>),
}
