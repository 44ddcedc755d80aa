//! The measurements that `stats` shows.

use std::time::Duration;

/// What a check cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub positions: usize,
    pub moves: usize,
    pub lookups: u64,
    /// The state orbits whose steps were listed.
    pub orbits: usize,
    /// The most registers among the orbits that were met.
    pub widest_orbit: usize,
    pub stopped_early: bool,
    pub building: Duration,
    /// Solving parts of the game that turned out not to decide the root.
    pub trying: Duration,
    pub solving: Duration,
    pub confirming: Duration,
}
