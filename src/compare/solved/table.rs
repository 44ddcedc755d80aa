//! Numbers the pairs up to renaming.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::compare::played::{Atom, Models, Pair, Point};
use crate::model::Orbit;

/// Stands for any history that has reached the cap.
const MANY: u32 = u32::MAX;
const UNNAMED: Atom = Atom::MAX;
/// A key starts with the two orbits, the size of the history and the number of registers on the left.
const HEADER: usize = 4;

/// A pair up to renaming: two orbits, which of their registers hold the same name, and the size of the history.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PairId(pub u32);

pub struct PairTable {
    constants: Atom,
    widest_label: u32,
    /// A history of this size counts as endless. That can only help Attacker, who gains old names to choose from.
    pub cap: u32,
    words: Vec<u32>,
    starts: Vec<usize>,
    index: HashTable<PairId>,
    hasher: RandomState,
    key: Vec<u32>,
    /// While a key is made, the new number of each atom.
    renamed: Vec<Atom>,
}

impl PairTable {
    pub fn new(models: &Models, cap: u32) -> Self {
        Self {
            constants: models.constant_count(),
            widest_label: models.widest_label,
            cap,
            words: Vec::new(),
            starts: vec![0],
            index: HashTable::new(),
            hasher: RandomState::default(),
            key: Vec::new(),
            renamed: (0..models.constant_count()).collect(),
        }
    }

    pub fn word_count(&self) -> usize {
        self.words.len()
    }

    fn make_key(&mut self, [left, right]: [&Point; 2], history: Atom) -> u64 {
        let size = if history >= self.cap { MANY } else { history };
        self.renamed.resize(self.renamed.len().max(history as usize), UNNAMED);
        self.key.clear();
        self.key.extend([left.orbit.0, right.orbit.0, size, left.registers.len() as u32]);
        let mut next = self.constants;
        for point in [left, right] {
            self.key.extend(point.registers.iter().map(|&atom| {
                let renamed = &mut self.renamed[atom as usize];
                if *renamed == UNNAMED {
                    (*renamed, next) = (next, next + 1);
                }
                *renamed
            }));
        }
        for point in [left, right] {
            for &atom in point.registers.iter().filter(|&&atom| atom >= self.constants) {
                self.renamed[atom as usize] = UNNAMED;
            }
        }
        self.hasher.hash_one(&self.key[..])
    }

    fn stored(&self, position: PairId) -> &[u32] {
        &self.words[self.starts[position.0 as usize]..self.starts[position.0 as usize + 1]]
    }

    pub fn find(&mut self, points: [&Point; 2], history: Atom) -> Option<PairId> {
        let hash = self.make_key(points, history);
        self.index.find(hash, |&position| self.stored(position) == self.key).copied()
    }

    /// Adds the pair that [`Self::find`] has just failed to find.
    pub fn add_missing(&mut self) -> PairId {
        let position = PairId(self.starts.len() as u32 - 1);
        self.words.extend_from_slice(&self.key);
        self.starts.push(self.words.len());
        let (words, starts, hasher) = (&self.words, &self.starts, &self.hasher);
        let hash = |at: &PairId| hasher.hash_one(&words[starts[at.0 as usize]..starts[at.0 as usize + 1]]);
        self.index.insert_unique(hash(&position), position, hash);
        position
    }

    pub fn has_endless_history(&self, position: PairId) -> bool {
        self.stored(position)[2] == MANY
    }

    /// One of the pairs that `position` stands for. An endless history has old names enough for any label.
    pub fn pair(&self, position: PairId) -> Pair {
        let (header, atoms) = self.stored(position).split_at(HEADER);
        let (left, right) = atoms.split_at(header[3] as usize);
        let held = atoms.iter().fold(self.constants, |held, atom| held.max(atom + 1));
        let history = if header[2] == MANY { self.cap.max(held + self.widest_label) } else { header[2] };
        let point = |orbit, registers: &[Atom]| Point { orbit: Orbit(orbit), registers: registers.into() };
        Pair::new([point(header[0], left), point(header[1], right)], history)
    }
}
