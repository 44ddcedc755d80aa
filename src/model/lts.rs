//! Finite labelled transition systems: numbered states, and labels whose names are all constants. They can be
//! very large.

use std::fmt::Write;
use std::rc::Rc;

use super::graph::{Arc, Graph};
use super::presentation::Summary;
use super::{
    Alphabet, Arrow, Location, Locations, Model, Orbit, Presentation, State, Step, StepSink, Tag, Traits,
    written_names,
};
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::limits::Budget;
use crate::name::Name;
use crate::syntax::{StateTerm, Word, label};

pub struct Lts {
    /// The number that the file gives each state, in rising order; `None` if they are just `0..n`.
    pub(super) numbers: Option<Vec<u32>>,
    /// An arc has the number of a whole label or, if no label has data, of a tag.
    pub(super) graph: Rc<Graph>,
    /// Where each transition is written.
    pub(super) offsets: Vec<u32>,
    pub(super) initial: u32,
    pub(super) alphabet: Alphabet,
    pub(super) constants: Vec<Name>,
    pub(super) source: Option<Rc<Source>>,
}

impl Lts {
    pub fn written_in(self, source: &Rc<Source>) -> Self {
        Self { source: Some(Rc::clone(source)), ..self }
    }

    fn number(&self, state: u32) -> u32 {
        self.numbers.as_ref().map_or(state, |numbers| numbers[state as usize])
    }

    fn numbered(&self, number: u32) -> Option<u32> {
        match &self.numbers {
            Some(numbers) => numbers.binary_search(&number).ok().map(|state| state as u32),
            None => (number < self.graph.state_count()).then_some(number),
        }
    }

    pub(super) fn spelt(&self, label: u32) -> &str {
        self.alphabet.numbered_label(label).map_or_else(|| self.alphabet.text(Tag(label)), |(text, _)| text)
    }
}

impl Model for Lts {
    fn constants(&self) -> &[Name] {
        &self.constants
    }

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn traits(&self) -> Traits {
        Traits { register_index: Some(0), has_locally_fresh: false, has_globally_fresh: false }
    }

    fn initial(&self) -> State {
        State { orbit: Orbit(self.initial), registers: [].into() }
    }

    fn register_count(&self, _: Orbit) -> usize {
        0
    }

    fn steps(&self, orbit: Orbit, _: &Budget, sink: &mut StepSink<'_>) -> Result<()> {
        let mut step = Step::default();
        self.graph.outgoing(orbit.0).try_for_each(|rule| {
            let Arc { label, target } = self.graph.arcs[rule];
            (step.tag, step.target, step.rule) = (Tag(label), Orbit(target), rule as u32);
            if let Some((_, whole)) = self.alphabet.numbered_label(label) {
                step.tag = whole.tag;
                whole.names[..].clone_into(&mut step.label);
            }
            sink(&step)
        })
    }

    fn hiding(self: Rc<Self>, tags: &[Word], warnings: &mut Vec<Diagnostic>) -> Result<Rc<dyn Model>> {
        let (hidden, found) = Lts::hiding(&self, tags);
        warnings.extend(found);
        Ok(Rc::new(hidden))
    }

    fn graph(&self) -> Option<Rc<Graph>> {
        Some(Rc::clone(&self.graph))
    }
}

impl Presentation for Lts {
    fn state(&self, written: &StateTerm) -> Result<State> {
        let name = &written.location;
        let state = name.text.parse().ok().and_then(|number| self.numbered(number)).ok_or_else(|| {
            let help = match self.numbers {
                Some(_) => "its states are the numbers that its transitions mention".to_owned(),
                None => format!("its states are numbered from 0 to {}", self.graph.state_count() - 1),
            };
            Diagnostic::new(format!("this model has no state `{}`", name.text)).at(name.span).help(help)
        })?;
        Ok(State { orbit: Orbit(state), registers: written_names(written, 0)?.into() })
    }

    fn describe(&self, state: &State) -> String {
        self.number(state.orbit.0).to_string()
    }

    fn source(&self) -> Option<&Rc<Source>> {
        self.source.as_ref()
    }

    fn rule_span(&self, rule: u32) -> Option<Span> {
        let start = self.offsets[rule as usize];
        Some(Span { start, end: start })
    }

    fn whole_label(&self, step: &Step) -> Option<&str> {
        self.alphabet.numbered_label(self.graph.arcs[step.rule as usize].label).map(|(text, _)| text)
    }

    fn locations(&self) -> Locations {
        Locations::Listed(self.graph.state_count() as usize)
    }

    fn location_name(&self, location: Location) -> String {
        self.number(location.0).to_string()
    }

    fn arrows(&self, location: Location, _: &Budget) -> Result<Vec<Arrow>> {
        let arrow = |rule: usize| Arrow {
            label: label(self.spelt(self.graph.arcs[rule].label)),
            tag: self.graph.tags[self.graph.arcs[rule].label as usize],
            target: Location(self.graph.arcs[rule].target),
            written_at: self.rule_span(rule as u32),
        };
        Ok(self.graph.outgoing(location.0).map(arrow).collect())
    }

    fn summary(&self) -> Summary {
        Summary::Lts { states: self.graph.state_count(), transitions: self.graph.arc_count() }
    }

    fn script(&self, name: &str) -> String {
        let mut labels = foldhash::HashMap::default();
        let mut text = format!("automaton {} {{\n", label(name));
        text += if self.alphabet.has_data() { "  labels aldebaran\n" } else { "" };
        _ = writeln!(text, "  initial {}", self.number(self.initial));
        for state in 0..self.graph.state_count() {
            let (source, outgoing) = (self.number(state), &self.graph.arcs[self.graph.outgoing(state)]);
            if outgoing.is_empty() {
                _ = writeln!(text, "  state {source}");
            }
            for it in outgoing {
                let spelt = labels.entry(it.label).or_insert_with(|| label(self.spelt(it.label)));
                _ = writeln!(text, "  {source} -- {spelt} --> {}", self.number(it.target));
            }
        }
        text + "}"
    }
}
