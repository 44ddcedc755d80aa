//! Makes the target of a step from its source, by putting residues in the places of the threads that moved.

use super::components::Components;
use super::names::{Atom, Sort, Value};
use super::residues::{Provenance, Residue, Residues};
use super::soup::{Part, Soup};

/// What one thread does in a step.
pub struct Mover {
    /// Its place among the parts of the source.
    pub place: u32,
    pub residue: Residue,
}

/// The state whose steps are being listed. Its names are the first of the soup's.
#[derive(Default)]
pub struct Departure {
    pub parts: Vec<Part>,
    /// For each part, the number of the first private name that is made on the way to its prefixes.
    pub first_opened: Vec<u32>,
    pub names: usize,
    /// How many private names it has, with those.
    pub privates: u32,
}

impl Departure {
    /// The name that the thread at `place` means by a value in one of its offers.
    #[inline]
    pub fn atom(&self, soup: &Soup, place: u32, value: Value) -> Atom {
        if value.atom.is_fixed() {
            return value.atom;
        }
        let held = soup.names(self.parts[place as usize]);
        held.get(value.atom.number() as usize).copied().unwrap_or_else(|| {
            let opened = value.atom.number() - held.len() as u32 - 1;
            Atom::new(Sort::Private, self.first_opened[place as usize] + opened)
        })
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
        residues: &Residues,
        components: &Components,
        soup: &mut Soup,
    ) {
        soup.parts.clone_from(&self.parts);
        soup.names.truncate(self.names);
        soup.privates = self.privates + movers.iter().map(|mover| mover.residue.beside).sum::<u32>();
        for Mover { place, residue } in movers.iter().rev() {
            let (old, first_after) = (self.parts[*place as usize], soup.privates);
            let earlier = movers.iter().filter(|other| other.place < *place);
            let first_beside = self.privates + earlier.map(|other| other.residue.beside).sum::<u32>();
            soup.privates += residue.after;
            let mut provenances = residues.names[residue.names as usize..].iter();
            for index in residue.components.clone() {
                let (component, start) = (residues.components[index as usize], soup.names.len() as u32);
                let private = |number| Atom::new(Sort::Private, number);
                for &provenance in provenances.by_ref().take(components[component].names as usize) {
                    soup.names.push(match provenance {
                        Provenance::Held(index) => soup.names[(old.start + index) as usize],
                        Provenance::Received => passed,
                        Provenance::Opened(index) => private(self.first_opened[*place as usize] + index),
                        Provenance::Beside(index) => private(first_beside + index),
                        Provenance::After(index) => private(first_after + index),
                    });
                }
                let part =
                    Part { key: components[component].key, component, start, end: soup.names.len() as u32 };
                // In the old thread's place, it is usually in order already.
                match index == residue.components.start {
                    true => soup.parts[*place as usize] = part,
                    false => soup.parts.push(part),
                }
            }
        }
        if movers.iter().any(|mover| mover.residue.components.is_empty()) {
            let mut places = 0..;
            let has_ended = |place| {
                movers.iter().any(|mover| mover.place == place && mover.residue.components.is_empty())
            };
            soup.parts.retain(|_| !places.next().is_some_and(has_ended));
        }
    }
}
