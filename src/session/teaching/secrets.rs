//! Which of a sheet's definitions and texts would give a solution away.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::questions::words_of;
use crate::logic::{Definition, negation_free};
use crate::session::record::{Item, Script};
use crate::session::workspace::Workspace;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Keyword, Token, sole_word};
use crate::teaching::{Exercise, Task};

/// A shorter formula, such as `true`, is in many a text that gives nothing away.
const SHORTEST_TELLING: usize = 7;

#[derive(Default)]
pub struct Secrets {
    /// The named formulas that are solutions, parts of one, or built on those.
    pub formulas: BTreeSet<Rc<str>>,
    pub models: BTreeSet<Rc<str>>,
    /// The names that some exercise cannot be set without. A secret may be among them.
    pub needed: BTreeSet<Rc<str>>,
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

fn answers(workspace: &Workspace) -> impl Iterator<Item = &str> {
    let typed = workspace.record.items(0).filter_map(|item| match item {
        Item::Statement(Script::Typed(place), _) => Some(place.text()),
        _ => None,
    });
    typed.filter(|text| Keyword::starting(text) == Some(Keyword::Answer))
}

/// The words of an `answer`, without its keyword and the exercise's name.
fn words_answered(answer: &str) -> Vec<Rc<str>> {
    let is_named = matches!(Lexer::new(answer).nth(2), Some((Token::Colon, _)));
    words_of(answer).skip(1 + usize::from(is_named)).collect()
}

impl Secrets {
    pub fn of(workspace: &Workspace) -> Self {
        let exercises = || workspace.exercises.all.values().map(|standing| &*standing.exercise);
        let (mut secrets, mut offered) = (Self::default(), BTreeSet::new());
        for exercise in exercises() {
            let mentions = || exercise.mentions.iter().cloned();
            secrets.needed.extend(named_in(exercise, mentions()).chain(mentions()));
            // A formula that the task cites between backquotes is there for the students to use.
            offered
                .extend(named_in(exercise, exercise.text.split('`').skip(1).step_by(2).flat_map(words_of)));
            match &exercise.task {
                Task::Model(design) => secrets.models.extend(design.solution.clone()),
                Task::Formula(_) => {}
                _ => secrets.in_question.extend(exercise.models().map(|(name, _)| Rc::clone(name))),
            }
        }
        let is_secret = |name: &Rc<str>| !offered.contains(name) && !secrets.needed.contains(name);
        // What the sheet's author has tried as an answer is as good as a solution.
        for word in answers(workspace).flat_map(words_answered) {
            let formulas = workspace.formulas.get(&word).into_iter().flat_map(|it| it.parts());
            secrets.formulas.extend(formulas.filter(is_secret));
            secrets.models.extend(Some(word).filter(|it| workspace.models.contains_key(it) && is_secret(it)));
        }
        for solution in exercises().filter_map(Exercise::solution) {
            secrets.formulas.extend(solution.definition.parts().filter(is_secret));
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
        secrets.formulas.extend(Vec::from_iter(copies.map(|(name, _)| Rc::clone(name))));
        let is_built_on_secret =
            |definition: &Definition| definition.parts().any(|part| secrets.formulas.contains(&part));
        let built = workspace.formulas.iter().filter(|(_, definition)| is_built_on_secret(definition));
        secrets.formulas.extend(Vec::from_iter(built.map(|(name, _)| Rc::clone(name))));
        secrets
    }

    /// Whether `text` spells out a solution.
    pub fn is_told_by(&self, text: &str) -> bool {
        let text = squeezed(text);
        self.spellings.iter().any(|spelling| text.contains(spelling))
    }

    /// Whether `statement` names a definition that a handout leaves out.
    pub fn is_used_by(&self, statement: &str) -> bool {
        let is_secret = |word: &Rc<str>| self.formulas.contains(word) || self.models.contains(word);
        words_of(statement).skip(1).any(|word| is_secret(&word) && !self.needed.contains(&word))
    }
}
