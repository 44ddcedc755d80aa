//! The steps of a state, by the early semantics.
//!
//! The targets of several steps are written down before any is looked up, so that the look-ups' cache misses overlap.

use super::meter::Meter;
use super::names::{AtomSort, SpeltAtom};
use super::normalise::{Draft, Normaliser};
use super::offers::OfferAction;
use super::partners::{StateOffer, StateOffers};
use super::payloads::Payload;
use super::residues::{Residues, Taken};
use super::steps::{AtomLabel, StepList};
use super::targets::{MovingPart, SourceState};
use crate::diagnostic::Result;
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
    mover: MovingPart,
    partner: Option<MovingPart>,
    passed: Payload,
}

/// All that a process has worked out so far, and the buffers for working out more.
#[derive(Default)]
pub struct StepLister {
    pub normaliser: Normaliser,
    pub residues: Residues,
    source: SourceState,
    offers: StateOffers,
    pub drafts: Vec<(PendingStep, Draft)>,
    choices: Vec<u32>,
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

impl StepLister {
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
    pub fn expand(&mut self, program: &Program, steps: &mut StepList, meter: &mut Meter<'_>) -> Result<()> {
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
    ) -> Result<()> {
        let Self { normaliser, residues, source, offers, drafts, choices } = self;
        let state = &mut normaliser.state;
        source.registers = state.registers;
        state.registers += program.most_names;
        (source.names, source.privates, source.rises) = (state.names.len(), state.privates, state.rises);
        std::mem::swap(&mut source.threads, &mut state.threads);
        offers.list(program, (state, &normaliser.components), residues, source, meter)?;

        let mut expansion = Expansion { program, normaliser, residues, source, drafts, steps, meter };
        for &offered in offers.list.iter().filter(|it| it.end.needs_no_partner && !it.is_copy) {
            expansion.alone(offered, choices)?;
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

/// Goes on to the next list of names that an input can take, if there is one. A choice below `known` is a constant
/// or a register. The others are new names, which are used in order, so that no list is a renaming of another.
#[inline]
fn advance(choices: &mut [u32], known: u32) -> bool {
    let can_grow =
        |&at: &usize| choices[at] < known || choices[..at].iter().any(|&earlier| earlier >= choices[at]);
    let Some(at) = (0..choices.len()).rfind(can_grow) else { return false };
    choices[at] += 1;
    choices[at + 1..].fill(0);
    true
}

impl Expansion<'_, '_> {
    /// The steps that an offer makes with no partner.
    fn alone(&mut self, offered: StateOffer, choices: &mut Vec<u32>) -> Result<()> {
        let StateOffer { place, offer, .. } = offered;
        let (channel, registers) = (offered.end.channel, self.source.registers);
        let prefix = self.residues.offer(offer).prefix.subterm;
        let pending = |mover, passed, label| PendingStep { label, prefix, mover, partner: None, passed };
        match self.residues.offer(offer).action {
            OfferAction::Silent => {
                let mover = self.mover(place, Taken::Alone(offer))?;
                self.add(pending(mover, Payload::EMPTY, AtomLabel::Silent))
            }
            OfferAction::Output { .. } => {
                let passed = self.sent(offered);
                let shown = self.residues.payloads.map(passed, |name, all| {
                    if name.atom.is_public() {
                        return name;
                    }
                    let earlier =
                        all.iter().take_while(|other| **other != name).filter(|it| !it.atom.is_public());
                    let revealed_before = foldhash::HashSet::from_iter(earlier).len() as u32;
                    SpeltAtom::public(AtomSort::Register, registers + revealed_before)
                });
                let mover = self.mover(place, Taken::Alone(offer))?;
                self.add(pending(mover, passed, AtomLabel::Output(channel, shown)))
            }
            OfferAction::Input { .. } => {
                let constants = self.program.constants.len() as u32;
                let name = |choice: u32| match choice.checked_sub(constants) {
                    None => SpeltAtom::public(AtomSort::Constant, choice),
                    Some(register) => SpeltAtom::public(AtomSort::Register, register),
                };
                choices.clear();
                choices.resize(self.residues.messages[offer as usize].0 as usize, 0);
                loop {
                    let names = self.residues.payloads.of(choices, name);
                    let mover = self.receiver(offered, names)?;
                    self.add(pending(mover, names, AtomLabel::Input(channel, names)))?;
                    if !advance(choices, constants + registers) {
                        return Ok(());
                    }
                }
            }
        }
    }

    /// The names of an output, as the state has them.
    #[inline(always)]
    fn sent(&mut self, StateOffer { place, offer, .. }: StateOffer) -> Payload {
        let (source, state) = (self.source, &self.normaliser.state);
        let resolved =
            |name: SpeltAtom, _: &[_]| SpeltAtom { atom: source.atom(state, place, name.atom), ..name };
        self.residues.payloads.map(self.residues.messages[offer as usize].1, resolved)
    }

    #[inline]
    fn communicate(&mut self, sender: StateOffer, receiver: StateOffer) -> Result<()> {
        let StateOffer { place, offer, .. } = sender;
        if self.residues.messages[offer as usize].0 != self.residues.messages[receiver.offer as usize].0 {
            return self.meter.spend(1);
        }
        let passed = self.sent(sender);
        let (mover, partner) = if place == receiver.place {
            let branches = [sender, receiver].map(|offered| self.residues.offer(offered.offer).branch);
            if !self.residues.offers.concur(branches, self.meter)? {
                return Ok(());
            }
            (self.mover(place, Taken::Within(offer, receiver.offer))?, None)
        } else {
            let sends = self.mover(place, Taken::Alone(offer))?;
            (sends, Some(self.receiver(receiver, passed)?))
        };
        let prefix = self.residues.offer(offer).prefix.subterm;
        self.add(PendingStep { label: AtomLabel::Silent, prefix, mover, partner, passed })
    }

    #[inline(always)]
    fn receiver(&mut self, offered: StateOffer, names: Payload) -> Result<MovingPart> {
        let (source, state) = (self.source, &self.normaliser.state);
        let names =
            self.residues.payloads.map(names, |name, all| source.received(state, offered.place, name, all));
        self.mover(offered.place, Taken::Receiving(offered.offer, names))
    }

    #[inline(always)]
    fn mover(&mut self, place: u32, taken: Taken) -> Result<MovingPart> {
        let (component, components) =
            (self.source.threads[place as usize].component, &mut self.normaliser.components);
        Ok(MovingPart {
            place,
            residue: self.residues.after(self.program, components, component, taken, self.meter)?,
        })
    }

    /// Makes the normaliser's state the step's target.
    fn make_target(&mut self, pending: &PendingStep) -> Result<()> {
        let (residues, state) = (&self.residues.list, &mut self.normaliser.state);
        let passed = self.residues.payloads.names(&pending.passed);
        match pending.partner {
            Some(partner) => self.source.make_target([pending.mover, partner], passed, residues, state),
            None => self.source.make_target([pending.mover], passed, residues, state),
        }
        if let AtomLabel::Output(_, shown) = pending.label
            && shown != pending.passed
        {
            for (private, &public) in passed.iter().zip(self.residues.payloads.names(&shown)) {
                if *private != public {
                    self.normaliser.reveal(self.program, private.atom, public, self.meter)?;
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, pending: PendingStep) -> Result<()> {
        self.make_target(&pending)?;
        self.meter.spend(STEP_WORK + WORK_PER_NAME * self.normaliser.state.size())?;
        self.drafts.push((pending, self.normaliser.draft(self.program, 0, self.meter)?));
        if self.normaliser.canonical.size() > MOST_DRAFTED { self.look_up_drafts() } else { Ok(()) }
    }

    /// Turns the drafts into steps.
    fn look_up_drafts(&mut self) -> Result<()> {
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
        self.meter.hold(self.steps.insert(steps).words() + self.residues.payloads.words)
    }
}
