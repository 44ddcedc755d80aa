//! Closed terms, and how structural congruence takes them apart.

use std::ops::Range;

use super::meter::Meter;
use super::names::{Atom, Sort, Value};
use crate::diagnostic::Diagnostic;
use crate::model::process::program::{Kind, Link, Operand, Program};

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

/// Holds the values of threads.
#[derive(Clone, Default)]
pub struct Threads {
    pub values: Vec<Value>,
    /// The number of the next name that a restriction makes, unless that is unique.
    pub next_private: u32,
}

impl Threads {
    pub fn names(&self, thread: Thread) -> &[Value] {
        &self.values[thread.range()]
    }

    pub fn add(&mut self, subterm: u32, names: impl IntoIterator<Item = Value>) -> Thread {
        let start = self.values.len() as u32;
        self.values.extend(names);
        Thread { subterm, start, end: self.values.len() as u32 }
    }

    pub fn value(&self, thread: Thread, operand: Operand) -> Value {
        match operand {
            Operand::Slot(slot) => self.values[(thread.start + slot) as usize],
            Operand::Constant(constant) => Value::public(Sort::Constant, constant),
            Operand::Bound(_) => unreachable!("a binder's own name is only passed on"),
        }
    }

    /// The part of `thread` that `link` leads to, with `bound` for the name that the thread binds.
    pub fn follow(&mut self, thread: Thread, link: &Link, bound: Option<Value>) -> Thread {
        let start = self.values.len() as u32;
        for &argument in &link.arguments {
            self.values.push(match (argument, bound) {
                (Operand::Bound(_), Some(bound)) => bound,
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
                let is_unique = program.is_unique[spelling as usize];
                let (sort, number) =
                    if is_unique { (Sort::Unique, spelling) } else { (Sort::Private, self.next_private) };
                self.next_private += u32::from(!is_unique);
                Some(Value { atom: Atom::new(sort, number), spelling })
            }
            _ => None,
        };
        Some(self.follow(thread, &subterm.links[0], bound))
    }

    /// Takes the `pending` threads apart, last first, into prefixes and choices, and adds those to `sequential`.
    pub fn take_apart(
        &mut self,
        program: &Program,
        pending: &mut Vec<Thread>,
        sequential: &mut Vec<Thread>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        while let Some(thread) = pending.pop() {
            let (subterm, before) = (program.subterm(thread.subterm), self.values.len());
            match subterm.kind {
                Kind::Silent | Kind::Input { .. } | Kind::Output { .. } => sequential.push(thread),
                Kind::Definition if program.stays_folded(thread.subterm) => sequential.push(thread),
                Kind::Definition | Kind::Restrict(_) | Kind::Match { .. } => {
                    pending.extend(self.enter(program, thread))
                }
                Kind::Parallel => {
                    pending.extend(subterm.links.iter().map(|link| self.follow(thread, link, None)))
                }
                Kind::Sum => match self.open_alternatives(program, thread, meter)? {
                    [first, None] => pending.extend(first),
                    _ => sequential.push(thread),
                },
            }
            meter.spend(2 + self.values.len() - before)?;
            meter.hold(2 * self.values.len())?;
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
                meter.hold(2 * self.values.len())?;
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
}
