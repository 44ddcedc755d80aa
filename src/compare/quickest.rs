//! Attacker's quickest win on the real models, which is the one that is shown.
//!
//! A quotient has the same winner, but not the same rounds: a silent step that it leaves out costs Attacker one.

use super::classes::Countdown;
use super::difference::Difference;
use super::lifting::lifted_attack;
use super::played::Pair;
use super::solved::Game;
use super::solver::Solver;
use crate::diagnostic::{Fault, Result};
use crate::limits::Budget;

/// If the quotients have an attack to fall back on, the search for a quicker one ends after so much work.
const MOST_WORK: usize = 10_000_000;
/// Where the nearest visible step is so far away, it pays to try whether it wins at once.
const LONG_SILENCE: usize = 8;

impl Solver {
    /// For a pair that Attacker wins: a difference, and whether its play is sure to be the shortest.
    pub fn quickest(&mut self, pair: &Pair, budget: &Budget) -> Result<(Difference, bool)> {
        while self.exploration.is_some() {
            if !self.take_turn(budget)? {
                let found = self.deepen(pair, budget);
                let is_paused = self.game.is_overworked();
                self.game.most_work = usize::MAX;
                if found.is_ok() || !is_paused {
                    return found;
                }
            }
        }
        if self.reduced.is_none() {
            return self.deepen(pair, budget);
        }
        if self.rules().relation.is_weak() {
            if let Some(fewest) = self.silent_rounds(pair).filter(|&rounds| rounds > LONG_SILENCE) {
                let (found, rounds) = self.lifted(pair, budget)?;
                if rounds == 1 && found.play.len() == fewest + 1 {
                    return Ok((found, true));
                }
            }
            self.count_down(budget)?;
            self.game.most_work = self.rules().work() + MOST_WORK;
        }
        let found = self.deepen(pair, budget);
        self.game.most_work = usize::MAX;
        match found {
            Err(error) if error.fault == Fault::Limit => Ok((self.lifted(pair, &budget.renewed())?.0, false)),
            found => found,
        }
    }

    /// The rounds that Defender survives by staying put, since Attacker has only silent steps in them.
    fn silent_rounds(&self, pair: &Pair) -> Option<usize> {
        let classes = self.game.classes.as_ref()?;
        let starts = classes.vertices(pair.orbits());
        let sides = self.rules().sides().iter();
        sides.filter_map(|&side| classes.graph().silent_distance(starts[side as usize])).min()
    }

    /// Gives the game the fewest rounds of all its pairs, if they are few enough.
    fn count_down(&mut self, budget: &Budget) -> Result<()> {
        let Some(classes) = self.game.classes.clone().filter(|_| self.game.countdown.is_none()) else {
            return Ok(());
        };
        if let Some(countdown) = Countdown::new(&classes, self.rules().sides(), budget)? {
            self.game = Game::new(self.rules().clone(), Some(classes), self.game.cap());
            self.game.countdown = Some(countdown);
        }
        Ok(())
    }

    /// The quickest attack on the quotients as it is played on the real models, and the rounds that it takes there.
    fn lifted(&mut self, pair: &Pair, budget: &Budget) -> Result<(Difference, usize)> {
        let (_, small) = self.reduced.as_mut().expect("only a reduced game is lifted");
        let (found, _) = small.deepen(&small.rules().models.pair(pair), budget)?;
        let play = lifted_attack(&self.game.rules, &small.rules().models, pair, &found.play, budget)?;
        let rounds = found.play.len();
        Ok((Difference { play, ..found }, rounds))
    }
}
