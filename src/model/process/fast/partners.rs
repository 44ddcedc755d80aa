//! The offers of a state's threads, and which of them are on the same channel.

use std::hint::select_unpredictable;

use super::components::{Components, Thread};
use super::meter::Meter;
use super::names::PerAtom;
use super::offers::OfferEnd;
use super::residues::Residues;
use super::state::FlatState;
use super::targets::{SourceState, resolve};
use crate::diagnostic::Result;
use crate::model::process::program::Program;

const NONE: u32 = u32::MAX;

/// An offer of one of the state's threads.
#[derive(Clone, Copy)]
pub struct StateOffer {
    /// The index of its thread in the state.
    pub place: u32,
    /// Its number among the offers of all components.
    pub offer: u32,
    /// With the channel as the state names it.
    pub end: OfferEnd,
    /// Whether its thread equals the one before. Its steps would repeat that one's, except those between the two.
    pub is_copy: bool,
    /// For a receiver, the next on the same channel.
    next: u32,
}

#[derive(Default)]
pub struct StateOffers {
    pub list: Vec<StateOffer>,
    /// For each output that has an input on its channel: its index in the list, and that of the first such input.
    pub matched: Vec<(u32, u32)>,
    /// `NONE` between uses.
    first_receivers: PerAtom<u32>,
}

impl StateOffers {
    /// Lists the offers of `source`, and numbers the private names that are made on the way to them.
    pub fn list(
        &mut self,
        program: &Program,
        (state, components): (&FlatState, &Components),
        residues: &mut Residues,
        source: &mut SourceState,
        meter: &mut Meter<'_>,
    ) -> Result<()> {
        self.list.clear();
        source.first_opened.resize(source.threads.len(), 0);
        let SourceState { threads, rises, first_opened, privates, .. } = source;
        let (names, mut copies, mut next_private) = (&state.names[..], 0, *privates);
        for (place, (&thread, first_opened)) in threads.iter().zip(first_opened).enumerate() {
            let is_same = |&other: &Thread| {
                other.component == thread.component && state.names(other) == state.names(thread)
            };
            let is_copy = !*rises && threads[..place].last().is_some_and(is_same);
            copies = if is_copy { copies + 1 } else { 0 };
            *first_opened = next_private;
            if copies > 1 {
                continue;
            }
            let opened = match residues.opened(thread.component) {
                Some(opened) => opened,
                None => residues.open(program, components, thread.component, meter)?,
            };
            for offer in opened.offers {
                let (place, mut end) = (place as u32, residues.ends[offer as usize]);
                end.channel = resolve(end.channel, thread, next_private, names);
                self.list.push(StateOffer { place, offer, end, is_copy, next: NONE });
            }
            next_private += opened.privates;
            meter.hold(16 * self.list.len())?;
        }
        source.privates = next_private;
        // A silent offer is listed under the first constant, even if there is none.
        let fixed = program.constants.len().max(program.spellings.len()).max(1) as u32;
        self.match_channels(fixed.max(state.registers).max(source.privates));
        meter.spend(1 + source.threads.len() + source.names + self.list.len())
    }

    /// The channels have numbers below `numbers`.
    fn match_channels(&mut self, numbers: u32) {
        self.first_receivers.fit(numbers, NONE);
        let firsts = self.first_receivers.entries();
        for (index, offered) in self.list.iter_mut().enumerate().rev() {
            let first = &mut firsts[offered.end.channel.0 as usize];
            offered.next = *first;
            *first = select_unpredictable(offered.end.receives, index as u32, *first);
        }
        self.matched.resize(self.list.len(), (0, 0));
        let (matched, mut count) = (&mut self.matched[..], 0);
        for (index, offered) in (0..).zip(&self.list) {
            let first = firsts[offered.end.channel.0 as usize];
            matched[count] = (index, first);
            count += usize::from(offered.end.sends & !offered.is_copy & (first != NONE));
        }
        self.matched.truncate(count);
        self.list.iter().for_each(|offered| firsts[offered.end.channel.0 as usize] = NONE);
    }

    /// Takes the first receiver off the chain that starts at `next`.
    #[inline]
    pub fn next_receiver(&self, next: &mut u32) -> Option<StateOffer> {
        self.list.get(*next as usize).copied().inspect(|receiver| *next = receiver.next)
    }
}
