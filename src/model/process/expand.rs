//! The steps of a state, by the early semantics.

use super::meter::Meter;
use super::names::{Atom, PerAtom, Sort, Value};
use super::normalise::Normaliser;
use super::offers::Action;
use super::program::Program;
use super::residues::{Passage, Residues};
use super::steps::{Cause, Label, Steps};
use super::targets::{Departure, Mover};
use crate::diagnostic::Diagnostic;

/// The work of making and storing a step, and that for each part and name of its target.
const STEP_WORK: usize = 16;
const WORK_PER_NAME: usize = 3;
const NONE: u32 = u32::MAX;

/// An offer of one of the state's threads.
#[derive(Clone, Copy)]
struct Ready {
    cause: Cause,
    /// Its number among the offers of all components.
    offer: u32,
    channel: Atom,
    /// Whether its thread is a copy of the one before. Then it matters only as a partner of that one.
    is_copy: bool,
    /// For a receiver, the next on the same channel.
    next: u32,
}

/// All that a process has worked out so far, and the buffers for working out more.
#[derive(Default)]
pub struct Expander {
    pub normaliser: Normaliser,
    pub steps: Steps,
    residues: Residues,
    source: Departure,
    /// The offers that need no partner, and those that can have one.
    free: Vec<Ready>,
    senders: Vec<Ready>,
    receivers: Vec<Ready>,
    first_receivers: PerAtom<u32>,
}

impl Expander {
    /// Lists the steps of the normaliser's soup: first those of single threads, then the communications.
    pub fn expand(&mut self, program: &Program, meter: &mut Meter<'_>) -> Result<(), Diagnostic> {
        let soup = &mut self.normaliser.soup;
        self.steps.clear(soup.registers);
        // The last register is for a step's new name.
        soup.registers += 1;
        (self.source.names, self.source.privates) = (soup.names.len(), soup.privates);
        std::mem::swap(&mut self.source.parts, &mut soup.parts);
        self.list_offers(program, meter)?;
        for index in 0..self.free.len() {
            self.alone(program, self.free[index], meter)?;
        }
        let fixed = program.constants.len().max(program.spellings.len()) as u32;
        self.first_receivers.fit(fixed.max(self.normaliser.soup.registers).max(self.source.privates), NONE);
        self.senders
            .iter()
            .chain(&self.receivers)
            .for_each(|ready| self.first_receivers[ready.channel] = NONE);
        for (index, receiver) in self.receivers.iter_mut().enumerate().rev() {
            receiver.next = std::mem::replace(&mut self.first_receivers[receiver.channel], index as u32);
        }
        for index in 0..self.senders.len() {
            let sender = self.senders[index];
            let mut next = self.first_receivers[sender.channel];
            while let Some(&receiver) = self.receivers.get(next as usize) {
                if !receiver.is_copy || receiver.cause.part == sender.cause.part + 1 {
                    self.communicate(program, sender, receiver, meter)?;
                }
                next = receiver.next;
            }
        }
        Ok(())
    }

    fn list_offers(&mut self, program: &Program, meter: &mut Meter<'_>) -> Result<(), Diagnostic> {
        let Self {
            normaliser: Normaliser { soup, components, .. },
            residues,
            source,
            free,
            senders,
            receivers,
            ..
        } = self;
        [&mut *free, senders, receivers].into_iter().for_each(Vec::clear);
        source.first_opened.clear();
        let (mut copies, mut work) = (0, 1 + source.parts.len() + source.names);
        for place in 0..source.parts.len() {
            let part = source.parts[place];
            let before = source.parts[..place].last().filter(|before| before.component == part.component);
            copies = if before.is_some_and(|&before| soup.names(before) == soup.names(part)) {
                copies + 1
            } else {
                0
            };
            source.first_opened.push(source.privates);
            if copies > 1 {
                continue;
            }
            let opened = match residues.opened(part.component) {
                Some(opened) => opened,
                None => residues.open(program, components, part.component, meter)?,
            };
            source.privates += opened.privates;
            work += opened.offers.len();
            for offer in opened.offers.clone() {
                let (action, subterm) = (residues.offer(offer).action, residues.offer(offer).prefix.subterm);
                let cause = Cause { subterm, part: place as u32, offer: offer - opened.offers.start };
                let mut ready =
                    Ready { cause, offer, channel: Atom::default(), is_copy: copies > 0, next: NONE };
                if let Action::Input { channel } | Action::Output { channel, .. } = action {
                    ready.channel = source.atom(soup, cause.part, channel);
                }
                match action {
                    Action::Input { .. } => receivers.push(ready),
                    Action::Output { .. } if !ready.is_copy => senders.push(ready),
                    _ => {}
                }
                if !ready.is_copy && action.private_channel().is_none() {
                    free.push(ready);
                }
            }
            meter.hold(16 * (senders.len() + receivers.len()))?;
        }
        meter.spend(work)
    }

    /// The steps that an offer makes with no partner.
    fn alone(&mut self, program: &Program, ready: Ready, meter: &mut Meter<'_>) -> Result<(), Diagnostic> {
        let Ready { cause, offer, channel, .. } = ready;
        let registers = self.normaliser.soup.registers;
        match self.residues.offer(offer).action {
            Action::Silent => {
                let mover = self.mover(program, cause.part, Passage::Alone(offer), meter)?;
                self.make_target([mover], Atom::default());
                self.finish(program, Label::Silent, cause, meter)
            }
            Action::Output { name, .. } => {
                let mut name = self.source.atom(&self.normaliser.soup, cause.part, name);
                let mover = self.mover(program, cause.part, Passage::Alone(offer), meter)?;
                self.make_target([mover], name);
                if !name.is_public() {
                    self.normaliser.reveal(program, name, meter)?;
                    name = Atom::new(Sort::Register, registers - 1);
                }
                self.finish(program, Label::Output(channel, name), cause, meter)
            }
            Action::Input { .. } => {
                let constants =
                    (0..program.constants.len() as u32).map(|number| Value::public(Sort::Constant, number));
                for name in
                    constants.chain((0..registers).map(|number| Value::public(Sort::Register, number)))
                {
                    let mover = self.receiver(program, ready, name, meter)?;
                    self.make_target([mover], name.atom);
                    self.finish(program, Label::Input(channel, name.atom), cause, meter)?;
                }
                Ok(())
            }
        }
    }

    fn communicate(
        &mut self,
        program: &Program,
        sender: Ready,
        receiver: Ready,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        let place = sender.cause.part;
        let Action::Output { name, .. } = self.residues.offer(sender.offer).action else {
            unreachable!("a sender offers an output")
        };
        let atom = self.source.atom(&self.normaliser.soup, place, name);
        if place == receiver.cause.part {
            let seats = [sender, receiver].map(|ready| self.residues.offer(ready.offer).seat);
            if !self.residues.offers.concur(seats, meter)? {
                return Ok(());
            }
            let mover =
                self.mover(program, place, Passage::Within(sender.offer, receiver.offer, name), meter)?;
            self.make_target([mover], atom);
        } else {
            let sends = self.mover(program, place, Passage::Alone(sender.offer), meter)?;
            let receives = self.receiver(program, receiver, Value { atom, ..name }, meter)?;
            self.make_target([sends, receives], atom);
        }
        self.finish(program, Label::Silent, sender.cause, meter)
    }

    #[inline(always)]
    fn receiver(
        &mut self,
        program: &Program,
        ready: Ready,
        name: Value,
        meter: &mut Meter<'_>,
    ) -> Result<Mover, Diagnostic> {
        let name = self.source.received(&self.normaliser.soup, ready.cause.part, name);
        self.mover(program, ready.cause.part, Passage::Receiving(ready.offer, name), meter)
    }

    #[inline(always)]
    fn mover(
        &mut self,
        program: &Program,
        place: u32,
        passage: Passage,
        meter: &mut Meter<'_>,
    ) -> Result<Mover, Diagnostic> {
        let component = self.source.parts[place as usize].component;
        let residue = match self.residues.known(passage) {
            Some(residue) => residue,
            None => {
                self.residues.work_out(program, &mut self.normaliser.components, component, passage, meter)?
            }
        };
        Ok(Mover { place, residue })
    }

    #[inline(always)]
    fn make_target<const N: usize>(&mut self, movers: [Mover; N], passed: Atom) {
        let Normaliser { soup, components, .. } = &mut self.normaliser;
        self.source.make_target(movers, passed, &self.residues, components, soup);
    }

    /// Adds the step whose target is the normaliser's soup.
    fn finish(
        &mut self,
        program: &Program,
        label: Label,
        cause: Cause,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        meter.spend(STEP_WORK + WORK_PER_NAME * self.normaliser.soup.size())?;
        let target = self.normaliser.settle(program, 0, meter)?;
        self.steps.add(label, target, &self.normaliser.canonical.registers, cause);
        meter.hold(self.steps.words())
    }
}
