//! Drafts the steps of a large process on a second thread, ahead of the game.
//!
//! A game asks for orbits in about the order of their numbers. So a scout is sent to a stretch a little further
//! on, with a copy of the tables. Nobody waits for it: an orbit without a report is expanded as usual. A scout
//! stops where it would have to add to the tables, and its drafts are looked up only when their orbit is asked
//! for. So a report changes nothing but the time.

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;
use std::thread::{Builder, JoinHandle};

use super::expand::StepLister;
use super::meter::Meter;
use super::report::ScoutReport;
use crate::diagnostic::Diagnostic;
use crate::host::Isolated;
use crate::limits::{Budget, Limits};
use crate::model::Orbit;
use crate::model::process::program::Program;

/// The orbits of a stretch, at least and at most.
const SHORTEST: u32 = 256;
const LONGEST: u32 = 1024;
/// So many reports may lie ready.
const MOST_REPORTS: usize = 2;
/// A scout gives up after the work of so many states, since nothing can interrupt it.
const MOST_WORK: u64 = 64 * LONGEST as u64;

#[derive(Default)]
pub struct Scout {
    away: Option<JoinHandle<(StepLister, ScoutReport)>>,
    /// Its copy of the tables, while it is at home.
    copy: Option<StepLister>,
    /// Copying is not done again before this orbit, so that it never costs more than it saves.
    next_copy: u32,
    reports: VecDeque<ScoutReport>,
    /// One that has been read, for its buffers.
    spare: Option<ScoutReport>,
}

impl Scout {
    /// The report that covers `orbit`, if one has come. It also sends the scout out again.
    pub fn report(
        &mut self,
        orbit: Orbit,
        program: &Arc<Program>,
        home: &StepLister,
    ) -> Option<&ScoutReport> {
        if let Some(away) = self.away.take_if(|away| away.is_finished()) {
            let (copy, report) = away.join().expect("expanding does not panic");
            self.copy = Some(copy).filter(|_| report.is_whole);
            self.reports.push_back(report);
        }
        // One may also be far ahead, if the game has begun again.
        let is_near = |stretch: &Range<u32>| {
            (stretch.start.saturating_sub(4 * LONGEST)..stretch.end).contains(&orbit.0)
        };
        while self.reports.front().is_some_and(|report| !is_near(&report.stretch)) {
            self.spare = self.reports.pop_front();
        }
        if self.away.is_none() && self.reports.len() < MOST_REPORTS {
            self.send(orbit, program, home);
        }
        self.reports.iter().find(|report| report.stretch.contains(&orbit.0))
    }

    /// Makes a test's schedule the same in every run.
    #[cfg(test)]
    pub fn wait(&self) {
        while self.away.as_ref().is_some_and(|away| !away.is_finished()) {
            std::thread::yield_now();
        }
    }

    fn send(&mut self, orbit: Orbit, program: &Arc<Program>, home: &StepLister) {
        // What lies between keeps the first thread busy until the scout is back.
        let start =
            self.reports.back().map_or(orbit.0 + LONGEST, |last| last.stretch.end.max(orbit.0 + LONGEST));
        let stretch = start..home.normaliser.orbits.count().min(start + LONGEST);
        // The orbits may have components that were met after the copy was made.
        self.copy.take_if(|copy| copy.table_entries() != home.table_entries());
        if stretch.len() < SHORTEST as usize || self.copy.is_none() && orbit.0 < self.next_copy {
            return;
        }
        let mut copy = self.copy.take().unwrap_or_else(|| {
            self.next_copy = orbit.0.saturating_add(home.table_entries() as u32);
            home.with_same_tables()
        });
        copy.normaliser.orbits = home.normaliser.orbits.excerpt(stretch.clone());
        let (program, mut report) = (Arc::clone(program), self.spare.take().unwrap_or_default());
        let errand = move || {
            explore(stretch, &program, &mut copy, &mut report);
            (copy, report)
        };
        self.away = Builder::new().spawn(errand).inspect_err(|_| self.next_copy = u32::MAX).ok();
    }
}

/// Writes the report. With the tightest limit on sizes that a user can set, it gets no further than the first
/// thread would.
pub fn explore(stretch: Range<u32>, program: &Program, copy: &mut StepLister, report: &mut ScoutReport) {
    let limits = Limits { max_positions: 0, max_process_states: MOST_WORK, ..Limits::default() };
    let (budget, exhausted) = (Budget::new(limits, Rc::new(Isolated)), || Diagnostic::limit(""));
    report.write(stretch, program, copy, &mut Meter::new(&budget, &exhausted));
}
