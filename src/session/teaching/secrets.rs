//! Which of a sheet's definitions and texts would give a solution away.

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::IndexSet;

use crate::logic::{Definition, negation_free};
use crate::session::commands::row;
use crate::session::dependencies::Dependencies;
use crate::session::footprint::{Context, Defined, words_of};
use crate::session::workspace::Workspace;
use crate::syntax::{Keyword, sole_word};
use crate::teaching::{Exercise, Task};

/// A shorter formula, such as `true`, is in many a text that gives nothing away.
const SHORTEST_TELLING: usize = 7;

#[derive(Default)]
pub struct Secrets {
    /// The solutions, their parts, and what is built on those.
    pub definitions: IndexSet<Defined>,
    /// What some exercise cannot be set without. A secret may be among them.
    pub needed: IndexSet<Defined>,
    /// The record's statements that are answers, are about a secret, or go on from such a one.
    pub statements: BTreeSet<usize>,
    /// The models of the exercises that any query about them might answer: predictions and games.
    pub in_question: BTreeSet<Rc<str>>,
    /// The solutions, without their spaces.
    spellings: Vec<String>,
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

/// The formulas that `words` name in `exercise`, with their parts.
fn named_in(exercise: &Exercise, words: impl Iterator<Item = Rc<str>>) -> impl Iterator<Item = Rc<str>> {
    words.filter_map(|word| exercise.scope.formulas.get(&word)).flat_map(|definition| definition.parts())
}

fn formula(name: Rc<str>) -> Defined {
    Defined { kind: Keyword::Formula, name }
}

impl Secrets {
    pub fn of(workspace: &Workspace) -> Self {
        let exercises = || workspace.exercises.all.values().map(|standing| &*standing.exercise);
        let dependencies = Dependencies::of(&workspace.record);
        let setting = |it: &Exercise| dependencies.definer(&Defined::new(Keyword::Exercise, &it.name));
        let needed = dependencies.closure(exercises().filter_map(setting));
        let (mut secrets, mut offered) = (Self::default(), BTreeSet::new());
        secrets.needed.extend(needed.iter().flat_map(|&index| dependencies.statement(index).1.used.clone()));
        for exercise in exercises() {
            // A formula that the task cites between backquotes is there for the students to use.
            offered
                .extend(named_in(exercise, exercise.text.split('`').skip(1).step_by(2).flat_map(words_of)));
            match &exercise.task {
                Task::Model(design) => secrets
                    .definitions
                    .extend(design.solution.iter().map(|it| Defined::new(Keyword::Automaton, it))),
                Task::Formula(_) => {}
                _ => secrets.in_question.extend(exercise.models().map(|(name, _)| Rc::clone(name))),
            }
        }
        let is_secret = |it: &Defined| !offered.contains(&it.name) && !secrets.needed.contains(it);
        // What the sheet's author has tried as an answer is as good as a solution.
        let answers = workspace.record.statements(0).filter(|(.., it)| it.keyword == Keyword::Answer);
        for used in answers.flat_map(|(.., it)| &it.used) {
            let tried = match used.kind {
                Keyword::Formula => {
                    workspace.formulas.get(&used.name).iter().flat_map(|it| it.parts()).map(formula).collect()
                }
                Keyword::Automaton => vec![used.clone()],
                _ => Vec::new(),
            };
            secrets.definitions.extend(tried.into_iter().filter(is_secret));
        }
        for solution in exercises().filter_map(Exercise::solution) {
            secrets.definitions.extend(solution.definition.parts().map(formula).filter(is_secret));
            let whole = solution.definition.closure().into_iter().rev().map(|part| &part.body);
            let printed = whole.filter(|body| sole_word(body).is_none()).take(1).map(ToString::to_string);
            let written = sole_word(&solution.definition.body).is_none().then(|| solution.written.clone());
            let spellings =
                printed.chain(written).chain([solution.plain.clone()]).map(|text| squeezed(&text));
            secrets.spellings.extend(spellings.filter(|text| text.len() >= SHORTEST_TELLING));
        }
        let is_solution = |definition: &Definition| {
            let plain = negation_free(definition).map(|plain| plain.to_string()).unwrap_or_default();
            exercises().filter_map(Exercise::solution).any(|solution| solution.plain == plain)
                || secrets.is_told_by(&definition.body.to_string())
        };
        let copies = workspace.formulas.iter().filter(|(_, definition)| is_solution(definition));
        secrets.definitions.extend(Vec::from_iter(copies.map(|(name, _)| formula(Rc::clone(name)))));
        secrets.spread(workspace, &dependencies, &needed);
        secrets
    }

    /// Goes through the record, and finds all that builds on a secret. The statements of `needed` must stay.
    fn spread(&mut self, workspace: &Workspace, dependencies: &Dependencies<'_>, needed: &BTreeSet<usize>) {
        for (index, script, footprint) in workspace.record.statements(0) {
            let is_built_on_secret = footprint.used.iter().any(|it| self.definitions.contains(it));
            let is_in_question = |it: &Defined| self.in_question.contains(&it.name);
            let tells = footprint.keyword == Keyword::Answer
                || footprint.used.iter().any(|it| self.is_withheld(it))
                || footprint.sets.contains(&Context::Query) && footprint.used.iter().any(is_in_question)
                || dependencies.followed(index).iter().any(|it| self.statements.contains(it))
                || !row(footprint.keyword).role.defines() && self.is_told_by(&script.text());
            if footprint.keyword != Keyword::Exercise
                && (tells && !needed.contains(&index) || is_built_on_secret)
            {
                self.definitions.extend(footprint.defined.iter().cloned());
                self.statements.extend(Some(index).filter(|_| tells && !needed.contains(&index)));
            }
        }
    }

    /// Whether a handout leaves this definition out.
    pub fn is_withheld(&self, defined: &Defined) -> bool {
        self.definitions.contains(defined) && !self.needed.contains(defined)
    }

    /// Whether `text` spells out a solution.
    pub fn is_told_by(&self, text: &str) -> bool {
        let text = squeezed(text);
        self.spellings.iter().any(|spelling| text.contains(spelling))
    }
}
