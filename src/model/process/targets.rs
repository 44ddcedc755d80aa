//! Makes the target of a step from its source, by putting residues in the places of the threads that moved.

use std::hint::select_unpredictable;

use super::names::{Atom, Sort, Value};
use super::residues::{Provenance, Residue};
use super::soup::{Part, Soup};

/// What one thread does in a step.
#[derive(Clone, Copy)]
pub struct Mover {
    /// Its place among the parts of the source.
    pub place: u32,
    /// Its place in the list of residues.
    pub residue: u32,
}

/// The state whose steps are being listed. Its names are the first of the soup's.
#[derive(Default)]
pub struct Departure {
    pub parts: Vec<Part>,
    pub rises: bool,
    /// For each part, the number of the first private name that is made on the way to its prefixes.
    pub first_opened: Vec<u32>,
    pub names: usize,
    /// How many private names it has, with those.
    pub privates: u32,
}

impl Departure {
    /// The name that the thread at `place` means by `atom` in one of its offers.
    #[inline]
    pub fn atom(&self, soup: &Soup, place: u32, atom: Atom) -> Atom {
        let part = &self.parts[place as usize];
        let index = select_unpredictable(atom.is_fixed(), 0, atom.number());
        if index > part.count {
            return Atom::new(Sort::Private, self.first_opened[place as usize] + index - part.count - 1);
        }
        let held = soup.names.get((part.start + index) as usize).copied().unwrap_or_default();
        select_unpredictable(atom.is_fixed(), atom, held)
    }

    /// The value by which the thread at `place` knows a name that it receives.
    #[inline]
    pub fn received(&self, soup: &Soup, place: u32, name: Value) -> Value {
        if name.atom.is_fixed() {
            return name;
        }
        let held = soup.names(self.parts[place as usize]);
        name.renumbered(held.iter().position(|&atom| atom == name.atom).unwrap_or(held.len()) as u32)
    }

    /// Makes `soup` the target of a step by `movers`, a sender before a receiver, that passes the name `passed`.
    ///
    /// The order of new private names can decide that of a state's threads, and so of its steps, which saved
    /// sessions depend on. First come those beside the prefixes, thread by thread; then those after the
    /// receiver's prefix; then those after the sender's.
    #[inline]
    pub fn make_target<const N: usize>(
        &self,
        movers: [Mover; N],
        passed: Atom,
        residues: &[Residue],
        soup: &mut Soup,
    ) {
        let movers = movers.map(|mover| (mover.place as usize, &residues[mover.residue as usize]));
        soup.parts.clone_from(&self.parts);
        soup.names.truncate(self.names);
        soup.privates = self.privates + movers.iter().map(|(_, residue)| residue.beside).sum::<u32>();
        for &(place, residue) in movers.iter().rev() {
            let earlier = movers.iter().map(|&(other, residue)| residue.beside * u32::from(other < place));
            let first_beside = self.privates + earlier.sum::<u32>();
            let private = |number| Atom::new(Sort::Private, number);
            let firsts = [
                passed,
                passed,
                private(self.first_opened[place]),
                private(first_beside),
                private(soup.privates),
            ];
            soup.privates += residue.after;
            let (old, start) = (self.parts[place].start, soup.names.len() as u32);
            for &(provenance, index) in &residue.names {
                let held = soup.names.get((old + index) as usize).copied().unwrap_or_default();
                let other = firsts[provenance as usize].plus(index);
                soup.names.push(select_unpredictable(provenance == Provenance::Held, held, other));
            }
            let mut parts = residue.parts.iter().map(|&part| Part { start: start + part.start, ..part });
            // In the old thread's place, it is usually in order already.
            parts.next().into_iter().for_each(|first| soup.parts[place] = first);
            parts.for_each(|part| soup.parts.push(part));
        }
        let is_in_order = |&(place, residue): &(usize, &Residue)| {
            let around = &soup.parts[place.saturating_sub(1)..soup.parts.len().min(place + 2)];
            residue.parts.len() == 1 && around.is_sorted_by(|a, b| a.key < b.key)
        };
        soup.rises = self.rises && movers.iter().all(is_in_order);
        if movers.iter().any(|(_, residue)| residue.parts.is_empty()) {
            let mut places = 0..;
            let has_ended =
                |at| movers.iter().any(|&(place, residue)| place == at && residue.parts.is_empty());
            soup.parts.retain(|_| !places.next().is_some_and(has_ended));
        }
    }
}
