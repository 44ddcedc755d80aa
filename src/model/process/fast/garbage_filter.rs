//! A quick way to see that a state has no garbage, as most have none.
//!
//! It follows the rule of [`garbage`](super::garbage), with a set of private names as the bits of one word: first
//! the unique names, by their spellings, and then the others. Names beyond the 63rd are ignored. That can only make
//! a thread seem stuck, and then the full search decides.

use std::hint::select_unpredictable;

use super::names::{Atom, AtomSort, NameSource, SpeltAtom};
use super::offers::PrivateOffer;

/// Stands for a channel that is always answered. A thread that acts alone waits on it.
const ALWAYS: u64 = 1 << 63;

#[inline]
fn bit(number: u32) -> u64 {
    1u64.checked_shl(number).unwrap_or(0) & !ALWAYS
}

#[derive(Clone, Copy, Default)]
struct Ends {
    receives: u64,
    sends: u64,
}

/// What a component knows and offers.
#[derive(Clone, Copy, Default)]
pub struct ChannelBits {
    known: u64,
    unique: Ends,
    /// By their places among its names.
    held: Ends,
}

impl ChannelBits {
    pub fn new(values: &[SpeltAtom], acts_alone: bool, waits: &[PrivateOffer]) -> Self {
        let unique = values.iter().map(|value| value.atom).filter(|atom| atom.sort() == AtomSort::Unique);
        let mut bits =
            Self { known: unique.fold(0, |all, atom| all | bit(atom.number())), ..Self::default() };
        bits.unique.sends = if acts_alone { ALWAYS } else { 0 };
        for wait in waits {
            let (ends, number) = match wait.channel {
                NameSource::Fixed(atom) => (&mut bits.unique, atom.number()),
                NameSource::Held(index) => (&mut bits.held, index),
            };
            *(if wait.receives { &mut ends.receives } else { &mut ends.sends }) |= bit(number);
        }
        bits
    }
}

/// A thread, which can act once a channel that it waits on is answered.
#[derive(Clone, Copy)]
pub struct Sleeper {
    waits: u64,
    known: u64,
}

/// Whether it is plain that all these `threads`, each with its names, may act in a program of so many `spellings`.
pub fn all_may_act<'a>(
    threads: impl Iterator<Item = (ChannelBits, &'a [Atom])>,
    spellings: u32,
    sleepers: &mut Vec<Sleeper>,
) -> bool {
    let (mut offered, mut answered) = (Ends::default(), ALWAYS);
    sleepers.clear();
    sleepers.extend(threads.map(|(bits, names)| {
        let ChannelBits { mut known, unique: Ends { mut receives, mut sends }, mut held } = bits;
        for name in names {
            let name = select_unpredictable(name.is_register(), 0, bit(spellings + name.number()));
            known |= name;
            (receives, sends) = (receives | (name * (held.receives & 1)), sends | (name * (held.sends & 1)));
            held = Ends { receives: held.receives >> 1, sends: held.sends >> 1 };
        }
        answered |= receives & offered.sends | sends & offered.receives;
        offered = Ends { receives: offered.receives | receives, sends: offered.sends | sends };
        Sleeper { waits: receives | sends, known }
    }));
    // Each round but the last adds a bit, so there are few.
    loop {
        let (before, mut some_sleep) = (answered, false);
        for &Sleeper { waits, known } in sleepers.iter() {
            let sleeps = waits & answered == 0;
            answered |= select_unpredictable(sleeps, 0, known);
            some_sleep |= sleeps;
        }
        if !some_sleep || answered == before {
            return !some_sleep;
        }
    }
}
