//! What `why` says of a comparison.

use std::collections::hash_map;

use super::comparison::Comparison;
use super::difference::Attack;
use super::naming::Obstacle;
use super::played::{Lead, Side};
use super::runs::{Round, runs};
use super::tableau::{PairEntry, Scope};
use super::writing::written;
use crate::diagnostic::Result;
use crate::explain::{Label, ShownRun, ShownState};
use crate::limits::Budget;
use crate::name::Name;

/// The most pairs that an agreement lists.
const MOST_PAIRS: usize = 200;

/// The relation, in variables. Different variables of one pair stand for different names.
pub struct Agreement {
    pub pairs: Vec<RelatedPair>,
    pub is_whole: bool,
    pub has_variables: bool,
}

pub struct RelatedPair {
    pub states: [ShownState; 2],
    /// The most old names that neither side may hold, if there is such a bound.
    pub most_spare_names: Option<usize>,
    /// In a mutual simulation, which of the two it is part of.
    pub lead: Lead,
}

pub struct Disagreement {
    /// It holds on the left and fails on the right. `None` if it is too large to write.
    pub formula: Option<String>,
    /// The names that the two start with.
    pub history: Vec<Name>,
    /// Those of them that one of the two would take for never seen, if it were asked the formula alone.
    pub needed_history: Vec<Name>,
    /// Whether no play is shorter than `rounds`; false if a limit ended the search for one.
    pub is_least: bool,
    /// In a comparison by traces, a shortest one that only the side of the last challenge has.
    pub trace: Option<Vec<Label>>,
    /// Whether the relation is known to hold by traces, though it fails as it was asked.
    pub holds_by_traces: bool,
    pub start: [ShownState; 2],
    /// A play in which both do their best. Only the last round has no answer.
    pub rounds: Vec<Round>,
    pub obstacle: Obstacle,
    /// The same play as a run of each side, with the silent steps of weak answers.
    pub runs: [ShownRun; 2],
}

impl Comparison {
    /// For a comparison that holds.
    pub fn agreement(&mut self, budget: &Budget) -> Result<Agreement> {
        let tableau = self.tableau(Scope::Strategy, MOST_PAIRS, budget)?;
        let mut pairs = Vec::<RelatedPair>::new();
        for PairEntry { states, spare_names, lead, .. } in tableau.entries {
            let leads = if lead == Lead::Open { Side::BOTH.map(Lead::Kept).to_vec() } else { vec![lead] };
            for lead in leads {
                let is_same = |known: &&mut RelatedPair| {
                    known.lead == lead && (0..2).all(|side| known.states[side].text == states[side].text)
                };
                // Fewer old names only take choices from Attacker, so the greatest bound covers the others.
                match pairs.iter_mut().find(is_same).map(|known| &mut known.most_spare_names) {
                    Some(most) => *most = most.zip(spare_names).map(|(one, other)| one.max(other)),
                    None => pairs.push(RelatedPair {
                        states: states.clone(),
                        most_spare_names: spare_names,
                        lead,
                    }),
                }
            }
        }
        pairs.sort_by_key(|pair| pair.lead == Lead::Kept(Side::Right));
        Ok(Agreement { pairs, is_whole: tableau.is_whole, has_variables: tableau.has_variables })
    }

    /// For a comparison that fails.
    pub fn disagreement(&mut self, budget: &Budget) -> Result<Disagreement> {
        let (difference, is_least) = self.quickest(&self.start.clone(), budget)?;
        // The search for the least may have ended at a limit, which is no failure.
        let budget = &budget.renewed();
        let (rules, play) = (self.rules(), &difference.play);
        let last = &play[play.len() - 1];
        let (names, mut rounds) =
            (self.names.up_to(last.challenge.label.extend(last.pair.history)), Vec::new());
        // While Defender stays put before a chain of silent steps, the answers are the same in each round.
        let mut counts = foldhash::HashMap::default();
        for (index, Attack { pair, challenge }) in play.iter().enumerate() {
            let other = challenge.side.other();
            let question = (other, pair.on(other), &challenge.label, pair.history);
            if let hash_map::Entry::Vacant(count) = counts.entry(question) {
                let answers = foldhash::HashSet::from_iter(rules.answers(pair, challenge, budget)?.points);
                count.insert(answers.len());
            }
            let target = play.get(index + 1).map(|next| next.pair.on(other));
            rounds.push(Round {
                challenge: names.challenge(rules, pair, challenge),
                answer: target.map(|target| names.answer(rules, pair, challenge, target, budget)),
                alternatives: counts[&question].saturating_sub(1),
            });
        }
        let is_by_traces = self.relation.is_by_traces();
        let labels = difference.claims.iter().map(|claim| names.label(rules, &claim.label));
        let own = self.contenders.each_ref().map(|it| it.own_names());
        let is_needed = |name: &&Name| self.measures.minds_history && !own.iter().all(|it| it.contains(name));
        Ok(Disagreement {
            runs: runs(self, &rounds, budget)?,
            needed_history: self.names.all().iter().filter(is_needed).cloned().collect(),
            formula: written(self, &difference, budget)?,
            history: self.names.all().to_vec(),
            is_least,
            trace: is_by_traces.then(|| labels.collect()),
            holds_by_traces: !is_by_traces && self.has_same_traces(budget),
            start: names.states(rules, &self.start),
            rounds,
            obstacle: names.obstacle(rules, &last.pair, &last.challenge, budget)?,
        })
    }
}
