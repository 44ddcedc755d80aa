//! The steps of a state, by the early semantics.
//!
//! The targets of several steps are written down before any is looked up, so that the look-ups' cache misses overlap.

use super::meter::Meter;
use super::names::{Atom, Sort, Value};
use super::normalise::{Draft, Normaliser};
use super::offers::Action;
use super::ready::{Readies, Ready};
use super::residues::{Passage, Residues};
use super::steps::{Label, Steps};
use super::targets::{Departure, Mover};
use crate::diagnostic::Diagnostic;
use crate::model::process::program::Program;

/// The work of making and storing a step, and that for each part and name of its target.
const STEP_WORK: usize = 16;
const WORK_PER_NAME: usize = 3;
/// The drafts are looked up once their codes have this many bytes.
const MOST_DRAFTED: usize = 2048;

/// A step, with all that it takes to make its target.
#[derive(Clone, Copy)]
pub struct Recipe {
    pub label: Label,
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
    source: Departure,
    readies: Readies,
    pub drafts: Vec<(Recipe, Draft)>,
}

/// The work on one state.
struct Expansion<'a, 'm> {
    program: &'a Program,
    normaliser: &'a mut Normaliser,
    residues: &'a mut Residues,
    source: &'a Departure,
    drafts: &'a mut Vec<(Recipe, Draft)>,
    steps: Option<&'a mut Steps>,
    meter: &'a mut Meter<'m>,
}

impl Expander {
    /// How many things it has worked out about components. They are only ever added to.
    pub fn table_entries(&self) -> usize {
        self.normaliser.components.count() + self.residues.count()
    }

    /// One that knows the same about components, and no orbits.
    pub fn with_same_tables(&self) -> Self {
        let mut copy = Self { residues: self.residues.clone(), ..Self::default() };
        copy.normaliser.components = self.normaliser.components.clone();
        copy
    }

    /// Lists the `steps` of the normaliser's soup: first those of single threads, then the communications.
    pub fn expand(
        &mut self,
        program: &Program,
        steps: &mut Steps,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        steps.clear(self.normaliser.soup.registers);
        self.clear_drafts();
        self.draft(program, Some(steps), meter)
    }

    pub fn clear_drafts(&mut self) {
        self.drafts.clear();
        self.normaliser.canonical.clear();
    }

    /// Drafts the steps of the normaliser's soup. With `steps` to fill, it looks the drafts up, and else it keeps them.
    pub fn draft(
        &mut self,
        program: &Program,
        steps: Option<&mut Steps>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        let Self { normaliser, residues, source, readies, drafts } = self;
        let soup = &mut normaliser.soup;
        // The last register is for a step's new name.
        soup.registers += 1;
        (source.names, source.privates, source.rises) = (soup.names.len(), soup.privates, soup.rises);
        std::mem::swap(&mut source.parts, &mut soup.parts);
        readies.list(program, (soup, &normaliser.components), residues, source, meter)?;

        let mut expansion = Expansion { program, normaliser, residues, source, drafts, steps, meter };
        for &ready in readies.list.iter().filter(|ready| ready.port.needs_no_partner && !ready.is_copy) {
            expansion.alone(ready)?;
        }
        for &(sender, mut next) in &readies.matched {
            let sender = readies.list[sender as usize];
            while let Some(receiver) = readies.next_receiver(&mut next) {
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
    fn alone(&mut self, ready: Ready) -> Result<(), Diagnostic> {
        let Ready { place, offer, .. } = ready;
        let (channel, registers) = (ready.port.channel, self.normaliser.soup.registers);
        let prefix = self.residues.offer(offer).prefix.subterm;
        let recipe = |mover, passed, label| Recipe { label, prefix, mover, partner: None, passed };
        match self.residues.offer(offer).action {
            Action::Silent => {
                let mover = self.mover(place, Passage::Alone(offer))?;
                self.add(recipe(mover, Atom::default(), Label::Silent))
            }
            Action::Output { name, .. } => {
                let name = self.source.atom(&self.normaliser.soup, place, name.atom);
                let shown = if name.is_public() { name } else { Atom::new(Sort::Register, registers - 1) };
                let mover = self.mover(place, Passage::Alone(offer))?;
                self.add(recipe(mover, name, Label::Output(channel, shown)))
            }
            Action::Input { .. } => {
                let all = |sort, count| (0..count).map(move |number| Value::public(sort, number));
                let constants = all(Sort::Constant, self.program.constants.len() as u32);
                for name in constants.chain(all(Sort::Register, registers)) {
                    let mover = self.receiver(ready, name)?;
                    self.add(recipe(mover, name.atom, Label::Input(channel, name.atom)))?;
                }
                Ok(())
            }
        }
    }

    #[inline]
    fn communicate(&mut self, sender: Ready, receiver: Ready) -> Result<(), Diagnostic> {
        let Ready { place, offer, .. } = sender;
        let Action::Output { name, .. } = self.residues.offer(offer).action else {
            unreachable!("a sender offers an output")
        };
        let passed = self.source.atom(&self.normaliser.soup, place, name.atom);
        let (mover, partner) = if place == receiver.place {
            let seats = [sender, receiver].map(|ready| self.residues.offer(ready.offer).seat);
            if !self.residues.offers.concur(seats, self.meter)? {
                return Ok(());
            }
            (self.mover(place, Passage::Within(offer, receiver.offer, name))?, None)
        } else {
            let sends = self.mover(place, Passage::Alone(offer))?;
            (sends, Some(self.receiver(receiver, Value { atom: passed, ..name })?))
        };
        let prefix = self.residues.offer(offer).prefix.subterm;
        self.add(Recipe { label: Label::Silent, prefix, mover, partner, passed })
    }

    #[inline(always)]
    fn receiver(&mut self, ready: Ready, name: Value) -> Result<Mover, Diagnostic> {
        let name = self.source.received(&self.normaliser.soup, ready.place, name);
        self.mover(ready.place, Passage::Receiving(ready.offer, name))
    }

    #[inline(always)]
    fn mover(&mut self, place: u32, passage: Passage) -> Result<Mover, Diagnostic> {
        let (component, components) =
            (self.source.parts[place as usize].component, &mut self.normaliser.components);
        Ok(Mover {
            place,
            residue: self.residues.after(self.program, components, component, passage, self.meter)?,
        })
    }

    /// Makes the normaliser's soup the step's target.
    fn make_target(&mut self, recipe: &Recipe) -> Result<(), Diagnostic> {
        let (residues, soup) = (&self.residues.list, &mut self.normaliser.soup);
        match recipe.partner {
            Some(partner) => self.source.make_target([recipe.mover, partner], recipe.passed, residues, soup),
            None => self.source.make_target([recipe.mover], recipe.passed, residues, soup),
        }
        if matches!(recipe.label, Label::Output(_, shown) if shown != recipe.passed) {
            self.normaliser.reveal(self.program, recipe.passed, self.meter)?;
        }
        Ok(())
    }

    fn add(&mut self, recipe: Recipe) -> Result<(), Diagnostic> {
        self.make_target(&recipe)?;
        self.meter.spend(STEP_WORK + WORK_PER_NAME * self.normaliser.soup.size())?;
        self.drafts.push((recipe, self.normaliser.draft(self.program, 0, self.meter)?));
        if self.normaliser.canonical.size() > MOST_DRAFTED { self.look_up_drafts() } else { Ok(()) }
    }

    /// Turns the drafts into steps.
    fn look_up_drafts(&mut self) -> Result<(), Diagnostic> {
        let Some(steps) = self.steps.take() else { return Ok(()) };
        let mut drafts = std::mem::take(self.drafts);
        self.normaliser.orbits.prefetch(drafts.iter().map(|(_, draft)| draft.digest));
        for (recipe, draft) in &mut drafts {
            let target = match self.normaliser.find(draft) {
                Some(target) => target,
                None => {
                    self.make_target(recipe)?;
                    self.normaliser.settle(self.program, draft, self.meter)?
                }
            };
            steps.add(
                recipe.label,
                target,
                self.normaliser.canonical.registers(&draft.written),
                recipe.prefix,
            );
        }
        drafts.clear();
        *self.drafts = drafts;
        self.normaliser.canonical.clear();
        self.meter.hold(self.steps.insert(steps).words())
    }
}
