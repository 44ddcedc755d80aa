//! What the formats of fresh-register automata share. Unlike a script, they list all their states.

use std::rc::Rc;

use super::scan::cited;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_ITEMS;
use crate::model::Fra;
use crate::ordered::OrderedSet;
use crate::syntax::{FraItem, Register, Transition, Word};

/// The states that a file lists.
#[derive(Default)]
pub struct Listed(OrderedSet<Rc<str>>);

impl Listed {
    /// Gives the state's index.
    pub fn add(&mut self, state: &Word) -> usize {
        self.0.insert_full(Rc::clone(&state.text)).0
    }

    /// The index of a state, and its name with the text shared. Any other state is most likely a misspelling.
    pub fn find(&self, state: Word) -> Result<(usize, Word)> {
        match self.0.get_full(&state.text) {
            Some((index, text)) => Ok((index, Word { text: Rc::clone(text), span: state.span })),
            None => Err(Diagnostic::new(format!(
                "{} is not among the states that this file lists",
                cited(&state.text)
            ))
            .at(state.span)
            .suggest(&state.text, &self.0, "states")),
        }
    }
}

#[derive(Default)]
pub struct FraBuilder {
    items: Vec<FraItem>,
    states: Listed,
    /// The states, transitions and available registers so far.
    size: usize,
}

impl FraBuilder {
    pub fn list(&mut self, state: &Word) -> Result<()> {
        self.states.add(state);
        self.grow(state.span)
    }

    pub fn state(&mut self, state: Word, registers: impl Iterator<Item = Result<Register>>) -> Result<()> {
        let (_, state) = self.states.find(state)?;
        let registers =
            registers.map(|register| self.grow(state.span).and(register)).collect::<Result<_, _>>()?;
        self.grow(state.span)?;
        self.items.push(FraItem::State(state, registers));
        Ok(())
    }

    pub fn transition(&mut self, transition: Transition) -> Result<()> {
        self.grow(transition.span)?;
        let (source, target) =
            (self.states.find(transition.source)?.1, self.states.find(transition.target)?.1);
        self.items.push(FraItem::Transition(Transition { source, target, ..transition }));
        Ok(())
    }

    fn grow(&mut self, span: Span) -> Result<()> {
        self.size += 1;
        if self.size > MAX_ITEMS {
            let parts = "states, registers and transitions";
            return Err(Diagnostic::too_many("this model", MAX_ITEMS, parts).at(span));
        }
        Ok(())
    }

    /// `registers` says where this format lists the available registers.
    pub fn finish(mut self, initial: Word, registers: &str) -> Result<Fra> {
        let span = initial.span;
        self.items.push(FraItem::Initial(self.states.find(initial)?.1));
        self.declare_the_rest(span);
        // The help that comes with these errors is about scripts.
        Fra::new(&self.items, span).map_err(|error| {
            error.help(format!(
                "each state lists its registers once, {registers}; a transition reads only those of its source, and \
                 its target has only those and the one that gets a fresh name"
            ))
        })
    }

    fn declare_the_rest(&mut self, span: Span) {
        let mut is_declared = vec![false; self.states.0.len()];
        for item in &self.items {
            if let FraItem::State(state, _) = item
                && let Some(index) = self.states.0.get_index_of(&state.text)
            {
                is_declared[index] = true;
            }
        }
        let rest = self.states.0.drain(..).zip(is_declared).filter(|(_, is_declared)| !is_declared);
        self.items.extend(rest.map(|(text, _)| FraItem::State(Word { text, span }, Vec::new())));
    }
}
