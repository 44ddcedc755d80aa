//! The sequential components of a process: its prefixes and choices up to renaming, each numbered once.

use std::cmp::Ordering;
use std::ops::Index;

use super::closures::Closures;
use super::garbage_filter::ChannelBits;
use super::meter::Meter;
use super::names::{Atom, AtomSort, NameSource, SpeltAtom};
use super::offers::{Offer, OfferAction, Offers, PrivateOffer};
use crate::diagnostic::Result;
use crate::model::process::program::Program;
use crate::ordered::OrderedSet;

/// The room that a component takes, beside its names.
const WORDS_PER_COMPONENT: usize = 40;

/// A subterm and its values. Those that are not fixed are numbered by first occurrence, whatever their sort.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ComponentKey {
    pub subterm: u32,
    pub values: Box<[SpeltAtom]>,
}

#[derive(Clone)]
pub struct Component {
    /// The first 64 bits of its [`look`]. The threads of a state are sorted by it.
    pub key: u64,
    /// Whether the look has no more bits than the key.
    is_key_whole: bool,
    /// How many names a state lists for it: its distinct values that are not fixed.
    pub names: u32,
    /// Its values that are not constants, in order.
    pub variables: Box<[NameSource]>,
    /// Whether it needs no other thread to take a step.
    pub acts_alone: bool,
    /// If it offers only private channels, its offers on those that other threads could know.
    pub waits: Box<[PrivateOffer]>,
    pub channel_bits: ChannelBits,
    pub may_grow: bool,
}

/// A thread of a state: a component, and where the state lists its names.
#[derive(Clone, Copy)]
pub struct Thread {
    /// The component's, kept here for sorting.
    pub key: u64,
    pub component: u32,
    pub start: u32,
    pub count: u32,
}

#[derive(Clone, Default)]
pub struct Components {
    patterns: OrderedSet<ComponentKey>,
    list: Vec<Component>,
    /// The names that a state must list for the term that was interned last.
    pub names: OrderedSet<Atom>,
    closures: Closures,
    offers: Offers,
}

impl Index<u32> for Components {
    type Output = Component;

    #[inline]
    fn index(&self, component: u32) -> &Component {
        &self.list[component as usize]
    }
}

impl Components {
    pub fn count(&self) -> usize {
        self.list.len()
    }

    pub fn pattern(&self, component: u32) -> &ComponentKey {
        &self.patterns[component as usize]
    }

    /// A thread of `component`, whose names a state lists from `start` on.
    #[inline]
    pub fn thread(&self, component: u32, start: u32) -> Thread {
        Thread { key: self[component].key, component, start, count: self[component].names }
    }

    /// The component of `subterm` with these `values`.
    pub fn intern(
        &mut self,
        program: &Program,
        subterm: u32,
        values: &[SpeltAtom],
        meter: &mut Meter<'_>,
    ) -> Result<u32> {
        self.names.clear();
        let renumbered = values.iter().map(|&value| match value.atom.is_fixed() {
            true => value,
            false => value.renumbered(self.names.insert_full(value.atom).0 as u32),
        });
        let pattern = ComponentKey { subterm, values: renumbered.collect() };
        if let Some(index) = self.patterns.get_index_of(&pattern) {
            return Ok(index as u32);
        }
        let component = self.examine(program, &pattern, meter)?;
        meter.keep(WORDS_PER_COMPONENT + 4 * values.len() + 3 * component.waits.len())?;
        self.list.push(component);
        Ok(self.patterns.insert_full(pattern).0 as u32)
    }

    fn examine(
        &mut self,
        program: &Program,
        pattern: &ComponentKey,
        meter: &mut Meter<'_>,
    ) -> Result<Component> {
        let Self { closures, offers, names, .. } = self;
        let names = names.len() as u32;
        closures.values.clear();
        closures.next_private = names;
        offers.clear();
        let closure = closures.add(pattern.subterm, pattern.values.iter().copied());
        let mut acts_alone =
            offers.open(program, closures, closure, meter, |action| action.private_channel().is_none())?;
        let mut waits = Vec::new();
        if !acts_alone {
            let channel = |offer: &Offer| offer.action.private_channel().map(|channel| channel.atom);
            offers.list.sort_unstable_by_key(channel);
            for offers in offers.list.chunk_by(|a, b| channel(a) == channel(b)) {
                let on_channel = offers.iter().filter_map(wait);
                if channel(&offers[0]).is_some_and(|atom| atom.is_fixed() || atom.number() < names) {
                    waits.extend(on_channel);
                } else {
                    let has = |test: fn(PrivateOffer) -> bool| on_channel.clone().any(test);
                    acts_alone |=
                        has(|wait| wait.receives) && has(|wait| !wait.receives) && has(|wait| wait.is_forked);
                }
            }
        }
        let (key, bits) = look(program, pattern).fold((0, 0), |(key, used), (word, bits)| {
            (key | (u128::from(word) << (128 - bits)).checked_shr(used).unwrap_or(0), used + bits)
        });
        let variables = pattern.values.iter().filter(|value| value.atom.sort() != AtomSort::Constant);
        Ok(Component {
            key: (key >> 64) as u64,
            is_key_whole: bits <= 64,
            names,
            variables: variables.map(|&value| NameSource::of(value)).collect(),
            acts_alone,
            channel_bits: ChannelBits::new(&pattern.values, acts_alone, &waits),
            waits: waits.into(),
            may_grow: program.may_grow[pattern.subterm as usize],
        })
    }

    /// Orders two components that have the same key by their looks.
    #[inline]
    pub fn compare_looks(&self, program: &Program, a: u32, b: u32) -> Ordering {
        if a == b || self[a].is_key_whole {
            return Ordering::Equal;
        }
        look(program, self.pattern(a)).cmp(look(program, self.pattern(b)))
    }
}

fn wait(offer: &Offer) -> Option<PrivateOffer> {
    let (channel, receives) =
        (offer.action.private_channel()?, matches!(offer.action, OfferAction::Input { .. }));
    Some(PrivateOffer { channel: NameSource::of(channel), receives, is_forked: offer.branch.is_forked() })
}

/// What renaming does not change, as words and their widths in bits: the definition, then each name's sort and
/// spelling, then the subterm. In that order, a thread tends to keep its place from step to step.
fn look(program: &Program, pattern: &ComponentKey) -> impl Iterator<Item = (u32, u32)> {
    let width = |largest: u32| u32::BITS - (largest | 1).leading_zeros();
    let first_private = 1 + program.constants.len() as u32;
    let register = first_private + program.spellings.len() as u32;
    let names = pattern.values.iter().map(move |value| match value.atom.sort() {
        AtomSort::Constant => 1 + value.atom.number(),
        AtomSort::Unique | AtomSort::Private => first_private + value.spelling,
        AtomSort::Register => register,
    });
    [(program.subterm(pattern.subterm).owner, width(program.initial()))]
        .into_iter()
        .chain(names.chain([0]).map(move |name| (name, width(register))))
        .chain([(pattern.subterm, width(program.subterms.len() as u32))])
}
