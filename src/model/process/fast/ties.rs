//! Orders the threads of a state that look alike, by who else has their names.
//!
//! Exact canonical forms are as hard as graph isomorphism. This order may write a very symmetric state, such
//! as a ring, in several ways. That costs orbits but never a verdict, since it only reorders threads.

use super::components::{Components, Thread};
use super::meter::Meter;
use super::names::{Atom, PerAtom};
use super::state::FlatState;
use crate::diagnostic::Result;
use crate::model::process::program::Program;

/// Identical threads, as one entry.
#[derive(Clone, Copy)]
struct Copies {
    thread: Thread,
    copies: u32,
    /// The position of the first entry that nothing has yet told apart from this one.
    class: u32,
    /// Where its names are in [`Ties::variables`].
    variables: [u32; 2],
    signature: u64,
}

#[derive(Default)]
pub struct Ties {
    entries: Vec<Copies>,
    variables: Vec<Atom>,
    /// For each name, a digest of where it occurs.
    uses: PerAtom<u64>,
}

impl Ties {
    /// Finishes ordering the threads of `state`, which are sorted by their keys.
    pub fn resolve(
        &mut self,
        program: &Program,
        components: &Components,
        state: &mut FlatState,
        meter: &mut Meter<'_>,
    ) -> Result<()> {
        let mut classes = self.group(program, components, state);
        if classes == self.entries.len() {
            return Ok(());
        }
        self.variables.clear();
        for entry in &mut self.entries {
            let start = self.variables.len() as u32;
            self.variables.extend(state.variables(components, entry.thread));
            entry.variables = [start, self.variables.len() as u32];
        }
        self.uses.fit(state.numbers().max(program.spellings.len() as u32), 0);
        while classes < self.entries.len() {
            meter.spend(self.entries.len() + self.variables.len())?;
            let gained = self.refine();
            classes += if gained > 0 { gained } else { self.split_smallest_class() };
        }
        state.threads.clear();
        for entry in &self.entries {
            state.threads.extend(std::iter::repeat_n(entry.thread, entry.copies as usize));
        }
        Ok(())
    }

    /// Sorts the threads by their looks and then their names, and makes the entries. Returns the number of classes.
    fn group(&mut self, program: &Program, components: &Components, state: &mut FlatState) -> usize {
        let mut threads = std::mem::take(&mut state.threads);
        let by_look = |a: Thread, b: Thread| components.compare_looks(program, a.component, b.component);
        let by_names = |a: Thread, b: Thread| match a.component == b.component {
            true => state.names(a).cmp(state.names(b)),
            false => state.variables(components, a).cmp(state.variables(components, b)),
        };
        let mut classes = 0;
        self.entries.clear();
        for tied in threads.chunk_by_mut(|a, b| a.key == b.key) {
            tied.sort_by(|&a, &b| by_look(a, b).then_with(|| by_names(a, b)));
            for &mut thread in tied {
                let position = self.entries.len() as u32;
                let is_alike = |last: &&mut Copies| {
                    last.thread.key == thread.key && by_look(last.thread, thread).is_eq()
                };
                match self.entries.last_mut().filter(is_alike) {
                    Some(last) if by_names(last.thread, thread).is_eq() => last.copies += 1,
                    alike => {
                        classes += usize::from(alike.is_none());
                        let class = alike.map_or(position, |last| last.class);
                        self.entries.push(Copies {
                            thread,
                            copies: 1,
                            class,
                            variables: [0; 2],
                            signature: 0,
                        });
                    }
                }
            }
        }
        state.threads = threads;
        classes
    }

    /// Splits each class by where its threads' names occur. Returns how many classes that adds.
    fn refine(&mut self) -> usize {
        let Self { entries, variables, uses } = self;
        variables.iter().for_each(|&name| uses[name] = 0);
        let names = |entry: &Copies| &variables[entry.variables[0] as usize..entry.variables[1] as usize];
        for entry in entries.iter() {
            let thread = mix(entry.class.into(), entry.copies.into());
            for (slot, &name) in (0..).zip(names(entry)) {
                uses[name] = uses[name].wrapping_add(mix(thread, slot));
            }
        }
        let mut gained = 0;
        for class in entries.chunk_by_mut(|a, b| a.class == b.class).filter(|class| class.len() > 1) {
            for entry in class.iter_mut() {
                entry.signature = names(entry).iter().map(|&name| uses[name]).fold(entry.copies.into(), mix);
            }
            class.sort_by_key(|entry| entry.signature);
            for index in 1..class.len() {
                let differs = class[index].signature != class[index - 1].signature;
                class[index].class =
                    if differs { class[0].class + index as u32 } else { class[index - 1].class };
                gained += usize::from(differs);
            }
        }
        gained
    }

    /// Threads that nothing tells apart are most likely interchangeable, so any order of them will do.
    /// Returns how many classes that adds.
    fn split_smallest_class(&mut self) -> usize {
        let classes = self.entries.chunk_by_mut(|a, b| a.class == b.class);
        let tied =
            classes.filter(|class| class.len() > 1).min_by_key(|class| class.len()).unwrap_or_default();
        tied.iter_mut().zip(0..).for_each(|(entry, index)| entry.class += index);
        tied.len() - 1
    }
}

/// A hash that is the same on every run and machine, since the order of steps depends on it.
fn mix(digest: u64, item: u64) -> u64 {
    let mixed = (digest.rotate_left(29) ^ item).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93)
}
