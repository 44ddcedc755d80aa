//! Every bound on input and on work. `docs/limits.md` states them for users.

use std::time::Duration;

/// How deeply formulas, guards and processes may nest, with definitions expanded.
pub const MAX_NESTING: u32 = 2_000;
/// The parts of a formula, with definitions expanded.
pub const MAX_FORMULA_SIZE: u64 = 1_000_000;
/// The parts that a process unfolds to before its first step.
pub const MAX_PROCESS_SIZE: u64 = 1_000_000;
/// The free variables of every part of a process, added up.
pub const MAX_PROCESS_NAMES: usize = 16_000_000;
/// The characters of a system, with each copy of a pattern and each pair of a sender and a receiver written out.
pub const MAX_SYSTEM_SIZE: usize = 32_000_000;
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
    #[cfg(not(target_family = "wasm"))]
    return stacker::maybe_grow(32 << 20, 64 << 20, work);
    // A WebAssembly module has one stack, whose size is chosen when it is linked.
    #[cfg(target_family = "wasm")]
    work()
}

/// The limits that a user can change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub max_positions: u64,
    /// By default it counts only the states that may go on growing.
    pub max_process_states: u64,
    /// Whether it counts all states, as it does once the user has set it.
    pub bounds_finite_processes: bool,
    pub timeout: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            // WebAssembly has 4 GB at most, and a browser may allow a tab less.
            max_positions: if cfg!(target_family = "wasm") { 10_000_000 } else { 20_000_000 },
            max_process_states: 300_000,
            bounds_finite_processes: false,
            timeout: None,
        }
    }
}

impl Limits {
    /// A number bounds every process. `None` is the default, which spares those that are known to be finite.
    pub fn set_max_process_states(&mut self, states: Option<u64>) {
        self.max_process_states = states.unwrap_or(Self::default().max_process_states);
        self.bounds_finite_processes = states.is_some();
    }
}
