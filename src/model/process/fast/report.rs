//! The drafts that a [`scout`](super::scout) has written for a stretch of orbits.

use std::ops::Range;

use super::canonical::{self, Canonical};
use super::expand::{PendingStep, StepLister};
use super::meter::Meter;
use super::normalise::{Draft, Normaliser};
use super::steps::StepList;
use crate::diagnostic::Result;
use crate::model::Orbit;
use crate::model::process::program::Program;

/// So many drafts are read ahead at a time.
const AHEAD: usize = 32;

#[derive(Default)]
pub struct ScoutReport {
    pub stretch: Range<u32>,
    /// Whether that is all that the scout was sent for.
    pub is_whole: bool,
    /// For each orbit, its part of `drafts`.
    parts: Vec<Range<usize>>,
    drafts: Vec<(PendingStep, Draft)>,
    canonical: Canonical,
}

impl ScoutReport {
    /// Reports on as much of `stretch` as the tables of `copy` are enough for. Its orbits are just those.
    pub fn write(
        &mut self,
        stretch: Range<u32>,
        program: &Program,
        copy: &mut StepLister,
        meter: &mut Meter<'_>,
    ) {
        let entries = copy.table_entries();
        self.parts.clear();
        copy.clear_drafts();
        self.is_whole = (0..stretch.len() as u32).all(|orbit| {
            let first = copy.drafts.len();
            copy.normaliser.load(Orbit(orbit));
            let is_done = copy.draft(program, None, meter).is_ok() && copy.table_entries() == entries;
            self.parts.extend(is_done.then_some(first..copy.drafts.len()));
            is_done
        });
        self.stretch = stretch.start..stretch.start + self.parts.len() as u32;
        std::mem::swap(&mut self.drafts, &mut copy.drafts);
        std::mem::swap(&mut self.canonical, &mut copy.normaliser.canonical);
    }

    /// Lists the `steps` of `orbit`, and says whether it could. It cannot if a target has garbage, since the order
    /// of what is left may depend on how the target was made.
    pub fn read(
        &self,
        orbit: Orbit,
        program: &Program,
        home: &mut Normaliser,
        steps: &mut StepList,
        meter: &mut Meter<'_>,
    ) -> Result<bool> {
        meter.spend(1)?;
        steps.clear(canonical::register_count(home.orbits.code(orbit)));
        for index in self.parts[(orbit.0 - self.stretch.start) as usize].clone() {
            if index.is_multiple_of(AHEAD) {
                home.orbits.prefetch(self.drafts[index..].iter().take(AHEAD).map(|(_, draft)| draft.digest));
            }
            let (pending, draft) = &self.drafts[index];
            let code = self.canonical.code(&draft.written);
            let target = match home.orbits.find(code, draft.digest) {
                Some(target) => target,
                None if home.has_garbage(program, code) => return Ok(false),
                None => home.orbits.add(code, draft.digest, meter)?,
            };
            steps.add(pending.label, target, self.canonical.registers(&draft.written), pending.prefix);
        }
        meter.hold(steps.words()).map(|()| true)
    }
}
