//! One way to write each state: its threads in an order that does not depend on how its names are
//! numbered, and its names numbered as they then come.
//!
//! A state's *code* is its numbers of registers, private names and parts; each part's component; and then their
//! names. All these words have the same width, of as few bytes as will do, and a last byte gives that width.

use std::hint::select_unpredictable;

use super::components::Components;
use super::meter::Meter;
use super::names::{Atom, PerAtom, Sort};
use super::program::Program;
use super::soup::{Part, Soup};
use super::ties::Ties;
use crate::diagnostic::Diagnostic;

const UNNUMBERED: u32 = u32::MAX;
const HEADER: usize = 3;
/// Most parts have no more names than this. Copying as many each time saves a branch that is hard to predict.
const FEW_NAMES: usize = 4;

#[derive(Default)]
pub struct Canonical {
    pub code: Vec<u8>,
    /// The soup's register for each register of the code.
    pub registers: Vec<u32>,
    ties: Ties,
    /// These two only grow, so they may be longer than what they hold.
    words: Vec<u32>,
    distinct: Vec<Atom>,
    numbers: PerAtom<u32>,
}

impl Canonical {
    /// Puts the parts of `soup` in order.
    #[inline]
    pub fn sort(
        &mut self,
        program: &Program,
        components: &Components,
        soup: &mut Soup,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        let rises = |parts: &[Part]| parts.is_sorted_by(|a, b| a.key < b.key);
        if !rises(&soup.parts) {
            soup.parts.sort_by_key(|part| part.key);
            if !rises(&soup.parts) {
                self.ties.resolve(program, components, soup, meter)?;
            }
        }
        Ok(())
    }

    /// Writes the code of the sorted `soup`, as a state with at least `least_registers`.
    pub fn write(&mut self, soup: &Soup, least_registers: u32) {
        let Self { code, registers, words, distinct, numbers, .. } = self;
        if words.len() < HEADER + soup.size() + FEW_NAMES {
            words.resize(HEADER + soup.size() + FEW_NAMES, 0);
            distinct.resize(words.len(), Atom::default());
        }
        numbers.fit(soup.numbers(), UNNUMBERED);
        let (components, names) = words[HEADER..].split_at_mut(soup.parts.len());
        let mut length = 0;
        for (&part, component) in soup.parts.iter().zip(components) {
            *component = part.component;
            let count = (part.end - part.start) as usize;
            match soup.names[part.start as usize..].first_chunk::<FEW_NAMES>() {
                Some(few) if count <= FEW_NAMES => {
                    names[length..][..FEW_NAMES].copy_from_slice(&few.map(|name| name.0))
                }
                _ => names[length..].iter_mut().zip(soup.names(part)).for_each(|(word, name)| *word = name.0),
            }
            length += count;
        }
        let (mut privates, mut held) = (0, 0);
        for word in &mut names[..length] {
            let name = Atom(*word);
            let (is_new, is_held) = (numbers[name] == UNNUMBERED, name.sort() == Sort::Register);
            let next = Atom::new(name.sort(), select_unpredictable(is_held, held, privates));
            *word = select_unpredictable(is_new, next.0, numbers[name]);
            (numbers[name], distinct[(privates + held) as usize]) = (*word, name);
            held += u32::from(is_new & is_held);
            privates += u32::from(is_new & !is_held);
        }
        let distinct = &distinct[..(privates + held) as usize];
        distinct.iter().for_each(|&name| numbers[name] = UNNUMBERED);
        registers.clear();
        if held > 0 {
            registers.extend(distinct.iter().filter(|name| name.is_public()).map(|name| name.number()));
        }
        words[..HEADER].copy_from_slice(&[held.max(least_registers), privates, soup.parts.len() as u32]);
        narrow(&words[..HEADER + soup.parts.len() + length], code);
    }
}

#[inline]
fn narrow(words: &[u32], code: &mut Vec<u8>) {
    let width = match words.iter().fold(0, |all, word| all | word) {
        0..0x100 => 1,
        0x100..0x1_0000 => 2,
        _ => 4,
    };
    code.clear();
    match width {
        1 => code.extend(words.iter().map(|&word| word as u8)),
        2 => code.extend(words.iter().flat_map(|&word| (word as u16).to_le_bytes())),
        _ => code.extend(words.iter().flat_map(|word| word.to_le_bytes())),
    }
    code.push(width);
}

/// Word number `index` of `code`.
#[inline]
fn word(code: &[u8], index: usize) -> u32 {
    let byte = |at: usize| code[at];
    match code[code.len() - 1] {
        1 => byte(index).into(),
        2 => u16::from_le_bytes([0, 1].map(|at| byte(2 * index + at))).into(),
        _ => u32::from_le_bytes([0, 1, 2, 3].map(|at| byte(4 * index + at))),
    }
}

pub fn register_count(code: &[u8]) -> u32 {
    word(code, 0)
}

pub fn read(code: &[u8], components: &Components, soup: &mut Soup) {
    (soup.registers, soup.privates) = (word(code, 0), word(code, 1));
    let (first_name, mut end) = (HEADER + word(code, 2) as usize, 0);
    soup.parts.clear();
    soup.parts.extend((HEADER..first_name).map(|index| {
        let (component, start) = (word(code, index), end);
        end += components[component].names;
        Part { key: components[component].key, component, start, end }
    }));
    soup.names.clear();
    soup.names.extend((first_name..first_name + end as usize).map(|index| Atom(word(code, index))));
}
