//! The steps of a state, by the early semantics.
//!
//! The targets of several steps are written down before any is looked up, so that the look-ups' cache misses overlap.

use super::meter::Meter;
use super::names::{Atom, AtomSort, SpeltAtom};
use super::normalise::{Draft, Normaliser};
use super::offers::OfferAction;
use super::partners::{StateOffer, StateOffers};
use super::residues::{Residues, Taken};
use super::steps::{AtomLabel, StepList};
use super::targets::{Mover, SourceState};
use crate::diagnostic::Diagnostic;
use crate::model::process::program::Program;

/// The work of making and storing a step, and that for each thread and name of its target.
const STEP_WORK: usize = 16;
const WORK_PER_NAME: usize = 3;
/// The drafts are looked up once their codes have this many bytes.
const MOST_DRAFTED: usize = 2048;

/// A step, with all that it takes to make its target.
#[derive(Clone, Copy)]
pub struct PendingStep {
    pub label: AtomLabel,
    pub prefix: u32,
    /// The thread of that prefix, and the receiver if that is another thread.
    mover: Mover,
    partner: Option<Mover>,
    passed: Atom,
}

/// All that a process has worked out so far, and the buffers for working out more.
#[derive(Default)]
pub struct Expander {
    pub normaliser: Normaliser,
    residues: Residues,
    source: SourceState,
    offers: StateOffers,
    pub drafts: Vec<(PendingStep, Draft)>,
}

/// The work on one state.
struct Expansion<'a, 'm> {
    program: &'a Program,
    normaliser: &'a mut Normaliser,
    residues: &'a mut Residues,
    source: &'a SourceState,
    drafts: &'a mut Vec<(PendingStep, Draft)>,
    steps: Option<&'a mut StepList>,
    meter: &'a mut Meter<'m>,
}

impl Expander {
    /// The size of its tables of components, offers and residues. They only grow, so it changes whenever they do.
    pub fn table_entries(&self) -> usize {
        self.normaliser.components.count() + self.residues.count()
    }

    /// One that knows the same about components, and no orbits.
    pub fn with_same_tables(&self) -> Self {
        let mut copy = Self { residues: self.residues.clone(), ..Self::default() };
        copy.normaliser.components = self.normaliser.components.clone();
        copy
    }

    /// Lists the `steps` of the normaliser's state: first those of single threads, then the communications.
    pub fn expand(
        &mut self,
        program: &Program,
        steps: &mut StepList,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        steps.clear(self.normaliser.state.registers);
        self.clear_drafts();
        self.draft(program, Some(steps), meter)
    }

    pub fn clear_drafts(&mut self) {
        self.drafts.clear();
        self.normaliser.canonical.clear();
    }

    /// Drafts the steps of the normaliser's state. With `steps` to fill, it looks the drafts up, and else it keeps them.
    pub fn draft(
        &mut self,
        program: &Program,
        steps: Option<&mut StepList>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        let Self { normaliser, residues, source, offers, drafts } = self;
        let state = &mut normaliser.state;
        // The last register is for a step's new name.
        state.registers += 1;
        (source.names, source.privates, source.rises) = (state.names.len(), state.privates, state.rises);
        std::mem::swap(&mut source.threads, &mut state.threads);
        offers.list(program, (state, &normaliser.components), residues, source, meter)?;

        let mut expansion = Expansion { program, normaliser, residues, source, drafts, steps, meter };
        for &offered in offers.list.iter().filter(|it| it.end.needs_no_partner && !it.is_copy) {
            expansion.alone(offered)?;
        }
        for &(sender, mut next) in &offers.matched {
            let sender = offers.list[sender as usize];
            while let Some(receiver) = offers.next_receiver(&mut next) {
                if !receiver.is_copy || receiver.place == sender.place + 1 {
                    expansion.communicate(sender, receiver)?;
                }
            }
        }
        expansion.look_up_drafts()
    }
}

impl Expansion<'_, '_> {
    /// The steps that an offer makes with no partner.
    fn alone(&mut self, offered: StateOffer) -> Result<(), Diagnostic> {
        let StateOffer { place, offer, .. } = offered;
        let (channel, registers) = (offered.end.channel, self.normaliser.state.registers);
        let prefix = self.residues.offer(offer).prefix.subterm;
        let pending = |mover, passed, label| PendingStep { label, prefix, mover, partner: None, passed };
        match self.residues.offer(offer).action {
            OfferAction::Silent => {
                let mover = self.mover(place, Taken::Alone(offer))?;
                self.add(pending(mover, Atom::default(), AtomLabel::Silent))
            }
            OfferAction::Output { name, .. } => {
                let name = self.source.atom(&self.normaliser.state, place, name.atom);
                let shown =
                    if name.is_public() { name } else { Atom::new(AtomSort::Register, registers - 1) };
                let mover = self.mover(place, Taken::Alone(offer))?;
                self.add(pending(mover, name, AtomLabel::Output(channel, shown)))
            }
            OfferAction::Input { .. } => {
                let all = |sort, count| (0..count).map(move |number| SpeltAtom::public(sort, number));
                let constants = all(AtomSort::Constant, self.program.constants.len() as u32);
                for name in constants.chain(all(AtomSort::Register, registers)) {
                    let mover = self.receiver(offered, name)?;
                    self.add(pending(mover, name.atom, AtomLabel::Input(channel, name.atom)))?;
                }
                Ok(())
            }
        }
    }

    #[inline]
    fn communicate(&mut self, sender: StateOffer, receiver: StateOffer) -> Result<(), Diagnostic> {
        let StateOffer { place, offer, .. } = sender;
        let OfferAction::Output { name, .. } = self.residues.offer(offer).action else {
            unreachable!("a sender offers an output")
        };
        let passed = self.source.atom(&self.normaliser.state, place, name.atom);
        let (mover, partner) = if place == receiver.place {
            let branches = [sender, receiver].map(|offered| self.residues.offer(offered.offer).branch);
            if !self.residues.offers.concur(branches, self.meter)? {
                return Ok(());
            }
            (self.mover(place, Taken::Within(offer, receiver.offer, name))?, None)
        } else {
            let sends = self.mover(place, Taken::Alone(offer))?;
            (sends, Some(self.receiver(receiver, SpeltAtom { atom: passed, ..name })?))
        };
        let prefix = self.residues.offer(offer).prefix.subterm;
        self.add(PendingStep { label: AtomLabel::Silent, prefix, mover, partner, passed })
    }

    #[inline(always)]
    fn receiver(&mut self, offered: StateOffer, name: SpeltAtom) -> Result<Mover, Diagnostic> {
        let name = self.source.received(&self.normaliser.state, offered.place, name);
        self.mover(offered.place, Taken::Receiving(offered.offer, name))
    }

    #[inline(always)]
    fn mover(&mut self, place: u32, taken: Taken) -> Result<Mover, Diagnostic> {
        let (component, components) =
            (self.source.threads[place as usize].component, &mut self.normaliser.components);
        Ok(Mover {
            place,
            residue: self.residues.after(self.program, components, component, taken, self.meter)?,
        })
    }

    /// Makes the normaliser's state the step's target.
    fn make_target(&mut self, pending: &PendingStep) -> Result<(), Diagnostic> {
        let (residues, state) = (&self.residues.list, &mut self.normaliser.state);
        match pending.partner {
            Some(partner) => {
                self.source.make_target([pending.mover, partner], pending.passed, residues, state)
            }
            None => self.source.make_target([pending.mover], pending.passed, residues, state),
        }
        if matches!(pending.label, AtomLabel::Output(_, shown) if shown != pending.passed) {
            self.normaliser.reveal(self.program, pending.passed, self.meter)?;
        }
        Ok(())
    }

    fn add(&mut self, pending: PendingStep) -> Result<(), Diagnostic> {
        self.make_target(&pending)?;
        self.meter.spend(STEP_WORK + WORK_PER_NAME * self.normaliser.state.size())?;
        self.drafts.push((pending, self.normaliser.draft(self.program, 0, self.meter)?));
        if self.normaliser.canonical.size() > MOST_DRAFTED { self.look_up_drafts() } else { Ok(()) }
    }

    /// Turns the drafts into steps.
    fn look_up_drafts(&mut self) -> Result<(), Diagnostic> {
        let Some(steps) = self.steps.take() else { return Ok(()) };
        let mut drafts = std::mem::take(self.drafts);
        self.normaliser.orbits.prefetch(drafts.iter().map(|(_, draft)| draft.digest));
        for (pending, draft) in &mut drafts {
            let target = match self.normaliser.find(draft) {
                Some(target) => target,
                None => {
                    self.make_target(pending)?;
                    self.normaliser.settle(self.program, draft, self.meter)?
                }
            };
            steps.add(
                pending.label,
                target,
                self.normaliser.canonical.registers(&draft.written),
                pending.prefix,
            );
        }
        drafts.clear();
        *self.drafts = drafts;
        self.normaliser.canonical.clear();
        self.meter.hold(self.steps.insert(steps).words())
    }
}
