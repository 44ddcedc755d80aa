//! Terms, each stored once, and the laws that keep a state small.
//!
//! A state has no `0` beside other agents, no bar straight inside a bar, and at most two postfixes in a row. So
//! `R = (a.R) \ {b}` has two states, and not one for each restriction that it has gathered.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{Budget, MAX_NESTING, MAX_PROCESS_SIZE};
use crate::ordered::OrderedSet;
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
    Sum(Box<[TermId]>),
    Parallel(Box<[TermId]>),
    /// With an index into [`Terms::filters`].
    Under(TermId, usize),
}

/// A restriction or a relabelling: what becomes of an input on each label that it touches. `None` if that is blocked.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct LabelFilter {
    /// In the order of the labels.
    pub images: Box<[(LabelId, Option<CcsAction>)]>,
    pub is_restriction: bool,
}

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
    pub fn new(images: BTreeMap<LabelId, Option<CcsAction>>) -> Self {
        Self { is_restriction: images.values().all(Option::is_none), images: images.into_iter().collect() }
    }

    pub fn apply(&self, action: CcsAction) -> Option<CcsAction> {
        let place = action.label().and_then(|label| self.images.binary_search_by_key(&label, |it| it.0).ok());
        match (action, place.map(|place| self.images[place].1)) {
            (_, None) => Some(action),
            (CcsAction::Output(_), Some(image)) => image.map(CcsAction::complement),
            (_, Some(image)) => image,
        }
    }

    /// This filter, and then `outer`.
    fn then(&self, outer: &Self) -> Self {
        let image = |&(label, _): &(LabelId, _)| {
            (label, self.apply(CcsAction::Input(label)).and_then(|it| outer.apply(it)))
        };
        let images = self.images.iter().chain(&outer.images).map(image);
        Self::new(images.filter(|&(label, image)| image != Some(CcsAction::Input(label))).collect())
    }
}

#[derive(Clone, Copy)]
struct Extent {
    agents: u32,
    /// Prefixes do not count, since nothing recurses through them.
    depth: u32,
}

pub struct Terms {
    terms: OrderedSet<CcsTerm>,
    extents: Vec<Extent>,
    pub filters: OrderedSet<LabelFilter>,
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
    pub fn add(&mut self, term: CcsTerm, budget: &Budget) -> Result<TermId> {
        let (index, is_new) = self.terms.insert_full(term);
        if is_new {
            let extent = self.extent(&self.terms[index], budget).inspect_err(|_| _ = self.terms.pop())?;
            self.extents.push(extent);
        }
        Ok(TermId(index as u32))
    }

    fn extent(&self, term: &CcsTerm, budget: &Budget) -> Result<Extent> {
        let operands = match term {
            CcsTerm::Sum(operands) | CcsTerm::Parallel(operands) => &operands[..],
            CcsTerm::Under(inner, _) => std::slice::from_ref(inner),
            _ => &[],
        };
        let is_composite = matches!(term, CcsTerm::Parallel(_) | CcsTerm::Under(..));
        let agents =
            if is_composite { operands.iter().map(|&it| self.agent_count(it) as u64).sum() } else { 1 };
        let mut depth = operands.iter().map(|&it| self.depth(it) + 1).max().unwrap_or(0);
        if let CcsTerm::Prefix(_, next) = *term {
            depth = self.depth(next);
        }
        if agents > MAX_PROCESS_SIZE || depth > MAX_NESTING {
            return Err(too_large());
        }
        budget.new_orbit(16 + operands.len())?;
        Ok(Extent { agents: agents as u32, depth })
    }

    /// The state with these states side by side.
    pub fn parallel(&mut self, mut flat: Vec<TermId>, budget: &Budget) -> Result<TermId> {
        if flat.iter().map(|&part| self.agent_count(part) as u64).sum::<u64>() > MAX_PROCESS_SIZE {
            return Err(too_large());
        }
        if flat.iter().any(|&part| self.agent_count(part) != 1) {
            let operands = |part: &TermId| match self.get(*part) {
                CcsTerm::Nil => Vec::new(),
                CcsTerm::Parallel(inner) => inner.to_vec(),
                _ => vec![*part],
            };
            flat = flat.iter().flat_map(operands).collect();
        }
        match flat[..] {
            [] => Ok(Self::NIL),
            [only] => Ok(only),
            _ => self.add(CcsTerm::Parallel(flat.into()), budget),
        }
    }

    /// The state `inner` under a filter. Two of a kind become one, and three a restriction and then a relabelling.
    pub fn under(&mut self, inner: TermId, filter: usize, budget: &Budget) -> Result<TermId> {
        let postfix =
            |id| if let CcsTerm::Under(inner, filter) = *self.get(id) { Some((inner, filter)) } else { None };
        let (filters, outer) = (&self.filters, &self.filters[filter]);
        let (mut core, whole) =
            match postfix(inner).map(|(core, middle)| (core, &filters[middle], postfix(core))) {
                _ if inner == Self::NIL || outer.images.is_empty() => return Ok(inner),
                Some((_, middle, Some((core, first)))) => (core, filters[first].then(middle).then(outer)),
                Some((core, middle, None)) if middle.is_restriction == outer.is_restriction => {
                    (core, middle.then(outer))
                }
                _ => return self.add(CcsTerm::Under(inner, filter), budget),
            };
        let (blocked, renamed): (BTreeMap<_, _>, _) =
            whole.images.into_iter().partition(|(_, image)| image.is_none());
        for images in [blocked, renamed].into_iter().filter(|images| !images.is_empty()) {
            let filter = self.filters.insert_full(LabelFilter::new(images)).0;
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
        let mut agents = Vec::with_capacity(self.agent_count(state));
        self.add_agents(state, &mut agents);
        agents
    }

    fn add_agents(&self, state: TermId, agents: &mut Vec<TermId>) {
        match self.get(state) {
            CcsTerm::Nil => {}
            CcsTerm::Parallel(parts) => parts.iter().for_each(|&part| self.add_agents(part, agents)),
            CcsTerm::Under(inner, _) => self.add_agents(*inner, agents),
            _ => agents.push(state),
        }
    }
}

pub fn too_large() -> Diagnostic {
    let (agents, depth) = (grouped(MAX_PROCESS_SIZE), grouped(MAX_NESTING));
    Diagnostic::limit(format!(
        "this process comes to more than {agents} agents, or nests more than {depth} deep"
    ))
    .help("a definition that calls itself inside a `|` has a new agent each time round")
}
