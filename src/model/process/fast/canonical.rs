//! One way to write each state: its threads in an order that does not depend on how its names are
//! numbered, and each name by where it then first occurs.
//!
//! A state's *code* is its numbers of registers and threads; each thread's component; and then their names. A name is
//! twice the place of its first occurrence, plus one for a register. All these words have the same width, of as few
//! bytes as will do, and a last byte gives that width.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::components::{Components, Thread};
use super::meter::Meter;
use super::names::{Atom, AtomSort, PerAtom};
use super::state::FlatState;
use super::ties::Ties;
use crate::diagnostic::Result;
use crate::model::process::program::Program;

const HEADER: usize = 2;
/// Most threads have no more names than this. Copying as many each time saves a branch that is hard to predict.
const FEW_NAMES: usize = 4;

/// Where [`Canonical`] has the code of a state, and the state's register for each register of that code.
#[derive(Clone)]
pub struct WrittenCode {
    code: Range<u32>,
    registers: Range<u32>,
}

/// It keeps what it writes until it is cleared.
#[derive(Default)]
pub struct Canonical {
    codes: Vec<u8>,
    registers: Vec<u32>,
    ties: Ties,
    /// The state's names in the order of its threads. It only grows, so it may be longer than they are.
    names: Vec<Atom>,
    /// For each name of the state, twice the place where it first occurs.
    firsts: PerAtom<u32>,
}

impl Canonical {
    #[inline]
    pub fn code(&self, written: &WrittenCode) -> &[u8] {
        &self.codes[written.code.start as usize..written.code.end as usize]
    }

    #[inline]
    pub fn registers(&self, written: &WrittenCode) -> &[u32] {
        &self.registers[written.registers.start as usize..written.registers.end as usize]
    }

    pub fn clear(&mut self) {
        self.codes.clear();
        self.registers.clear();
    }

    /// How many bytes of code it holds.
    pub fn size(&self) -> usize {
        self.codes.len()
    }

    /// Puts the threads of `state` in order.
    #[inline]
    pub fn sort(
        &mut self,
        program: &Program,
        components: &Components,
        state: &mut FlatState,
        meter: &mut Meter<'_>,
    ) -> Result<()> {
        if !state.rises {
            state.threads.sort_by_key(|thread| thread.key);
            if !state.threads.is_sorted_by(|a, b| a.key < b.key) {
                self.ties.resolve(program, components, state, meter)?;
            }
        }
        Ok(())
    }

    /// Writes the code of the sorted `state`, as a state with at least `least_registers`.
    pub fn write(&mut self, state: &mut FlatState, least_registers: u32) -> WrittenCode {
        let (code, registers) = (self.codes.len() as u32, self.registers.len() as u32);
        let (names, all_components) = self.gather(state);
        self.firsts.fit(state.numbers(), 0);
        match all_components | least_registers | (state.threads.len() | (2 * names)) as u32 {
            0..0x100 => self.write_words::<1>(&state.threads, names, least_registers),
            0x100..0x1_0000 => self.write_words::<2>(&state.threads, names, least_registers),
            _ => self.write_words::<4>(&state.threads, names, least_registers),
        }
        WrittenCode { code: code..self.codes.len() as u32, registers: registers..self.registers.len() as u32 }
    }

    /// Fills `self.names`. Returns how many there are, and the bits of all the components.
    #[inline]
    fn gather(&mut self, state: &mut FlatState) -> (usize, u32) {
        let listed = state.names.len();
        state.names.extend([Atom::default(); FEW_NAMES]);
        if self.names.len() < state.names.len() {
            self.names.resize(state.names.len(), Atom::default());
        }
        let (from, to, mut length, mut all_components) = (&state.names[..], &mut self.names[..], 0, 0);
        for thread in &state.threads {
            let (start, end, count) = (thread.start as usize, length as usize, thread.count as usize);
            to[end..end + FEW_NAMES].copy_from_slice(&from[start..start + FEW_NAMES]);
            if count > FEW_NAMES {
                copy_many(&from[start..start + count], &mut to[end..]);
            }
            (length, all_components) = (length + thread.count, all_components | thread.component);
        }
        state.names.truncate(listed);
        (length as usize, all_components)
    }

    #[inline]
    fn write_words<const WIDTH: usize>(&mut self, threads: &[Thread], names: usize, least_registers: u32) {
        let narrow = |word: u32| std::array::from_fn::<u8, WIDTH, _>(|byte| word.to_le_bytes()[byte]);
        let (names, start) = (&self.names[..names], self.codes.len());
        self.codes.resize(start + WIDTH * (HEADER + threads.len() + names.len()) + 1, WIDTH as u8);
        let end = self.codes.len() - 1;
        let (header, words) = self.codes[start..end].as_chunks_mut::<WIDTH>().0.split_at_mut(HEADER);
        let (components, words) = words.split_at_mut(threads.len());
        components.iter_mut().zip(threads).for_each(|(word, thread)| *word = narrow(thread.component));
        let firsts = self.firsts.entries();
        names.iter().enumerate().rev().for_each(|(place, name)| firsts[name.0 as usize] = 2 * place as u32);
        words.iter_mut().zip(names).for_each(|(word, name)| *word = narrow(firsts[name.0 as usize]));
        let before = self.registers.len();
        if names.iter().fold(Atom(0), |all, name| Atom(all.0 | name.0)).is_register() {
            for (place, (word, name)) in (0..).zip(words.iter_mut().zip(names)) {
                *word = narrow(widen(*word) | u32::from(name.is_register()));
                if widen(*word) == 2 * place + 1 {
                    self.registers.push(name.number());
                }
            }
        }
        let registers = least_registers.max((self.registers.len() - before) as u32);
        header.copy_from_slice(&[registers, threads.len() as u32].map(narrow));
    }
}

#[cold]
fn copy_many(names: &[Atom], to: &mut [Atom]) {
    to[..names.len()].copy_from_slice(names);
}

#[inline]
fn widen<const WIDTH: usize>(word: [u8; WIDTH]) -> u32 {
    u32::from_le_bytes(std::array::from_fn(|byte| word.get(byte).copied().unwrap_or(0)))
}

pub fn register_count(code: &[u8]) -> u32 {
    code[..code[code.len() - 1].into()].iter().rev().fold(0, |count, &byte| count << 8 | u32::from(byte))
}

pub fn read(code: &[u8], components: &Components, state: &mut FlatState) {
    match code {
        [words @ .., 1] => read_words::<1>(words.as_chunks().0, components, state),
        [words @ .., 2] => read_words::<2>(words.as_chunks().0, components, state),
        words => read_words::<4>(words.as_chunks().0, components, state),
    }
}

fn read_words<const WIDTH: usize>(words: &[[u8; WIDTH]], components: &Components, state: &mut FlatState) {
    let (threads, names) = words[HEADER..].split_at(widen(words[1]) as usize);
    let mut start = 0;
    state.threads.clear();
    state.threads.extend(threads.iter().map(|&word| {
        let thread = components.thread(widen(word), start);
        start += thread.count;
        thread
    }));
    let (mut privates, mut held) = (0, 0);
    state.names.resize(names.len(), Atom::default());
    let atoms = &mut state.names[..];
    for (place, &word) in names.iter().enumerate() {
        let (first, is_held) = (widen(word) as usize / 2, widen(word) % 2 == 1);
        atoms[place] = select_unpredictable(
            is_held,
            Atom::new(AtomSort::Register, held),
            Atom::new(AtomSort::Private, privates),
        );
        atoms[place] = atoms[first];
        held += u32::from((first == place) & is_held);
        privates += u32::from((first == place) & !is_held);
    }
    (state.registers, state.privates) = (widen(words[0]), privates);
    state.rises = state.threads.is_sorted_by(|a, b| a.key < b.key);
}
