//! The formula's half of a position, in canonical form, so that equality of orbits is a look-up.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::value::{Held, Value};
use crate::logic::NodeId;
use crate::model::Orbit;

/// A node, the capped size of the history, and the value of each of the node's live slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame(u32);

/// A position of the solved game. Its size does not depend on the number of registers or variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub frame: Frame,
    pub orbit: Orbit,
}

impl Key {
    #[inline]
    pub fn bits(self) -> u64 {
        u64::from(self.frame.0) << 32 | u64::from(self.orbit.0)
    }
}

#[derive(Default)]
pub struct Frames {
    /// Each frame's number of values, node, history size and values, one frame after another.
    words: Vec<u32>,
    index: HashTable<Frame>,
    /// For each own name, its canonical number plus one, while a frame is being made.
    renumbering: Vec<u32>,
    renumbered: Vec<u32>,
}

const HEADER: usize = 3;

fn hash(words: &[u32]) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    words.iter().for_each(|&word| hasher.write_u32(word));
    hasher.finish()
}

fn stored(words: &[u32], frame: Frame) -> &[u32] {
    let start = frame.0 as usize;
    &words[start..start + HEADER + words[start] as usize]
}

impl Frames {
    /// Numbers the own names among `values` by first occurrence, and finds or adds the frame.
    #[inline]
    pub fn intern(&mut self, node: NodeId, seen: u32, values: impl ExactSizeIterator<Item = Value>) -> Frame {
        let start = self.words.len();
        self.words.extend([values.len() as u32, node, seen]);
        for value in values {
            let canonical = self.canonical(value);
            self.words.push(canonical.0);
        }
        while let Some(id) = self.renumbered.pop() {
            self.renumbering[id as usize] = 0;
        }
        let (words, new) = (&self.words, &self.words[start..]);
        let is_same = |frame: &Frame| words[frame.0 as usize..].iter().zip(new).all(|(old, new)| old == new);
        let code = hash(new);
        if let Some(&frame) = self.index.find(code, is_same) {
            self.words.truncate(start);
            return frame;
        }
        *self.index.insert_unique(code, Frame(start as u32), |&frame| hash(stored(words, frame))).get()
    }

    #[inline]
    fn canonical(&mut self, value: Value) -> Value {
        let Held::Own { id, seen } = value.held() else { return value };
        if self.renumbering.len() <= id as usize {
            self.renumbering.resize(id as usize + 1, 0);
        }
        let number = &mut self.renumbering[id as usize];
        if *number == 0 {
            self.renumbered.push(id);
            *number = self.renumbered.len() as u32;
        }
        Value::own(*number - 1, seen)
    }

    #[inline]
    pub fn node(&self, frame: Frame) -> NodeId {
        self.words[frame.0 as usize + 1]
    }

    #[inline]
    pub fn seen(&self, frame: Frame) -> u32 {
        self.words[frame.0 as usize + 2]
    }

    #[inline]
    pub fn values(&self, frame: Frame) -> impl Iterator<Item = Value> {
        stored(&self.words, frame)[HEADER..].iter().map(|&word| Value(word))
    }

    pub fn size(&self) -> usize {
        self.words.len()
    }
}
