//! A state as `$m, n. (T1 | … | Tk)`: all restrictions outermost, over threads that are prefixes or choices.

use std::ops::Range;

use super::meter::Meter;
use super::program::{Kind, Link, Operand, Program, Spelling};
use crate::diagnostic::Diagnostic;

/// A name in a state. Different values are different names, now and for ever, so every match is decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Constant(u32),
    Private(u32),
    Register(u32),
}

/// A subterm with a value for each of its names.
#[derive(Clone, Copy)]
pub struct Thread {
    pub subterm: u32,
    start: u32,
    end: u32,
}

impl Thread {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Default)]
pub struct Soup {
    pub threads: Vec<Thread>,
    /// The names of the threads, and of any others that are being worked on.
    pub values: Vec<Value>,
    /// One for each private name.
    pub spellings: Vec<Spelling>,
    pub registers: u32,
}

impl Soup {
    pub fn names(&self, thread: Thread) -> &[Value] {
        &self.values[thread.range()]
    }

    /// Where a name that can be renamed is, among the registers and then the private names.
    pub fn index(&self, name: Value) -> Option<usize> {
        match name {
            Value::Constant(_) => None,
            Value::Register(register) => Some(register as usize),
            Value::Private(private) => Some((self.registers + private) as usize),
        }
    }

    /// Blanks a table's entries for the names of the threads. There may be far more names that none has.
    pub fn reset<T: Copy>(&self, table: &mut Vec<T>, blank: T) {
        table.resize(self.registers as usize + self.spellings.len(), blank);
        let names = self.threads.iter().flat_map(|&thread| self.names(thread));
        names.filter_map(|&name| self.index(name)).for_each(|index| table[index] = blank);
    }

    /// A thread that is not yet among [`Self::threads`].
    pub fn thread(&mut self, subterm: u32, names: impl IntoIterator<Item = Value>) -> Thread {
        let start = self.values.len() as u32;
        self.values.extend(names);
        Thread { subterm, start, end: self.values.len() as u32 }
    }

    pub fn value(&self, thread: Thread, operand: Operand) -> Value {
        match operand {
            Operand::Slot(slot) => self.values[(thread.start + slot) as usize],
            Operand::Constant(constant) => Value::Constant(constant),
            Operand::Bound => unreachable!("a binder's own name is only passed on"),
        }
    }

    /// The part of `thread` that `link` leads to, with `bound` for the name that the thread binds.
    pub fn follow(&mut self, thread: Thread, link: &Link, bound: Option<Value>) -> Thread {
        let start = self.values.len() as u32;
        for &argument in &link.arguments {
            self.values.push(match (argument, bound) {
                (Operand::Bound, Some(bound)) => bound,
                _ => self.value(thread, argument),
            });
        }
        Thread { subterm: link.subterm, start, end: self.values.len() as u32 }
    }

    /// What is inside a call, a restriction or a match; `None` if the match fails.
    pub fn enter(&mut self, program: &Program, thread: Thread) -> Option<Thread> {
        let subterm = program.subterm(thread.subterm);
        let bound = match subterm.kind {
            Kind::Match { left, equal, right }
                if (self.value(thread, left) == self.value(thread, right)) != equal =>
            {
                return None;
            }
            Kind::Restrict(spelling) => {
                self.spellings.push(spelling);
                Some(Value::Private(self.spellings.len() as u32 - 1))
            }
            _ => None,
        };
        Some(self.follow(thread, &subterm.links[0], bound))
    }

    /// Empties `pending` into the threads, taking each apart as far as structural congruence allows.
    pub fn absorb(
        &mut self,
        program: &Program,
        pending: &mut Vec<Thread>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        while let Some(thread) = pending.pop() {
            let (subterm, before) = (program.subterm(thread.subterm), self.values.len());
            match subterm.kind {
                Kind::Silent | Kind::Input { .. } | Kind::Output { .. } => self.threads.push(thread),
                Kind::Definition if program.stays_folded(thread.subterm) => self.threads.push(thread),
                Kind::Definition | Kind::Restrict(_) | Kind::Match { .. } => {
                    pending.extend(self.enter(program, thread))
                }
                Kind::Parallel => {
                    pending.extend(subterm.links.iter().map(|link| self.follow(thread, link, None)))
                }
                Kind::Sum => match self.open_alternatives(program, thread, meter)? {
                    [first, None] => pending.extend(first),
                    _ => self.threads.push(thread),
                },
            }
            meter.spend(2 + self.values.len() - before)?;
        }
        Ok(())
    }

    /// The first two alternatives of a choice that are neither `0` nor behind a match that fails.
    fn open_alternatives(
        &mut self,
        program: &Program,
        choice: Thread,
        meter: &mut Meter<'_>,
    ) -> Result<[Option<Thread>; 2], Diagnostic> {
        let mut first = None;
        for link in &program.subterm(choice.subterm).links {
            let mut alternative = Some(self.follow(choice, link, None));
            while let Some(thread) = alternative {
                meter.spend(1 + thread.range().len())?;
                let subterm = program.subterm(thread.subterm);
                alternative = match subterm.kind {
                    Kind::Match { .. } => self.enter(program, thread),
                    Kind::Parallel if subterm.links.is_empty() => None,
                    _ if first.is_some() => return Ok([first, alternative]),
                    _ => first.replace(thread),
                };
            }
        }
        Ok([first, None])
    }

    /// Makes a private name public, as `register`.
    pub fn reveal(&mut self, private: Value, register: Value) {
        for index in 0..self.threads.len() {
            let thread = self.threads[index];
            let start = self.values.len() as u32;
            for slot in thread.range() {
                self.values.push(if self.values[slot] == private { register } else { self.values[slot] });
            }
            self.threads[index] = Thread { subterm: thread.subterm, start, end: self.values.len() as u32 };
        }
    }
}
