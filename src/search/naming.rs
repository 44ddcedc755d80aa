//! Turns a sketch into an `automaton`, with names that a reader can follow.

use std::rc::Rc;

use super::sketch::{Datum, Intake, Sketch, SketchRule};
use super::vocabulary::Vocabulary;
use crate::diagnostic::{Result, Span};
use crate::model::Automaton;
use crate::syntax::{self, AutomatonItem, Binder, Guard, GuardKind, StateTerm, Term, Word, label};

fn word(text: &str) -> Word {
    Word::new(text, Span::default())
}

/// Keeps the words that it has made, since most models are only built to be thrown away.
pub struct Namer {
    tags: Vec<Rc<str>>,
    names: Vec<Word>,
    variables: Vec<Word>,
    states: Vec<Word>,
}

impl Namer {
    pub fn new(vocabulary: &Vocabulary) -> Self {
        let names = vocabulary.names.iter().map(|name| word(name.text())).collect();
        let variables = ["x", "y", "z", "u", "v", "w"].map(word).to_vec();
        Self { tags: vocabulary.tags.iter().cloned().collect(), names, variables, states: Vec::new() }
    }

    /// With numbered states.
    pub fn plain(&mut self, sketch: &Sketch) -> Result<Automaton> {
        self.states
            .extend((self.states.len()..sketch.registers.len()).map(|state| word(&format!("s{state}"))));
        let widest = sketch.rules.iter().map(|rule| sketch.registers[rule.source] + rule.label.len()).max();
        let more = self.variables.len()..widest.unwrap_or(0);
        self.variables.extend(more.map(|index| word(&format!("x{}", index + 1))));
        self.automaton(sketch, &self.states)
    }

    /// With states called `start`, `stuck` for a dead end, and otherwise after the step that leads to them.
    pub fn readable(&mut self, sketch: &Sketch) -> Result<Automaton> {
        self.plain(sketch)?;
        let stem = |state: usize| match sketch.rules.iter().find(|rule| rule.target == state) {
            Some(_) if state > 0 && sketch.rules.iter().all(|rule| rule.source != state) => {
                "stuck".to_owned()
            }
            Some(rule) if state > 0 => Some(format!("after_{}", self.tags[rule.tag]))
                .filter(|stem| label(stem) == *stem && stem.len() <= 20 && !stem.ends_with('_'))
                .unwrap_or("next".to_owned()),
            _ => "start".to_owned(),
        };
        let mut states: Vec<Word> = Vec::new();
        for stem in (0..sketch.registers.len()).map(stem) {
            let mut spellings =
                [word(&stem)].into_iter().chain((2..).map(|number| word(&format!("{stem}{number}"))));
            states.extend(spellings.find(|spelling| !states.contains(spelling)));
        }
        self.automaton(sketch, &states)
    }

    fn automaton(&self, sketch: &Sketch, states: &[Word]) -> Result<Automaton> {
        let arguments = sketch.start.iter().map(|&name| Term::Name(self.names[name].clone())).collect();
        let mut items = Vec::with_capacity(sketch.rules.len() + 2);
        items.push(AutomatonItem::Initial(StateTerm::new(states[0].clone(), arguments)));
        items.push(AutomatonItem::Constants(
            sketch.constants.iter().map(|&name| self.names[name].clone()).collect(),
        ));
        for rule in &sketch.rules {
            items.push(AutomatonItem::Rule(self.rule(rule, sketch.registers[rule.source], states)?));
        }
        Automaton::new(items, Span::default())
    }

    fn rule(&self, rule: &SketchRule, held: usize, states: &[Word]) -> Result<syntax::Rule> {
        let variable = |index: usize| Term::Variable(self.variables[index].clone());
        let term = |value: Datum, on_label: &[Term]| match value {
            Datum::Held(index) => variable(index),
            Datum::Label(place) => on_label[place].clone(),
            Datum::Constant(name) => Term::Name(self.names[name].clone()),
        };
        let (mut on_label, mut arguments, mut bound) = (Vec::new(), Vec::new(), held);
        for (place, argument) in rule.label.iter().enumerate() {
            let binder = match *argument {
                Intake::Just(value) => {
                    on_label.push(term(value, &on_label));
                    arguments.push(syntax::Argument::Just(on_label[place].clone()));
                    continue;
                }
                Intake::Any => Binder::Any,
                Intake::New => Binder::New,
                Intake::Fresh => Binder::Fresh,
            };
            let is_named = binder != Binder::Any || rule.values().any(|value| value == Datum::Label(place));
            on_label.push(variable(bound));
            arguments.push(syntax::Argument::Bind(binder, is_named.then(|| self.variables[bound].clone())));
            bound += usize::from(is_named);
        }
        let guard = rule.apart.map(|apart| {
            let [left, right] = apart.map(|value| term(value, &on_label));
            Guard::new(GuardKind::Compare { left, right, equal: false }, Span::default())
        });
        let state = |state: usize, arguments| StateTerm::new(states[state].clone(), arguments);
        let tag = Word { text: Rc::clone(&self.tags[rule.tag]), span: Span::default() };
        Ok(syntax::Rule {
            source: state(rule.source, (0..held).map(variable).collect()),
            tag: Some(tag).filter(|tag| !tag.text.is_empty()),
            end: None,
            arguments,
            guard: guard.transpose()?,
            updates: Vec::new(),
            target: state(rule.target, rule.kept.iter().map(|&value| term(value, &on_label)).collect()),
            span: Span::default(),
        })
    }
}
