//! The early semantics, as in a textbook. Nothing here is sorted, renamed or dropped.
//!
//! A process is a list of terms side by side. Its restrictions are not written: passing `$x` makes a private
//! name that differs from all others, so its scope may as well be the whole process.
//!
//! In `$c. (c<a>. P | c(x). Q + tau. R)`, the first term can commit to `c<a>`, and the second to `c(x)` or to `tau`.
//! As `c` is private, its prefixes can only be taken together. So there are two steps: to `P | Q{a/x}`, and to
//! `c<a>. P | R`.

use std::rc::Rc;

use indexmap::IndexSet;

use super::program::{Kind, Link, Operand, Program, Spelling};
use crate::diagnostic::Result;
use crate::limits::{Budget, with_deep_stack};
use crate::model::SILENT;
use crate::name::Name;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PiName {
    Public(Name),
    Private { number: u32, spelling: Spelling },
}

impl PiName {
    pub fn is_private(&self) -> bool {
        matches!(self, Self::Private { .. })
    }
}

/// A closed term: a subterm of the program, with a name for each of its free variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PiTerm {
    pub subterm: u32,
    pub names: Rc<[PiName]>,
}

/// A term with no `|` at its top, and the definition that it starts as.
#[derive(Clone)]
pub struct Sequential {
    pub term: PiTerm,
    pub definition: u32,
}

/// What a prefix does.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum PiAction {
    Silent,
    Input { channel: PiName, arity: usize },
    Output { channel: PiName, names: Vec<PiName> },
}

impl PiAction {
    pub fn tag(&self) -> &'static str {
        match self {
            Self::Silent => SILENT,
            Self::Input { .. } => "in",
            Self::Output { .. } => "out",
        }
    }

    /// Its channel if that is private, so that it needs a partner inside the process.
    pub fn private_channel(&self) -> Option<&PiName> {
        match self {
            Self::Input { channel, .. } | Self::Output { channel, .. } => {
                channel.is_private().then_some(channel)
            }
            Self::Silent => None,
        }
    }

    /// Whether it can be seen as `label`. If so, the private names that it reveals, each with its new name.
    pub fn fit(&self, label: &EarlyLabel<'_>) -> Option<Vec<(PiName, PiName)>> {
        let shown = Vec::from_iter(label.names.iter().cloned().map(PiName::Public));
        let mut revealed = Vec::new();
        let fits = match self {
            Self::Silent => shown.is_empty(),
            Self::Input { channel, arity } => shown.first() == Some(channel) && shown.len() == 1 + arity,
            Self::Output { channel, names } => {
                let privates = IndexSet::<_>::from_iter(names.iter().filter(|name| name.is_private()));
                let new = label.new.iter().cloned().map(PiName::Public);
                revealed.extend(privates.into_iter().cloned().zip(new));
                shown.first() == Some(channel) && shown[1..] == *renamed(names, &revealed)
            }
        };
        (fits && self.tag() == label.tag).then_some(revealed)
    }
}

fn renamed(names: &[PiName], pairs: &[(PiName, PiName)]) -> Rc<[PiName]> {
    let new = |name| pairs.iter().find(|(old, _)| old == name).map_or(name, |(_, new)| new);
    names.iter().map(new).cloned().collect()
}

/// One way for a term to act.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Commitment {
    pub action: PiAction,
    /// One prefix, or an output and the input that it meets, which are silent together.
    pub prefixes: Vec<PiTerm>,
    /// The parts of the term that stand beside those prefixes, and so stay.
    beside: Vec<PiTerm>,
}

/// The terms that act in one step, by their places in a list: one alone, or a sender and then a receiver.
pub struct PiStep(pub Vec<(usize, Commitment)>);

impl PiStep {
    pub fn action(&self) -> &PiAction {
        if let [(_, alone)] = &self.0[..] { &alone.action } else { &PiAction::Silent }
    }

    pub fn prefixes(&self) -> impl Iterator<Item = &PiTerm> {
        self.0.iter().flat_map(|(_, commitment)| &commitment.prefixes)
    }
}

/// `tau`, `in(channel, …)` or `out(channel, …)`.
pub struct EarlyLabel<'a> {
    pub tag: &'a str,
    pub names: &'a [Name],
    /// Those of the names that the process does not hold, in the order in which they first occur.
    pub new: &'a [Name],
}

pub struct PiRules<'a> {
    pub program: &'a Program,
    pub budget: &'a Budget,
    next_private: u32,
}

impl<'a> PiRules<'a> {
    /// The rules for a process that is made of `terms`.
    pub fn new(program: &'a Program, terms: &[PiTerm], budget: &'a Budget) -> Self {
        let after = |name: &PiName| if let PiName::Private { number, .. } = name { number + 1 } else { 0 };
        let next_private = terms.iter().flat_map(|term| term.names.iter().map(after)).max().unwrap_or(0);
        Self { program, budget, next_private }
    }

    pub fn name(&self, term: &PiTerm, operand: Operand, bound: &[PiName]) -> PiName {
        match operand {
            Operand::Slot(slot) => term.names[slot as usize].clone(),
            Operand::Bound(index) => bound[index as usize].clone(),
            Operand::Constant(index) => PiName::Public(Name::new(&self.program.constants[index as usize])),
        }
    }

    /// Substitution: the parts of `term`, with `bound` for the variables that it binds.
    pub fn parts(&self, term: &PiTerm, bound: &[PiName]) -> Vec<PiTerm> {
        let part = |link: &Link| PiTerm {
            subterm: link.subterm,
            names: link.arguments.iter().map(|&argument| self.name(term, argument, bound)).collect(),
        };
        self.program.subterm(term.subterm).links.iter().map(part).collect()
    }

    pub fn is_failed_match(&self, term: &PiTerm) -> bool {
        matches!(self.program.subterm(term.subterm).kind, Kind::Match { left, equal, right }
            if (self.name(term, left, &[]) == self.name(term, right, &[])) != equal)
    }

    /// The parts of a term that is no prefix. A restriction makes its private name.
    pub fn inside(&mut self, term: &PiTerm) -> Vec<PiTerm> {
        let Kind::Restrict(spelling) = self.program.subterm(term.subterm).kind else {
            return self.parts(term, &[]);
        };
        self.next_private += 1;
        self.parts(term, &[PiName::Private { number: self.next_private - 1, spelling }])
    }

    /// `None` if `term` is no prefix.
    pub fn action(&self, term: &PiTerm) -> Option<PiAction> {
        let name = |operand: &Operand| self.name(term, *operand, &[]);
        Some(match &self.program.subterm(term.subterm).kind {
            Kind::Silent => PiAction::Silent,
            Kind::Input { channel, variables } => {
                PiAction::Input { channel: name(channel), arity: variables.len() }
            }
            Kind::Output { channel, names } => {
                PiAction::Output { channel: name(channel), names: names.iter().map(name).collect() }
            }
            _ => return None,
        })
    }

    pub fn commitments(&mut self, term: &PiTerm) -> Result<Vec<Commitment>> {
        let (mut commitments, mut pending) = (Vec::new(), vec![term.clone()]);
        while let Some(term) = pending.pop() {
            self.budget.tick()?;
            if let Some(action) = self.action(&term) {
                commitments.push(Commitment { action, prefixes: vec![term], beside: Vec::new() });
            } else if self.program.subterm(term.subterm).forks() {
                let parts = self.inside(&term);
                for step in with_deep_stack(|| self.parallel(&parts))? {
                    self.budget.table_size(8 * commitments.len() * parts.len(), "words to tell one step")?;
                    let is_idle = |place: &usize| step.0.iter().all(|(mover, _)| mover != place);
                    let idle = (0..parts.len()).filter(is_idle).map(|place| &parts[place]);
                    commitments.push(Commitment {
                        action: step.action().clone(),
                        prefixes: step.prefixes().cloned().collect(),
                        beside: step.0.iter().flat_map(|(_, it)| &it.beside).chain(idle).cloned().collect(),
                    });
                }
            } else if !self.is_failed_match(&term) {
                // A choice, a call, a restriction and a match that holds can do whatever a part can.
                pending.extend(self.inside(&term).into_iter().rev());
            }
        }
        Ok(commitments)
    }

    /// Each of `terms` may act alone, and an output may meet another term's input of as many names.
    pub fn parallel(&mut self, terms: &[PiTerm]) -> Result<Vec<PiStep>> {
        let mut alone = Vec::new();
        for (place, term) in terms.iter().enumerate() {
            alone.extend(self.commitments(term)?.into_iter().map(|commitment| (place, commitment)));
        }
        let mut steps = Vec::from_iter(alone.iter().map(|mover| PiStep(vec![mover.clone()])));
        for sender in &alone {
            let PiAction::Output { channel, names } = &sender.1.action else { continue };
            let wanted = PiAction::Input { channel: channel.clone(), arity: names.len() };
            let receivers =
                alone.iter().filter(|(place, other)| *place != sender.0 && other.action == wanted);
            steps.extend(receivers.map(|receiver| PiStep(vec![sender.clone(), receiver.clone()])));
            self.budget.table_size(64 * steps.len(), "words to tell one step")?;
        }
        Ok(steps)
    }

    /// What each of `terms` becomes by `step`. `None` if that cannot have `label`.
    pub fn take(
        &mut self,
        terms: &[PiTerm],
        step: &PiStep,
        label: &EarlyLabel<'_>,
    ) -> Option<Vec<Vec<Sequential>>> {
        let revealed = step.action().fit(label)?;
        let passed = match self.action(step.prefixes().next()?)? {
            PiAction::Output { names, .. } => names,
            _ => label.names.iter().skip(1).cloned().map(PiName::Public).collect(),
        };
        let mut after = Vec::from_iter(terms.iter().map(|term| vec![self.sequential(term.clone())]));
        for (place, Commitment { prefixes, beside, .. }) in &step.0 {
            let continuations = prefixes.iter().flat_map(|prefix| self.parts(prefix, &passed));
            let parts = Vec::from_iter(continuations.chain(beside.iter().cloned()));
            after[*place] = parts.iter().flat_map(|part| self.split(part)).collect();
        }
        for Sequential { term, .. } in after.iter_mut().flatten().filter(|_| !revealed.is_empty()) {
            term.names = renamed(&term.names, &revealed);
        }
        Some(after)
    }

    fn sequential(&self, term: PiTerm) -> Sequential {
        Sequential { definition: self.program.subterm(term.subterm).owner, term }
    }

    /// Structural congruence: `term` as the sequential terms that it runs side by side.
    pub fn split(&mut self, term: &PiTerm) -> Vec<Sequential> {
        let subterm = self.program.subterm(term.subterm);
        let parts = match subterm.kind {
            Kind::Definition if self.program.stays_folded(term.subterm) => None,
            Kind::Sum => {
                let alternatives = self.inside(term).into_iter().filter_map(|it| self.viable(it));
                Some(Vec::from_iter(alternatives)).filter(|alternatives| alternatives.len() == 1)
            }
            _ if subterm.is_prefix() || self.is_failed_match(term) => None,
            _ => Some(self.inside(term)),
        };
        let Some(parts) = parts else { return vec![self.sequential(term.clone())] };
        let mut parts = with_deep_stack(|| Vec::from_iter(parts.iter().flat_map(|part| self.split(part))));
        if let ([only], true) = (&mut parts[..], term.subterm < self.program.initial()) {
            only.definition = term.subterm;
        }
        parts
    }

    /// An alternative of a choice without the matches before it. `None` if one fails, or it is `0`.
    fn viable(&self, mut alternative: PiTerm) -> Option<PiTerm> {
        loop {
            let subterm = self.program.subterm(alternative.subterm);
            match subterm.kind {
                _ if subterm.links.is_empty() || self.is_failed_match(&alternative) => return None,
                Kind::Match { .. } => alternative = self.parts(&alternative, &[]).pop()?,
                _ => return Some(alternative),
            }
        }
    }
}
