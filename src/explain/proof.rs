//! `proof`: the winner's strategy as a tree of claims, unfolded only as far as it is looked at.

use std::collections::VecDeque;

use foldhash::HashSet;

use super::act::Act;
use super::dead_end::DeadEnd;
use super::ending::Endless;
use super::names::bindings;
use super::part::{Claim, Focus};
use super::proof_view::{ProofLine, ProofView, Support};
use super::run::Narrator;
use crate::diagnostic::{Diagnostic, Result};
use crate::game::{Choice, Fingerprint, Game, Position};
use crate::limits::Budget;
use crate::logic::Kind;

/// The claims on one screen, when no depth is asked for, and when one is.
const SCREENFUL: usize = 30;
const MOST_CLAIMS: usize = 2_000;
const CASES_AT_ONCE: usize = 8;

pub struct Proof {
    goals: Vec<Obligation>,
    /// The goals in the order in which they were first shown, which gives them their numbers.
    shown: Vec<usize>,
    first_with: foldhash::HashMap<Fingerprint, usize>,
    /// The edition of the strategy that it follows.
    edition: (u32, u32),
}

/// A claim that is to be proved.
struct Obligation {
    position: Position,
    narrator: Narrator,
    parent: Option<usize>,
    number: Option<usize>,
    /// The move from the parent.
    via: Option<Act>,
    /// For a goal that stands for the parent's later cases: how many come before them, and how many they are.
    later_cases: Option<(usize, usize)>,
    state: Progress,
}

enum Progress {
    Folded,
    Open(Vec<usize>),
    End(DeadEnd),
    Repeat(usize),
}

impl Obligation {
    fn folded(position: Position, narrator: Narrator, parent: Option<usize>) -> Self {
        Self {
            position,
            narrator,
            parent,
            number: None,
            via: None,
            later_cases: None,
            state: Progress::Folded,
        }
    }
}

/// A fixpoint and its body say the same, so they share a line, unless the body has more to say of itself.
fn past_unfolding(game: &mut Game, position: &Position, budget: &Budget) -> Result<Position> {
    let is_fixpoint =
        |game: &Game, position: &Position| matches!(game.setup.kind(position), Kind::Unfold { .. });
    if is_fixpoint(game, position) {
        let body = game.follow(position, &game.setup.make(position, Choice::Unfold), budget)?;
        if !is_fixpoint(game, &body) && !game.setup.is_dead_end(&body, budget)? {
            return Ok(body);
        }
    }
    Ok(position.clone())
}

impl Proof {
    pub fn new(game: &mut Game, budget: &Budget) -> Result<Self> {
        let mut proof = Self {
            goals: Vec::new(),
            shown: Vec::new(),
            first_with: <_>::default(),
            edition: game.strategy_edition(),
        };
        proof.add(game, game.setup.first_position(), None, budget)?;
        proof.number(0);
        Ok(proof)
    }

    /// Whether the solver still has the strategy that this proof began with. A play can make it find a quicker one.
    pub fn is_of(&self, game: &Game) -> bool {
        self.edition == game.strategy_edition()
    }

    fn add(
        &mut self,
        game: &mut Game,
        position: Position,
        parent: Option<usize>,
        budget: &Budget,
    ) -> Result<usize> {
        let index = self.goals.len();
        let narrator = match parent {
            Some(parent) => self.goals[parent].narrator.clone(),
            None => Narrator::new(&game.setup.model, &position.configuration),
        };
        let mut state = Progress::Folded;
        if game.setup.is_dead_end(&position, budget)? {
            state = Progress::End(DeadEnd::at(&game.setup, &position));
        } else if position.is_between_solved_moves() {
            let first = *self.first_with.entry(game.fingerprint(&position)).or_insert(index);
            state = if first < index { Progress::Repeat(first) } else { state };
        }
        self.goals.push(Obligation { state, ..Obligation::folded(position, narrator, parent) });
        Ok(index)
    }

    /// Makes the children of a folded goal: the winner's move, or all the loser's.
    fn open(&mut self, game: &mut Game, index: usize, budget: &Budget) -> Result<()> {
        let position = past_unfolding(game, &self.goals[index].position, budget)?;
        let moves = match game.setup.kind(&position).owner() == Some(game.winner()) {
            true => Vec::from_iter(
                game.best_move(&position, budget)?.map(|(mut moves, best)| moves.swap_remove(best)),
            ),
            false => game.setup.moves(&position, budget)?,
        };
        let skipped = self.goals[index].later_cases.map_or(0, |(before, _)| before);
        let end =
            if moves.len() <= skipped + CASES_AT_ONCE + 1 { moves.len() } else { skipped + CASES_AT_ONCE };
        let mut children = Vec::new();
        for played in &moves[skipped..end] {
            let next = game.follow(&position, played, budget)?;
            let child = self.add(game, next, Some(index), budget)?;
            let Obligation { via, narrator, .. } = &mut self.goals[child];
            if let (Act::Step(step), Choice::Step(taken)) =
                (via.insert(Act::of(&game.setup, &position, &played.choice)), &played.choice)
            {
                narrator.tell(step, std::slice::from_ref(taken), budget)?;
            }
            children.push(child);
        }
        if end < moves.len() {
            children.push(self.goals.len());
            self.goals.push(Obligation {
                later_cases: Some((end, moves.len() - end)),
                ..Obligation::folded(position, self.goals[index].narrator.clone(), Some(index))
            });
        }
        self.goals[index].state = Progress::Open(children);
        Ok(())
    }

    fn number(&mut self, index: usize) -> usize {
        *self.goals[index].number.get_or_insert_with(|| {
            self.shown.push(index);
            self.shown.len()
        })
    }

    /// The claim numbered `at` and what is below it: to `depth`, or as much as fits a screen.
    pub fn view(
        &mut self,
        game: &mut Game,
        at: usize,
        depth: Option<usize>,
        budget: &Budget,
    ) -> Result<ProofView> {
        let Some(&top) = self.shown.get(at.wrapping_sub(1)) else {
            let error = Diagnostic::new(format!("this proof has no claim {at}"));
            return Err(error.help(format!("the claims shown so far are 1 to {}", self.shown.len())));
        };
        let original = if let Progress::Repeat(first) = self.goals[top].state { Some(first) } else { None };
        let top = original.unwrap_or(top);
        let opened = self.open_below(game, top, depth, budget)?;
        let order = self.number_below(top, &opened);
        let lines = order.into_iter().map(|(index, rails, starts_case)| ProofLine {
            rails,
            starts_case,
            ..self.line(game, index, opened.contains(&index))
        });
        let lines = lines.collect();
        let bindings = bindings(&game.setup, &self.goals[top].position);
        let lineup = self.goals[top].narrator.lineup().filter(|lineup| lineup.has_several());
        Ok(ProofView { winner: game.winner(), repeated_by: original.map(|_| at), bindings, lineup, lines })
    }

    /// Opens goals breadth first, and gives those that are to be shown open.
    fn open_below(
        &mut self,
        game: &mut Game,
        top: usize,
        depth: Option<usize>,
        budget: &Budget,
    ) -> Result<HashSet<usize>> {
        let (mut opened, mut claims) = (HashSet::default(), 1);
        let mut queue = VecDeque::from([(top, 0)]);
        while let Some((index, level)) = queue.pop_front() {
            let has_room = depth.map_or(claims < SCREENFUL, |depth| level < depth && claims < MOST_CLAIMS);
            if !has_room || index != top && self.goals[index].later_cases.is_some() {
                continue;
            }
            if let Progress::Folded = self.goals[index].state {
                self.open(game, index, budget)?;
            }
            if let Progress::Open(children) = &self.goals[index].state {
                opened.insert(index);
                claims += children.len();
                queue.extend(children.iter().map(|&child| (child, level + 1)));
            }
        }
        Ok(opened)
    }

    /// Numbers the goals as they stand on the screen. Each comes with its [`ProofLine::rails`], and whether it starts a case.
    fn number_below(&mut self, top: usize, opened: &HashSet<usize>) -> Vec<(usize, Vec<bool>, bool)> {
        let (mut order, mut pending) = (Vec::new(), vec![(top, Vec::new(), false)]);
        while let Some((index, rails, starts_case)) = pending.pop() {
            self.number(index);
            if let (Progress::Open(children), true) = (&self.goals[index].state, opened.contains(&index)) {
                let splits = children.len() > 1;
                for (place, &child) in children.iter().enumerate().rev() {
                    let continues = splits.then_some(place + 1 < children.len());
                    pending.push((child, rails.iter().copied().chain(continues).collect(), splits));
                }
            }
            order.push((index, rails, starts_case));
        }
        order
    }

    fn line(&mut self, game: &Game, index: usize, is_open: bool) -> ProofLine {
        let closure = match (&self.goals[index].state, self.goals[index].later_cases) {
            _ if is_open => Support::Below,
            (Progress::End(reason), _) => Support::End(reason.clone()),
            (&Progress::Repeat(first), _) => {
                Support::Repeat(self.number(first), self.loop_reason(game, index, first))
            }
            (_, Some((_, cases))) => Support::LaterCases(cases),
            _ => Support::Folded,
        };
        let number = self.number(index);
        let Obligation { position, parent, via, .. } = &self.goals[index];
        let claim = Claim::at(&game.setup, position, game.winner());
        ProofLine {
            number,
            parent: parent.and_then(|parent| self.goals[parent].number),
            rails: Vec::new(),
            starts_case: false,
            via: via.clone(),
            claim,
            location: game.setup.model.location(position.configuration.state.orbit),
            focus: Focus::at(&game.setup, position),
            closure,
        }
    }

    /// If `first` is above `index`, the fixpoint that lets the winner go round that loop for ever.
    fn loop_reason(&self, game: &Game, index: usize, first: usize) -> Option<Endless> {
        let above: Vec<usize> =
            std::iter::successors(self.goals[index].parent, |&goal| self.goals[goal].parent)
                .take_while(|&goal| goal >= first)
                .collect();
        let round = above.iter().map(|&goal| &self.goals[goal].position);
        (above.last() == Some(&first)).then(|| Endless::deciding(&game.setup, round).0)
    }
}
