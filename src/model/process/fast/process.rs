//! What the rest of the program asks of the fast model: states for calls, their steps, and their terms.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use super::canonical;
use super::components::Thread;
use super::expand::StepLister;
use super::meter::Meter;
use super::names::{AtomSort, SpeltAtom};
use super::normalise::Normaliser;
use super::scout::Scout;
use super::steps::{StepList, Tags};
use crate::diagnostic::{Diagnostic, Place, Result, Source};
use crate::limits::Budget;
use crate::model::process::program::Program;
use crate::model::process::recursion;
use crate::model::process::rules::{PiName, PiTerm};
use crate::model::{Alphabet, Orbit, SILENT, State, Step, StepSink};
use crate::name::Name;
use crate::ordered::OrderedSet;

pub struct FastProcess {
    pub program: Arc<Program>,
    pub constants: Vec<Name>,
    pub alphabet: Alphabet,
    pub source: Rc<Source>,
    pub(super) tags: Tags,
    /// Whether any part of it may.
    may_grow: bool,
    pub(super) expander: RefCell<StepLister>,
    scout: RefCell<Scout>,
    /// Reused for each state whose steps are listed.
    buffers: Cell<Option<Box<(StepList, Step)>>>,
}

impl FastProcess {
    pub fn new(program: Program, alphabet: Alphabet, source: &Rc<Source>) -> Self {
        let [input, output, silent] = ["in", "out", SILENT].map(|tag| alphabet.find(tag).unwrap_or_default());
        Self {
            constants: program.constants.iter().map(|text| Name::new(text)).collect(),
            may_grow: program.may_grow.contains(&true),
            program: Arc::new(program),
            alphabet,
            source: Rc::clone(source),
            tags: Tags { input, output, silent },
            expander: RefCell::default(),
            scout: RefCell::default(),
            buffers: Cell::default(),
        }
    }

    pub fn register_count(&self, orbit: Orbit) -> usize {
        canonical::register_count(self.expander.borrow().normaliser.orbits.code(orbit)) as usize
    }

    /// The threads of `state` as plain terms, in their canonical order.
    pub fn terms(&self, state: &State) -> Vec<PiTerm> {
        let normaliser = &mut self.expander.borrow_mut().normaliser;
        normaliser.load(state.orbit);
        let Normaliser { state: flat, components, .. } = &*normaliser;
        let name = |SpeltAtom { atom, spelling }| match atom.sort() {
            AtomSort::Constant => PiName::Public(self.constants[atom.number() as usize].clone()),
            AtomSort::Register => PiName::Public(state.registers[atom.number() as usize].clone()),
            AtomSort::Unique | AtomSort::Private => PiName::Private { number: atom.0, spelling },
        };
        let term = |&thread: &Thread| PiTerm {
            subterm: components.pattern(thread.component).subterm,
            names: flat.values(components, thread).map(name).collect(),
        };
        flat.threads.iter().map(term).collect()
    }

    pub fn steps(&self, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<()> {
        // The sink may ask this process about other orbits, so nothing stays borrowed.
        let mut buffers = self.buffers.take().unwrap_or_default();
        let (steps, step) = &mut *buffers;
        self.expand(orbit, budget, steps)?;
        for found in &steps.list {
            steps.write(found, self.tags, &self.expander.borrow().residues.payloads, step);
            sink(step)?;
        }
        self.buffers.set(Some(buffers));
        Ok(())
    }

    /// The state that is `definition` applied to `names`.
    pub fn call(&self, definition: u32, names: &[Name]) -> Result<State> {
        let mut held = OrderedSet::<&Name>::default();
        let values =
            Vec::from_iter(names.iter().map(|name| match self.program.constants.get_index_of(name.text()) {
                Some(constant) => SpeltAtom::public(AtomSort::Constant, constant as u32),
                None => SpeltAtom::public(AtomSort::Register, held.insert_full(name).0 as u32),
            }));
        let too_large = || {
            Diagnostic::limit("this process is too large once its definitions are unfolded")
                .during(&Place::new(&self.source, self.program.subterm(definition).span))
        };
        let (budget, normaliser) = (Budget::default(), &mut self.expander.borrow_mut().normaliser);
        let meter = &mut Meter::new(&budget, &too_large);
        normaliser.call(&self.program, definition, values, held.len() as u32, meter)?;
        // The state holds all the names that it was given, even those that it has no use for.
        normaliser.canonical.clear();
        let mut draft = normaliser.draft(&self.program, held.len() as u32, meter)?;
        let orbit = normaliser
            .find(&draft)
            .map_or_else(|| normaliser.settle(&self.program, &mut draft, meter), Ok)?;
        let registers = normaliser.canonical.registers(&draft.written);
        let mut names: OrderedSet<_> = registers.iter().map(|&register| held[register as usize]).collect();
        names.extend(held);
        Ok(State { orbit, registers: names.into_iter().cloned().collect() })
    }

    /// Lists the `steps` of `orbit`, charged to the limit on process states if that applies.
    pub(super) fn expand(&self, orbit: Orbit, budget: &Budget, steps: &mut StepList) -> Result<()> {
        let expander = &mut *self.expander.borrow_mut();
        let new_positions = budget.take_new_positions() as usize;
        let is_free = !self.may_grow && !budget.limits.bounds_finite_processes;
        if is_free
            && budget.threads() > 1
            && let Some(report) = self.scout.borrow_mut().report(orbit, &self.program, expander)
            && report.read(orbit, &self.program, &mut expander.normaliser, steps, &mut Meter::free(budget))?
        {
            return Ok(());
        }
        expander.normaliser.load(orbit);
        let Normaliser { state, components, .. } = &expander.normaliser;
        let may_grow =
            self.may_grow && state.threads.iter().any(|thread| components[thread.component].may_grow);
        let identity = std::ptr::from_ref(self).addr();
        let is_charged =
            (may_grow || budget.limits.bounds_finite_processes) && !budget.has_paid_for(identity, orbit.0);
        let mut subterms = Vec::new();
        if is_charged {
            subterms.extend(state.threads.iter().map(|thread| components.pattern(thread.component).subterm));
        }
        let exhausted = || {
            recursion::too_many_states(&self.program, &subterms, budget.limits.max_process_states)
                .within(&self.source)
        };
        let mut meter = if is_charged { Meter::new(budget, &exhausted) } else { Meter::free(budget) };
        expander.expand(&self.program, steps, &mut meter)?;
        if is_charged {
            // Each position tries the steps of its state. Without this, a process that gathers names would
            // keep a formula with several variables busy for minutes before it met the limit.
            meter.spend(if may_grow { new_positions.saturating_mul(steps.list.len()) } else { 0 })?;
            budget.record_payment(identity, orbit.0);
        }
        Ok(())
    }
}
