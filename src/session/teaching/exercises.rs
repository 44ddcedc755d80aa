//! `exercise` and `answer`.

use std::cell::RefCell;
use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::explain::vocabulary_warnings;
use crate::game::{Game, Setup};
use crate::logic::Nnf;
use crate::model::Configuration;
use crate::outcome::Outcome;
use crate::player::Player;
use crate::session::asked::{Asked, configuration};
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::{ExerciseItem, Formula, Keyword, Word};
use crate::teaching::{Answered, Case, Exercise, Mistake, Standing};

impl Workspace {
    pub fn define_exercise(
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
        self.note_definition(Keyword::Exercise, &name.text);
        Ok(Outcome::ExerciseDefined(standing))
    }

    pub fn pose(&mut self, name: Option<&Word>) -> Result<Outcome, Diagnostic> {
        if name.is_none() {
            return Ok(Outcome::Exercises(self.exercises.all.values().cloned().collect()));
        }
        let standing = self.exercises.all[self.exercises.find(name)?].clone();
        self.exercises.current = Some(Rc::clone(&standing.exercise.name));
        Ok(Outcome::Posed(standing))
    }

    /// Checks an answer. The last query becomes the case that it gets wrong, or else the first.
    pub fn answer(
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
    let mut shared = richest.map(vocabulary_warnings).unwrap_or_default();
    for own in setups.iter().map(vocabulary_warnings) {
        shared.retain(|warning| own.iter().any(|other| span(other) == span(warning)));
    }
    shared
}
