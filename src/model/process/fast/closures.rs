//! Closed terms whose names lie in one buffer, and how structural congruence takes them apart.

use std::ops::Range;

use super::meter::Meter;
use super::names::{Atom, AtomSort, SpeltAtom};
use crate::diagnostic::Result;
use crate::model::process::program::{Kind, Link, Operand, Program};

/// A subterm with a value for each of its names.
#[derive(Clone, Copy)]
pub struct Closure {
    pub subterm: u32,
    start: u32,
    end: u32,
}

impl Closure {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Holds the values of closures.
#[derive(Clone, Default)]
pub struct Closures {
    pub values: Vec<SpeltAtom>,
    /// The number of the next name that a restriction makes, unless that is unique.
    pub next_private: u32,
}

impl Closures {
    pub fn names(&self, closure: Closure) -> &[SpeltAtom] {
        &self.values[closure.range()]
    }

    pub fn add(&mut self, subterm: u32, names: impl IntoIterator<Item = SpeltAtom>) -> Closure {
        let start = self.values.len() as u32;
        self.values.extend(names);
        Closure { subterm, start, end: self.values.len() as u32 }
    }

    pub fn value(&self, closure: Closure, operand: Operand) -> SpeltAtom {
        match operand {
            Operand::Slot(slot) => self.values[(closure.start + slot) as usize],
            Operand::Constant(constant) => SpeltAtom::public(AtomSort::Constant, constant),
            Operand::Bound(_) => unreachable!("a binder's own name is only passed on"),
        }
    }

    /// The part of `closure` that `link` leads to, with `bound` for the names that it binds.
    pub fn follow(&mut self, closure: Closure, link: &Link, bound: &[SpeltAtom]) -> Closure {
        let start = self.values.len() as u32;
        for &argument in &link.arguments {
            self.values.push(match argument {
                Operand::Bound(index) => bound[index as usize],
                _ => self.value(closure, argument),
            });
        }
        Closure { subterm: link.subterm, start, end: self.values.len() as u32 }
    }

    /// What is inside a call, a restriction or a match; `None` if the match fails.
    pub fn enter(&mut self, program: &Program, closure: Closure) -> Option<Closure> {
        let subterm = program.subterm(closure.subterm);
        let bound = match subterm.kind {
            Kind::Match { left, equal, right }
                if (self.value(closure, left) == self.value(closure, right)) != equal =>
            {
                return None;
            }
            Kind::Restrict(spelling) => {
                let is_unique = program.is_unique[spelling as usize];
                let (sort, number) = if is_unique {
                    (AtomSort::Unique, spelling)
                } else {
                    (AtomSort::Private, self.next_private)
                };
                self.next_private += u32::from(!is_unique);
                Some(SpeltAtom { atom: Atom::new(sort, number), spelling })
            }
            _ => None,
        };
        Some(self.follow(closure, &subterm.links[0], bound.as_slice()))
    }

    /// Takes the `pending` closures apart, last first, into prefixes and choices, and adds those to `sequential`.
    pub fn take_apart(
        &mut self,
        program: &Program,
        pending: &mut Vec<Closure>,
        sequential: &mut Vec<Closure>,
        meter: &mut Meter<'_>,
    ) -> Result<()> {
        while let Some(closure) = pending.pop() {
            let (subterm, before) = (program.subterm(closure.subterm), self.values.len());
            match subterm.kind {
                Kind::Silent | Kind::Input { .. } | Kind::Output { .. } => sequential.push(closure),
                Kind::Definition if program.stays_folded(closure.subterm) => sequential.push(closure),
                Kind::Definition | Kind::Restrict(_) | Kind::Match { .. } => {
                    pending.extend(self.enter(program, closure))
                }
                Kind::Parallel => {
                    pending.extend(subterm.links.iter().map(|link| self.follow(closure, link, &[])))
                }
                Kind::Sum => match self.open_alternatives(program, closure, meter)? {
                    [first, None] => pending.extend(first),
                    _ => sequential.push(closure),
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
        choice: Closure,
        meter: &mut Meter<'_>,
    ) -> Result<[Option<Closure>; 2]> {
        let mut first = None;
        for link in &program.subterm(choice.subterm).links {
            let mut alternative = Some(self.follow(choice, link, &[]));
            while let Some(closure) = alternative {
                meter.spend(1 + closure.range().len())?;
                meter.hold(2 * self.values.len())?;
                let subterm = program.subterm(closure.subterm);
                alternative = match subterm.kind {
                    Kind::Match { .. } => self.enter(program, closure),
                    Kind::Parallel if subterm.links.is_empty() => None,
                    _ if first.is_some() => return Ok([first, alternative]),
                    _ => first.replace(closure),
                };
            }
        }
        Ok([first, None])
    }
}
