//! Exercises: a text, and models on which the answer must hold or fail.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexMap;

use super::asking::configuration;
use super::{Asked, NamedModel, Outcome, Run, Workspace, vocabulary};
use crate::diagnostic::{Diagnostic, Place};
use crate::game::{Game, Setup};
use crate::logic::Nnf;
use crate::model::Configuration;
use crate::player::Player;
use crate::syntax::{ExerciseItem, Formula, Subject, Word, label};

#[derive(Clone, Default)]
pub struct Exercises {
    pub(super) all: IndexMap<Rc<str>, Standing>,
    /// The one that `answer` is about unless it names another.
    pub(super) current: Option<Rc<str>>,
}

pub struct Exercise {
    pub name: Rc<str>,
    pub text: Rc<str>,
    pub cases: Vec<Rc<Case>>,
    hints: Vec<Rc<str>>,
}

/// An exercise, and how the user has fared with it.
#[derive(Clone)]
pub struct Standing {
    pub exercise: Rc<Exercise>,
    /// Whether the latest answer was right.
    pub is_solved: bool,
    hints_given: usize,
}

pub struct Case {
    /// The verdict that a right answer has here.
    pub wanted: Player,
    /// `m at q('a)`, as written.
    pub title: String,
    pub subject: Subject,
    /// The model as it stood when the exercise was defined.
    pub named: NamedModel,
    /// The teacher's reason for the verdict.
    pub reason: Option<Rc<str>>,
}

pub struct Answered {
    pub exercise: Rc<Exercise>,
    pub place: Place,
    pub mistake: Option<Mistake>,
    /// The exercise to go on with.
    pub next: Option<Rc<str>>,
}

pub struct Mistake {
    /// The first case on which the answer has the other verdict.
    pub case: Rc<Case>,
    /// Whether the name of the case's model has since been given to another.
    pub is_redefined: bool,
    pub hint: Option<Rc<str>>,
}

impl Answered {
    /// `right` or `wrong`.
    pub fn result(&self) -> &'static str {
        if self.mistake.is_none() { "right" } else { "wrong" }
    }
}

impl Standing {
    pub fn new(exercise: Rc<Exercise>) -> Self {
        Self { exercise, is_solved: false, hints_given: 0 }
    }

    /// The last hint stays.
    fn next_hint(&mut self) -> Option<Rc<str>> {
        self.hints_given += 1;
        self.exercise.hints.get(self.hints_given - 1).or(self.exercise.hints.last()).cloned()
    }
}

impl Exercises {
    pub fn names(&self) -> impl Iterator<Item = &Rc<str>> {
        self.all.keys()
    }

    /// The next hint for the current exercise, if there is such an exercise.
    pub(super) fn hint(&mut self) -> Option<Outcome> {
        let hint = self.all.get_mut(self.current.as_ref()?)?.next_hint();
        Some(hint.map_or(Outcome::Remark("This exercise has no hint."), Outcome::ExerciseHint))
    }

    /// The position of the exercise called `name`, or else of the current or only one.
    pub(super) fn find(&self, name: Option<&Word>) -> Result<usize, Diagnostic> {
        let how = "load a sheet with `load \"FILE\"`, or take the `tutorial`";
        match (name, self.all.first()) {
            (Some(name), _) => self.all.get_index_of(&name.text).ok_or_else(|| {
                let error = Diagnostic::new(format!("there is no exercise `{}`", name.text));
                error.at(name.span).help(how).suggest(&name.text, self.names(), "exercises")
            }),
            (None, None) => Err(Diagnostic::new("there is no exercise to answer").help(how)),
            (None, Some((first, _))) => {
                let current = self.current.as_ref().and_then(|name| self.all.get_index_of(name));
                current.or((self.all.len() == 1).then_some(0)).ok_or_else(|| {
                    Diagnostic::new("this does not say which exercise it answers").help(format!(
                        "write `answer {0}: FORMULA`, or first choose one with `exercise {0}`",
                        label(first)
                    ))
                })
            }
        }
    }

    /// The first unsolved exercise after the one at `index`, going round.
    fn unsolved_after(&self, index: usize) -> Option<Rc<str>> {
        let mut others = self.all[index + 1..].iter().chain(&self.all[..index]);
        others.find(|(_, standing)| !standing.is_solved).map(|(name, _)| Rc::clone(name))
    }
}

impl Workspace {
    pub(super) fn define_exercise(
        &mut self,
        name: &Word,
        text: &Word,
        items: &[ExerciseItem],
        run: &Run<'_>,
    ) -> Result<Outcome, Diagnostic> {
        let (mut cases, mut hints) = (Vec::new(), Vec::new());
        let mut verdicts = foldhash::HashMap::default();
        for item in items {
            match item {
                ExerciseItem::Hint(hint) => hints.push(Rc::clone(&hint.text)),
                ExerciseItem::Case { holds, subject, reason } => {
                    let named = self.model(&subject.model)?.clone();
                    let Configuration { state, history, .. } = configuration(&*named.model, subject, &[])?;
                    let start = (&subject.model.text, state, Vec::from_iter(history.iter().cloned()));
                    if *verdicts.entry(start).or_insert(holds) != holds {
                        return Err(Diagnostic::new("no formula can both hold and fail here")
                            .at(subject.span)
                            .help(
                                "an earlier case asks for the other verdict at the same state; remove one",
                            ));
                    }
                    cases.push(Rc::new(Case {
                        wanted: Player::claiming(*holds),
                        title: run.place.source.slice(subject.span).to_owned(),
                        subject: subject.clone(),
                        named,
                        reason: reason.as_ref().map(|reason| Rc::clone(&reason.text)),
                    }));
                }
            }
        }
        if cases.is_empty() {
            return Err(Diagnostic::new("this exercise has no case, so every answer would be right")
                .at(name.span)
                .help("add lines such as `holds on MODEL` and `fails on MODEL`"));
        }
        let exercise = Exercise { name: Rc::clone(&name.text), text: Rc::clone(&text.text), cases, hints };
        let standing = Standing::new(Rc::new(exercise));
        self.exercises.all.insert(Rc::clone(&name.text), standing.clone());
        Ok(Outcome::ExerciseDefined(standing))
    }

    pub(super) fn pose(&mut self, name: Option<&Word>) -> Result<Outcome, Diagnostic> {
        if name.is_none() {
            return Ok(Outcome::Exercises(self.exercises.all.values().cloned().collect()));
        }
        let standing = self.exercises.all[self.exercises.find(name)?].clone();
        self.exercises.current = Some(Rc::clone(&standing.exercise.name));
        Ok(Outcome::Posed(standing))
    }

    /// Checks an answer. The last query becomes the case that it gets wrong, or else the first.
    pub(super) fn answer(
        &mut self,
        name: Option<&Word>,
        formula: &Formula,
        run: &mut Run<'_>,
    ) -> Result<Outcome, Diagnostic> {
        let index = self.exercises.find(name)?;
        let exercise = Rc::clone(&self.exercises.all[index].exercise);
        let definition = Rc::new(self.formulas.check(Vec::new(), formula.clone(), &run.place.source)?);
        let nnf = Rc::new(Nnf::new(&definition, &[])?);
        let names = Vec::from_iter(nnf.names.iter().cloned());
        let setup = |case: &Rc<Case>| {
            let (model, reductions) = (Rc::clone(&case.named.model), self.settings.reductions);
            let start = configuration(&*model, &case.subject, &names)?;
            Ok(Setup { model, nnf: Rc::clone(&nnf), start, reductions })
        };
        let setups: Vec<Setup> = exercise.cases.iter().map(setup).collect::<Result<_, Diagnostic>>()?;
        run.warnings.extend(shared_warnings(&setups));

        let mut telling = None;
        for (case, setup) in exercise.cases.iter().zip(setups) {
            let game = Game::solve(setup, &run.budget)?;
            if game.winner() != case.wanted {
                telling = Some((case, game));
                break;
            }
            telling.get_or_insert((case, game));
        }
        let (case, game) = telling.expect("an exercise has a case");
        let now = self.models.get(&case.subject.model.text);
        let is_redefined = now.is_none_or(|now| !Rc::ptr_eq(&now.model, &case.named.model));
        let standing = &mut self.exercises.all[index];
        standing.is_solved = game.winner() == case.wanted;
        let mistake = (!standing.is_solved).then(|| Mistake {
            case: Rc::clone(case),
            is_redefined,
            hint: standing.next_hint(),
        });
        self.exercises.current = Some(Rc::clone(&exercise.name));
        self.last_query = Some(Asked {
            game: Rc::new(RefCell::new(game)),
            title: format!("{} |= {}", case.title, definition.text(formula.span)),
            // Typed out, the same query would be about another model, so it must not find this game.
            revision: (!is_redefined).then_some(self.revision),
            proof: Rc::default(),
            file: case.named.file.clone(),
        });
        let next = self.exercises.unsolved_after(index);
        Ok(Outcome::Answered(Answered { exercise, place: run.place.clone(), mistake, next }))
    }
}

/// The warnings that every case gives. One model may well lack a tag that the right answer needs.
fn shared_warnings(setups: &[Setup]) -> Vec<Diagnostic> {
    let span = |warning: &Diagnostic| warning.place().map(|place| place.span);
    let richest = setups.iter().max_by_key(|setup| setup.model.alphabet().tags().count());
    let mut shared = richest.map(vocabulary::warnings).unwrap_or_default();
    for own in setups.iter().map(vocabulary::warnings) {
        shared.retain(|warning| own.iter().any(|other| span(other) == span(warning)));
    }
    shared
}
