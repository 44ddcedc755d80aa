//! The offers of a state's threads, and which of them are on the same channel.

use std::hint::select_unpredictable;

use super::components::{Components, Part};
use super::meter::Meter;
use super::names::PerAtom;
use super::offers::Port;
use super::residues::Residues;
use super::soup::Soup;
use super::targets::{Departure, resolve};
use crate::diagnostic::Diagnostic;
use crate::model::process::program::Program;

const NONE: u32 = u32::MAX;

/// An offer of one of the state's threads.
#[derive(Clone, Copy)]
pub struct Ready {
    /// The thread's, among the state's parts.
    pub place: u32,
    /// Its number among the offers of all components.
    pub offer: u32,
    /// With the channel as the state names it.
    pub port: Port,
    /// Whether its thread is a copy of the one before. Then it matters only as a partner of that one.
    pub is_copy: bool,
    /// For a receiver, the next on the same channel.
    next: u32,
}

#[derive(Default)]
pub struct Readies {
    pub list: Vec<Ready>,
    /// The senders that have a receiver, each with the first of them.
    pub matched: Vec<(u32, u32)>,
    /// `NONE` between uses.
    first_receivers: PerAtom<u32>,
}

impl Readies {
    /// Lists the offers of `source`, and numbers the private names that are made on the way to them.
    pub fn list(
        &mut self,
        program: &Program,
        (soup, components): (&Soup, &Components),
        residues: &mut Residues,
        source: &mut Departure,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        self.list.clear();
        source.first_opened.resize(source.parts.len(), 0);
        let Departure { parts, rises, first_opened, privates, .. } = source;
        let (names, mut copies, mut next_private) = (&soup.names[..], 0, *privates);
        for (place, (&part, first_opened)) in parts.iter().zip(first_opened).enumerate() {
            let is_same =
                |&other: &Part| other.component == part.component && soup.names(other) == soup.names(part);
            let is_copy = !*rises && parts[..place].last().is_some_and(is_same);
            copies = if is_copy { copies + 1 } else { 0 };
            *first_opened = next_private;
            if copies > 1 {
                continue;
            }
            let opened = match residues.opened(part.component) {
                Some(opened) => opened,
                None => residues.open(program, components, part.component, meter)?,
            };
            for offer in opened.offers {
                let (place, mut port) = (place as u32, residues.ports[offer as usize]);
                port.channel = resolve(port.channel, part, next_private, names);
                self.list.push(Ready { place, offer, port, is_copy, next: NONE });
            }
            next_private += opened.privates;
            meter.hold(16 * self.list.len())?;
        }
        source.privates = next_private;
        let fixed = program.constants.len().max(program.spellings.len()) as u32;
        self.match_channels(fixed.max(soup.registers).max(source.privates));
        meter.spend(1 + source.parts.len() + source.names + self.list.len())
    }

    /// The channels have numbers below `numbers`.
    fn match_channels(&mut self, numbers: u32) {
        self.first_receivers.fit(numbers, NONE);
        let firsts = self.first_receivers.entries();
        for (index, ready) in self.list.iter_mut().enumerate().rev() {
            let first = &mut firsts[ready.port.channel.0 as usize];
            ready.next = *first;
            *first = select_unpredictable(ready.port.receives, index as u32, *first);
        }
        self.matched.resize(self.list.len(), (0, 0));
        let (matched, mut count) = (&mut self.matched[..], 0);
        for (index, ready) in (0..).zip(&self.list) {
            let first = firsts[ready.port.channel.0 as usize];
            matched[count] = (index, first);
            count += usize::from(ready.port.sends & !ready.is_copy & (first != NONE));
        }
        self.matched.truncate(count);
        self.list.iter().for_each(|ready| firsts[ready.port.channel.0 as usize] = NONE);
    }

    /// Takes the first receiver off the chain that starts at `next`.
    #[inline]
    pub fn next_receiver(&self, next: &mut u32) -> Option<Ready> {
        self.list.get(*next as usize).copied().inspect(|receiver| *next = receiver.next)
    }
}
