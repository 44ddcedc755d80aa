//! Terms, each stored once, and the laws that keep a state small.
//!
//! A state has no `0` beside other agents, no bar straight inside a bar, and at most two postfixes in a row. So
//! `R = (a.R) \ {b}` has two states, and not one for each restriction that it has gathered.

use std::collections::BTreeMap;
use std::rc::Rc;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::diagnostic::Diagnostic;
use crate::limits::{Budget, MAX_NESTING, MAX_PROCESS_SIZE};
use crate::words::grouped;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TermId(pub u32);

/// An index into a program's labels.
pub type LabelId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CcsAction {
    Tau,
    Input(LabelId),
    Output(LabelId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum CcsTerm {
    Nil,
    Call(usize),
    Prefix(CcsAction, TermId),
    Sum(Rc<[TermId]>),
    Parallel(Rc<[TermId]>),
    /// With an index into [`Terms::filters`].
    Under(TermId, usize),
}

/// A restriction or a relabelling: what becomes of an input on each label that it touches. `None` if that is blocked.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct LabelFilter(pub BTreeMap<LabelId, Option<CcsAction>>);

impl CcsAction {
    pub fn label(self) -> Option<LabelId> {
        if let Self::Input(label) | Self::Output(label) = self { Some(label) } else { None }
    }

    pub fn complement(self) -> Self {
        match self {
            Self::Tau => Self::Tau,
            Self::Input(label) => Self::Output(label),
            Self::Output(label) => Self::Input(label),
        }
    }
}

impl LabelFilter {
    pub fn apply(&self, action: CcsAction) -> Option<CcsAction> {
        match (action, action.label().and_then(|label| self.0.get(&label))) {
            (_, None) => Some(action),
            (CcsAction::Output(_), Some(image)) => image.map(CcsAction::complement),
            (_, Some(&image)) => image,
        }
    }

    pub fn is_restriction(&self) -> bool {
        self.0.values().all(Option::is_none)
    }

    /// This filter, and then `outer`.
    fn then(&self, outer: &Self) -> Self {
        let image =
            |&label: &LabelId| (label, self.apply(CcsAction::Input(label)).and_then(|it| outer.apply(it)));
        let images = self.0.keys().chain(outer.0.keys()).map(image);
        Self(images.filter(|&(label, image)| image != Some(CcsAction::Input(label))).collect())
    }
}

#[derive(Clone, Copy)]
struct Extent {
    agents: u32,
    /// Prefixes do not count, since nothing recurses through them.
    depth: u32,
}

pub struct Terms {
    terms: IndexSet<CcsTerm, RandomState>,
    extents: Vec<Extent>,
    pub filters: IndexSet<LabelFilter, RandomState>,
}

impl Default for Terms {
    fn default() -> Self {
        let (terms, extents) = (IndexSet::from_iter([CcsTerm::Nil]), vec![Extent { agents: 0, depth: 0 }]);
        Self { terms, extents, filters: IndexSet::default() }
    }
}

impl Terms {
    pub const NIL: TermId = TermId(0);

    pub fn get(&self, id: TermId) -> &CcsTerm {
        &self.terms[id.0 as usize]
    }

    pub fn agent_count(&self, id: TermId) -> usize {
        self.extents[id.0 as usize].agents as usize
    }

    pub fn depth(&self, id: TermId) -> u32 {
        self.extents[id.0 as usize].depth
    }

    pub fn find(&self, term: &CcsTerm) -> Option<TermId> {
        self.terms.get_index_of(term).map(|index| TermId(index as u32))
    }

    /// Stores `term` as it is.
    pub fn add(&mut self, term: CcsTerm, budget: &Budget) -> Result<TermId, Diagnostic> {
        if let Some(known) = self.find(&term) {
            return Ok(known);
        }
        let operands = match &term {
            CcsTerm::Sum(operands) | CcsTerm::Parallel(operands) => &operands[..],
            CcsTerm::Under(inner, _) => std::slice::from_ref(inner),
            _ => &[],
        };
        let is_composite = matches!(term, CcsTerm::Parallel(_) | CcsTerm::Under(..));
        let agents =
            if is_composite { operands.iter().map(|&it| self.agent_count(it) as u64).sum() } else { 1 };
        let mut depth = operands.iter().map(|&it| self.depth(it) + 1).max().unwrap_or(0);
        if let CcsTerm::Prefix(_, next) = term {
            depth = self.depth(next);
        }
        if agents > MAX_PROCESS_SIZE || depth > MAX_NESTING {
            return Err(too_large());
        }
        budget.new_orbit(16 + operands.len())?;
        self.extents.push(Extent { agents: agents as u32, depth });
        Ok(TermId(self.terms.insert_full(term).0 as u32))
    }

    /// The state with these states side by side.
    pub fn parallel(&mut self, parts: &[TermId], budget: &Budget) -> Result<TermId, Diagnostic> {
        if parts.iter().map(|&part| self.agent_count(part) as u64).sum::<u64>() > MAX_PROCESS_SIZE {
            return Err(too_large());
        }
        let mut flat = Vec::with_capacity(parts.len());
        for &part in parts {
            match self.get(part) {
                CcsTerm::Nil => {}
                CcsTerm::Parallel(inner) => flat.extend_from_slice(inner),
                _ => flat.push(part),
            }
        }
        match flat[..] {
            [] => Ok(Self::NIL),
            [only] => Ok(only),
            _ => self.add(CcsTerm::Parallel(flat.into()), budget),
        }
    }

    /// The state `inner` under a filter. Two of a kind become one, and three a restriction and then a relabelling.
    pub fn under(&mut self, inner: TermId, filter: usize, budget: &Budget) -> Result<TermId, Diagnostic> {
        let postfix =
            |id| if let CcsTerm::Under(inner, filter) = *self.get(id) { Some((inner, filter)) } else { None };
        let (filters, outer) = (&self.filters, &self.filters[filter]);
        let (mut core, whole) =
            match postfix(inner).map(|(core, middle)| (core, &filters[middle], postfix(core))) {
                _ if inner == Self::NIL || outer.0.is_empty() => return Ok(inner),
                Some((_, middle, Some((core, first)))) => (core, filters[first].then(middle).then(outer)),
                Some((core, middle, None)) if middle.is_restriction() == outer.is_restriction() => {
                    (core, middle.then(outer))
                }
                _ => return self.add(CcsTerm::Under(inner, filter), budget),
            };
        let (blocked, renamed): (BTreeMap<_, _>, _) =
            whole.0.into_iter().partition(|(_, image)| image.is_none());
        for images in [blocked, renamed].into_iter().filter(|images| !images.is_empty()) {
            let filter = self.filters.insert_full(LabelFilter(images)).0;
            core = self.add(CcsTerm::Under(core, filter), budget)?;
        }
        Ok(core)
    }

    /// What the relabellings around the `agent`th part of `state` make of `action`, up to a restriction that blocks it.
    pub fn as_relabelled(&self, mut state: TermId, mut agent: usize, action: CcsAction) -> CcsAction {
        let mut filters = Vec::new();
        loop {
            match self.get(state) {
                &CcsTerm::Under(inner, filter) => {
                    filters.push(&self.filters[filter]);
                    state = inner;
                }
                CcsTerm::Parallel(parts) => {
                    for &part in parts.iter() {
                        state = part;
                        let Some(rest) = agent.checked_sub(self.agent_count(part)) else { break };
                        agent = rest;
                    }
                }
                _ => break,
            }
        }
        filters
            .iter()
            .rev()
            .try_fold(action, |action, filter| filter.apply(action).ok_or(action))
            .unwrap_or_else(|it| it)
    }

    /// The sequential parts of a state, from left to right.
    pub fn agents(&self, state: TermId) -> Vec<TermId> {
        let (mut agents, mut ahead) = (Vec::with_capacity(self.agent_count(state)), vec![state]);
        while let Some(id) = ahead.pop() {
            match self.get(id) {
                CcsTerm::Nil => {}
                CcsTerm::Parallel(parts) => ahead.extend(parts.iter().rev()),
                CcsTerm::Under(inner, _) => ahead.push(*inner),
                _ => agents.push(id),
            }
        }
        agents
    }
}

pub fn too_large() -> Diagnostic {
    let (agents, depth) = (grouped(MAX_PROCESS_SIZE), grouped(MAX_NESTING));
    Diagnostic::limit(format!(
        "this process comes to more than {agents} agents, or nests more than {depth} deep"
    ))
    .help("a definition that calls itself inside a `|` has a new agent each time round")
}
