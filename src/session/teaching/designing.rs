//! The exercises that ask for a model.

use std::rc::Rc;

use super::questions::question;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::import::NamedModel;
use crate::logic::Nnf;
use crate::model::Automaton;
use crate::player::Player;
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::{Answer, AutomatonItem, ExerciseItem, Query, Spanned, StateTerm, Word, label, sole_word};
use crate::teaching::{Captured, Design, Given, Mistake, Question, Requirement, STUDENTS_MODEL, state_count};

/// A model on which to try a requirement, so that its faults are the teacher's errors and not a student's.
fn blank_model() -> Result<NamedModel> {
    let initial = StateTerm::new(Word::new("start", Span::default()), Vec::new());
    let model = Automaton::new([AutomatonItem::Initial(initial)], Span::default())?;
    Ok(NamedModel::new(Rc::new(model)))
}

/// The models that a requirement names besides the student's, which it must name.
fn compared_models(mut question: Question) -> Result<Vec<Rc<str>>> {
    let names = question.query.models().map(|word| Rc::clone(&word.text));
    let (own, others): (Vec<_>, Vec<_>) = names.partition(|name| &**name == STUDENTS_MODEL);
    if own.is_empty() {
        return Err(Diagnostic::new("this says nothing about the student's model")
            .at(question.place.span)
            .help("that is called `model` here: `require model |= FORMULA`"));
    }
    Ok(others)
}

impl Workspace {
    pub(super) fn set_design(
        &self,
        name: &Word,
        items: &[Spanned<ExerciseItem>],
        scope: &Captured,
        run: &mut Run<'_>,
    ) -> Result<Design> {
        let (mut design, mut faulty, mut solution) = (Design::default(), None, None);
        for item in items {
            match &item.value {
                ExerciseItem::Require { query, holds, reason } => {
                    let question = question(query, run);
                    let others = compared_models(question.clone())?;
                    let (wanted, reason) = (Player::claiming(*holds), reason.clone().map(|word| word.text));
                    design.requirements.push(Rc::new(Requirement { question, wanted, reason, others }));
                }
                ExerciseItem::MostStates(most) => design.most_states = Some(*most),
                ExerciseItem::Repair(model) => faulty = Some(model),
                ExerciseItem::Solution(formula) => {
                    let error =
                        || Diagnostic::new("here the solution is the name of a model").at(formula.span);
                    solution = Some(sole_word(&formula.value).ok_or_else(error)?);
                }
                _ => {}
            }
        }
        if design.requirements.is_empty() {
            return Err(Diagnostic::new("this exercise requires nothing, so every model would be right")
                .at(name.span)
                .help("add a line such as `require model |= FORMULA`"));
        }
        // A requirement that tests the state can be tried only on a model that has those states.
        let (mut trial, blank) = (self.within(scope), blank_model()?);
        let sample = faulty.or(solution).map(|name| self.model(name)).transpose()?;
        for Requirement { question, .. } in design.requirements.iter().map(Rc::as_ref) {
            let model = if trial.reads_the_model(question)? { sample } else { Some(&blank) };
            if let Some(model) = model {
                trial.models.insert(STUDENTS_MODEL.into(), model.clone());
                trial.ask(question, run)?;
            }
        }
        for (word, is_right, message) in [
            (faulty, false, "this model needs no repair: it meets all that the exercise requires"),
            (solution, true, "this solution does not meet all that its exercise requires"),
        ] {
            let Some(word) = word else { continue };
            if self.first_fault(&design, scope, word, run)?.0.is_none() != is_right {
                return Err(Diagnostic::new(message).at(word.span));
            }
        }
        run.warnings.clear();
        let text = |word: &Word| Rc::clone(&word.text);
        Ok(Design { faulty: faulty.map(text), solution: solution.map(text), ..design })
    }

    fn reads_the_model(&self, question: &Question) -> Result<bool> {
        let Query::Check(check) = &question.query else { return Ok(false) };
        let definition = self.formulas.check(Vec::new(), check.formula.clone(), &question.place.source)?;
        Ok(Nnf::new(&Rc::new(definition), &[])?.reads_the_model.is_some())
    }

    /// What is wrong with the model that is called `name`, and a workspace whose last query shows it.
    fn first_fault(
        &self,
        design: &Design,
        scope: &Captured,
        name: &Word,
        run: &mut Run<'_>,
    ) -> Result<(Option<Mistake>, Self)> {
        let (mut within, named) = (self.within(scope), self.model(name)?);
        let is_taken = design.requirements.iter().any(|requirement| requirement.others.contains(&name.text));
        let own = if is_taken { STUDENTS_MODEL.into() } else { Rc::clone(&name.text) };
        within.models.insert(Rc::clone(&own), named.clone());
        for requirement in &design.requirements {
            let mut question = requirement.question.clone();
            let students = question.query.models().filter(|it| &*it.text == STUDENTS_MODEL);
            students.for_each(|it| it.text = Rc::clone(&own));
            if within.ask(&question, run)? != requirement.wanted {
                return Ok((Some(Mistake::Unmet(Rc::clone(requirement))), within));
            }
        }
        let Some(most) = design.most_states else { return Ok((None, within)) };
        let states = state_count(&*named.model, &run.budget)?;
        Ok(((states > most).then_some(Mistake::TooManyStates { states, most }), within))
    }

    pub(super) fn judge_model(
        &mut self,
        design: &Design,
        scope: &Captured,
        answer: &Answer,
        run: &mut Run<'_>,
    ) -> Result<(Given, Option<Mistake>)> {
        let name = answer.word().ok_or_else(|| {
            Diagnostic::new("this exercise asks for a model")
                .at(answer.span())
                .help("define one, as in `automaton mine { ... }`, and then write `answer mine`")
        })?;
        let named = self.model(name)?.clone();
        let mut compared = design.requirements.iter().flat_map(|requirement| &requirement.others);
        if let Some(other) = compared.find(|other| Rc::ptr_eq(&scope.models[*other].model, &named.model)) {
            return Err(Diagnostic::new(format!("`{}` is what your model is compared with", label(other)))
                .at(name.span)
                .help("define a model of your own"));
        }
        let (mistake, within) = self.first_fault(design, scope, name, run)?;
        // They would point into the sheet, at formulas that the student cannot change.
        run.warnings.clear();
        self.adopt_query(within);
        Ok((Given::Model(Rc::clone(&name.text), named.model), mistake))
    }
}
