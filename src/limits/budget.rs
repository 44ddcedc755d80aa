//! Holds one command to its limits on time, size and memory, and lets the user watch it and end it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use super::bounds::Limits;
use crate::diagnostic::{Diagnostic, Result};
use crate::host::{Host, Isolated, Progress};
use crate::memory::has_room_for;
use crate::words::{count, grouped};

/// The most ticks from one poll to the next.
const LONGEST_STRIDE: u32 = 1024;
/// A table or a game of no more 4-byte words than this needs no watching.
const FEW_WORDS: u64 = 1 << 20;

/// The words that solving a game takes beyond its own, which is also the most that its tables gain by doubling.
fn working_words(positions: usize, moves: usize) -> u64 {
    8 * positions as u64 + moves as u64
}

/// What one command may spend.
pub struct Budget {
    pub limits: Limits,
    host: Rc<dyn Host>,
    started: Duration,
    ticks_left: Cell<u32>,
    /// The ticks of the present stride, and when it began.
    stride: Cell<(u32, Duration)>,
    /// The sizes, in words, up to which the game and any other table have been found to fit.
    fitting_game: Cell<u64>,
    fitting_table: Cell<u64>,
    /// The words that the model's orbits have gained.
    orbit_words: Cell<usize>,
    positions: Cell<u64>,
    /// The positions that the game has gained since a process last asked.
    new_positions: Cell<u64>,
    process_states: Cell<u64>,
    /// By the identity of a process, whether `process_states` counts each of its states.
    paid_states: RefCell<foldhash::HashMap<usize, Vec<bool>>>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Limits::default(), Rc::new(Isolated))
    }
}

impl Budget {
    pub fn new(limits: Limits, host: Rc<dyn Host>) -> Self {
        Self {
            limits,
            started: host.now(),
            host,
            ticks_left: Cell::new(1),
            stride: Cell::new((1, Duration::ZERO)),
            fitting_game: Cell::new(FEW_WORDS),
            fitting_table: Cell::new(FEW_WORDS),
            orbit_words: Cell::new(0),
            positions: Cell::new(0),
            new_positions: Cell::new(0),
            process_states: Cell::new(0),
            paid_states: RefCell::default(),
        }
    }

    /// A budget with the same limits, of which nothing is spent.
    pub fn renewed(&self) -> Self {
        Self::new(self.limits, Rc::clone(&self.host))
    }

    /// The time since the command began.
    pub fn elapsed(&self) -> Duration {
        self.host.now().saturating_sub(self.started)
    }

    /// How many threads the command may keep busy, its own among them.
    pub fn threads(&self) -> usize {
        self.host.threads()
    }

    /// Marks a small unit of work. Cheap enough for an inner loop.
    #[inline]
    pub fn tick(&self) -> Result<()> {
        let left = self.ticks_left.get() - 1;
        self.ticks_left.set(left);
        if left == 0 { self.end_stride() } else { Ok(()) }
    }

    /// With a wide formula or state a unit of work is not small, so slow strides are made shorter.
    #[cold]
    fn end_stride(&self) -> Result<()> {
        let ((ticks, began), now) = (self.stride.get(), self.elapsed());
        let ticks = if now - began < Duration::from_millis(5) { ticks * 4 } else { ticks / 4 };
        self.ticks_left.set(ticks.clamp(1, LONGEST_STRIDE));
        self.stride.set((self.ticks_left.get(), now));
        self.poll()
    }

    /// Reports progress, and fails if the user or the clock has ended the work.
    /// Work on real names calls this for each unit, since one of them can cost as much as a million ticks.
    #[cold]
    pub fn poll(&self) -> Result<()> {
        if self.host.is_interrupted() {
            return Err(Diagnostic::interrupted());
        }
        let elapsed = self.elapsed();
        self.host.progress(Progress { positions: self.positions.get(), elapsed });
        match self.limits.timeout {
            Some(timeout) if elapsed > timeout => Err(Diagnostic::limit(format!(
                "no answer within the time limit of {} s",
                timeout.as_secs_f64()
            ))
            .help(
                "raise it with `set timeout SECONDS` or `--timeout SECONDS`; `set timeout off` removes it",
            )),
            _ => Ok(()),
        }
    }

    /// Checks the size of a game. Moves take memory too, so the position limit bounds them as well.
    #[inline]
    pub fn game_size(&self, positions: usize, moves: usize) -> Result<()> {
        let before = self.positions.replace(positions as u64);
        if before > 0 {
            self.new_positions.set(self.new_positions.get() + (positions as u64).saturating_sub(before));
        }
        if positions as u64 > self.limits.max_positions.min(1 << 30) {
            return Err(self.too_large(format!("more than {}", count(self.limits.max_positions, "position"))));
        }
        let words = working_words(positions, moves);
        if words > self.fitting_game.get() {
            self.room_for(words + self.fitting_table.get())?;
            self.fitting_game.set(words + words / 16);
        }
        self.within_limit(moves as u64, "moves")
    }

    /// Checks the size of a table that grows with the game, of `what` entries: "moves", or 4-byte
    /// "words for the model's steps", which the user is told in megabytes.
    #[inline]
    pub fn table_size(&self, entries: usize, what: &str) -> Result<()> {
        if entries as u64 > self.fitting_table.get() {
            self.examine_table(entries as u64, what)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn examine_table(&self, entries: u64, what: &str) -> Result<()> {
        self.within_limit(entries, what)?;
        self.room_for(entries + self.fitting_game.get())?;
        self.fitting_table.set((entries + entries / 16).min(self.most_entries()));
        Ok(())
    }

    /// Counts an orbit that the model has not met before.
    pub fn new_orbit(&self, words: usize) -> Result<()> {
        self.orbit_words.set(self.orbit_words.get() + words);
        self.table_size(self.orbit_words.get(), "words for the model's states")
    }

    #[inline]
    fn most_entries(&self) -> u64 {
        self.limits.max_positions.saturating_mul(8).clamp(FEW_WORDS, 1 << 31)
    }

    #[inline]
    fn within_limit(&self, entries: u64, what: &str) -> Result<()> {
        let most = self.most_entries();
        if entries > most {
            let amount = match what.strip_prefix("words ") {
                Some(purpose) => format!("{} MB of memory {purpose}", grouped(4 * most / 1_000_000)),
                None => format!("{} {what}", grouped(most)),
            };
            return Err(
                self.too_large(format!("more than {amount}, which is all that `max-positions` allows"))
            );
        }
        Ok(())
    }

    /// Checks that there is the memory to solve a game of this size.
    pub fn room_to_solve(&self, positions: usize, moves: usize) -> Result<()> {
        let words = working_words(positions, moves);
        if words > FEW_WORDS { self.room_for(words) } else { Ok(()) }
    }

    #[cold]
    fn room_for(&self, words: u64) -> Result<()> {
        if has_room_for(4 * words) {
            return Ok(());
        }
        Err(Diagnostic::limit("the game needs more memory than the system allows").help(match cfg!(unix) {
            true => "raise the system's limit (`ulimit -v`), or ask about fewer names at once",
            false => "ask about fewer names at once",
        }))
    }

    #[cold]
    fn too_large(&self, amount: String) -> Diagnostic {
        Diagnostic::limit(format!("the game needs {amount}"))
            .help("raise the limit with `set max-positions N` or `--max-positions N`")
    }

    pub fn take_new_positions(&self) -> u64 {
        self.new_positions.take()
    }

    /// A command pays for a process state once, however often its plays come back to it.
    pub fn has_paid_for(&self, process: usize, state: u32) -> bool {
        self.paid_states.borrow().get(&process).is_some_and(|paid| paid.get(state as usize) == Some(&true))
    }

    pub fn record_payment(&self, process: usize, state: u32) {
        let mut processes = self.paid_states.borrow_mut();
        let paid = processes.entry(process).or_default();
        paid.resize(paid.len().max(state as usize + 1), false);
        paid[state as usize] = true;
    }

    /// Counts process states, and says whether they are still within their limit.
    pub fn spend_process_states(&self, states: u64) -> bool {
        self.process_states.set(self.process_states.get().saturating_add(states));
        self.process_states.get() <= self.limits.max_process_states
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each look at its clock takes 6 ms.
    #[derive(Default)]
    struct Slow {
        now: Cell<Duration>,
        is_interrupted: Cell<bool>,
    }

    impl Host for Slow {
        fn now(&self) -> Duration {
            self.now.replace(self.now.get() + Duration::from_millis(6))
        }

        fn is_interrupted(&self) -> bool {
            self.is_interrupted.get()
        }
    }

    #[test]
    fn slow_units_of_work_are_each_followed_by_a_poll() {
        let host = Rc::new(Slow::default());
        let budget = Budget::new(Limits::default(), host.clone());
        (0..3).for_each(|_| budget.tick().unwrap());
        host.is_interrupted.set(true);
        assert!(budget.tick().is_err());
    }
}
