//! The ways in which Attacker can open a play against Defender's best moves, those with the fewest steps first.
//! An Attacker who wins keeps to moves that still win.

use std::collections::VecDeque;

use super::game_trail::GameTrail;
use super::properties::going_on;
use crate::diagnostic::Result;
use crate::game::{Fingerprint, Game, Move, Position};
use crate::limits::Budget;
use crate::logic::Kind;
use crate::player::Player;

/// How many moves the search may look at, which keeps it to a fraction of a second.
const MOST_MOVES: usize = 30_000;

/// Each move, with how many there were.
pub type Opening = Vec<(Move, usize)>;

/// An opening goes by the index of its last move, and the empty one by `None`.
pub struct Openings {
    /// Each move that has been looked at, with the opening before it.
    made: Vec<(Option<usize>, Move, usize)>,
    /// How many of those [`Self::next`] has given.
    given: usize,
    queue: VecDeque<(Option<usize>, Position)>,
    /// The opening that first came to each fixpoint.
    met: foldhash::HashMap<Fingerprint, Option<usize>>,
}

impl Openings {
    pub fn new(game: &Game) -> Self {
        let queue = VecDeque::from([(None, game.setup.first_position())]);
        Self { made: Vec::new(), given: 0, queue, met: foldhash::HashMap::default() }
    }

    pub fn next(&mut self, game: &mut Game, budget: &Budget) -> Result<Option<usize>> {
        while self.given == self.made.len() {
            let Some((last, at)) = self.queue.pop_front().filter(|_| self.made.len() < MOST_MOVES) else {
                return Ok(None);
            };
            let is_fixpoint = matches!(game.setup.kind(&at), Kind::Unfold { .. });
            if !is_fixpoint || *self.met.entry(game.fingerprint(&at)).or_insert(last) == last {
                self.extend(last, &at, game, budget)?;
            }
        }
        self.given += 1;
        Ok(Some(self.given - 1))
    }

    fn extend(&mut self, last: Option<usize>, at: &Position, game: &mut Game, budget: &Budget) -> Result<()> {
        let (mut moves, options) = if game.setup.kind(at).owner() == Some(Player::Defender) {
            let Some((mut moves, best)) = game.best_move(at, budget)? else { return Ok(()) };
            (vec![moves.swap_remove(going_on(game, at).unwrap_or(best))], moves.len() + 1)
        } else {
            let moves = game.setup.moves(at, budget)?;
            let options = moves.len();
            (moves, options)
        };
        // A name never seen is listed last, and is the easiest to follow.
        if matches!(game.setup.kind(at), Kind::Pick { range: None, .. }) {
            moves.rotate_right(1);
        }
        let mut stepless = 0;
        for played in moves {
            let next = game.follow(at, &played, budget)?;
            if game.winner() == Player::Attacker && game.winner_at(&next, budget)? == Player::Defender {
                continue;
            }
            // Only steps of the model make a play longer.
            let place =
                if matches!(game.setup.kind(at), Kind::Modal { .. }) { self.queue.len() } else { stepless };
            self.queue.insert(place, (Some(self.made.len()), next.clone()));
            self.made.push((last, Move { next, ..played }, options));
            stepless += 1;
        }
        Ok(())
    }

    pub fn position(&self, last: usize) -> &Position {
        &self.made[last].1.next
    }

    fn back_from(&self, last: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(last, |&index| self.made[index].0)
    }

    /// Whether the opening has come back to a fixpoint that it has passed.
    pub fn is_loop(&self, last: usize, game: &mut Game) -> bool {
        let first = self.met.get(&game.fingerprint(self.position(last)));
        first.is_some_and(|first| {
            first.is_none_or(|first| self.back_from(self.made[last].0).any(|it| it == first))
        })
    }

    pub fn moves(&self, last: Option<usize>) -> Opening {
        let mut moves =
            Vec::from_iter(self.back_from(last).map(|it| (self.made[it].1.clone(), self.made[it].2)));
        moves.reverse();
        moves
    }
}

/// The solver's strategy wins a play that never ends, but may wander first. If `usual` is such a play, and fails an
/// `eventually` or an `inevitably`, this is a direct way to its loop. Under fairness it ends where the property begins.
pub fn direct_opening(game: &mut Game, usual: &GameTrail, budget: &Budget) -> Result<Opening> {
    let (nnf, fixpoint) = (game.setup.nnf.clone(), usual.position.node);
    let is_liveness = nnf.property_at(fixpoint).is_some_and(|it| it.takes_fairness());
    let starts_inside = nnf.assumes_fairness(game.setup.first_position().node);
    if usual.loop_start.is_none() || !is_liveness || starts_inside || nnf.node(fixpoint).written.negated {
        return Ok(Opening::new());
    }
    let mut openings = Openings::new(game);
    while let Some(last) = openings.next(game, budget)? {
        let node = openings.position(last).node;
        let is_there = match nnf.assumes_fairness(fixpoint) {
            true => nnf.assumes_fairness(node),
            false => node == fixpoint && openings.is_loop(last, game),
        };
        if is_there {
            return Ok(openings.moves(Some(last)));
        }
    }
    Ok(Opening::new())
}
