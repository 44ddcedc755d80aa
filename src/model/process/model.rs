//! A process as a [`Model`].

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::expand::{self, Detail, Expansion, Normaliser, Tags};
use super::meter::Meter;
use super::orbits::Orbits;
use super::print::{self, Naming};
use super::program::{Kind, Program, Subterm};
use super::soup::{Soup, Value};
use super::{compile, equal_operands, recursion};
use crate::diagnostic::{Diagnostic, Place, Source, Span};
use crate::host::Isolated;
use crate::limits::{Budget, Limits};
use crate::model::{
    Alphabet, Arrow, Freshness, Location, Model, Orbit, Origin, Presentation, Remark, State, Step, StepSink,
    Tag, Traits, written_names,
};
use crate::name::Name;
use crate::syntax::{ProcessItem, StateTerm};
use crate::words::{applied, count, joined};

pub struct Process {
    program: Program,
    constants: Vec<Name>,
    alphabet: Alphabet,
    tags: Tags,
    traits: Traits,
    /// Whether it recurses through a `|`. If not, it has finitely many orbits.
    may_grow: bool,
    pub(super) source: Rc<Source>,
    pub(super) orbits: Orbits,
    /// The orbit whose steps were last remarked on, since a menu asks about each in turn.
    remarked: RefCell<Option<(Orbit, Expansion)>>,
}

impl Process {
    /// Checks the items of a model whose name or start is at `place`.
    pub fn new(items: &[ProcessItem], place: &Place) -> Result<Self, Diagnostic> {
        let mut program = compile::compile(items, place.span).map_err(|error| error.during(place))?;
        recursion::check_guards(&program).map_err(|error| error.during(place))?;
        equal_operands::merge(&mut program);
        let receives = program.has(|subterm| matches!(subterm.kind, Kind::Input { .. }));
        let sends = program.has(|subterm| matches!(subterm.kind, Kind::Output { .. }));
        let restricts = program.has(|subterm| matches!(subterm.kind, Kind::Restrict(_)));
        let is_silent = program.has(|subterm| matches!(subterm.kind, Kind::Silent))
            || receives && sends && program.has(Subterm::forks);
        let mut alphabet = Alphabet::default();
        let [input, output, silent] = [(receives, "in", 2), (sends, "out", 2), (is_silent, "tau", 0)]
            .map(|(occurs, text, arity)| if occurs { alphabet.insert(text, arity) } else { Tag::default() });
        let process = Self {
            constants: program.constants.iter().cloned().collect(),
            may_grow: recursion::may_grow(&program),
            program,
            alphabet,
            tags: Tags { input, output, silent },
            traits: Traits {
                register_index: None,
                has_locally_fresh: receives,
                has_globally_fresh: restricts && sends,
            },
            source: Rc::clone(&place.source),
            orbits: Orbits::default(),
            remarked: RefCell::default(),
        };
        process.call(process.program.initial(), &[])?;
        Ok(process)
    }

    fn soup(&self, orbit: Orbit) -> Soup {
        self.orbits.soup(&self.program, orbit)
    }

    /// The state that is `definition` applied to `names`.
    fn call(&self, definition: u32, names: &[Name]) -> Result<State, Diagnostic> {
        let mut held = IndexSet::<&Name, RandomState>::default();
        let values = names.iter().map(|name| match self.program.constants.get_index_of(name) {
            Some(constant) => Value::Constant(constant as u32),
            None => Value::Register(held.insert_full(name).0 as u32),
        });
        let (mut soup, mut normaliser) = (Soup::default(), Normaliser::default());
        normaliser.pending.push(soup.thread(definition, values));
        soup.registers = held.len() as u32;
        let too_large = || {
            Diagnostic::limit("this process is too large once its definitions are unfolded")
                .during(&Place::new(&self.source, self.program.subterm(definition).span))
        };
        let budget = Budget::default();
        let (orbit, registers) = normaliser.settle(
            &self.program,
            &self.orbits,
            &mut soup,
            None,
            &mut Meter::new(&budget, &too_large),
        )?;
        // The state holds all the names that it was given, even those that it has no use for.
        let mut names: IndexSet<_, RandomState> =
            registers.iter().map(|&register| held[register as usize]).collect();
        names.extend(held);
        Ok(State {
            orbit: self.orbits.with_register_count(orbit, names.len()),
            registers: names.into_iter().cloned().collect(),
        })
    }

    fn expand(&self, orbit: Orbit, budget: &Budget) -> Result<Expansion, Diagnostic> {
        let exhausted = || {
            recursion::too_many_states(
                &self.program,
                &self.soup(orbit).threads,
                budget.limits.max_process_states,
            )
            .within(&self.source)
        };
        let (mut meter, state) = (Meter::new(budget, &exhausted), (std::ptr::from_ref(self).addr(), orbit.0));
        if budget.paid_states().borrow().contains(&state) {
            return expand::expand(
                &self.program,
                self.tags,
                &self.orbits,
                self.soup(orbit),
                &mut meter.prepaid(),
            );
        }
        let expansion = expand::expand(&self.program, self.tags, &self.orbits, self.soup(orbit), &mut meter)?;
        if self.may_grow {
            // Each position tries the steps of its state. Without this, a process that gathers names would
            // keep a formula with several variables busy for minutes before it met the limit.
            meter.spend((budget.take_new_positions() as usize).saturating_mul(expansion.steps.len()))?;
        }
        budget.paid_states().borrow_mut().insert(state);
        Ok(expansion)
    }

    /// `in(x1, x2•)`, and how the names of the source become those of the target unless they stay put.
    fn arrow_label(&self, step: &Step, held: usize, channel: &str) -> String {
        let name = |origin: Origin| match origin {
            Origin::Constant(index) => self.constants[index as usize].to_string(),
            Origin::Register(index) => generic_name(index as usize),
            Origin::New(_) => generic_name(held),
        };
        let mark = |origin: Origin| match origin {
            Origin::New(index) if step.new[index as usize] == Freshness::Local => "•",
            Origin::New(_) => "⊛",
            _ => "",
        };
        let label = applied(
            self.alphabet.text(step.tag),
            step.label.iter().map(|&origin| name(origin) + mark(origin)),
        ) + channel;
        let moves =
            step.registers.iter().enumerate().map(|(index, &origin)| (generic_name(index), name(origin)));
        let moves =
            joined(moves.filter(|(to, from)| to != from).map(|(to, from)| format!("{to} := {from}")), ", ");
        if moves.is_empty() { label } else { format!("{label}; {moves}") }
    }
}

fn generic_name(register: usize) -> String {
    format!("x{}", register + 1)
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
        self.orbits.register_count(orbit)
    }

    fn steps(&self, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<(), Diagnostic> {
        self.expand(orbit, budget)?
            .steps
            .into_iter()
            .try_for_each(|(step, (rule, _))| sink(&Step { rule, ..step }))
    }
}

impl Presentation for Process {
    fn state(&self, written: &StateTerm) -> Result<State, Diagnostic> {
        let found = self.program.definitions.get_index_of(&written.location.text);
        let definition =
            found.ok_or_else(|| compile::unknown_definition(&self.program, &written.location))?;
        self.call(definition as u32, &written_names(written, self.program.parameters[definition].len())?)
    }

    fn describe(&self, state: &State) -> String {
        let soup = self.soup(state.orbit);
        Naming::new(&self.program, state.registers.iter(), &soup.spellings).state(&soup)
    }

    fn remark(&self, state: &State, step: &Step) -> Option<Remark> {
        let mut remarked = self.remarked.borrow_mut();
        if remarked.as_ref().is_none_or(|(orbit, _)| *orbit != state.orbit) {
            // The caller has a step, so the steps of this state have been paid for.
            let limits = Limits { max_process_states: u64::MAX, ..Limits::default() };
            *remarked =
                Some((state.orbit, self.expand(state.orbit, &Budget::new(limits, Rc::new(Isolated))).ok()?));
        }
        let (_, Expansion { steps, spellings }) = remarked.as_ref()?;
        let naming = Naming::new(&self.program, state.registers.iter(), spellings);
        match steps.get(&Step { rule: 0, ..step.clone() })?.1 {
            Detail::Nothing => None,
            Detail::Communication { channel, name } => {
                Some(Remark::Communication { channel: naming.name(channel), passed: naming.name(name) })
            }
            Detail::Revealed(private) => Some(Remark::Revealed { private: naming.name(private) }),
        }
    }

    fn rule_span(&self, rule: u32) -> Option<Span> {
        Some(self.program.subterm(rule).span)
    }

    fn location(&self, orbit: Orbit) -> Location {
        Location(orbit.0)
    }

    fn location_count(&self) -> Option<usize> {
        None
    }

    fn location_name(&self, location: Location) -> String {
        self.location_caption(location)
    }

    fn location_caption(&self, location: Location) -> String {
        let soup = self.soup(Orbit(location.0));
        Naming::new(&self.program, (0..soup.registers as usize).map(generic_name), &soup.spellings)
            .state(&soup)
    }

    fn arrows(&self, location: Location, budget: &Budget) -> Result<Vec<Arrow>, Diagnostic> {
        let orbit = Orbit(location.0);
        let (held, expansion) = (self.register_count(orbit), self.expand(orbit, budget)?);
        let naming = Naming::new(&self.program, (0..held).map(generic_name), &expansion.spellings);
        let arrows = expansion.steps.iter().map(|(step, (_, detail))| {
            let channel = match *detail {
                Detail::Communication { channel, .. } => format!(" on {}", naming.name(channel)),
                _ => String::new(),
            };
            Arrow { label: self.arrow_label(step, held, &channel), target: self.location(step.target) }
        });
        Ok(arrows.collect())
    }

    fn summary(&self) -> String {
        format!("process with {}", count(self.program.definitions.len(), "definition"))
    }

    fn script(&self, name: &str) -> String {
        print::script(&self.program, name)
    }
}
