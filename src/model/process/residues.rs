//! The offers of each component, and what is left of it after each. Both are worked out once, when first needed.
//!
//! Within a component, names are numbered: its own, then one that it receives, then those that are restricted
//! on the way to its prefixes, then those that a step restricts.

use std::ops::Range;

use super::components::Components;
use super::meter::Meter;
use super::names::{Atom, Value};
use super::offers::{Offer, Offers};
use super::program::Program;
use super::threads::{Thread, Threads};
use crate::diagnostic::Diagnostic;

/// The room that an offer or a residue takes, beside its names.
const WORDS_PER_ENTRY: usize = 16;

/// The offers of a component.
#[derive(Clone)]
pub struct Opened {
    pub offers: Range<u32>,
    /// How many private names are made on the way to them.
    pub privates: u32,
}

/// The prefixes that one thread passes in a step, and the name that it receives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Passage {
    Alone(u32),
    Receiving(u32, Value),
    /// From its sender to its receiver.
    Within(u32, u32, Value),
}

/// Where a name of a residue comes from.
#[derive(Clone, Copy)]
pub enum Provenance {
    Held(u32),
    Received,
    /// Restricted on the way to the prefixes.
    Opened(u32),
    /// Restricted in a part that stood beside the prefix.
    Beside(u32),
    /// Restricted after the prefix.
    After(u32),
}

/// The components that a thread turns into.
#[derive(Clone)]
pub struct Residue {
    pub components: Range<u32>,
    /// Where their names start, one component after another.
    pub names: u32,
    /// How many private names are made beside the prefix, and after it.
    pub beside: u32,
    pub after: u32,
}

#[derive(Default)]
pub struct Residues {
    /// By component.
    opened: Vec<Option<Opened>>,
    pub offers: Offers,
    /// By offer, for [`Passage::Alone`], which is the commonest.
    alone: Vec<Option<Residue>>,
    others: foldhash::HashMap<Passage, Residue>,
    pub components: Vec<u32>,
    pub names: Vec<Provenance>,
    threads: Threads,
    pending: Vec<Thread>,
    sequential: Vec<Thread>,
}

impl Residues {
    #[inline]
    pub fn offer(&self, offer: u32) -> &Offer {
        &self.offers.list[offer as usize]
    }

    #[inline]
    pub fn opened(&self, component: u32) -> Option<Opened> {
        self.opened.get(component as usize)?.clone()
    }

    #[cold]
    pub fn open(
        &mut self,
        program: &Program,
        components: &Components,
        component: u32,
        meter: &mut Meter<'_>,
    ) -> Result<Opened, Diagnostic> {
        let (pattern, first_private) = (components.pattern(component), components[component].names + 1);
        let (first, values) = (self.offers.list.len(), self.threads.values.len());
        self.threads.restrict_from(first_private);
        let thread = self.threads.add(pattern.subterm, pattern.values.iter().copied());
        self.offers.open(program, &mut self.threads, thread, meter, |_| false)?;
        let end = self.offers.list.len();
        meter.keep(WORDS_PER_ENTRY * (end - first) + 2 * (self.threads.values.len() - values))?;
        self.alone.resize(end, None);
        self.opened.resize(self.opened.len().max(component as usize + 1), None);
        let opened =
            Opened { offers: first as u32..end as u32, privates: self.threads.next_private - first_private };
        Ok(self.opened[component as usize].insert(opened).clone())
    }

    #[inline]
    pub fn known(&self, passage: Passage) -> Option<Residue> {
        match passage {
            Passage::Alone(offer) => self.alone[offer as usize].clone(),
            _ => self.others.get(&passage).cloned(),
        }
    }

    /// The residue of the opened `component` after `passage`.
    #[cold]
    pub fn work_out(
        &mut self,
        program: &Program,
        components: &mut Components,
        component: u32,
        passage: Passage,
        meter: &mut Meter<'_>,
    ) -> Result<Residue, Diagnostic> {
        let held = components[component].names;
        let first_beside = held + 1 + self.opened(component).map_or(0, |opened| opened.privates);
        let kept = self.threads.values.len();
        let first_after = self.take_apart(program, passage, first_beside, meter)?;
        let provenance = |atom: &Atom| match atom.number() {
            number if number < held => Provenance::Held(number),
            number if number == held => Provenance::Received,
            number if number < first_beside => Provenance::Opened(number - held - 1),
            number if number < first_after => Provenance::Beside(number - first_beside),
            number => Provenance::After(number - first_after),
        };
        let (first, names) = (self.components.len() as u32, self.names.len());
        for &thread in &self.sequential {
            self.components.push(components.intern(
                program,
                thread.subterm,
                self.threads.names(thread),
                meter,
            )?);
            self.names.extend(components.names.iter().map(provenance));
        }
        self.threads.values.truncate(kept);
        meter.keep(WORDS_PER_ENTRY + self.sequential.len() + 2 * (self.names.len() - names))?;
        let residue = Residue {
            components: first..self.components.len() as u32,
            names: names as u32,
            beside: first_after - first_beside,
            after: self.threads.next_private - first_after,
        };
        match passage {
            Passage::Alone(offer) => self.alone[offer as usize] = Some(residue.clone()),
            _ => _ = self.others.insert(passage, residue.clone()),
        }
        Ok(residue)
    }

    /// Puts the threads that are left after `passage` in `self.sequential`. Returns the number of the first
    /// private name that is made after a prefix.
    fn take_apart(
        &mut self,
        program: &Program,
        passage: Passage,
        first_private: u32,
        meter: &mut Meter<'_>,
    ) -> Result<u32, Diagnostic> {
        let Self { offers, threads, pending, sequential, .. } = self;
        let (sender, last, received) = match passage {
            Passage::Alone(offer) => (None, offer, None),
            Passage::Receiving(offer, name) => (None, offer, Some(name)),
            Passage::Within(sender, receiver, name) => (Some(sender), receiver, Some(name)),
        };
        pending.clear();
        sequential.clear();
        threads.restrict_from(first_private);
        offers.bystanders(
            [sender.unwrap_or(last), last].map(|offer| offers.list[offer as usize].seat),
            pending,
        );
        threads.take_apart(program, pending, sequential, meter)?;
        let first_after = threads.next_private;
        for offer in sender.into_iter().chain([last]) {
            let prefix = offers.list[offer as usize].prefix;
            pending.push(threads.follow(prefix, &program.subterm(prefix.subterm).links[0], received));
        }
        threads.take_apart(program, pending, sequential, meter)?;
        Ok(first_after)
    }
}
