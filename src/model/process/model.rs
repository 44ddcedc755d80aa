//! A process as a [`Model`].

use std::cell::RefCell;
use std::rc::Rc;

use super::fast::FastProcess;
use super::program::{Kind, Program, Subterm};
use super::rules::{PiName, PiTerm};
use super::{channels, compile, equal_operands, mistakes, recursion};
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::limits::Budget;
use crate::model::{Alphabet, Model, Orbit, SILENT, State, StepSink, Tag, Traits};
use crate::name::Name;
use crate::syntax::ProcessItem;

pub struct Process {
    pub(super) fast: Rc<FastProcess>,
    traits: Traits,
    /// The call behind each state that a query has started from. It has the agents that the state has dropped.
    pub(super) calls: RefCell<foldhash::HashMap<State, PiTerm>>,
}

impl Process {
    /// Checks the items of a model whose name or start is at `place`.
    pub fn new(items: &[ProcessItem], place: &Place) -> Result<Self> {
        let mut program = compile::compile(items, place.span).map_err(|error| error.during(place))?;
        recursion::check_guards(&program).map_err(|error| error.during(place))?;
        equal_operands::merge(&mut program);
        recursion::analyse(&mut program);
        let alphabet = alphabet(&program);
        let has_names = |tag| alphabet.find(tag).is_some_and(|tag| alphabet.arities(tag).last() > Some(&1));
        let restricts = program.has(|subterm| matches!(subterm.kind, Kind::Restrict(_)));
        let traits = Traits {
            register_index: None,
            has_locally_fresh: has_names("in"),
            has_globally_fresh: restricts && has_names("out"),
        };
        let fast = Rc::new(FastProcess::new(program, alphabet, &place.source));
        let process = Self { fast, traits, calls: RefCell::default() };
        process.call(process.program().initial(), &[])?;
        Ok(process)
    }

    /// What is legal in its prefixes, but most likely a mistake.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        mistakes::warnings(self.program(), &self.fast.source)
    }

    pub(super) fn program(&self) -> &Program {
        &self.fast.program
    }

    /// The state that is `definition` applied to `names`.
    pub(super) fn call(&self, definition: u32, names: &[Name]) -> Result<State> {
        let state = self.fast.call(definition, names)?;
        if state != self.initial() || definition == self.program().initial() {
            let call =
                PiTerm { subterm: definition, names: names.iter().cloned().map(PiName::Public).collect() };
            self.calls.borrow_mut().insert(state.clone(), call);
        }
        Ok(state)
    }
}

fn alphabet(program: &Program) -> Alphabet {
    let mut alphabet = Alphabet::default();
    for subterm in &program.subterms {
        if let Kind::Input { variables, .. } = &subterm.kind {
            alphabet.insert("in", 1 + variables.len());
        }
    }
    for subterm in &program.subterms {
        if let Kind::Output { names, .. } = &subterm.kind {
            alphabet.insert("out", 1 + names.len());
        }
    }
    let may_meet = alphabet.tags().count() == 2 && program.has(Subterm::forks);
    if may_meet || program.has(|subterm| subterm.kind == Kind::Silent) {
        alphabet.insert(SILENT, 0);
    }
    alphabet
}

impl Model for Process {
    fn constants(&self) -> &[Name] {
        &self.fast.constants
    }

    fn alphabet(&self) -> &Alphabet {
        &self.fast.alphabet
    }

    fn traits(&self) -> Traits {
        self.traits
    }

    fn initial(&self) -> State {
        State { orbit: Orbit(0), registers: Rc::new([]) }
    }

    fn register_count(&self, orbit: Orbit) -> usize {
        self.fast.register_count(orbit)
    }

    fn channels(&self, tag: Tag, start: &State) -> Option<Vec<Name>> {
        let mut channels = channels::channels(self.program(), self.alphabet().text(tag))?;
        // The text does not show what `at` has passed to a definition.
        if *start != self.initial() {
            channels.extend(start.registers.iter().chain(self.constants()).cloned());
        }
        Some(channels)
    }

    fn steps(&self, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<()> {
        self.fast.steps(orbit, budget, sink)
    }
}
