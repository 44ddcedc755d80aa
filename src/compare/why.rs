//! What `why` says of a comparison.

use super::comparison::Comparison;
use super::naming::Obstacle;
use super::runs::{Round, runs};
use super::tableau::Scope;
use super::writing::written;
use crate::diagnostic::Diagnostic;
use crate::explain::{ShownRun, ShownState};
use crate::limits::Budget;
use crate::name::Name;

/// The most pairs that an agreement lists.
const MOST_PAIRS: usize = 200;

/// The relation, in variables. Different variables of one pair stand for different names.
pub struct Agreement {
    /// Each with the most old names that neither side may hold, if there is such a bound.
    pub pairs: Vec<([ShownState; 2], Option<usize>)>,
    pub is_whole: bool,
    pub has_variables: bool,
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
    pub start: [ShownState; 2],
    /// A play in which both do their best. Only the last round has no answer.
    pub rounds: Vec<Round>,
    pub obstacle: Obstacle,
    /// The same play as a run of each side, with the silent steps of weak answers.
    pub runs: [ShownRun; 2],
}

impl Comparison {
    /// For a comparison that holds.
    pub fn agreement(&mut self, budget: &Budget) -> Result<Agreement, Diagnostic> {
        let tableau = self.tableau(Scope::Strategy, MOST_PAIRS, budget)?;
        let mut pairs: Vec<([ShownState; 2], Option<usize>)> = Vec::new();
        for entry in tableau.entries {
            // Fewer old names only take choices from Attacker, so the greatest bound covers the others.
            match pairs
                .iter_mut()
                .find(|(states, _)| (0..2).all(|side| states[side].text == entry.states[side].text))
            {
                Some((_, most)) => *most = most.zip(entry.spare_names).map(|(one, other)| one.max(other)),
                None => pairs.push((entry.states, entry.spare_names)),
            }
        }
        Ok(Agreement { pairs, is_whole: tableau.is_whole, has_variables: tableau.has_variables })
    }

    /// For a comparison that fails.
    pub fn disagreement(&mut self, budget: &Budget) -> Result<Disagreement, Diagnostic> {
        let (difference, is_least) = self.quickest(&self.start.clone(), budget)?;
        // The search for the least may have ended at a limit, which is no failure.
        let budget = &budget.renewed();
        let (rules, claims) = (self.rules(), Vec::from_iter(difference.longest_play()));
        let last = claims[claims.len() - 1];
        let (names, mut rounds) =
            (self.names.up_to(last.challenge.label.extend(last.pair.history)), Vec::new());
        for (index, claim) in claims.iter().enumerate() {
            let (pair, challenge) = (&claim.pair, &claim.challenge);
            let target = claims.get(index + 1).map(|next| next.pair.on(challenge.side.other()));
            let answers = foldhash::HashSet::from_iter(rules.answers(pair, challenge, budget)?.points);
            rounds.push(Round {
                challenge: names.challenge(rules, pair, challenge),
                answer: target.map(|target| names.answer(rules, pair, challenge, target, budget)),
                alternatives: answers.len().saturating_sub(1),
            });
        }
        let own = self.contenders.each_ref().map(|it| it.own_names());
        let is_needed = |name: &&Name| self.measures.minds_history && !own.iter().all(|it| it.contains(name));
        Ok(Disagreement {
            runs: runs(self, &rounds, budget)?,
            needed_history: self.names.all().iter().filter(is_needed).cloned().collect(),
            formula: written(self, &difference, budget)?,
            history: self.names.all().to_vec(),
            is_least,
            start: names.states(rules, &self.start),
            rounds,
            obstacle: names.obstacle(rules, &last.pair, &last.challenge, budget)?,
        })
    }
}
