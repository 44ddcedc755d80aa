//! A comparison that has been decided and confirmed, which later commands question further.

use std::rc::Rc;

use super::confirm::Evaluator;
use super::difference::Difference;
use super::lifting::lifted_trace;
use super::naming::Names;
use super::played::{Atom, Challenge, Lead, Models, Pair, Point, Rules, Side};
use super::solver::{Decision, Solver};
use super::tracing::TraceVerdict;
use crate::diagnostic::{Diagnostic, Fault, Result};
use crate::game::Effort;
use crate::limits::Budget;
use crate::model::{Configuration, Model, State};
use crate::name::Name;
use crate::ordered::OrderedSet;
use crate::player::Player;
use crate::syntax::Relation;

/// One of the two that are compared.
#[derive(Clone)]
pub struct Contender {
    /// What the user calls it.
    pub name: Rc<str>,
    /// ` hiding {a, b}`, if the query has that.
    pub hiding: Option<Rc<str>>,
    pub model: Rc<dyn Model>,
    pub state: State,
}

impl Contender {
    /// The names that are in its history even when it is asked alone.
    pub fn own_names(&self) -> foldhash::HashSet<&Name> {
        self.model.constants().iter().chain(self.state.registers.iter()).collect()
    }
}

/// How a verdict was reached.
#[derive(Clone, Copy, Default)]
pub struct Measures {
    /// Into how many classes the states fell, if they were partitioned.
    pub classes: Option<usize>,
    /// The pairs of the relation that was confirmed, beside any classes.
    pub pairs: Option<usize>,
    /// Whether those pairs stand for all that follow from them by symmetry and transitivity.
    pub is_generated: bool,
    /// The size up to which histories were told apart; 0 if none were.
    pub history_counted_to: usize,
    pub minds_history: bool,
}

pub struct Comparison {
    pub contenders: [Contender; 2],
    pub relation: Relation,
    /// The history that the two start with.
    pub names: Names,
    pub start: Pair,
    pub effort: Effort,
    pub measures: Measures,
    /// For a mutual simulation there is one for each side, and otherwise just one.
    solvers: Vec<Solver>,
    /// The formula that confirmed the verdict, if Attacker wins.
    difference: Option<Rc<Difference>>,
    /// Whether its play is on the real models, and not on their quotients.
    is_difference_real: bool,
}

impl Comparison {
    /// Decides `relation`. The constants of both, the names that either holds and `history` are old to both.
    pub fn decide(
        contenders: [Contender; 2],
        relation: Relation,
        history: &[Name],
        reduces: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let began = budget.elapsed();
        let rules = Rules::new(Models::new(contenders.each_ref().map(|it| Rc::clone(&it.model))), relation);
        let mut names: OrderedSet<Name> = rules.models.constants.clone();
        let points = contenders.each_ref().map(|Contender { state, .. }| Point {
            orbit: state.orbit,
            registers: state.registers.iter().map(|name| names.insert_full(name.clone()).0 as Atom).collect(),
        });
        names.extend(history.iter().cloned());
        let lead =
            if matches!(relation, Relation::MutualSimulation(_)) { Lead::Open } else { Lead::ByTheRules };
        let start = Pair { points, history: names.len() as Atom, lead };
        let measures = Measures { minds_history: rules.models.minds_history, ..Measures::default() };
        let solvers = vec![Solver::new(rules, &start, reduces, budget)?];
        let (names, effort) = (Names::real(names.into_iter().collect()), Effort::default());
        let mut comparison = Self {
            contenders,
            relation,
            names,
            start,
            effort,
            measures,
            solvers,
            difference: None,
            is_difference_real: false,
        };

        if relation.is_by_traces() {
            comparison.decide_traces(budget)?;
        } else {
            comparison.decide_game(Side::Left, budget)?;
        }
        if lead == Lead::Open {
            let converse = comparison.solvers[0].converse();
            comparison.solvers.push(converse);
            if comparison.difference.is_none() {
                comparison.decide_game(Side::Right, budget)?;
            }
        }
        comparison.measure();
        comparison.effort.building = budget.elapsed() - began - comparison.effort.confirming;
        Ok(comparison)
    }

    fn decide_game(&mut self, side: Side, budget: &Budget) -> Result<()> {
        let (solver, start) = (&mut self.solvers[side as usize], &led(&self.start, side));
        let (decision, decided) = (solver.decide(start, budget)?, budget.elapsed());
        solver.confirm(&decision, start, budget)?;
        self.effort.confirming += budget.elapsed() - decided;
        self.is_difference_real = solver.reduced.is_none();
        match decision {
            Decision::Holds(evidence) => {
                self.measures.pairs = Some(self.measures.pairs.unwrap_or(0) + evidence.pairs.len());
                self.measures.is_generated |= evidence.is_generated;
            }
            Decision::Fails(found) => (self.measures.pairs, self.difference) = (None, Some(Rc::new(found))),
        }
        Ok(())
    }

    fn decide_traces(&mut self, budget: &Budget) -> Result<()> {
        let sides = self.traced_sides();
        match self.solvers[0].traces(&self.start, sides, &mut self.effort, budget)? {
            TraceVerdict::Included(confirmed) => self.measures.pairs = Some(confirmed),
            TraceVerdict::Differs(found) => self.difference = Some(Rc::new(found)),
        }
        Ok(())
    }

    fn measure(&mut self) {
        let classes = self.solvers.iter().find_map(Solver::classes);
        self.measures.classes = classes.map(|classes| classes.refinement.count());
        let graph = classes.map(|classes| (classes.graph().len(), classes.graph().arc_count()));
        for (positions, moves) in self.solvers.iter().map(Solver::size).chain(graph) {
            self.effort.positions += positions;
            self.effort.moves += moves;
        }
        let caps = self.solvers.iter().map(|solver| solver.game.cap() as usize);
        self.measures.history_counted_to = caps.max().unwrap_or(0);
    }

    /// Refuses what needs the game, if there is none.
    pub fn expect_game(&self) -> Result<()> {
        if !self.relation.is_by_traces() {
            return Ok(());
        }
        Err(Diagnostic::new("a comparison by traces has no game: the other side may wait for the whole trace before it picks a run")
            .help("`why` and `stats` explain it; without `by traces` there is a game, in which each step is answered at once"))
    }

    /// The sides whose traces the other must have, if the relation is to hold.
    fn traced_sides(&self) -> &'static [Side] {
        if self.relation.is_symmetric() { &Side::BOTH } else { Side::Left.alone() }
    }

    /// Whether it is quickly seen that no trace tells the two apart.
    pub(super) fn has_same_traces(&self, budget: &Budget) -> bool {
        self.solvers[0].has_traces_quickly(&self.start, self.traced_sides(), budget)
    }

    /// Has the separate checker confirm another difference than the first.
    pub(super) fn confirm(&self, difference: &Difference, budget: &Budget) -> Result<()> {
        let mut rules = self.solvers[0].smallest().rules().clone();
        rules.leader = difference.claims[difference.root].side;
        Evaluator::confirm(&rules, &self.start, difference, budget)
    }

    pub fn winner(&self) -> Player {
        Player::claiming(self.difference.is_none())
    }

    pub fn rules(&self) -> &Rules {
        self.solvers[0].rules()
    }

    pub(super) fn solver_at(&mut self, pair: &Pair) -> &mut Solver {
        &mut self.solvers[usize::from(pair.lead == Lead::Kept(Side::Right))]
    }

    /// The solvers of the games that Attacker may go on with, each with `pair` as it is in its game.
    fn games_at(&mut self, pair: &Pair) -> impl Iterator<Item = (&mut Solver, Pair)> {
        let games = self.solvers.iter_mut().zip(Side::BOTH);
        let games = games.filter(|(_, side)| pair.lead != Lead::Kept(side.other()));
        games.map(|(solver, side)| (solver, led(pair, side)))
    }

    /// One side of `pair`, with the whole history.
    pub fn configuration(&self, side: Side, pair: &Pair, names: &Names) -> Configuration {
        let history = names.all()[..pair.history as usize].iter().cloned();
        Configuration::new(&**self.rules().models.on(side), names.state(pair.on(side)), history, &[])
    }

    /// Who wins from `pair`.
    pub fn winner_at(&mut self, pair: &Pair, budget: &Budget) -> Result<Player> {
        if *pair == self.start {
            return Ok(self.winner());
        }
        for (solver, pair) in self.games_at(pair) {
            if !solver.holds(&pair, budget)? {
                return Ok(Player::Attacker);
            }
        }
        Ok(Player::Defender)
    }

    /// Attacker's best strategy from a pair that Attacker wins, and whether it is sure to be the quickest.
    pub(super) fn quickest(&mut self, pair: &Pair, budget: &Budget) -> Result<(Rc<Difference>, bool)> {
        if let Some(known) = self.difference.as_ref().filter(|_| self.relation.is_by_traces()) {
            let trace = Vec::from_iter(known.claims.iter().map(|claim| (&claim.label, claim.history)));
            let play = lifted_trace(self.rules(), pair, (known.claims[0].side, &trace), budget)?;
            return Ok((Rc::new(Difference { claims: known.claims.clone(), root: 0, play }), true));
        }
        match self.quickest_in_any_game(pair, budget) {
            Ok((difference, is_least)) => Ok((Rc::new(difference), is_least)),
            Err(error) if error.fault == Fault::Limit && *pair == self.start => {
                let known = self.difference.clone().filter(|_| self.is_difference_real);
                known.map(|known| (known, false)).ok_or(error)
            }
            Err(error) => Err(error),
        }
    }

    fn quickest_in_any_game(&mut self, pair: &Pair, budget: &Budget) -> Result<(Difference, bool)> {
        let mut found = Vec::new();
        for (solver, game) in self.games_at(pair) {
            if pair.lead != Lead::Open || !solver.holds(&game, budget)? {
                found.push(solver.quickest(&game, budget)?);
            }
        }
        let is_least = found.iter().all(|(_, is_least)| *is_least);
        let (quickest, _) =
            found.into_iter().min_by_key(|(it, _)| it.play.len()).expect("Attacker wins a game");
        Ok((quickest, is_least))
    }

    /// From a pair that Attacker wins: the best challenge, the rounds that it takes, and whether they are sure
    /// to be the fewest.
    pub fn attack(&mut self, pair: &Pair, budget: &Budget) -> Result<(Challenge, u32, bool)> {
        let (difference, is_least) = self.quickest(pair, budget)?;
        Ok((difference.play[0].challenge.clone(), difference.play.len() as u32, is_least))
    }

    /// An answer after which Defender wins, if there is one.
    pub fn winning_answer(
        &mut self,
        pair: &Pair,
        challenge: &Challenge,
        budget: &Budget,
    ) -> Result<Option<Point>> {
        let pair = led(pair, challenge.side);
        self.solver_at(&pair).winning_answer(&pair, challenge, budget)
    }

    /// The same for all pairs that differ only by renaming, or in old names beyond any that could be used.
    pub fn normal_form(&self, pair: &Pair) -> Pair {
        let models = &self.rules().models;
        let (constants, width) = (models.constant_count(), models.widest_label);
        let mut held = OrderedSet::<Atom>::default();
        let mut renamed =
            |atom| if atom < constants { atom } else { constants + held.insert_full(atom).0 as Atom };
        let points = pair.points.each_ref().map(|point| Point {
            orbit: point.orbit,
            registers: point.registers.iter().map(|&atom| renamed(atom)).collect(),
        });
        let most_held: Option<usize> =
            Side::BOTH.map(|side| models.on(side).traits().register_index).into_iter().sum();
        let enough = match most_held {
            _ if !models.minds_history => held.len() as u32,
            Some(most) => most as u32 + width,
            // A process does not say how many names it will hold, so allow for all that the known attack takes.
            None => {
                held.len() as u32
                    + width * self.difference.as_ref().map_or(1, |known| 1 + known.play.len() as u32)
            }
        };
        Pair { points, history: pair.history.min(constants + enough.max(held.len() as u32)), ..*pair }
    }
}

/// `pair` once Attacker has picked `side`, if a side is to be picked.
fn led(pair: &Pair, side: Side) -> Pair {
    Pair { lead: if pair.lead == Lead::Open { Lead::Kept(side) } else { pair.lead }, ..pair.clone() }
}
