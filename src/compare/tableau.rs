//! The game laid out for reading: numbered pairs, each with its challenges and where their answers lead.

use super::comparison::Comparison;
use super::naming::{Move, Names, Obstacle};
use super::played::{Atom, Challenge, Lead, Pair, Point};
use crate::diagnostic::Result;
use crate::explain::{Lineup, Narrator, ShownState};
use crate::limits::Budget;
use crate::model::Configuration;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::player::Player;

/// The most challenges that are listed for one pair.
const MOST_EXCHANGES: usize = 200;
/// So many of them, and of the answers to each, say who makes them.
const MOST_NARRATED: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// The winner's choices, against all of the loser's.
    Strategy,
    Game,
}

/// Attacker's strategy has real names. The others have variables, each entry its own.
pub struct Tableau {
    /// The start comes first.
    pub entries: Vec<PairEntry>,
    /// False if there are pairs or challenges beyond those that were asked for.
    pub is_whole: bool,
    pub has_variables: bool,
    /// Whether a challenge with a name never seen also stands for those with an old name that neither holds.
    pub ignores_history: bool,
}

pub struct PairEntry {
    pub states: [ShownState; 2],
    /// The members of each side that has several, once the entry has been narrated.
    pub lineups: [Option<Lineup>; 2],
    /// How many old names neither side holds, where that matters.
    pub spare_names: Option<usize>,
    pub lead: Lead,
    pub winner: Player,
    pub exchanges: Vec<Exchange>,
    /// How many more challenges there are.
    pub unlisted: usize,
}

pub struct Exchange {
    pub challenge: Move,
    /// Each with the index of the entry that it leads to, if that is listed.
    pub answers: Vec<(Move, Option<usize>)>,
    /// Why there is no answer, if there is none.
    pub obstacle: Option<Obstacle>,
}

struct Layout<'a> {
    comparison: &'a mut Comparison,
    scope: Scope,
    most: usize,
    budget: &'a Budget,
    /// Each with whether the size of its history matters.
    pairs: OrderedMap<Pair, bool>,
    is_whole: bool,
}

impl Comparison {
    /// The first `most` pairs, breadth first.
    pub fn tableau(&mut self, scope: Scope, most: usize, budget: &Budget) -> Result<Tableau> {
        self.expect_game()?;
        let start = self.start.clone();
        let mut layout =
            Layout { comparison: self, scope, most, budget, pairs: OrderedMap::default(), is_whole: true };
        layout.number(start)?;
        let mut entries = Vec::new();
        while let Some((pair, &is_counted)) = layout.pairs.get_index(entries.len()) {
            entries.push(layout.entry(&pair.clone(), is_counted)?);
        }
        let constants = layout.comparison.rules().models.constant_count();
        let holds_names =
            |pair: &Pair| pair.points.iter().any(|it| it.registers.iter().any(|&atom| atom >= constants));
        let has_variables = !layout.is_attack() && layout.pairs.keys().any(holds_names);
        let ignores_history = !layout.is_attack() && !layout.comparison.measures.minds_history;
        Ok(Tableau { entries, is_whole: layout.is_whole, has_variables, ignores_history })
    }
}

impl PairEntry {
    /// Adds who makes each move, which is worth working out only for an entry that is shown.
    pub fn narrate(&mut self, comparison: &Comparison, budget: &Budget) -> Result<()> {
        let narrators = [0, 1].map(|side| {
            let model = &comparison.contenders[side].model;
            Narrator::new(model, &Configuration::new(&**model, self.states[side].state.clone(), [], &[]))
        });
        self.lineups = narrators.each_ref().map(|narrator| narrator.lineup().filter(Lineup::has_several));
        for Exchange { challenge, answers, .. } in self.exchanges.iter_mut().take(MOST_NARRATED) {
            for made in answers.iter_mut().take(MOST_NARRATED).map(|(answer, _)| answer).chain([challenge]) {
                made.narrate(narrators[made.side as usize].clone(), budget)?;
            }
        }
        Ok(())
    }
}

impl Layout<'_> {
    fn is_attack(&self) -> bool {
        self.scope == Scope::Strategy && self.comparison.winner() == Player::Attacker
    }

    fn number(&mut self, pair: Pair) -> Result<Option<usize>> {
        let (pair, is_counted) = match self.scope {
            _ if self.is_attack() => (pair, false),
            // The two games of a mutual simulation may count the history differently, so this one keeps its own.
            Scope::Strategy if pair.lead == Lead::Open => {
                (pair, self.comparison.measures.history_counted_to > 0)
            }
            Scope::Strategy => {
                let game = &mut self.comparison.solver_at(&pair).game;
                game.representative(&pair, self.budget).map(|(it, is_endless)| (it, !is_endless))?
            }
            Scope::Game => (self.comparison.normal_form(&pair), self.comparison.measures.minds_history),
        };
        if self.pairs.len() < self.most {
            return Ok(Some(self.pairs.insert_full(pair, is_counted).0));
        }
        let index = self.pairs.get_index_of(&pair);
        self.is_whole &= index.is_some();
        Ok(index)
    }

    fn entry(&mut self, pair: &Pair, is_counted: bool) -> Result<PairEntry> {
        let rules = self.comparison.rules().clone();
        let (winner, challenges) = match self.scope {
            _ if self.is_attack() => (Player::Attacker, vec![self.comparison.attack(pair, self.budget)?.0]),
            Scope::Strategy => (Player::Defender, rules.challenges(pair, self.budget)?),
            Scope::Game => {
                (self.comparison.winner_at(pair, self.budget)?, rules.challenges(pair, self.budget)?)
            }
        };
        let challenges = OrderedSet::from_iter(challenges);
        let mut exchanges = Vec::new();
        for challenge in &challenges {
            let is_listed = exchanges.len() < MOST_EXCHANGES;
            if !is_listed && !self.is_whole {
                break;
            }
            let (names, mut answers) = (self.names(pair, &challenge.label.atoms), Vec::new());
            for answer in self.answers(pair, challenge)? {
                let index = self.number(challenge.answered(pair, answer.clone()))?;
                answers.extend(
                    is_listed.then(|| (names.answer(&rules, pair, challenge, &answer, self.budget), index)),
                );
            }
            if is_listed {
                let obstacle =
                    answers.is_empty().then(|| names.obstacle(&rules, pair, challenge, self.budget));
                let challenge = names.challenge(&rules, pair, challenge);
                exchanges.push(Exchange { challenge, answers, obstacle: obstacle.transpose()? });
            }
        }
        let spare = (rules.models.constant_count()..pair.history).filter(|&atom| !pair.holds(atom));
        let (states, unlisted) =
            (self.names(pair, &[]).states(&rules, pair), challenges.len() - exchanges.len());
        let spare_names = is_counted.then(|| spare.count());
        Ok(PairEntry {
            lineups: [None, None],
            states,
            spare_names,
            lead: pair.lead,
            winner,
            exchanges,
            unlisted,
        })
    }

    fn names(&self, pair: &Pair, label: &[Atom]) -> Names {
        match self.is_attack() {
            true => self.comparison.names.up_to(pair.history + label.len() as Atom),
            false => Names::variables(self.comparison.rules(), pair, label),
        }
    }

    fn answers(&mut self, pair: &Pair, challenge: &Challenge) -> Result<Vec<Point>> {
        if self.scope == Scope::Strategy && !self.is_attack() {
            return Ok(Vec::from_iter(self.comparison.winning_answer(pair, challenge, self.budget)?));
        }
        let answers = self.comparison.rules().answers(pair, challenge, self.budget)?;
        self.is_whole &= answers.are_all;
        Ok(OrderedSet::from_iter(answers.points).into_iter().collect())
    }
}
