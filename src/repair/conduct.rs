//! A sketch of what a model does, by which changes that keep its behaviour are told from those that do not.
//!
//! The cheap way to satisfy a formula is to do nothing. So the first states of the changed model are explored,
//! and it is asked which actions are left, which can still follow which, and whether it can come to a halt.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use crate::diagnostic::{Diagnostic, Fault};
use crate::limits::Budget;
use crate::model::{Locations, Model, Orbit, Origin, SILENT, Step};
use crate::words::applied;

const MOST_ORBITS: usize = 600;

#[derive(Default)]
pub struct Conduct {
    /// Each tag, with its channel in a process, and the tag alone.
    actions: BTreeSet<(String, String)>,
    /// Each label that can follow another. A name on one is a constant, held or new.
    sequels: BTreeSet<(String, String)>,
    /// How many of the rules in the model's text give a step, and how many of its listed states are reached.
    parts: usize,
    can_halt: bool,
    is_whole: bool,
    pub orbits: usize,
}

/// What a change has cost.
#[derive(Clone, Default)]
pub struct Loss {
    pub adds_deadlock: bool,
    /// The actions that are sure never to happen any more, each with its tag.
    pub actions: Vec<(String, String)>,
    /// How many more rules and states are in use than before.
    pub parts_gained: isize,
    /// In percent of the pairs of steps that could follow each other: those that no longer can, and the new ones.
    pub sequels_lost: usize,
    pub sequels_gained: usize,
}

fn shape(model: &dyn Model, step: &Step) -> String {
    let name = |origin: &Origin| match *origin {
        Origin::Constant(index) => model.constants()[index as usize].to_string(),
        Origin::Register(_) => "held".to_owned(),
        Origin::New(_) => "new".to_owned(),
    };
    applied(model.alphabet().text(step.tag), step.label.iter().map(name))
}

fn action(model: &dyn Model, step: &Step) -> (String, String) {
    let tag = model.alphabet().text(step.tag);
    let text = match step.label[..] {
        [Origin::Constant(index), ref rest @ ..] if model.locations() == Locations::Terms => {
            let channel = model.constants()[index as usize].to_string();
            let names = [channel.as_str()].into_iter().chain(rest.iter().map(|_| "_"));
            if tag.is_empty() { channel.clone() } else { applied(tag, names) }
        }
        _ => tag.to_owned(),
    };
    (text, tag.to_owned())
}

impl Conduct {
    /// As far as `budget` allows.
    pub fn of(model: &dyn Model, start: Orbit, budget: &Budget) -> Result<Self, Diagnostic> {
        let (mut conduct, mut orbits) = (Self::default(), IndexSet::from([start]));
        // Each different label is put into words once.
        let (mut labels, mut shapes, mut rules) = (IndexSet::new(), Vec::new(), BTreeSet::new());
        let mut edges: Vec<BTreeSet<(usize, usize)>> = Vec::new();
        while let Some(&orbit) = orbits.get_index(edges.len()).filter(|_| edges.len() < MOST_ORBITS) {
            let mut leaving = BTreeSet::new();
            let listed = model.steps(orbit, budget, &mut |step| {
                let (label, is_new) = labels.insert_full((step.tag, step.label.clone(), step.new.clone()));
                if is_new {
                    shapes.push(shape(model, step));
                    conduct.actions.insert(action(model, step));
                }
                rules.insert(step.rule);
                leaving.insert((label, orbits.insert_full(step.target).0));
                budget.game_size(orbits.len(), leaving.len())
            });
            match listed {
                Err(error) if error.fault == Fault::Limit => break,
                listed => listed?,
            }
            conduct.can_halt |= leaving.is_empty();
            edges.push(leaving);
        }
        let offered = Vec::from_iter(edges.iter().map(|all| BTreeSet::from_iter(all.iter().map(|it| it.0))));
        let next = |&(label, target): &(usize, usize)| {
            offered.get(target).into_iter().flatten().map(move |&it| (label, it))
        };
        let pairs = foldhash::HashSet::from_iter(edges.iter().flatten().flat_map(next));
        conduct
            .sequels
            .extend(pairs.into_iter().map(|(first, then)| (shapes[first].clone(), shapes[then].clone())));
        let listed = orbits.iter().filter(|_| model.locations().listed().is_some());
        conduct.parts = BTreeSet::from_iter(rules.into_iter().filter_map(|rule| model.rule_span(rule))).len()
            + BTreeSet::from_iter(listed.map(|&orbit| model.location(orbit).0)).len();
        Ok(Self { is_whole: edges.len() == orbits.len(), orbits: orbits.len(), ..conduct })
    }

    pub fn loss_since(&self, earlier: &Self) -> Loss {
        let is_gone = |(text, tag): &&(String, String)| {
            // An action on a channel that is held, and no constant, has only its tag.
            let is_hidden = self.actions.contains(&(tag.clone(), tag.clone()))
                || text == tag && self.actions.iter().any(|it| it.1 == *tag);
            self.is_whole && !is_hidden && !text.is_empty() && text != SILENT
        };
        let percent = |pairs: usize| (100 * pairs).div_ceil(earlier.sequels.len().max(1));
        Loss {
            adds_deadlock: self.can_halt && !earlier.can_halt,
            actions: earlier.actions.difference(&self.actions).filter(is_gone).cloned().collect(),
            parts_gained: self.parts as isize - earlier.parts as isize,
            sequels_lost: percent(earlier.sequels.difference(&self.sequels).count()),
            sequels_gained: percent(self.sequels.difference(&earlier.sequels).count()),
        }
    }
}
