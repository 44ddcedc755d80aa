//! A sketch of what a model does, by which changes that keep its behaviour are told from those that do not.
//!
//! The cheap way to satisfy a formula is to do nothing. So the first states of the changed model are explored,
//! and it is asked which actions are left, which can still follow which, and whether it can come to a halt.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use indexmap::IndexSet;

use crate::diagnostic::{Fault, Result};
use crate::limits::Budget;
use crate::model::{Locations, Model, Orbit, Origin, SILENT, Step};
use crate::words::applied;

const MOST_ORBITS: usize = 600;
const MOST_STEPS: usize = 10_000;
/// Of each step.
const MOST_SEQUELS: usize = 32;

/// A label, as far as it matters to the query.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Deed {
    pub tag: String,
    /// A channel, and each constant that the query speaks of. Another constant is `_`, and a name that is none `None`.
    names: Vec<Option<String>>,
    has_channel: bool,
}

#[derive(Default)]
pub struct Conduct {
    actions: BTreeSet<Deed>,
    /// Each label that can follow another, by their [`shape`]s.
    sequels: foldhash::HashSet<(u64, u64)>,
    agents: usize,
    has_terms: bool,
    /// How many of the rules in the model's text give a step, and how many of its listed states are reached.
    parts: usize,
    can_halt: bool,
    is_whole: bool,
    pub orbits: usize,
    /// The steps, and the pairs of them, that were looked at.
    pub steps: usize,
    pub pairs: usize,
}

/// What a change has cost.
#[derive(Clone, Default)]
pub struct Loss {
    pub adds_deadlock: bool,
    pub has_fewer_agents: bool,
    /// The actions that are sure never to happen any more.
    pub actions: Vec<Deed>,
    /// How many more rules and states are in use than before.
    pub parts_gained: isize,
    /// In percent of the pairs of steps that could follow each other: those that no longer can, and the new ones.
    pub sequels_lost: usize,
    pub sequels_gained: usize,
}

/// A hash of the label, in which a name is a constant, held or new.
fn shape(model: &dyn Model, step: &Step) -> u64 {
    let name = |origin: &Origin| match *origin {
        Origin::Constant(index) => model.constants()[index as usize].text(),
        Origin::Register(_) => "\nheld",
        Origin::New(_) => "\nnew",
    };
    FixedState::default()
        .hash_one((model.alphabet().text(step.tag), Vec::from_iter(step.label.iter().map(name))))
}

impl Deed {
    fn of(model: &dyn Model, step: &Step, asked: &[String]) -> Self {
        let has_channel = model.locations() == Locations::Terms && !step.label.is_empty();
        let name = |(place, origin): (usize, &Origin)| {
            let Origin::Constant(index) = *origin else { return None };
            let name = model.constants()[index as usize].to_string();
            Some(if has_channel && place == 0 || asked.contains(&name) { name } else { "_".to_owned() })
        };
        let names = step.label.iter().enumerate().map(name).collect();
        Self { tag: model.alphabet().text(step.tag).to_owned(), names, has_channel }
    }

    fn spelt_names(&self) -> impl Iterator<Item = &String> {
        self.names.iter().flatten().filter(|name| *name != "_")
    }

    pub fn has_only(&self, asked: &[String]) -> bool {
        self.spelt_names().all(|name| asked.contains(name))
    }

    /// Whether one of its steps may be one of `other`'s.
    fn may_be(&self, other: &Self) -> bool {
        let agree = |(own, others): (&Option<String>, _)| own.is_none() || own == others;
        self.tag == other.tag && self.names.iter().zip(&other.names).all(agree)
    }

    /// With any names but its channel.
    fn widened(&self) -> Self {
        let mut wide = self.clone();
        wide.names[usize::from(self.has_channel)..].fill(None);
        wide
    }

    /// `enter('0)`, `out('open, _)`, or the tag alone if no name is spelt out.
    pub fn text(&self) -> String {
        match (self.spelt_names().next(), self.names.len()) {
            (None, _) => self.tag.clone(),
            (Some(output), 1) if self.tag.is_empty() => output.clone(),
            _ => applied(&self.tag, self.names.iter().map(|name| name.as_deref().unwrap_or("_"))),
        }
    }
}

impl Conduct {
    /// As far as `budget` allows. `asked` has the names that the query speaks of.
    pub fn of(model: &dyn Model, start: Orbit, asked: &[String], budget: &Budget) -> Result<Self> {
        let (mut conduct, mut orbits) = (Self::default(), IndexSet::from([start]));
        let (mut shapes, mut rules) = (foldhash::HashMap::default(), BTreeSet::new());
        let mut edges: Vec<BTreeSet<(u64, usize)>> = Vec::new();
        while edges.len() < MOST_ORBITS
            && conduct.steps < MOST_STEPS
            && let Some(&orbit) = orbits.get_index(edges.len())
        {
            let mut leaving = BTreeSet::new();
            let listed = model.steps(orbit, budget, &mut |step| {
                let shape = shapes.entry((step.tag, step.label.clone())).or_insert_with(|| {
                    conduct.actions.insert(Deed::of(model, step, asked));
                    shape(model, step)
                });
                rules.insert(step.rule);
                leaving.insert((*shape, orbits.insert_full(step.target).0));
                conduct.steps += 1;
                budget.game_size(orbits.len(), leaving.len())
            });
            match listed {
                Err(error) if error.fault == Fault::Limit => break,
                listed => listed?,
            }
            conduct.can_halt |= leaving.is_empty();
            edges.push(leaving);
        }
        for &(first, target) in edges.iter().flatten().collect::<BTreeSet<_>>() {
            let then = edges.get(target).into_iter().flatten().take(MOST_SEQUELS);
            conduct.sequels.extend(then.inspect(|_| conduct.pairs += 1).map(|&(then, _)| (first, then)));
        }
        conduct.has_terms = model.locations() == Locations::Terms;
        conduct.agents = model.cast(&model.initial()).map_or(0, |cast| cast.members().len());
        let listed = orbits.iter().filter(|_| model.locations().listed().is_some());
        conduct.parts = BTreeSet::from_iter(rules.into_iter().filter_map(|rule| model.rule_span(rule))).len()
            + BTreeSet::from_iter(listed.map(|&orbit| model.location(orbit).0)).len();
        Ok(Self { is_whole: edges.len() == orbits.len(), orbits: edges.len(), ..conduct })
    }

    pub fn loss_since(&self, earlier: &Self) -> Loss {
        let is_gone = |old: &Deed| !self.actions.iter().any(|it| it.may_be(old) || old.may_be(it));
        let gone = earlier.actions.iter().filter(|old| self.is_whole && is_gone(old));
        let gone = gone.map(|old| Some(old.widened()).filter(is_gone).unwrap_or_else(|| old.clone()));
        let gone = BTreeSet::from_iter(gone.filter(|it| !["", SILENT].contains(&&*it.text())));
        // A few more than there are, or in a tiny model every change would be a great one.
        let percent = |pairs: usize| (100 * pairs).div_ceil(self.sequels.union(&earlier.sequels).count() + 8);
        // A process has more prefixes in use if a private channel is made public, which revives nothing.
        let parts = if self.has_terms { self.parts.min(earlier.parts) } else { self.parts };
        Loss {
            adds_deadlock: self.can_halt && !earlier.can_halt,
            has_fewer_agents: self.agents < earlier.agents,
            actions: gone.into_iter().collect(),
            parts_gained: parts as isize - earlier.parts as isize,
            sequels_lost: percent(earlier.sequels.difference(&self.sequels).count()),
            sequels_gained: percent(self.sequels.difference(&earlier.sequels).count()),
        }
    }
}
