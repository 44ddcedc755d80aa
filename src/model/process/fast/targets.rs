//! Makes the target of a step from its source, by putting residues in the places of the threads that moved.

use std::hint::select_unpredictable;

use super::components::Thread;
use super::names::{Atom, AtomSort, SpeltAtom};
use super::residues::{Provenance, Residue};
use super::state::FlatState;

/// What one thread does in a step.
#[derive(Clone, Copy)]
pub struct MovingPart {
    /// Its place among the threads of the source.
    pub place: u32,
    /// Its place in the list of residues.
    pub residue: u32,
}

/// The state whose steps are being listed. Its names stay at the start of the buffer in which targets are made.
#[derive(Default)]
pub struct SourceState {
    pub threads: Vec<Thread>,
    pub rises: bool,
    /// For each thread, the number of the first private name that is made on the way to its prefixes.
    pub first_opened: Vec<u32>,
    /// How many names that is.
    pub names: usize,
    /// How many private names it has, with those made on the way to prefixes.
    pub privates: u32,
    /// The registers from this one on stand for a step's new names.
    pub registers: u32,
}

/// The name that `thread` means by `atom` in one of its offers, among the `names` of its state.
#[inline]
pub fn resolve(atom: Atom, thread: Thread, first_opened: u32, names: &[Atom]) -> Atom {
    let index = select_unpredictable(atom.is_fixed(), 0, atom.number());
    let held = names.get((thread.start + index) as usize).copied().unwrap_or_default();
    let opened = Atom::new(AtomSort::Private, (first_opened + index).wrapping_sub(thread.count));
    select_unpredictable(atom.is_fixed(), atom, select_unpredictable(index < thread.count, held, opened))
}

impl SourceState {
    /// [`resolve`] for the thread at `place`.
    #[inline]
    pub fn atom(&self, state: &FlatState, place: u32, atom: Atom) -> Atom {
        resolve(atom, self.threads[place as usize], self.first_opened[place as usize], &state.names)
    }

    /// The value by which the thread at `place` knows `name`, which it receives as one of `all`.
    #[inline]
    pub fn received(&self, state: &FlatState, place: u32, name: SpeltAtom, all: &[SpeltAtom]) -> SpeltAtom {
        if name.atom.is_fixed() {
            return name;
        }
        let held = state.names(self.threads[place as usize]);
        let in_message = || held.len() + all.iter().take_while(|other| other.atom != name.atom).count();
        name.renumbered(held.iter().position(|&atom| atom == name.atom).unwrap_or_else(in_message) as u32)
    }

    /// Makes `state` the target of a step by `movers`, a sender before a receiver, that passes the names `passed`.
    ///
    /// The order of new private names can decide that of a state's threads, and so of its steps, which saved
    /// sessions depend on. First come those beside the prefixes, thread by thread; then those after the
    /// receiver's prefix; then those after the sender's.
    #[inline]
    pub fn make_target<const N: usize>(
        &self,
        movers: [MovingPart; N],
        passed: &[SpeltAtom],
        residues: &[Residue],
        state: &mut FlatState,
    ) {
        let movers = movers.map(|mover| (mover.place as usize, &residues[mover.residue as usize]));
        state.threads.clone_from(&self.threads);
        state.names.truncate(self.names);
        state.privates = self.privates + movers.iter().map(|(_, residue)| residue.beside).sum::<u32>();
        for &(place, residue) in movers.iter().rev() {
            let earlier = movers.iter().map(|&(other, residue)| residue.beside * u32::from(other < place));
            let first_beside = self.privates + earlier.sum::<u32>();
            let private = |number| Atom::new(AtomSort::Private, number);
            let firsts = [
                Atom::default(),
                Atom::default(),
                private(self.first_opened[place]),
                private(first_beside),
                private(state.privates),
            ];
            state.privates += residue.after;
            let (old, start) = (self.threads[place].start, state.names.len() as u32);
            for &(provenance, index) in &residue.names {
                let held = state.names.get((old + index) as usize).copied().unwrap_or_default();
                let received = passed.get(index as usize).map_or(held, |name| name.atom);
                let made = firsts[provenance as usize].plus(index);
                let other = select_unpredictable(provenance == Provenance::Received, received, made);
                state.names.push(select_unpredictable(provenance == Provenance::Held, held, other));
            }
            let placed = |&thread: &Thread| Thread { start: start + thread.start, ..thread };
            match &residue.threads[..] {
                // In the old thread's place, it is usually in order already.
                [only] => state.threads[place] = placed(only),
                threads => state.threads.extend(threads.iter().map(placed)),
            }
        }
        let stays = |&(_, residue): &(usize, &Residue)| residue.threads.len() == 1;
        if movers.iter().all(stays) {
            let rises_at = |at: usize| {
                state
                    .threads
                    .get(at)
                    .zip(state.threads.get(at.wrapping_add(1)))
                    .is_none_or(|(a, b)| a.key < b.key)
            };
            state.rises = self.rises
                && movers.iter().all(|&(place, _)| rises_at(place.wrapping_sub(1)) && rises_at(place));
        } else {
            let mut places = 0..;
            let has_gone = |place| movers.iter().any(|mover| mover.0 == place && !stays(mover));
            state.threads.retain(|_| !places.next().is_some_and(has_gone));
            state.rises = false;
        }
    }
}
