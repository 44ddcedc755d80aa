//! Makes the target of a step from its source, by putting residues in the places of the threads that moved.

use std::hint::select_unpredictable;

use super::components::Part;
use super::names::{Atom, Sort, Value};
use super::residues::{Provenance, Residue};
use super::soup::Soup;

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

/// The name that the thread `part` means by `atom` in one of its offers, among the `names` of its soup.
#[inline]
pub fn resolve(atom: Atom, part: Part, first_opened: u32, names: &[Atom]) -> Atom {
    let index = select_unpredictable(atom.is_fixed(), 0, atom.number());
    let held = names.get((part.start + index) as usize).copied().unwrap_or_default();
    let opened = Atom::new(Sort::Private, (first_opened + index).wrapping_sub(part.count + 1));
    select_unpredictable(atom.is_fixed(), atom, select_unpredictable(index < part.count, held, opened))
}

impl Departure {
    /// [`resolve`] for the thread at `place`.
    #[inline]
    pub fn atom(&self, soup: &Soup, place: u32, atom: Atom) -> Atom {
        resolve(atom, self.parts[place as usize], self.first_opened[place as usize], &soup.names)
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
            let placed = |&part: &Part| Part { start: start + part.start, ..part };
            match &residue.parts[..] {
                // In the old thread's place, it is usually in order already.
                [only] => soup.parts[place] = placed(only),
                parts => soup.parts.extend(parts.iter().map(placed)),
            }
        }
        let stays = |&(_, residue): &(usize, &Residue)| residue.parts.len() == 1;
        if movers.iter().all(stays) {
            let rises_at = |at: usize| {
                soup.parts.get(at).zip(soup.parts.get(at.wrapping_add(1))).is_none_or(|(a, b)| a.key < b.key)
            };
            soup.rises = self.rises
                && movers.iter().all(|&(place, _)| rises_at(place.wrapping_sub(1)) && rises_at(place));
        } else {
            let mut places = 0..;
            let has_gone = |place| movers.iter().any(|mover| mover.0 == place && !stays(mover));
            soup.parts.retain(|_| !places.next().is_some_and(has_gone));
            soup.rises = false;
        }
    }
}
