//! What a tableau asks of a state: a part of a formula, with names for its variables.

use std::rc::Rc;

use super::vocabulary::Vocabulary;
use crate::logic::{Action, Nnf, NodeId, Slot, Tests};
use crate::player::Player;

/// A name in a tableau. The first are the vocabulary's, and the others are made up as they are needed.
pub type Id = usize;

/// The value of a `forall` variable that nothing has looked at yet.
pub const EVERY: Id = Id::MAX;

/// A formula that is to hold, or to fail.
pub struct Demand<'a> {
    pub nnf: &'a Nnf,
    /// Who is to win, and so makes the tableau's choices.
    pub winner: Player,
    /// The vocabulary's number for each of the formula's tags.
    pub tags: Vec<usize>,
    /// What the slots hold at the root.
    pub values: Rc<[Id]>,
}

#[derive(Clone)]
pub struct Duty {
    /// The index of its [`Demand`].
    pub demand: usize,
    pub node: NodeId,
    pub values: Rc<[Id]>,
    /// How many steps from the start it last entered a fixpoint, or unfolded one that may go on for ever.
    pub renewed_at: usize,
    /// Where it has since last unfolded one that must end.
    pub put_off_at: Option<usize>,
}

pub struct GuessedLabel {
    pub tag: usize,
    pub names: Vec<Id>,
    /// The names that stand for all new ones, and so for those on this label.
    pub stand_ins: Vec<Id>,
}

impl GuessedLabel {
    fn is_met_by(&self, value: Id) -> bool {
        value == EVERY || self.stand_ins.contains(&value)
    }
}

impl<'a> Demand<'a> {
    /// A tag or a name that `vocabulary` lacks is taken for one that no formula mentions.
    pub fn new(nnf: &'a Nnf, winner: Player, vocabulary: &Vocabulary) -> Self {
        let tags = nnf
            .tags
            .iter()
            .map(|tag| vocabulary.tags.get_index_of(tag).unwrap_or(vocabulary.other_tag))
            .collect();
        let names = nnf
            .names
            .iter()
            .map(|name| vocabulary.names.get_index_of(name).unwrap_or(vocabulary.spare_names().end - 1));
        let values = names.chain(std::iter::repeat(EVERY)).take(nnf.slot_count()).collect();
        Self { nnf, winner, tags, values }
    }

    /// Adds to `after` what `claim` asks after a step with `label`, if `action` matches that. A variable that
    /// stands for every name takes the one on the label.
    pub fn follow(
        &self,
        claim: &Duty,
        action: &Action,
        body: NodeId,
        label: &GuessedLabel,
        after: &mut Vec<Duty>,
    ) {
        let mut claim = claim.at(body);
        match action {
            Action::Any(parts) => {
                return parts.iter().for_each(|part| self.follow(&claim, part, body, label, after));
            }
            Action::Is(pattern) => {
                for (slot, &name) in pattern.names.iter().flatten().zip(&label.names) {
                    if let Some(slot) = slot.filter(|&slot| label.is_met_by(claim.value(slot))) {
                        claim = claim.with(slot, name);
                    }
                }
            }
            Action::Not(_) | Action::Equal(..) | Action::Exists(_) => {}
        }
        let has_tag = |tag| self.tags[tag as usize] == label.tag;
        let has_name = |place: usize, slot| label.names[place] == claim.value(slot);
        let are_equal = |left, right| claim.value(left) == claim.value(right);
        if (Tests { arity: label.names.len(), has_tag, has_name, are_equal }).is_in(action) {
            after.push(claim);
        }
    }
}

impl Duty {
    pub fn at(&self, node: NodeId) -> Self {
        Self { node, ..self.clone() }
    }

    pub fn value(&self, slot: Slot) -> Id {
        self.values[slot as usize]
    }

    pub fn with(&self, slot: Slot, name: Id) -> Self {
        let mut claim = self.clone();
        Rc::make_mut(&mut claim.values)[slot as usize] = name;
        claim
    }

    /// The names that it can still read.
    pub fn names<'a>(&'a self, demands: &'a [Demand<'_>]) -> impl Iterator<Item = Id> + 'a {
        demands[self.demand].nnf.node(self.node).live.iter().map(|&slot| self.value(slot))
    }

    pub fn is_same(&self, other: &Self, demands: &[Demand<'_>]) -> bool {
        (self.demand, self.node) == (other.demand, other.node) && self.names(demands).eq(other.names(demands))
    }

    /// Whether a loop back to the state `depth` steps from the start would put it off for ever.
    pub fn starves_from(&self, depth: usize) -> bool {
        self.renewed_at < depth && self.put_off_at.is_some_and(|at| at >= depth)
    }
}
