//! A process as a [`Model`].

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::details::Details;
use super::expand::Expander;
use super::meter::Meter;
use super::names::{Sort, Value};
use super::normalise::Normaliser;
use super::program::{Kind, Program, Subterm};
use super::scout::Scout;
use super::steps::{Steps, Tags};
use super::{canonical, channels, compile, equal_operands, recursion};
use crate::diagnostic::{Diagnostic, Place, Source};
use crate::limits::Budget;
use crate::model::{Alphabet, Model, Orbit, State, Step, StepSink, Tag, Traits};
use crate::name::Name;
use crate::syntax::ProcessItem;

pub struct Process {
    pub(super) program: Arc<Program>,
    constants: Vec<Name>,
    alphabet: Alphabet,
    pub(super) tags: Tags,
    traits: Traits,
    /// Whether any part of it may.
    may_grow: bool,
    pub(super) source: Rc<Source>,
    pub(super) expander: RefCell<Expander>,
    scout: RefCell<Scout>,
    /// Reused for each state whose steps are listed.
    buffers: Cell<Option<Box<(Steps, Step)>>>,
    /// The orbit whose steps were last remarked on, since a menu asks about each in turn.
    pub(super) remarked: RefCell<Option<(Orbit, Details)>>,
}

impl Process {
    /// Checks the items of a model whose name or start is at `place`.
    pub fn new(items: &[ProcessItem], place: &Place) -> Result<Self, Diagnostic> {
        let mut program = compile::compile(items, place.span).map_err(|error| error.during(place))?;
        recursion::check_guards(&program).map_err(|error| error.during(place))?;
        equal_operands::merge(&mut program);
        recursion::analyse(&mut program);
        let receives = program.has(|subterm| matches!(subterm.kind, Kind::Input { .. }));
        let sends = program.has(|subterm| matches!(subterm.kind, Kind::Output { .. }));
        let restricts = program.has(|subterm| matches!(subterm.kind, Kind::Restrict(_)));
        let is_silent = program.has(|subterm| matches!(subterm.kind, Kind::Silent))
            || receives && sends && program.has(Subterm::forks);
        let mut alphabet = Alphabet::default();
        let [input, output, silent] = [(receives, "in", 2), (sends, "out", 2), (is_silent, "tau", 0)]
            .map(|(occurs, text, arity)| if occurs { alphabet.insert(text, arity) } else { Tag::default() });
        let process = Self {
            constants: program.constants.iter().map(|text| Name::new(text)).collect(),
            may_grow: program.may_grow.contains(&true),
            program: Arc::new(program),
            alphabet,
            tags: Tags { input, output, silent },
            traits: Traits {
                register_index: None,
                has_locally_fresh: receives,
                has_globally_fresh: restricts && sends,
            },
            source: Rc::clone(&place.source),
            expander: RefCell::default(),
            scout: RefCell::default(),
            buffers: Cell::default(),
            remarked: RefCell::default(),
        };
        process.call(process.program.initial(), &[])?;
        Ok(process)
    }

    /// The state that is `definition` applied to `names`.
    pub(super) fn call(&self, definition: u32, names: &[Name]) -> Result<State, Diagnostic> {
        let mut held = IndexSet::<&Name, RandomState>::default();
        let values =
            Vec::from_iter(names.iter().map(|name| match self.program.constants.get_index_of(name.text()) {
                Some(constant) => Value::public(Sort::Constant, constant as u32),
                None => Value::public(Sort::Register, held.insert_full(name).0 as u32),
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
        let mut names: IndexSet<_, RandomState> =
            registers.iter().map(|&register| held[register as usize]).collect();
        names.extend(held);
        Ok(State { orbit, registers: names.into_iter().cloned().collect() })
    }

    /// Lists the `steps` of `orbit`, charged to the limit on process states if that applies.
    pub(super) fn expand(&self, orbit: Orbit, budget: &Budget, steps: &mut Steps) -> Result<(), Diagnostic> {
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
        let Normaliser { soup, components, .. } = &expander.normaliser;
        let may_grow = self.may_grow && soup.parts.iter().any(|part| components[part.component].may_grow);
        let identity = std::ptr::from_ref(self).addr();
        let is_charged =
            (may_grow || budget.limits.bounds_finite_processes) && !budget.has_paid_for(identity, orbit.0);
        let mut subterms = Vec::new();
        if is_charged {
            subterms.extend(soup.parts.iter().map(|part| components.pattern(part.component).subterm));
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

impl Model for Process {
    fn constants(&self) -> &[Name] {
        &self.constants
    }

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn traits(&self) -> Traits {
        self.traits
    }

    fn initial(&self) -> State {
        State { orbit: Orbit(0), registers: Rc::new([]) }
    }

    fn register_count(&self, orbit: Orbit) -> usize {
        canonical::register_count(self.expander.borrow().normaliser.orbits.code(orbit)) as usize
    }

    fn channels(&self, tag: Tag, start: &State) -> Option<Vec<Name>> {
        let is_tag = |text| self.alphabet.text(tag) == text;
        let mut channels = channels::channels(&self.program, |kind| match kind {
            Kind::Input { channel, .. } if is_tag("in") => Some(channel),
            Kind::Output { channel, .. } if is_tag("out") => Some(channel),
            _ => None,
        })?;
        // The text does not show what `at` has passed to a definition.
        if *start != self.initial() {
            channels.extend(start.registers.iter().chain(&self.constants).cloned());
        }
        Some(channels)
    }

    fn steps(&self, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<(), Diagnostic> {
        // The sink may ask this process about other orbits, so nothing stays borrowed.
        let mut buffers = self.buffers.take().unwrap_or_default();
        let (steps, step) = &mut *buffers;
        self.expand(orbit, budget, steps)?;
        for found in &steps.list {
            steps.write(found, self.tags, step);
            sink(step)?;
        }
        self.buffers.set(Some(buffers));
        Ok(())
    }
}
