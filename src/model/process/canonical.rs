//! One way to write each state: its threads in an order that does not depend on how its names are
//! numbered, and its names numbered as they then come.
//!
//! Exact canonical forms are as hard as graph isomorphism. This one may write a very symmetric state, such
//! as a ring, in several ways. That costs orbits but never a verdict, since it only reorders and renames.

use std::cmp::Ordering;

use super::meter::Meter;
use super::program::Program;
use super::soup::{Soup, Thread, Value};
use crate::diagnostic::Diagnostic;

const UNNUMBERED: u32 = u32::MAX;

/// Identical threads.
#[derive(Clone, Copy)]
struct Entry {
    thread: Thread,
    copies: usize,
    /// The position of the first entry that nothing has yet told apart from this one.
    class: usize,
    signature: u64,
}

#[derive(Default)]
pub struct Canonical {
    /// The number of registers and of private names; each thread's subterm and names; the spellings.
    pub code: Vec<u32>,
    /// The soup's register for each register of the orbit.
    pub registers: Vec<u32>,
    entries: Vec<Entry>,
    /// For each name, by [`Soup::index`], a digest of where it occurs.
    uses: Vec<u64>,
    numbers: Vec<u32>,
    spellings: Vec<u32>,
}

impl Canonical {
    pub fn write(
        &mut self,
        program: &Program,
        soup: &mut Soup,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        let size = soup.threads.iter().map(|thread| 1 + thread.range().len()).sum::<usize>();
        meter.spend(2 * size)?;
        self.sort(program, soup);
        let mut classes = self.classes().count();
        while classes < self.entries.len() {
            meter.spend(size)?;
            self.refine(soup);
            if self.classes().count() == classes {
                self.split_smallest_class();
            }
            classes = self.classes().count();
        }
        self.encode(soup);
        Ok(())
    }

    /// Orders by definition and then by names, so that a thread tends to keep its place from step to step.
    fn sort(&mut self, program: &Program, soup: &mut Soup) {
        let mut threads = std::mem::take(&mut soup.threads);
        let look = |value: &Value| match *value {
            Value::Constant(_) => *value,
            Value::Private(private) => Value::Private(soup.spellings[private as usize]),
            Value::Register(_) => Value::Register(0),
        };
        let by_look = |a: Thread, b: Thread| {
            (program.subterm(a.subterm).owner.cmp(&program.subterm(b.subterm).owner))
                .then_with(|| soup.names(a).iter().map(look).cmp(soup.names(b).iter().map(look)))
                .then(a.subterm.cmp(&b.subterm))
        };
        threads.sort_unstable_by(|&a, &b| by_look(a, b).then_with(|| soup.names(a).cmp(soup.names(b))));
        self.entries.clear();
        for &thread in &threads {
            let position = self.entries.len();
            let alike =
                self.entries.last_mut().filter(|last| by_look(last.thread, thread) == Ordering::Equal);
            match alike {
                Some(last) if soup.names(last.thread) == soup.names(thread) => last.copies += 1,
                _ => {
                    let class = alike.map_or(position, |last| last.class);
                    self.entries.push(Entry { thread, copies: 1, class, signature: 0 });
                }
            }
        }
        soup.threads = threads;
    }

    fn classes(&self) -> impl Iterator<Item = &[Entry]> {
        self.entries.chunk_by(|a, b| a.class == b.class)
    }

    /// Tells threads apart by who else has their names.
    fn refine(&mut self, soup: &Soup) {
        soup.reset(&mut self.uses, 0);
        let variables = |entry: &Entry| soup.names(entry.thread).iter().filter_map(|&name| soup.index(name));
        for entry in &self.entries {
            let thread = mix(entry.class as u64, entry.copies as u64);
            for (slot, name) in (0..).zip(variables(entry)) {
                self.uses[name] = self.uses[name].wrapping_add(mix(thread, slot));
            }
        }
        for entry in &mut self.entries {
            entry.signature = variables(entry).map(|name| self.uses[name]).fold(entry.copies as u64, mix);
        }
        let key = |entry: &Entry| (entry.class, entry.signature);
        self.entries.sort_by_key(key);
        let mut position = 0;
        for class in self.entries.chunk_by_mut(|a, b| key(a) == key(b)) {
            class.iter_mut().for_each(|entry| entry.class = position);
            position += class.len();
        }
    }

    /// Threads that nothing tells apart are most likely interchangeable, so any order of them will do.
    fn split_smallest_class(&mut self) {
        let tied = self.classes().filter(|class| class.len() > 1).min_by_key(|class| class.len());
        for position in tied.map_or(0..0, |class| class[0].class..class[0].class + class.len()) {
            self.entries[position].class = position;
        }
    }

    fn encode(&mut self, soup: &Soup) {
        let Self { code, registers, numbers, spellings, .. } = self;
        code.splice(.., [0, 0]);
        registers.clear();
        spellings.clear();
        soup.reset(numbers, UNNUMBERED);
        let mut renumber = |name: Value| {
            let Some(index) = soup.index(name) else { return pack(name) };
            if numbers[index] == UNNUMBERED {
                numbers[index] = pack(match name {
                    Value::Private(private) => {
                        Value::Private(append(spellings, soup.spellings[private as usize]))
                    }
                    _ => Value::Register(append(registers, index as u32)),
                });
            }
            numbers[index]
        };
        for entry in &self.entries {
            for _ in 0..entry.copies {
                code.push(entry.thread.subterm);
                code.extend(soup.names(entry.thread).iter().map(|&name| renumber(name)));
            }
        }
        (code[0], code[1]) = (registers.len() as u32, spellings.len() as u32);
        code.extend_from_slice(spellings);
    }
}

pub fn decode(program: &Program, code: &[u32]) -> Soup {
    let (mut threads, spellings) = code[2..].split_at(code.len() - 2 - code[1] as usize);
    let mut soup = Soup { registers: code[0], spellings: spellings.to_vec(), ..Soup::default() };
    while let Some((&subterm, rest)) = threads.split_first() {
        let names;
        (names, threads) = rest.split_at(program.subterm(subterm).arity as usize);
        let thread = soup.thread(subterm, names.iter().map(|&name| unpack(name)));
        soup.threads.push(thread);
    }
    soup
}

fn append(list: &mut Vec<u32>, item: u32) -> u32 {
    list.push(item);
    list.len() as u32 - 1
}

fn pack(name: Value) -> u32 {
    match name {
        Value::Constant(index) => index << 2,
        Value::Private(index) => index << 2 | 1,
        Value::Register(index) => index << 2 | 2,
    }
}

fn unpack(name: u32) -> Value {
    [Value::Constant, Value::Private, Value::Register][name as usize & 3](name >> 2)
}

/// A hash that is the same on every run and machine, since the order of steps depends on it.
fn mix(digest: u64, item: u64) -> u64 {
    let mixed = (digest.rotate_left(29) ^ item).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93)
}
