//! Builds an [`Lts`] from labels as text, and transitions in any order.

use std::ops::Range;
use std::rc::Rc;

use super::alphabet::{Alphabet, SILENT, WholeLabel, is_silent};
use super::graph::{Arc, Graph};
use super::lts::Lts;
use super::step::{Origin, Tag};
use super::written::{missing_initial, second_initial};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_NESTING;
use crate::name::Name;
use crate::ordered::OrderedSet;
use crate::syntax::{AutomatonItem, Rule, StateTerm, Word, data_actions, multi_action_tag};

/// How many states that no transition mentions are sure to be kept.
const ISOLATED_STATES: u64 = 1 << 16;

#[derive(Default)]
pub struct LtsBuilder {
    labels: OrderedSet<Rc<str>>,
    runs: Vec<SourceArcs>,
    arcs: Vec<Arc>,
    offsets: Vec<u32>,
}

/// Transitions in a row that have the same source. Tools write one run for each state.
struct SourceArcs {
    source: u32,
    first: u32,
}

impl LtsBuilder {
    pub fn with_capacity(transitions: usize) -> Self {
        let (runs, offsets) = (Vec::with_capacity(transitions), Vec::with_capacity(transitions));
        Self { labels: OrderedSet::default(), runs, arcs: Vec::with_capacity(transitions), offsets }
    }

    /// The number of the label that is written as `word`.
    pub fn label(&mut self, word: &Word) -> Result<u32> {
        let most = MAX_NESTING as usize;
        if word.text.len() > most && tag_and_names(&word.text).1.len() > most {
            return Err(Diagnostic::too_many("this label", most, "names").at(word.span));
        }
        Ok(self.labels.insert_full(Rc::clone(&word.text)).0 as u32)
    }

    /// Adds a transition that is written at `offset`.
    #[inline]
    pub fn add(&mut self, source: u32, label: u32, target: u32, offset: u32) {
        if self.runs.last().is_none_or(|run| run.source != source) {
            self.runs.push(SourceArcs { source, first: self.arcs.len() as u32 });
        }
        self.arcs.push(Arc { label, target });
        self.offsets.push(offset);
    }

    pub fn transition_count(&self) -> usize {
        self.arcs.len()
    }

    /// Every state is below `states`. If that is far more than the transitions mention, the rest are left out.
    pub fn finish(mut self, mut initial: u32, states: u64) -> Lts {
        let is_sparse = states > 2 * self.arcs.len() as u64 + ISOLATED_STATES;
        let numbers = is_sparse.then(|| self.renumber(&mut initial));
        let mut starts = vec![0u32; numbers.as_ref().map_or(states as usize, Vec::len) + 1];
        for (source, run) in self.runs() {
            starts[source + 1] += run.len() as u32;
        }
        for state in 1..starts.len() {
            starts[state] += starts[state - 1];
        }
        if !self.runs.is_sorted_by_key(|run| run.source) {
            self.arcs = self.by_source(&self.arcs, &starts);
            self.offsets = self.by_source(&self.offsets, &starts);
        }
        let (alphabet, constants, tags) = read_labels(self.labels);
        let graph = Rc::new(Graph { starts, arcs: self.arcs, tags });
        Lts { numbers, graph, offsets: self.offsets, initial, alphabet, constants, source: None }
    }

    /// The source of each run, and its transitions.
    fn runs(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        let ends = self.runs.iter().skip(1).map(|run| run.first as usize).chain([self.arcs.len()]);
        self.runs.iter().zip(ends).map(|(run, end)| (run.source as usize, run.first as usize..end))
    }

    /// Numbers the states that are mentioned without gaps, and gives their old numbers.
    fn renumber(&mut self, initial: &mut u32) -> Vec<u32> {
        let sources = self.runs.iter_mut().map(|run| &mut run.source);
        let targets = self.arcs.iter_mut().map(|arc| &mut arc.target);
        let mut mentions: Vec<&mut u32> = sources.chain(targets).chain([initial]).collect();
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
        for (source, run) in self.runs() {
            for &value in &values[run] {
                sorted[next[source] as usize] = value;
                next[source] += 1;
            }
        }
        sorted
    }
}

/// A label's tag and names. A multi-action has its actions sorted, and a `tau` among them is nothing.
pub fn tag_and_names(label: &str) -> (String, Vec<Name>) {
    let Some(mut actions) = data_actions(label) else { return (label.to_owned(), Vec::new()) };
    actions.retain(|action| !is_silent(action.tag, action.names.len()));
    actions.sort_by_cached_key(|action| (action.tag, action.names.len(), action.names.clone()));
    let tag = match &actions[..] {
        [] => SILENT.to_owned(),
        // An output, as CCS writes it.
        [only] if only.names.is_empty() && only.tag.len() > 1 && only.tag.starts_with('\'') => {
            return (String::new(), vec![Name::new(&only.tag[1..])]);
        }
        [only] => only.tag.to_owned(),
        several => multi_action_tag(several.iter().map(|action| (action.tag, action.names.len()))),
    };
    (tag, actions.into_iter().flat_map(|action| action.names).collect())
}

/// The alphabet, the constants and each label's tag. If every label is just a tag, that is its own number.
fn read_labels(labels: OrderedSet<Rc<str>>) -> (Alphabet, Vec<Name>, Vec<Tag>) {
    let (mut alphabet, mut constants) = (Alphabet::default(), OrderedSet::<Name>::default());
    if labels.iter().all(|label| *tag_and_names(label).0 == **label) {
        let tags = labels.iter().map(|label| alphabet.insert(label, 0)).collect();
        return (alphabet, Vec::new(), tags);
    }
    let mut spellings = foldhash::HashMap::default();
    for label in labels {
        let (text, names) = tag_and_names(&label);
        let constant = |name| Origin::Constant(constants.insert_full(name).0 as u32);
        let names: Box<[Origin]> = names.into_iter().map(constant).collect();
        let tag = alphabet.insert(&text, names.len());
        let earlier = *spellings.entry((tag, names.clone())).and_modify(|earlier| *earlier += 1).or_insert(0);
        let tag = if earlier == 0 { tag } else { alphabet.insert_respelling(tag, earlier, names.len()) };
        alphabet.insert_label(label, WholeLabel { tag, names });
    }
    let tags = alphabet.whole_labels().map(|(_, label)| label.tag).collect();
    (alphabet, constants.into_iter().collect(), tags)
}

impl Lts {
    /// A copy with `change` made to the text of each label.
    pub(super) fn relabelled(&self, mut change: impl FnMut(&str) -> Rc<str>) -> Self {
        let mut labels = OrderedSet::default();
        let number = |label| labels.insert_full(change(self.spelt(label))).0 as u32;
        let numbers = Vec::from_iter((0..self.graph.tags.len() as u32).map(number));
        let arcs =
            self.graph.arcs.iter().map(|arc| Arc { label: numbers[arc.label as usize], ..*arc }).collect();
        let (alphabet, constants, tags) = read_labels(labels);
        let graph = Rc::new(Graph { starts: self.graph.starts.clone(), arcs, tags });
        let (numbers, offsets, source) = (self.numbers.clone(), self.offsets.clone(), self.source.clone());
        Self { numbers, graph, offsets, initial: self.initial, alphabet, constants, source }
    }

    /// The model of an `automaton` block that says `labels aldebaran`, whose name is at `span`.
    pub fn new(items: &[AutomatonItem], span: Span) -> Result<Self> {
        let (mut builder, mut initial, mut states) = (LtsBuilder::default(), None, 0);
        let mut number = |StateTerm { location, arguments, .. }: &StateTerm| {
            let number = location.text.parse().ok().filter(|_| arguments.is_empty());
            number
                .inspect(|&number: &u32| states = states.max(u64::from(number) + 1))
                .ok_or_else(|| not_plain(location.span))
        };
        for item in items {
            match item {
                AutomatonItem::AldebaranLabels => {}
                AutomatonItem::Initial(state) if initial.is_some() => {
                    return Err(second_initial(state.location.span));
                }
                AutomatonItem::Initial(state) => initial = Some(number(state)?),
                AutomatonItem::State(state) => _ = number(state)?,
                AutomatonItem::Rule(Rule {
                    source,
                    tag: Some(tag),
                    arguments,
                    guard: None,
                    target,
                    span,
                    ..
                }) if arguments.is_empty() => {
                    let label = builder.label(tag)?;
                    builder.add(number(source)?, label, number(target)?, span.start);
                }
                AutomatonItem::Rule(rule) => return Err(not_plain(rule.span)),
                AutomatonItem::Constants(names) => {
                    return Err(not_plain(names.first().map_or(span, |name| name.span)));
                }
            }
        }
        Ok(builder.finish(initial.ok_or_else(|| missing_initial(span))?, states))
    }
}

fn not_plain(span: Span) -> Diagnostic {
    Diagnostic::new("with `labels aldebaran`, a state is a number and a label is one text")
        .at(span)
        .help("write a transition as `0 -- \"put(v1, 2)\" --> 1`")
}
