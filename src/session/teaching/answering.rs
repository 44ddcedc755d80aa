//! `answer`.

use std::rc::Rc;

use super::questions::{judge_states, judge_verdict};
use crate::diagnostic::{Diagnostic, Place, Result, Span};
use crate::explain::vocabulary_warnings;
use crate::game::{Game, Setup};
use crate::logic::Nnf;
use crate::outcome::Outcome;
use crate::player::Player;
use crate::search::{Reach, Searched};
use crate::session::asked::{Asked, Decision, SolvedCheck};
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::{Answer, Token, Word, label};
use crate::teaching::{Answered, Case, Exercise, Given, Mistake, Specification, Task};

impl Workspace {
    /// Marks an answer. The last query becomes one that shows what is wrong with it, if there is such.
    pub fn answer(&mut self, name: Option<&Word>, answer: &Answer, run: &mut Run<'_>) -> Result<Outcome> {
        let exercise = Rc::clone(&self.exercises.all[self.exercises.find(name)?].exercise);
        let mut reach = None;
        let (given, mistake) = match &exercise.task {
            Task::Formula(specification) => self.judge_formula(specification, answer, &mut reach, run)?,
            Task::Model(design) => self.judge_model(design, &exercise.scope, answer, run)?,
            Task::Verdict(_, winner) => judge_verdict(answer, *winner)?,
            Task::States(_, verdicts) => judge_states(answer, verdicts)?,
            Task::Game(question, user) => return self.start_duel(&exercise, (question, *user), answer, run),
        };
        if let Task::Verdict(question, _) | Task::States(question, _) = &exercise.task {
            let mut within = self.within(&exercise.scope);
            within.ask(question, run)?;
            self.adopt_query(within);
            run.warnings.clear();
            run.warnings.extend(self.replaced_model(&exercise, run.is_page));
        }
        Ok(Outcome::Answered(Answered { reach, ..self.conclude(&exercise, run.place, given, mistake) }))
    }

    /// What Tab offers in an answer that starts with `given`. `formula` is what it offers in a formula.
    pub fn answer_words(&self, given: &[Token<'_>], formula: impl Iterator<Item = String>) -> Vec<String> {
        let name = match given {
            [Token::Word(name), Token::Colon, ..] => Some(Word::bare(name, Span::default())),
            _ => None,
        };
        let exercise =
            self.exercises.find(name.as_ref()).ok().map(|index| &self.exercises.all[index].exercise);
        let mut words = match exercise.map(|exercise| &exercise.task) {
            Some(Task::Formula(_)) | None => formula.collect(),
            Some(Task::Model(_)) => self.models.keys().map(|name| label(name)).collect(),
            Some(Task::Verdict(..)) => Player::BOTH.map(|winner| winner.verdict().to_owned()).to_vec(),
            Some(Task::States(_, verdicts)) => verdicts.iter().map(|(state, _)| state.clone()).collect(),
            Some(Task::Game(..)) => vec!["play".to_owned()],
        };
        words.extend(self.exercises.names().filter(|_| given.is_empty()).map(|name| label(name) + ":"));
        words
    }

    /// Notes how the student stands after this answer.
    pub(super) fn conclude(
        &mut self,
        exercise: &Rc<Exercise>,
        place: &Place,
        given: Given,
        mistake: Option<Mistake>,
    ) -> Answered {
        let (mut hint, mut next) = (None, None);
        self.exercises.current = Some(Rc::clone(&exercise.name));
        // The exercise may have been set anew in the middle of its play.
        if let Some((index, _, standing)) = self.exercises.all.get_full_mut(&exercise.name)
            && Rc::ptr_eq(&standing.exercise, exercise)
        {
            if !(standing.is_solved && matches!(given, Given::Play(_))) {
                (standing.is_solved, standing.given) = (mistake.is_none(), Some(given.clone()));
            }
            hint = mistake.as_ref().and_then(|mistake| standing.hint_for(mistake));
            next = self.exercises.unsolved_after(index);
        }
        let (exercise, place) = (Rc::clone(exercise), place.clone());
        Answered { exercise, place, given, mistake, hint, reach: None, next }
    }

    fn judge_formula(
        &mut self,
        specification: &Specification,
        answer: &Answer,
        reach: &mut Option<Reach>,
        run: &mut Run<'_>,
    ) -> Result<(Given, Option<Mistake>)> {
        let Answer::Formula(formula) = answer else {
            return Err(Diagnostic::new("this exercise asks for a formula").at(answer.span()));
        };
        let definition = Rc::new(self.formulas.check(Vec::new(), formula.clone(), &run.place.source)?);
        let (nnf, reductions) = (Rc::new(Nnf::new(&definition, &[])?), self.settings.reductions);
        let setups = Vec::from_iter(specification.cases.iter().map(|case| case.setup(&nnf, reductions)));
        run.warnings.extend(shared_warnings(&setups));

        let mut telling = telling_case(&specification.cases, setups, run)?;
        if telling.as_ref().is_none_or(|(case, game)| game.winner() == case.wanted) {
            match specification.separate(&definition, &self.formulas, &run.budget)? {
                Some(Searched { found: Some(found), .. }) => {
                    let case = Rc::new(Case::found(found, self.name_for_counterexample()));
                    let game = Game::solve(case.setup(&nnf, reductions), &run.budget)?;
                    let name = Word { text: Rc::clone(&case.name), span: run.place.span };
                    self.add_model(&name, Rc::clone(&case.named.model));
                    self.exercises.counterexample = Some(Rc::clone(&case));
                    telling = Some((case, game));
                }
                searched => *reach = searched.map(|searched| searched.reach),
            }
        }
        let Some((case, game)) = telling else { return Ok((Given::Formula(definition), None)) };
        let (is_wrong, is_redefined) = (game.winner() != case.wanted, !self.still_has(&case));
        let decision = Decision::Check(SolvedCheck::new(game));
        let asked = Asked::new(decision, format!("{} |= {}", case.title, definition.text(formula.span)));
        // Typed out, the same query would be about another model, so it must not find this game.
        self.last_query = Some(Asked { revision: (!is_redefined).then_some(self.revision), ..asked });
        Ok((Given::Formula(definition), is_wrong.then_some(Mistake::Case { case, is_redefined })))
    }

    fn still_has(&self, case: &Case) -> bool {
        self.models.get(&case.name).is_some_and(|now| now.is(&case.named.model))
    }

    /// A model that was found takes the place of the last such, but never of one of the user's.
    fn name_for_counterexample(&self) -> Rc<str> {
        match &self.exercises.counterexample {
            Some(last) if self.still_has(last) => Rc::clone(&last.name),
            _ => self.free_model_name("counterexample"),
        }
    }
}

/// The first case on which the answer has the other verdict, or else the very first, with its game.
fn telling_case(cases: &[Rc<Case>], setups: Vec<Setup>, run: &Run<'_>) -> Result<Option<(Rc<Case>, Game)>> {
    let mut first = None;
    for (case, setup) in cases.iter().cloned().zip(setups) {
        let game = Game::solve(setup, &run.budget)?;
        if game.winner() != case.wanted {
            return Ok(Some((case, game)));
        }
        first.get_or_insert((case, game));
    }
    Ok(first)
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
