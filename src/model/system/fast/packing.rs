//! Where each part of a [`Tuple`] lies in the words of a packed state.

use crate::model::step::Origin;
use crate::model::system::product::{Product, Tuple};

/// Some bits of one word.
#[derive(Clone, Copy)]
pub struct BitField {
    word: u32,
    shift: u8,
    pub bits: u8,
}

impl BitField {
    #[inline]
    pub fn get(self, words: &[u64]) -> u32 {
        ((words[self.word as usize] >> self.shift) & ((1 << self.bits) - 1)) as u32
    }

    /// Sets bits that are still 0.
    #[inline]
    pub fn put(self, words: &mut [u64], value: u32) {
        words[self.word as usize] |= u64::from(value) << self.shift;
    }

    pub fn fill(self, words: &mut [u64]) {
        words[self.word as usize] |= ((1 << self.bits) - 1) << self.shift;
    }
}

pub struct Packing {
    pub locations: Vec<BitField>,
    /// 0 is an empty slot. The constants come next, and then the registers.
    pub values: Vec<BitField>,
    pub register_count: BitField,
    /// The words of a state.
    pub width: usize,
    constants: u32,
}

impl Packing {
    pub fn new(product: &Product) -> Self {
        let (mut word, mut shift) = (0, 0);
        let mut field = |largest: usize| {
            let bits = (usize::BITS - largest.leading_zeros()).max(1) as u8;
            if shift + bits > 64 {
                (word, shift) = (word + 1, 0);
            }
            shift += bits;
            BitField { word, shift: shift - bits, bits }
        };
        let (slots, constants) = (product.agents.slot_count(), product.constants.len());
        let register_count = field(slots);
        let locations = product.outgoing.iter().map(|states| field(states.len() - 1)).collect();
        let values = (0..slots).map(|_| field(constants + slots)).collect();
        Self { locations, values, register_count, width: word as usize + 1, constants: constants as u32 }
    }

    /// Adds the packed form of `tuple` to the end of `words`.
    pub fn pack(&self, tuple: &Tuple, words: &mut Vec<u64>) {
        let (start, mut registers) = (words.len(), 0);
        words.resize(start + self.width, 0);
        let words = &mut words[start..];
        self.locations.iter().zip(&tuple.locations).for_each(|(field, &location)| field.put(words, location));
        for (field, value) in self.values.iter().zip(&tuple.values) {
            match *value {
                None => {}
                Some(Origin::Constant(index)) => field.put(words, 1 + index),
                Some(Origin::Register(index) | Origin::New(index)) => {
                    registers = registers.max(index + 1);
                    field.put(words, 1 + self.constants + index);
                }
            }
        }
        self.register_count.put(words, registers);
    }

    pub fn unpack(&self, words: &[u64]) -> Tuple {
        let locations = self.locations.iter().map(|field| field.get(words)).collect();
        Tuple { locations, values: (0..self.values.len()).map(|slot| self.value(words, slot)).collect() }
    }

    pub fn value(&self, words: &[u64], slot: usize) -> Option<Origin> {
        let code = self.values[slot].get(words).checked_sub(1)?;
        Some(code.checked_sub(self.constants).map_or(Origin::Constant(code), Origin::Register))
    }
}
