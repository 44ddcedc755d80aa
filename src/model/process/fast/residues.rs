//! The offers of each component, and what is left of it after each. Both are worked out once, when first needed.
//!
//! Within a component, names are numbered: its own, then those that are restricted on the way to its prefixes, then
//! one for each place in a message that it receives, then those that a step restricts.

use std::ops::Range;

use super::closures::{Closure, Closures};
use super::components::{Components, Thread};
use super::meter::Meter;
use super::names::{Atom, SpeltAtom};
use super::offers::{Offer, OfferEnd, Offers};
use super::payloads::{Payload, Payloads};
use crate::diagnostic::Result;
use crate::model::process::program::{Kind, Program};

/// The room that an offer or a residue takes, beside its names.
const WORDS_PER_ENTRY: usize = 24;
const NONE: u32 = u32::MAX;

/// The offers of a component.
#[derive(Clone)]
pub struct Opened {
    pub offers: Range<u32>,
    /// How many private names are made on the way to them.
    pub privates: u32,
}

/// The offers that one thread takes in a step, and the names that it receives.
#[derive(Clone, Copy)]
pub enum Taken {
    Alone(u32),
    /// A name that the component does not hold is numbered as if none were restricted on the way to its prefixes.
    Receiving(u32, Payload),
    /// An output and an input of the same thread.
    Within(u32, u32),
}

impl Taken {
    /// One number, which is quicker to hash than its fields.
    #[inline]
    fn bits(self) -> u128 {
        let words = match self {
            Self::Alone(offer) => [offer, NONE, NONE, NONE],
            Self::Receiving(offer, names) => [offer, NONE, names.bits()[0], names.bits()[1]],
            Self::Within(sender, receiver) => [sender, receiver, NONE, NONE],
        };
        words.into_iter().fold(0, |bits, word| bits << 32 | u128::from(word))
    }
}

/// Where a name of a residue comes from. It comes with its index among those that come from there.
#[derive(Clone, Copy, PartialEq)]
pub enum Provenance {
    Held,
    Received,
    /// Restricted on the way to the prefixes.
    Opened,
    /// Restricted in a part that stood beside the prefix.
    Beside,
    /// Restricted after the prefix.
    After,
}

/// The threads that a thread turns into.
#[derive(Clone)]
pub struct Residue {
    /// Each counts its `start` from the first of `names`.
    pub threads: Box<[Thread]>,
    pub names: Box<[(Provenance, u32)]>,
    /// How many private names are made beside the prefix, and after it.
    pub beside: u32,
    pub after: u32,
}

#[derive(Clone, Default)]
pub struct Residues {
    /// By component.
    opened: Vec<Option<Opened>>,
    openings: usize,
    pub offers: Offers,
    /// By offer.
    pub ends: Vec<OfferEnd>,
    /// By offer: how many names it carries, and which they are if it is an output.
    pub messages: Vec<(u32, Payload)>,
    pub payloads: Payloads,
    pub list: Vec<Residue>,
    /// Places in the list: by offer for [`Taken::Alone`], which is the commonest, and else by [`Taken::bits`].
    alone: Vec<Option<u32>>,
    others: foldhash::HashMap<u128, u32>,
    closures: Closures,
    pending: Vec<Closure>,
    sequential: Vec<Closure>,
}

impl Residues {
    /// How many components have been opened, and residues and payloads worked out.
    pub fn count(&self) -> usize {
        self.openings + self.list.len() + self.payloads.count()
    }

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
    ) -> Result<Opened> {
        let (pattern, first_private) = (components.pattern(component), components[component].names);
        let (first, values) = (self.offers.list.len(), self.closures.values.len());
        self.closures.next_private = first_private;
        let closure = self.closures.add(pattern.subterm, pattern.values.iter().copied());
        self.offers.open(program, &mut self.closures, closure, meter, |_| false)?;
        let end = self.offers.list.len();
        meter.keep(WORDS_PER_ENTRY * (end - first) + 2 * (self.closures.values.len() - values))?;
        self.openings += 1;
        self.alone.resize(end, None);
        self.ends.extend(self.offers.list[self.ends.len()..].iter().map(|offer| OfferEnd::of(offer.action)));
        for &Offer { prefix, .. } in &self.offers.list[self.messages.len()..] {
            self.messages.push(match &program.subterm(prefix.subterm).kind {
                Kind::Input { variables, .. } => (variables.len() as u32, Payload::EMPTY),
                Kind::Output { names, .. } => {
                    (names.len() as u32, self.payloads.of(names, |name| self.closures.value(prefix, name)))
                }
                _ => (0, Payload::EMPTY),
            });
        }
        self.opened.resize(self.opened.len().max(component as usize + 1), None);
        let opened =
            Opened { offers: first as u32..end as u32, privates: self.closures.next_private - first_private };
        Ok(self.opened[component as usize].insert(opened).clone())
    }

    /// The place in the list of the residue of the opened `component` after `taken`.
    #[inline(always)]
    pub fn after(
        &mut self,
        program: &Program,
        components: &mut Components,
        component: u32,
        taken: Taken,
        meter: &mut Meter<'_>,
    ) -> Result<u32> {
        let known = match taken {
            Taken::Alone(offer) => self.alone[offer as usize],
            _ => self.others.get(&taken.bits()).copied(),
        };
        known.map_or_else(|| self.work_out(program, components, component, taken, meter), Ok)
    }

    #[cold]
    fn work_out(
        &mut self,
        program: &Program,
        components: &mut Components,
        component: u32,
        taken: Taken,
        meter: &mut Meter<'_>,
    ) -> Result<u32> {
        let held = components[component].names;
        let opened = self.opened(component).map_or(0, |opened| opened.privates);
        let received = match taken {
            Taken::Alone(_) => Vec::new(),
            Taken::Within(sender, _) => self.payloads.names(&self.messages[sender as usize].1).to_vec(),
            Taken::Receiving(_, names) => {
                let is_new = |name: &SpeltAtom| !name.atom.is_fixed() && name.atom.number() >= held;
                let shifted =
                    |name: &SpeltAtom| name.renumbered(name.atom.number() + opened * u32::from(is_new(name)));
                self.payloads.names(&names).iter().map(shifted).collect()
            }
        };
        let (first_beside, kept) = (held + opened + received.len() as u32, self.closures.values.len());
        let first_after = self.take_apart(program, taken, &received, first_beside, meter)?;
        let provenance = |atom: &Atom| match atom.number() {
            number if number < held => (Provenance::Held, number),
            number if number < held + opened => (Provenance::Opened, number - held),
            number if number < first_beside => (Provenance::Received, number - held - opened),
            number if number < first_after => (Provenance::Beside, number - first_beside),
            number => (Provenance::After, number - first_after),
        };
        let (mut threads, mut names) = (Vec::new(), Vec::new());
        for &closure in &self.sequential {
            let component =
                components.intern(program, closure.subterm, self.closures.names(closure), meter)?;
            threads.push(components.thread(component, names.len() as u32));
            names.extend(components.names.iter().map(provenance));
        }
        self.closures.values.truncate(kept);
        meter.keep(WORDS_PER_ENTRY + 6 * threads.len() + 2 * names.len())?;
        let (beside, after) = (first_after - first_beside, self.closures.next_private - first_after);
        let place = self.list.len() as u32;
        self.list.push(Residue { threads: threads.into(), names: names.into(), beside, after });
        match taken {
            Taken::Alone(offer) => self.alone[offer as usize] = Some(place),
            _ => _ = self.others.insert(taken.bits(), place),
        }
        Ok(place)
    }

    /// Puts the threads that are left after `taken` in `self.sequential`. Returns the number of the first
    /// private name that is made after a prefix.
    fn take_apart(
        &mut self,
        program: &Program,
        taken: Taken,
        received: &[SpeltAtom],
        first_private: u32,
        meter: &mut Meter<'_>,
    ) -> Result<u32> {
        let Self { offers, closures, pending, sequential, .. } = self;
        let (sender, last) = match taken {
            Taken::Alone(offer) | Taken::Receiving(offer, _) => (None, offer),
            Taken::Within(sender, receiver) => (Some(sender), receiver),
        };
        pending.clear();
        sequential.clear();
        closures.next_private = first_private;
        offers.bystanders(
            [sender.unwrap_or(last), last].map(|offer| offers.list[offer as usize].branch),
            pending,
        );
        closures.take_apart(program, pending, sequential, meter)?;
        let first_after = closures.next_private;
        for offer in sender.into_iter().chain([last]) {
            let prefix = offers.list[offer as usize].prefix;
            pending.push(closures.follow(prefix, &program.subterm(prefix.subterm).links[0], received));
        }
        closures.take_apart(program, pending, sequential, meter)?;
        Ok(first_after)
    }
}
