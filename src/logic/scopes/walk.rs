//! What a walk over one formula keeps: the variables in scope, and what it has found so far.

use std::collections::BTreeMap;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::errors;
use crate::diagnostic::{Result, Span};
use crate::logic::definition::{Definition, Definitions};
use crate::logic::usage::{Expected, Polarity, Usage};
use crate::name::Name;
use crate::syntax::{Parameters, Term, Word};

/// The definitions that a formula can use. The user's own hide the prelude's.
#[derive(Clone, Copy)]
pub struct Known<'a> {
    pub own: &'a Definitions,
    pub prelude: &'a Definitions,
}

/// How a part stands in the whole formula.
#[derive(Clone, Copy)]
pub(super) struct Standpoint<'a> {
    pub polarity: Polarity,
    /// The same, but counted from inside the nearest part that is used both ways.
    pub is_negated: bool,
    /// How many recursion variables are bound outside that part.
    pub out_of_reach: usize,
    /// The nearest definition around it that negates its argument.
    pub negated_by: Option<&'a Word>,
    /// How many copies of it there are, with definitions expanded.
    pub copies: u64,
}

impl Standpoint<'_> {
    pub const WHOLE: Self =
        Self { polarity: Polarity::EVEN, is_negated: false, out_of_reach: 0, negated_by: None, copies: 1 };

    pub fn negated(self) -> Self {
        Self { polarity: self.polarity.negated(), is_negated: !self.is_negated, ..self }
    }

    pub fn copied(self, copies: u64) -> Self {
        Self { copies: self.copies.saturating_mul(copies), ..self }
    }
}

pub(super) struct Recursion<'a> {
    pub variable: &'a Word,
    pub arity: usize,
    /// Whether its binder is under an odd number of negations.
    pub is_negated: bool,
}

/// The uses of one parameter so far.
#[derive(Default)]
pub(super) struct ParameterUses {
    pub usage: Usage,
    pub as_name: bool,
    /// If it is used as a formula, whether the word would be one without the parameter.
    pub as_formula: Option<Result<()>>,
}

/// A walk over one formula. Its methods return the depth of what they check, with definitions expanded.
pub struct Scopes<'a> {
    pub(super) known: Known<'a>,
    pub(super) parameters: &'a Parameters,
    /// If not, each parameter in round brackets is a name.
    pub(super) takes_formulas: bool,
    /// The equations of its block, with their numbers of parameters.
    pub(super) siblings: Option<&'a IndexMap<Rc<str>, usize>>,
    /// Its parameters come first.
    pub(super) variables: Vec<&'a Word>,
    pub(super) recursion: Vec<Recursion<'a>>,
    pub(super) tallies: Vec<ParameterUses>,
    pub(super) holes: BTreeMap<Span, usize>,
    pub(super) uses: BTreeMap<Rc<str>, Rc<Definition>>,
    pub(super) names: IndexSet<Name>,
    pub(super) size: u64,
    pub sibling_calls: Vec<(usize, Polarity, Span)>,
}

impl<'a> Scopes<'a> {
    pub fn new(known: Known<'a>, parameters: &'a Parameters, takes_formulas: bool) -> Self {
        let tally = |stands| ParameterUses {
            usage: Usage { stands, ..Usage::default() },
            ..ParameterUses::default()
        };
        let paths = parameters.paths.iter().map(|_| tally(Expected::Path));
        Self {
            known,
            parameters,
            takes_formulas,
            siblings: None,
            variables: Vec::new(),
            recursion: Vec::new(),
            tallies: paths.chain(parameters.round.iter().map(|_| tally(Expected::Name))).collect(),
            holes: BTreeMap::new(),
            uses: BTreeMap::new(),
            names: IndexSet::new(),
            size: 0,
            sibling_calls: Vec::new(),
        }
    }

    /// For one of the equations `siblings`.
    pub fn among(self, siblings: &'a IndexMap<Rc<str>, usize>) -> Self {
        Self { siblings: Some(siblings), ..self }
    }

    pub(super) fn count(&mut self, parts: u64, at: Standpoint<'_>) {
        self.size = self.size.saturating_add(parts.saturating_mul(at.copies));
    }

    pub(super) fn is_variable(&self, word: &Word) -> bool {
        self.variables.iter().rev().any(|bound| *bound == word)
    }

    /// The index of its tally, if `word` is a parameter in round brackets that nothing hides.
    pub(super) fn round_parameter(&self, word: &Word) -> Option<usize> {
        let index = self.variables.iter().rposition(|bound| *bound == word)?;
        (index < self.parameters.round.len()).then_some(self.parameters.paths.len() + index)
    }

    /// Notes that what is passed for a parameter would go to `span`.
    pub(super) fn hole(&mut self, parameter: usize, span: Span, at: Standpoint<'_>) {
        let usage = &mut self.tallies[parameter].usage;
        (usage.polarity, usage.copies) =
            (usage.polarity.or(at.polarity), usage.copies.saturating_add(at.copies));
        self.holes.insert(span, parameter);
    }

    /// Notes a use of `word` as a name, and says whether it is a variable.
    pub(super) fn use_as_name(&mut self, word: &Word) -> bool {
        if let Some(parameter) = self.round_parameter(word) {
            self.tallies[parameter].as_name = true;
        }
        self.is_variable(word)
    }

    pub(super) fn terms(&mut self, terms: impl IntoIterator<Item = &'a Term>) -> Result<u32> {
        for term in terms {
            match term {
                Term::Name(name) => _ = self.names.insert(Name::new(&name.text)),
                Term::Variable(variable) if self.use_as_name(variable) => {}
                Term::Variable(path) if self.parameters.paths.contains(path) => {
                    return Err(errors::path_misplaced(path, "name"));
                }
                Term::Variable(variable) => return Err(errors::unbound(variable, &self.variables)),
            }
        }
        Ok(0)
    }

    /// What each parameter has turned out to stand for.
    pub(super) fn usages(&mut self) -> Result<Vec<Usage>> {
        let settle = |ParameterUses { usage, as_name, as_formula }| {
            let stands = match (as_name, as_formula) {
                (true, Some(Err(no_formula))) => return Err(no_formula),
                (true, _) => Expected::Name,
                (false, Some(Err(_))) => Expected::Formula,
                (false, Some(Ok(()))) => Expected::Either,
                (false, None) => usage.stands,
            };
            Ok(Usage { stands, ..usage })
        };
        std::mem::take(&mut self.tallies).into_iter().map(settle).collect()
    }
}
