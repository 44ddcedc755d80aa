//! `proof`: the winner's strategy as a tree of claims, unfolded only as far as it is looked at.

use std::collections::VecDeque;

use super::describe::{self, Claim};
use super::{ending, narrate};
use crate::diagnostic::Diagnostic;
use crate::game::{Choice, Fingerprint, Game, Position};
use crate::limits::Budget;
use crate::logic::Kind;
use crate::player::Player;

/// The claims on one screen, when no depth is asked for, and when one is.
const SCREENFUL: usize = 30;
const MOST_CLAIMS: usize = 2_000;
const CASES_AT_ONCE: usize = 8;

pub struct Proof {
    nodes: Vec<Node>,
    /// The nodes in the order in which they were first shown, which gives them their numbers.
    shown: Vec<usize>,
    first_with: foldhash::HashMap<Fingerprint, usize>,
}

struct Node {
    position: Position,
    parent: Option<usize>,
    number: Option<usize>,
    /// The move from the parent, and a note on it.
    via: (String, String),
    is_step: bool,
    /// For a node that stands for the parent's later cases: how many come before them, and how many they are.
    later_cases: Option<(usize, usize)>,
    state: NodeState,
}

enum NodeState {
    Folded,
    Open(Vec<usize>),
    End(String),
    Repeat(usize),
}

pub struct ProofView {
    pub winner: Player,
    /// The claim that was asked for, if it only refers to the first line.
    pub repeated_by: Option<usize>,
    /// The variables in force at the first line.
    pub bindings: String,
    pub lines: Vec<ProofLine>,
}

pub struct ProofLine {
    pub number: usize,
    pub parent: Option<usize>,
    /// For each split above this line, whether more cases of it follow.
    pub rails: Vec<bool>,
    /// Whether the line is itself a case of the innermost split.
    pub starts_case: bool,
    pub via: String,
    pub is_step: bool,
    pub note: String,
    pub claim: Claim,
    pub closure: Closure,
}

pub enum Closure {
    /// The lines below prove it.
    Below,
    Folded,
    LaterCases(usize),
    End(String),
    /// The same as an earlier claim, up to renaming; with the reason why that is sound, if it makes a loop.
    Repeat(usize, Option<String>),
}

impl Proof {
    pub fn new(game: &mut Game, budget: &Budget) -> Result<Self, Diagnostic> {
        let mut proof = Self { nodes: Vec::new(), shown: Vec::new(), first_with: <_>::default() };
        proof.add(game, game.setup.first_position(), None, budget)?;
        proof.number(0);
        Ok(proof)
    }

    fn add(
        &mut self,
        game: &mut Game,
        position: Position,
        parent: Option<usize>,
        budget: &Budget,
    ) -> Result<usize, Diagnostic> {
        let index = self.nodes.len();
        let mut state = NodeState::Folded;
        if game.setup.moves(&position, budget)?.is_empty() {
            state = NodeState::End(ending::dead_end(&game.setup, &position));
        } else if position.is_between_solved_moves() {
            let first = *self.first_with.entry(game.fingerprint(&position)).or_insert(index);
            state = if first < index { NodeState::Repeat(first) } else { state };
        }
        self.nodes.push(Node {
            position,
            parent,
            number: None,
            via: <_>::default(),
            is_step: false,
            later_cases: None,
            state,
        });
        Ok(index)
    }

    /// Makes the children of a folded node: the winner's move, or all the loser's.
    fn open(&mut self, game: &mut Game, index: usize, budget: &Budget) -> Result<(), Diagnostic> {
        let mut position = self.nodes[index].position.clone();
        let mut moves = game.setup.moves(&position, budget)?;
        // A fixpoint and its body say the same, so they share a line.
        if let [unfolding] = moves.as_slice()
            && unfolding.choice == Choice::Unfold
            && !matches!(game.setup.kind(&unfolding.next), Kind::Unfold { .. })
        {
            let body = game.follow(&position, unfolding, budget)?;
            let next = game.setup.moves(&body, budget)?;
            if !next.is_empty() {
                (position, moves) = (body, next);
            }
        }
        if game.setup.kind(&position).owner() == Some(game.winner()) {
            moves = vec![moves.swap_remove(game.advice(&position, &moves, budget)?)];
        }
        let skipped = self.nodes[index].later_cases.map_or(0, |(before, _)| before);
        let end =
            if moves.len() <= skipped + CASES_AT_ONCE + 1 { moves.len() } else { skipped + CASES_AT_ONCE };
        let mut children = Vec::new();
        for played in &moves[skipped..end] {
            let next = game.follow(&position, played, budget)?;
            let child = self.add(game, next, Some(index), budget)?;
            let note = if let Choice::Part(_) = played.choice {
                String::new()
            } else {
                narrate::offer(&game.setup, &position, &played.choice).note
            };
            self.nodes[child].via = (narrate::tag(&game.setup, &position, &played.choice), note);
            self.nodes[child].is_step = matches!(played.choice, Choice::Step(_));
            children.push(child);
        }
        if end < moves.len() {
            children.push(self.nodes.len());
            let (later_cases, state) = (Some((end, moves.len() - end)), NodeState::Folded);
            self.nodes.push(Node {
                position,
                parent: Some(index),
                number: None,
                via: <_>::default(),
                is_step: false,
                later_cases,
                state,
            });
        }
        self.nodes[index].state = NodeState::Open(children);
        Ok(())
    }

    fn number(&mut self, index: usize) -> usize {
        *self.nodes[index].number.get_or_insert_with(|| {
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
    ) -> Result<ProofView, Diagnostic> {
        let Some(&top) = self.shown.get(at.wrapping_sub(1)) else {
            let error = Diagnostic::new(format!("this proof has no claim {at}"));
            return Err(error.help(format!("the claims shown so far are 1 to {}", self.shown.len())));
        };
        let original = if let NodeState::Repeat(first) = self.nodes[top].state { Some(first) } else { None };
        let top = original.unwrap_or(top);
        let (mut opened, mut claims) = (foldhash::HashSet::default(), 1);
        let mut queue = VecDeque::from([(top, 0)]);
        while let Some((index, level)) = queue.pop_front() {
            let has_room = depth.map_or(claims < SCREENFUL, |depth| level < depth && claims < MOST_CLAIMS);
            if !has_room || index != top && self.nodes[index].later_cases.is_some() {
                continue;
            }
            if let NodeState::Folded = self.nodes[index].state {
                self.open(game, index, budget)?;
            }
            if let NodeState::Open(children) = &self.nodes[index].state {
                opened.insert(index);
                claims += children.len();
                queue.extend(children.iter().map(|&child| (child, level + 1)));
            }
        }
        let (mut order, mut pending) = (Vec::new(), vec![(top, Vec::new(), false)]);
        while let Some((index, rails, starts_case)) = pending.pop() {
            self.number(index);
            if let (NodeState::Open(children), true) = (&self.nodes[index].state, opened.contains(&index)) {
                let splits = children.len() > 1;
                for (place, &child) in children.iter().enumerate().rev() {
                    pending.push((
                        child,
                        rails.iter().copied().chain(splits.then_some(place + 1 < children.len())).collect(),
                        splits,
                    ));
                }
            }
            order.push((index, rails, starts_case));
        }
        let lines = order.into_iter().map(|(index, rails, starts_case)| ProofLine {
            rails,
            starts_case,
            ..self.line(game, index, opened.contains(&index))
        });
        let lines = lines.collect();
        let bindings = describe::bindings(&describe::variables(&game.setup, &self.nodes[top].position));
        Ok(ProofView { winner: game.winner(), repeated_by: original.map(|_| at), bindings, lines })
    }

    fn line(&mut self, game: &Game, index: usize, is_open: bool) -> ProofLine {
        let closure = match (&self.nodes[index].state, self.nodes[index].later_cases) {
            _ if is_open => Closure::Below,
            (NodeState::End(reason), _) => Closure::End(reason.clone()),
            (&NodeState::Repeat(first), _) => {
                Closure::Repeat(self.number(first), self.loop_reason(game, index, first))
            }
            (_, Some((_, cases))) => Closure::LaterCases(cases),
            _ => Closure::Folded,
        };
        let number = self.number(index);
        let Node { position, parent, via: (via, note), is_step, .. } = &self.nodes[index];
        let claim = Claim::at(&game.setup, position, game.winner());
        ProofLine {
            number,
            parent: parent.and_then(|parent| self.nodes[parent].number),
            rails: Vec::new(),
            starts_case: false,
            via: via.clone(),
            is_step: *is_step,
            note: note.clone(),
            claim,
            closure,
        }
    }

    /// If `first` is above `index`, why the winner may go round that loop for ever.
    fn loop_reason(&self, game: &Game, index: usize, first: usize) -> Option<String> {
        let above: Vec<usize> =
            std::iter::successors(self.nodes[index].parent, |&node| self.nodes[node].parent)
                .take_while(|&node| node >= first)
                .collect();
        (above.last() == Some(&first)).then(|| {
            let position =
                ending::deciding(&game.setup, above.iter().map(|&node| &self.nodes[node].position));
            ending::loop_in_brief(&game.setup, position)
        })
    }
}
