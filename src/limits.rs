//! Every bound on input and on work. `docs/limits.md` states them for users.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::syntax::Diagnostic;
use crate::words::{count, grouped};

/// How deeply formulas, guards and processes may nest, with definitions expanded.
pub const MAX_NESTING: u32 = 2_000;
/// The parts of a formula, with definitions expanded.
pub const MAX_FORMULA_SIZE: u64 = 1_000_000;
/// The parts that a process unfolds to before its first step.
pub const MAX_PROCESS_SIZE: u64 = 1_000_000;
/// The free variables of every part of a process, added up.
pub const MAX_PROCESS_NAMES: usize = 16_000_000;
/// The words and symbols of one statement, of one item of an automaton, or of a whole process.
pub const MAX_TOKENS: usize = 4_000_000;
/// The items between a model's braces.
pub const MAX_ITEMS: usize = 4_000_000;
/// The words and symbols of all those items.
pub const MAX_BLOCK_TOKENS: usize = 10_000_000;
pub const MAX_FILE_BYTES: u64 = 128 << 20;
/// The elements and attributes of an XML file.
pub const MAX_XML_NODES: usize = 8_000_000;
/// The different labels of an Aldebaran file.
pub const MAX_TAGS: usize = 2_000_000;
/// The parts of a RALib model, in which each location and transition repeats every global variable.
pub const MAX_RALIB_SIZE: usize = 8_000_000;
/// How many scripts may be loading one another.
pub const MAX_LOAD_DEPTH: usize = 64;

/// Runs `work` with stack enough for anything that nests [`MAX_NESTING`] deep, on whatever thread.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(32 << 20, 64 << 20, work)
}

/// The limits that a user can change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub max_positions: u64,
    pub max_process_states: u64,
    pub timeout: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_positions: 20_000_000, max_process_states: 200_000, timeout: None }
    }
}

/// How far a long computation has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub positions: u64,
    pub elapsed: Duration,
}

/// The outside world's hold on running work: it can watch it and end it.
#[derive(Clone, Default)]
pub struct Watch {
    /// Set from any thread or signal handler to end the work.
    pub interrupt: Arc<AtomicBool>,
    /// Called often; it is the callee's job not to redraw each time.
    pub progress: Option<Rc<dyn Fn(Progress)>>,
}

/// What one command may spend.
pub struct Budget {
    pub limits: Limits,
    watch: Watch,
    started: Instant,
    ticks: Cell<u32>,
    positions: Cell<u64>,
    /// The positions that the game has gained since a process last asked.
    new_positions: Cell<u64>,
    process_states: Cell<u64>,
    /// Each state that `process_states` counts, as the identity of its process and its number there.
    paid_states: RefCell<foldhash::HashSet<(usize, u32)>>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Limits::default(), Watch::default())
    }
}

impl Budget {
    pub fn new(limits: Limits, watch: Watch) -> Self {
        Self {
            limits,
            watch,
            started: Instant::now(),
            ticks: Cell::new(0),
            positions: Cell::new(0),
            new_positions: Cell::new(0),
            process_states: Cell::new(0),
            paid_states: RefCell::default(),
        }
    }

    /// A budget with the same limits, of which nothing is spent.
    pub fn renewed(&self) -> Self {
        Self::new(self.limits, self.watch.clone())
    }

    /// Marks a small unit of work. Cheap enough for an inner loop.
    #[inline]
    pub fn tick(&self) -> Result<(), Diagnostic> {
        let ticks = self.ticks.get().wrapping_add(1);
        self.ticks.set(ticks);
        if ticks.is_multiple_of(1024) { self.poll() } else { Ok(()) }
    }

    /// Reports progress, and fails if the user or the clock has ended the work.
    #[cold]
    pub fn poll(&self) -> Result<(), Diagnostic> {
        if self.watch.interrupt.load(Ordering::Relaxed) {
            return Err(Diagnostic::interrupted());
        }
        let elapsed = self.started.elapsed();
        if let Some(progress) = &self.watch.progress {
            progress(Progress { positions: self.positions.get(), elapsed });
        }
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
    pub fn game_size(&self, positions: usize, moves: usize) -> Result<(), Diagnostic> {
        let before = self.positions.replace(positions as u64);
        if before > 0 {
            self.new_positions.set(self.new_positions.get() + (positions as u64).saturating_sub(before));
        }
        if positions as u64 > self.limits.max_positions.min(1 << 30) {
            return Err(self.too_large(format!("more than {}", count(self.limits.max_positions, "position"))));
        }
        self.table_size(moves, "moves")
    }

    /// Checks the size of a table that grows with the game, of `what` entries.
    #[inline]
    pub fn table_size(&self, entries: usize, what: &str) -> Result<(), Diagnostic> {
        let most = self.limits.max_positions.saturating_mul(8).clamp(1 << 20, 1 << 31);
        if entries as u64 > most {
            return Err(self.too_large(format!(
                "more than {} {what}, all that the position limit allows",
                grouped(most)
            )));
        }
        Ok(())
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
    pub fn paid_states(&self) -> &RefCell<foldhash::HashSet<(usize, u32)>> {
        &self.paid_states
    }

    /// Counts process states, and says whether they are still within their limit.
    pub fn spend_process_states(&self, states: u64) -> bool {
        self.process_states.set(self.process_states.get().saturating_add(states));
        self.process_states.get() <= self.limits.max_process_states
    }
}
