//! Plain labelled transition systems: numbered states, and tags without names. They can be very large.

use std::fmt::Write;
use std::ops::Range;

use super::{
    Alphabet, Arrow, Location, Model, Orbit, Presentation, State, Step, StepSink, Tag, Traits, written_names,
};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Budget;
use crate::prefetch::touch;
use crate::syntax::{StateTerm, label};
use crate::words::count;

/// How many states that no transition mentions are sure to be kept.
const ISOLATED_STATES: u64 = 1 << 16;

pub struct Lts {
    /// The number that the file gives each state, in rising order; `None` if they are just `0..n`.
    numbers: Option<Vec<u32>>,
    /// Where the edges of each state start, and where the last ones end.
    starts: Vec<u32>,
    edges: Vec<Edge>,
    spans: Vec<Span>,
    initial: u32,
    alphabet: Alphabet,
}

#[derive(Clone, Copy, Default)]
struct Edge {
    tag: Tag,
    target: u32,
}

/// Transitions in any order.
#[derive(Default)]
pub struct LtsBuilder {
    sources: Vec<u32>,
    edges: Vec<Edge>,
    spans: Vec<Span>,
}

impl LtsBuilder {
    pub fn add(&mut self, source: u32, tag: Tag, target: u32, span: Span) {
        self.sources.push(source);
        self.edges.push(Edge { tag, target });
        self.spans.push(span);
    }

    pub fn transition_count(&self) -> usize {
        self.edges.len()
    }

    /// Every state is below `states`. If that is far more than the transitions mention, the rest are left out.
    pub fn finish(mut self, mut initial: u32, states: u64, alphabet: Alphabet) -> Lts {
        let is_sparse = states > 2 * self.edges.len() as u64 + ISOLATED_STATES;
        let numbers = is_sparse.then(|| self.renumber(&mut initial));
        let mut starts = vec![0u32; numbers.as_ref().map_or(states as usize, Vec::len) + 1];
        for &source in &self.sources {
            starts[source as usize + 1] += 1;
        }
        for state in 1..starts.len() {
            starts[state] += starts[state - 1];
        }
        if !self.sources.is_sorted() {
            self.edges = self.by_source(&self.edges, &starts);
            self.spans = self.by_source(&self.spans, &starts);
        }
        Lts { numbers, starts, edges: self.edges, spans: self.spans, initial, alphabet }
    }

    /// Numbers the states that are mentioned without gaps, and gives their old numbers.
    fn renumber(&mut self, initial: &mut u32) -> Vec<u32> {
        let targets = self.edges.iter_mut().map(|edge| &mut edge.target);
        let mut mentions: Vec<&mut u32> = self.sources.iter_mut().chain(targets).chain([initial]).collect();
        mentions.sort_unstable();
        let mut numbers = Vec::new();
        for state in mentions {
            if numbers.last() != Some(state) {
                numbers.push(*state);
            }
            *state = numbers.len() as u32 - 1;
        }
        numbers
    }

    /// A stable counting sort of one value for each transition.
    fn by_source<T: Copy + Default>(&self, values: &[T], starts: &[u32]) -> Vec<T> {
        let (mut sorted, mut next) = (vec![T::default(); values.len()], starts.to_vec());
        for (&source, &value) in self.sources.iter().zip(values) {
            sorted[next[source as usize] as usize] = value;
            next[source as usize] += 1;
        }
        sorted
    }
}

impl Lts {
    fn state_count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    fn number(&self, state: u32) -> u32 {
        self.numbers.as_ref().map_or(state, |numbers| numbers[state as usize])
    }

    fn numbered(&self, number: u32) -> Option<u32> {
        match &self.numbers {
            Some(numbers) => numbers.binary_search(&number).ok().map(|state| state as u32),
            None => (number < self.state_count()).then_some(number),
        }
    }

    fn outgoing(&self, state: u32) -> Range<usize> {
        self.starts[state as usize] as usize..self.starts[state as usize + 1] as usize
    }
}

impl Model for Lts {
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

    fn steps(&self, orbit: Orbit, _: &Budget, sink: &mut StepSink<'_>) -> Result<(), Diagnostic> {
        let mut step = Step::default();
        self.outgoing(orbit.0).try_for_each(|rule| {
            let Edge { tag, target } = self.edges[rule];
            (step.tag, step.target, step.rule) = (tag, Orbit(target), rule as u32);
            sink(&step)
        })
    }

    fn prefetch(&self, orbits: &[Orbit]) {
        let first_edges =
            orbits.iter().filter_map(|orbit| self.edges.get(self.starts[orbit.0 as usize] as usize));
        touch(first_edges.map(|edge| edge.target));
    }
}

impl Presentation for Lts {
    fn state(&self, written: &StateTerm) -> Result<State, Diagnostic> {
        let name = &written.location;
        let state = name.text.parse().ok().and_then(|number| self.numbered(number)).ok_or_else(|| {
            let help = match self.numbers {
                Some(_) => "its states are the numbers that its transitions mention".to_owned(),
                None => format!("its states are numbered from 0 to {}", self.state_count() - 1),
            };
            Diagnostic::new(format!("this model has no state `{}`", name.text)).at(name.span).help(help)
        })?;
        Ok(State { orbit: Orbit(state), registers: written_names(written, 0)?.into() })
    }

    fn describe(&self, state: &State) -> String {
        self.number(state.orbit.0).to_string()
    }

    fn rule_span(&self, rule: u32) -> Option<Span> {
        Some(self.spans[rule as usize])
    }

    fn location(&self, orbit: Orbit) -> Location {
        Location(orbit.0)
    }

    fn location_count(&self) -> Option<usize> {
        Some(self.state_count() as usize)
    }

    fn location_name(&self, location: Location) -> String {
        self.number(location.0).to_string()
    }

    fn location_caption(&self, location: Location) -> String {
        self.location_name(location)
    }

    fn arrows(&self, location: Location, _: &Budget) -> Result<Vec<Arrow>, Diagnostic> {
        let arrow = |rule: usize| Arrow {
            label: label(self.alphabet.text(self.edges[rule].tag)),
            target: Location(self.edges[rule].target),
            written_at: self.rule_span(rule as u32),
        };
        Ok(self.outgoing(location.0).map(arrow).collect())
    }

    fn summary(&self) -> String {
        let (states, transitions) =
            (count(self.state_count(), "state"), count(self.edges.len(), "transition"));
        format!("transition system with {states} and {transitions}")
    }

    fn script(&self, name: &str) -> String {
        let tags: Vec<String> = self.alphabet.tags().map(|tag| label(self.alphabet.text(tag))).collect();
        let mut text = format!("automaton {} {{\n  initial {}\n", label(name), self.number(self.initial));
        for state in 0..self.state_count() {
            let (source, edges) = (self.number(state), &self.edges[self.outgoing(state)]);
            if edges.is_empty() {
                _ = writeln!(text, "  state {source}");
            }
            for edge in edges {
                _ = writeln!(
                    text,
                    "  {source} -- {} --> {}",
                    tags[edge.tag.0 as usize],
                    self.number(edge.target)
                );
            }
        }
        text + "}"
    }
}
