//! The paper's fresh-register automata. Registers hold distinct names, so each state is one orbit.

use std::fmt::Write;
use std::rc::Rc;

use super::hiding::hide;
use super::presentation::Summary;
use super::written::{missing_initial, second_initial};
use super::{
    Alphabet, Arrow, Freshness, Holder, Location, Locations, Model, Orbit, Origin, Presentation,
    RegisterName, State, Step, StepSink, Tag, Traits, unknown_location, written_names,
};
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::limits::Budget;
use crate::name::Name;
use crate::ordered::OrderedMap;
use crate::syntax::{Binder, FraItem, Operation, Register, StateTerm, Transition, Word, label, state_label};
use crate::words::{applied, joined};

#[derive(Default)]
pub struct Fra {
    states: OrderedMap<Rc<str>, FraState>,
    edges: Vec<FraTransition>,
    initial: usize,
    alphabet: Alphabet,
    source: Option<Rc<Source>>,
}

#[derive(Default)]
struct FraState {
    /// The paper's μ(q), in rising order.
    available: Vec<u32>,
    outgoing: Vec<u32>,
}

struct FraTransition {
    source: usize,
    tag: Tag,
    register: u32,
    operation: Operation,
    target: usize,
    span: Span,
}

/// Up to this many, comparing two states' registers is quicker than looking the answer up.
const FEW_REGISTERS: usize = 8;

/// [`gained`], for the pairs of states that have been connected.
type Gains = foldhash::HashMap<(usize, usize), [Option<u32>; 2]>;

/// The first two registers of `wanted` that are not in `held`. One transition can fill only one.
fn gained(held: &[u32], wanted: &[u32]) -> [Option<u32>; 2] {
    let shared = held.iter().zip(wanted).take_while(|(held, wanted)| held == wanted).count();
    let mut missing =
        wanted[shared..].iter().copied().filter(|register| held.binary_search(register).is_err());
    [missing.next(), missing.next()]
}

impl Fra {
    pub fn written_in(self, source: &Rc<Source>) -> Self {
        Self { source: Some(Rc::clone(source)), ..self }
    }

    /// Checks the items of a model whose name or start is at `span`.
    pub fn new(items: &[FraItem], span: Span) -> Result<Self> {
        let mut fra = Self::default();
        for item in items {
            if let FraItem::State(state, registers) = item {
                fra.declare(state, registers)?;
            }
        }
        let (mut initial, mut gains) = (None, Gains::default());
        for item in items {
            match item {
                FraItem::Initial(state) if initial.is_some() => return Err(second_initial(state.span)),
                FraItem::Initial(state) => initial = Some(fra.intern(state)),
                FraItem::Transition(transition) => fra.connect(transition, &mut gains)?,
                FraItem::State(..) => {}
            }
        }
        fra.initial = initial.ok_or_else(|| missing_initial(span))?;
        Ok(fra)
    }

    fn intern(&mut self, state: &Word) -> usize {
        let entry = self.states.entry(Rc::clone(&state.text));
        let index = entry.index();
        entry.or_default();
        index
    }

    fn declare(&mut self, state: &Word, registers: &[Register]) -> Result<()> {
        let mut available = registers.to_vec();
        available.sort_unstable();
        available.dedup();
        if self.states.insert(Rc::clone(&state.text), FraState { available, outgoing: Vec::new() }).is_some()
        {
            return Err(Diagnostic::new(format!("the state `{}` is declared twice", state.text))
                .at(state.span)
                .help("list all its registers in one declaration"));
        }
        Ok(())
    }

    /// Adds a transition that meets the paper's two side conditions.
    fn connect(&mut self, transition: &Transition, gains: &mut Gains) -> Result<()> {
        let Transition { operation, span, register, .. } = *transition;
        let (source, target) = (self.intern(&transition.source), self.intern(&transition.target));
        let (from, to) = (&transition.source.text, &transition.target.text);
        let held = &self.states[source].available;
        if operation == Operation::Read && held.binary_search(&register).is_err() {
            return Err(Diagnostic::new(format!("this reads register {register}, which is not available in `{from}`"))
                .at(span)
                .help(format!(
                    "make it available with `state {} {{{register}}}`, or take a fresh name with `{register}*` or `{register}^`",
                    state_label(from)
                )));
        }
        let wanted = &self.states[target].available;
        let gained = match wanted.len() {
            0..=FEW_REGISTERS => gained(held, wanted),
            _ => *gains.entry((source, target)).or_insert_with(|| gained(held, wanted)),
        };
        if let Some(empty) = gained.into_iter().flatten().find(|&gained| gained != register) {
            return Err(Diagnostic::new(format!(
                "register {empty} is available in `{to}`, but this leaves it empty"
            ))
            .at(span)
            .help(format!(
                "each register of `{to}` must be available in `{from}` or get this transition's fresh name"
            )));
        }
        let tag = self.alphabet.insert(transition.tag.as_ref().map_or("", |tag| &tag.text), 1);
        self.states[source].outgoing.push(self.edges.len() as u32);
        self.edges.push(FraTransition { source, tag, register, operation, target, span });
        Ok(())
    }

    fn name(&self, state: usize) -> &str {
        self.states.get_index(state).map_or("", |(name, _)| name)
    }

    /// `S, 1^`, with `marks` for local and global freshness.
    fn edge_label(&self, edge: &FraTransition, marks: [&str; 2]) -> String {
        let mark = match edge.operation {
            Operation::Read => "",
            Operation::LocallyFresh => marks[0],
            Operation::GloballyFresh => marks[1],
        };
        match self.alphabet.text(edge.tag) {
            "" => format!("{}{mark}", edge.register),
            tag => format!("{}, {}{mark}", label(tag), edge.register),
        }
    }
}

/// Each register of `wanted` with its index in `held`. Both are sorted.
fn merged(held: &[u32], wanted: &[u32]) -> impl Iterator<Item = (u32, Option<u32>)> {
    let mut index = 0;
    wanted.iter().map(move |&register| {
        while held.get(index).is_some_and(|&earlier| earlier < register) {
            index += 1;
        }
        (register, (held.get(index) == Some(&register)).then_some(index as u32))
    })
}

impl Model for Fra {
    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn traits(&self) -> Traits {
        let has = |operation| self.edges.iter().any(|edge| edge.operation == operation);
        Traits {
            register_index: self.states.values().map(|state| state.available.len()).max(),
            has_locally_fresh: has(Operation::LocallyFresh),
            has_globally_fresh: has(Operation::GloballyFresh),
        }
    }

    fn initial(&self) -> State {
        let registers =
            self.states[self.initial].available.iter().map(|register| Name::new(&format!("r{register}")));
        State { orbit: Orbit(self.initial as u32), registers: registers.collect() }
    }

    fn hiding(self: Rc<Self>, tags: &[Word], warnings: &mut Vec<Diagnostic>) -> Result<Rc<dyn Model>> {
        let binder = |edge: &FraTransition| match edge.operation {
            Operation::Read => None,
            Operation::LocallyFresh => Some(Binder::New),
            Operation::GloballyFresh => Some(Binder::Fresh),
        };
        let rules = self.edges.iter().map(|edge| (edge.tag, vec![binder(edge)])).collect();
        hide(self, rules, tags, warnings)
    }

    fn register_count(&self, orbit: Orbit) -> usize {
        self.states[orbit.0 as usize].available.len()
    }

    fn steps(&self, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<()> {
        let FraState { available, outgoing } = &self.states[orbit.0 as usize];
        let mut step = Step::default();
        for &rule in outgoing {
            let edge = &self.edges[rule as usize];
            let (name, freshness) = match edge.operation {
                Operation::Read => {
                    (Origin::Register(available.partition_point(|&r| r < edge.register) as u32), None)
                }
                Operation::LocallyFresh => (Origin::New(0), Some(Freshness::Local)),
                Operation::GloballyFresh => (Origin::New(0), Some(Freshness::Global)),
            };
            (step.tag, step.target, step.rule) = (edge.tag, Orbit(edge.target as u32), rule);
            step.label.splice(.., [name]);
            step.new.splice(.., freshness);
            step.registers.clear();
            step.registers.extend(merged(available, &self.states[edge.target].available).map(
                |kept| match kept {
                    (register, Some(index)) if register != edge.register => Origin::Register(index),
                    _ => name,
                },
            ));
            budget.tick()?;
            sink(&step)?;
        }
        Ok(())
    }
}

impl Presentation for Fra {
    fn state(&self, written: &StateTerm) -> Result<State> {
        let found = self.states.get_full(&written.location.text);
        let (index, _, state) = found.ok_or_else(|| unknown_location(self, &written.location))?;
        let names = written_names(written, state.available.len())?;
        let mut seen = foldhash::HashSet::default();
        if let Some(repeated) = names.iter().position(|name| !seen.insert(name)) {
            return Err(Diagnostic::new(format!("{} cannot be in two registers at once", names[repeated]))
                .at(written.arguments[repeated].word().span)
                .help("the registers of an `fra` hold distinct names"));
        }
        Ok(State { orbit: Orbit(index as u32), registers: names.into() })
    }

    fn describe(&self, state: &State) -> String {
        applied(state_label(self.name(state.orbit.0 as usize)), state.registers.iter())
    }

    fn register_name(&self, orbit: Orbit, register: usize) -> Option<RegisterName> {
        Some(RegisterName::Numbered(self.states[orbit.0 as usize].available[register]))
    }

    fn holders(&self, location: Location) -> Vec<Holder> {
        self.states[location.0 as usize].available.iter().copied().map(Holder::Register).collect()
    }

    fn source(&self) -> Option<&Rc<Source>> {
        self.source.as_ref()
    }

    fn rule_span(&self, rule: u32) -> Option<Span> {
        Some(self.edges[rule as usize].span)
    }

    fn locations(&self) -> Locations {
        Locations::Listed(self.states.len())
    }

    fn location_name(&self, location: Location) -> String {
        self.name(location.0 as usize).to_owned()
    }

    fn location_caption(&self, location: Location) -> String {
        let name = state_label(self.name(location.0 as usize));
        match self.states[location.0 as usize].available.as_slice() {
            [] => name,
            available => format!("{name} {{{}}}", joined(available, ", ")),
        }
    }

    fn arrows(&self, location: Location, _: &Budget) -> Result<Vec<Arrow>> {
        let edges = self.states[location.0 as usize].outgoing.iter().map(|&rule| &self.edges[rule as usize]);
        let arrow = |edge| Arrow {
            label: self.edge_label(edge, ["•", "⊛"]),
            tag: edge.tag,
            target: Location(edge.target as u32),
            written_at: Some(edge.span),
        };
        Ok(edges.map(arrow).collect())
    }

    fn summary(&self) -> Summary {
        Summary::Fra { states: self.states.len(), transitions: self.edges.len() }
    }

    fn script(&self, name: &str) -> String {
        let mut text =
            format!("fra {} {{\n  initial {}\n", label(name), state_label(self.name(self.initial)));
        for (index, (name, state)) in self.states.iter().enumerate() {
            if !state.available.is_empty() || (state.outgoing.is_empty() && index != self.initial) {
                _ = writeln!(text, "  state {} {{{}}}", state_label(name), joined(&state.available, ", "));
            }
        }
        for edge in &self.edges {
            let (source, target) = (state_label(self.name(edge.source)), state_label(self.name(edge.target)));
            _ = writeln!(text, "  {source} -- {} --> {target}", self.edge_label(edge, ["*", "^"]));
        }
        text + "}"
    }
}
