//! How Defender may answer a challenge.

use super::edges::{Edge, bits};
use super::pair::{Atom, Challenge, JointLabel, Pair, Point, Side};
use super::rules::Rules;
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::{Freshness, Origin};
use crate::ordered::OrderedSet;

/// Where Defender can go.
pub struct Answers {
    pub points: Vec<Point>,
    /// False if there may be more beyond the horizon.
    pub are_all: bool,
}

impl Rules {
    /// Where one step with `label` leads from `point`, when the history is the atoms below `history`.
    pub fn targets(
        &self,
        side: Side,
        point: &Point,
        label: &JointLabel,
        history: Atom,
        budget: &Budget,
    ) -> Result<Vec<Point>> {
        self.chosen_targets((side, point), (label, history), budget, |_, _| {})
    }

    /// Of the answers by one step, those that leave the fewest names to one side alone. `is_held` says of each atom
    /// whether the challenge's target holds it.
    pub fn closest_answers(
        &self,
        pair: &Pair,
        challenge: &Challenge,
        is_held: &[bool],
        budget: &Budget,
    ) -> Result<Vec<Point>> {
        let side = challenge.side.other();
        self.chosen_targets(
            (side, pair.on(side)),
            (&challenge.label, pair.history),
            budget,
            |edges, known| {
                if edges.len() > 1 {
                    let held =
                        (0..).zip(known).filter(|&(_, &atom)| is_held[atom as usize]).map(|(index, _)| index);
                    let held = bits(known.len(), held);
                    let least = edges.iter().map(|edge| edge.distance(&held)).min();
                    edges.retain(|edge| Some(edge.distance(&held)) == least);
                }
            },
        )
    }

    /// `choose` gets the edges that take the label, and the point's registers followed by the new names.
    fn chosen_targets(
        &self,
        (side, point): (Side, &Point),
        (label, history): (&JointLabel, Atom),
        budget: &Budget,
        choose: impl FnOnce(&mut Vec<&Edge>, &[Atom]),
    ) -> Result<Vec<Point>> {
        let (edges, held) = (self.edges(side, point, budget)?, point.registers.len());
        let mut known = Vec::with_capacity(held + label.atoms.len());
        known.extend_from_slice(&point.registers);
        let names = Vec::from_iter(label.atoms.iter().map(|&atom| {
            if self.models.is_constant_of(side, atom) {
                return Origin::Constant(atom);
            }
            let index = known.iter().position(|&other| other == atom).unwrap_or_else(|| {
                known.push(atom);
                known.len() - 1
            });
            if index < held { Origin::Register(index as u32) } else { Origin::New((index - held) as u32) }
        }));
        let Some(shape) = self.cache.borrow().shape(label.tag, &names) else { return Ok(Vec::new()) };
        let is_fresh_enough = |edge: &&Edge| {
            edge.new
                .iter()
                .zip(&known[held..])
                .all(|(&need, &atom)| need == Freshness::Local || atom >= history)
        };
        budget.tick()?;
        let mut fitting = Vec::from_iter(edges.shaped(shape).filter(is_fresh_enough));
        choose(&mut fitting, &known);
        Ok(fitting.into_iter().map(|edge| edge.follow(&known)).collect())
    }

    pub fn answers(&self, pair: &Pair, challenge: &Challenge, budget: &Budget) -> Result<Answers> {
        let (side, label) = (challenge.side.other(), &challenge.label);
        if !self.relation.is_weak() {
            let points = self.targets(side, pair.on(side), label, pair.history, budget)?;
            return Ok(Answers { points, are_all: true });
        }
        let before = self.silently(side, vec![pair.on(side).clone()], budget)?;
        if self.is_silent(label) {
            return Ok(before);
        }
        let mut targets = Vec::new();
        for point in &before.points {
            targets.extend(self.targets(side, point, label, pair.history, budget)?);
        }
        let after = self.silently(side, targets, budget)?;
        Ok(Answers { are_all: before.are_all && after.are_all, ..after })
    }

    /// Where any number of silent steps lead from `points`, the nearest first.
    pub fn silently(&self, side: Side, points: Vec<Point>, budget: &Budget) -> Result<Answers> {
        let mut reached = OrderedSet::<Point>::from_iter(points);
        let mut visited = 0;
        while let Some(point) = reached.get_index(visited).filter(|_| visited < self.horizon).cloned() {
            let edges = self.edges(side, &point, budget)?;
            let silent = self.models.silent.and_then(|tag| self.cache.borrow().shape(tag, &[]));
            reached.extend(
                silent
                    .iter()
                    .flat_map(|&shape| edges.shaped(shape))
                    .map(|edge| edge.follow(&point.registers)),
            );
            budget.table_size(reached.len() * (12 + point.registers.len()), "words for silent steps")?;
            budget.tick()?;
            visited += 1;
        }
        Ok(Answers { are_all: visited == reached.len(), points: reached.into_iter().collect() })
    }
}
