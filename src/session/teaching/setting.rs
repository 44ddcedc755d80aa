//! `exercise`: setting one, and posing it.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::questions::question;
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::logic::{Definition, Library, Nnf};
use crate::outcome::Outcome;
use crate::player::Player;
use crate::session::asked::configuration;
use crate::session::footprint::words_of;
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::lexer::on_one_line;
use crate::syntax::{ExerciseItem, Formula, Keyword, Spanned, Subject, Word, label, parse_formula};
use crate::teaching::{
    Assumption, Captured, Case, Exercise, Points, Solution, Specification, Standing, Task, conceal, open_sort,
};

type WrittenItem = Spanned<ExerciseItem>;

/// What an item makes its exercise ask for, if it decides that.
fn asks_for(item: &ExerciseItem) -> Option<&'static str> {
    use ExerciseItem::*;
    Some(match item {
        Case { .. } | Hint { case: Some(_), .. } | Assume(_) | Sealed(_) => "a formula",
        Require { .. } | Repair(_) | MostStates(_) => "a model",
        Predict(_) => "a verdict",
        PredictStates(_) => "a set of states",
        Win(_) => "a play",
        Hint { .. } | Solution(_) | Points(..) => return None,
    })
}

/// The first item that decides what is asked for, unless another disagrees or one is there twice.
fn deciding_item(items: &[WrittenItem]) -> Result<Option<&ExerciseItem>> {
    use ExerciseItem::*;
    let first = items.iter().map(|item| &item.value).find(|item| asks_for(item).is_some());
    let mut seen = Vec::new();
    for Spanned { value: item, span } in items {
        if let Some((own, other)) =
            asks_for(item).zip(first.and_then(asks_for)).filter(|(own, other)| own != other)
        {
            let message = format!(
                "this line is for an exercise that asks for {own}, but an earlier one asks for {other}"
            );
            return Err(Diagnostic::new(message).at(*span).help("make two exercises of them"));
        }
        if conceal::is_solution(item) && matches!(first, Some(Predict(_) | PredictStates(_) | Win(_))) {
            let error = Diagnostic::new("this exercise needs no solution: the solver knows the answer");
            return Err(error.at(*span).help("remove this line"));
        }
        if !matches!(item, Case { .. } | Hint { .. } | Assume(_) | Require { .. }) {
            let kind = (!conceal::is_solution(item)).then(|| std::mem::discriminant(item));
            if seen.contains(&kind) {
                return Err(Diagnostic::new("an exercise has only one such line")
                    .at(*span)
                    .help("remove one"));
            }
            seen.push(kind);
        }
    }
    Ok(first)
}

fn points(items: &[WrittenItem]) -> Result<Points> {
    let written = items.iter().find_map(|item| match &item.value {
        ExerciseItem::Points(whole, decimals) => {
            let points = Points::parse(&whole.text, decimals.as_ref().map_or("", |word| &word.text));
            Some(points.ok_or_else(|| {
                Diagnostic::new("points have at most six digits before the point, and three after it")
                    .at(item.span)
            }))
        }
        _ => None,
    });
    written.unwrap_or(Ok(Points::ONE))
}

fn unsealed(sealed: &Word, library: &Library) -> Result<Solution> {
    let open = || {
        let source = Source::new("the solution", conceal::unsealed(&sealed.text)?);
        let definition = library.check(Vec::new(), parse_formula(&source).ok()?, &source).ok()?;
        Solution::new(Rc::new(definition), &source.text, library).ok()
    };
    open().ok_or_else(|| {
        let error = Diagnostic::new("this sealed solution is damaged").at(sealed.span);
        error.help("remove the line, and answers are marked by the cases alone")
    })
}

impl Workspace {
    pub fn define_exercise(
        &mut self,
        name: &Word,
        text: &Word,
        items: &[WrittenItem],
        run: &mut Run<'_>,
    ) -> Result<Outcome> {
        use ExerciseItem::*;
        let scope = Captured { models: self.models.clone(), formulas: self.formulas.clone() };
        let task = match deciding_item(items)? {
            Some(Require { .. } | Repair(_) | MostStates(_)) => {
                Task::Model(self.set_design(name, items, &scope, run)?)
            }
            Some(Predict(query)) => self.within(&scope).set_verdict(question(query, run), run)?,
            Some(PredictStates(query)) => self.within(&scope).set_states(question(query, run), run)?,
            Some(Win(query)) => self.set_game(&scope, question(query, run), run)?,
            _ => Task::Formula(self.set_specification(name, items, run)?),
        };
        let (mut hints, mut mentions) = (Vec::new(), Vec::new());
        for item in items {
            match &item.value {
                Hint { text, case: None } => hints.push(Rc::clone(&text.text)),
                Solution(_) | Sealed(_) => {}
                _ => mentions.extend(words_of(run.place.source.slice(item.span)).skip(1)),
            }
        }
        let (name, text, points) = (Rc::clone(&name.text), Rc::clone(&text.text), points(items)?);
        self.note_definition(Keyword::Exercise, &name);
        let asking =
            items.iter().filter(|it| !matches!(it.value, Hint { .. } | Points(..) | Solution(_) | Sealed(_)));
        let asks = asking.map(|it| on_one_line(run.place.source.slice(it.span))).collect();
        let exercise = Rc::new(Exercise { name, text, points, hints, task, scope, mentions, asks });
        let standing = self.carried_over(exercise, run);
        self.exercises.all.insert(Rc::clone(&standing.exercise.name), standing.clone());
        Ok(Outcome::ExerciseDefined(standing))
    }

    /// An exercise that is set again keeps its answer, unless it now asks for something else.
    fn carried_over(&self, exercise: Rc<Exercise>, run: &mut Run<'_>) -> Standing {
        let earlier = self.exercises.all.get(&exercise.name);
        match earlier.and_then(|earlier| Some((earlier, earlier.given.as_ref()?))) {
            Some((earlier, _)) if earlier.exercise.asks_the_same_as(&exercise) => {
                return earlier.carried_to(exercise);
            }
            Some((_, given)) => {
                let name = label(&exercise.name);
                let warning = Diagnostic::new(format!(
                    "exercise `{name}` has changed, so your answer to it no longer counts"
                ));
                run.warnings
                    .push(warning.help(format!("to give it again, type `answer {name}: {}`", given.text())));
            }
            None => {}
        }
        Standing::new(exercise)
    }

    /// Refuses a formula that has a meaning only on some models, since it is to be tried on any.
    fn searchable(&self, definition: Rc<Definition>) -> Result<Rc<Definition>> {
        let Some(sort) = open_sort(&definition, &self.formulas) else { return Ok(definition) };
        Err(Diagnostic::new(format!(
            "answers are tried on many models, and on most of them `{sort}` has no values"
        ))
        .at(definition.body.span)
        .help("range over a sort that is declared, as in `sort V = {1, 2}`, or leave the sort out"))
    }

    fn set_specification(
        &self,
        name: &Word,
        items: &[WrittenItem],
        run: &mut Run<'_>,
    ) -> Result<Specification> {
        let source = &run.place.source;
        let define = |formula: &Spanned<Formula>| -> Result<Rc<Definition>> {
            Ok(Rc::new(self.formulas.check(Vec::new(), formula.value.clone(), source)?))
        };
        let (cases, mut specification) = (self.cases(items, run)?, Specification::default());
        for item in items {
            match &item.value {
                ExerciseItem::Solution(formula) => {
                    let (definition, written) =
                        (self.searchable(define(formula)?)?, source.slice(formula.span));
                    specification.solution = Some(Solution::new(definition, written, &self.formulas)?);
                }
                ExerciseItem::Sealed(sealed) => {
                    specification.solution = Some(unsealed(sealed, &self.formulas)?)
                }
                ExerciseItem::Assume(formula) => {
                    let is_solution = |it: &WrittenItem| matches!(it.value, ExerciseItem::Solution(_));
                    let is_searched = items.iter().any(is_solution);
                    let definition = define(formula)
                        .and_then(|it| if is_searched { self.searchable(it) } else { Ok(it) })?;
                    let (text, nnf) = (definition.text(formula.span), Rc::new(Nnf::new(&definition, &[])?));
                    specification.assumed.push(Assumption { text, nnf });
                }
                _ => {}
            }
        }
        if cases.is_empty() && specification.solution.is_none() {
            return Err(Diagnostic::new("this exercise has no case, so every answer would be right")
                .at(name.span)
                .help("add lines such as `holds on MODEL` and `fails on MODEL`"));
        }
        for (case, span) in cases {
            if let Some(solution) = &specification.solution
                && case.winner(&solution.nnf, &run.budget)? != case.wanted
            {
                let verdict = case.wanted.opponent().verdict();
                return Err(Diagnostic::new(format!(
                    "the solution {verdict} on `{}`, against this case",
                    case.title
                ))
                .at(span)
                .help("correct the solution or the case; `why MODEL |= FORMULA` explains a verdict"));
            }
            specification.cases.push(Rc::new(case));
        }
        if !specification.can_be_met(&run.budget)? {
            let warning = Diagnostic::new("no model was found that meets all that this exercise assumes");
            let help = "if there is none, every answer that passes the cases is right; try `example FORMULA`";
            run.warnings.push(warning.at(name.span).help(help).within(source));
        }
        Ok(specification)
    }

    /// Each case with its hint, and its place.
    fn cases(&self, items: &[WrittenItem], run: &mut Run<'_>) -> Result<Vec<(Case, Span)>> {
        let mut cases: Vec<(Case, Span)> = Vec::new();
        let mut indices = foldhash::HashMap::default();
        let mut start_of = |subject: &Subject| {
            let named = self.subject_model(subject, &mut run.warnings)?;
            let start = configuration(&*named.model, subject, &[])?;
            let key = (
                Rc::clone(&subject.model.text),
                BTreeSet::from_iter(subject.hidden.iter().flatten().map(|tag| Rc::clone(&tag.text))),
                named.model.describe(&start.state),
                Vec::from_iter(start.history.iter().cloned()),
            );
            Ok::<_, Diagnostic>((start, key, named))
        };
        for item in items {
            let ExerciseItem::Case { holds, subject, reason } = &item.value else { continue };
            let (start, key, named) = start_of(subject)?;
            let case = Case {
                wanted: Player::claiming(*holds),
                title: run.place.source.slice(subject.span).to_owned(),
                name: Rc::clone(&subject.model.text),
                named,
                start,
                reason: reason.as_ref().map(|reason| Rc::clone(&reason.text)),
                hint: None,
                is_found: false,
            };
            let first = *indices.entry(key).or_insert(cases.len());
            if cases.get(first).is_some_and(|(earlier, _)| earlier.wanted != case.wanted) {
                return Err(Diagnostic::new("no formula can both hold and fail here")
                    .at(subject.span)
                    .help("an earlier case asks for the other verdict at the same state; remove one"));
            }
            cases.push((case, subject.span));
        }
        for item in items {
            let ExerciseItem::Hint { text, case: Some(subject) } = &item.value else { continue };
            let index = indices.get(&start_of(subject)?.1).ok_or_else(|| {
                let error = Diagnostic::new("this hint is for a case that the exercise does not have");
                error.at(subject.span).help("write it as it is after `holds on` or `fails on`")
            })?;
            cases[*index].0.hint = Some(Rc::clone(&text.text));
        }
        Ok(cases)
    }

    pub fn pose(&mut self, name: Option<&Word>, run: &mut Run<'_>) -> Result<Outcome> {
        if name.is_none() {
            return Ok(Outcome::Exercises(self.exercises.all.values().cloned().collect()));
        }
        let standing = self.exercises.all[self.exercises.find(name)?].clone();
        self.exercises.current = Some(Rc::clone(&standing.exercise.name));
        run.warnings.extend(self.replaced_model(&standing.exercise, run.is_page));
        Ok(Outcome::Posed(standing))
    }

    /// A student who has repaired a model would otherwise take the other exercises to be about the repair.
    pub(super) fn replaced_model(&self, exercise: &Exercise, is_page: bool) -> Option<Diagnostic> {
        let mut models = exercise.models().filter(|_| !matches!(exercise.task, Task::Model(_)));
        let (name, _) = models.find(|(name, model)| self.has_replaced(name, model))?;
        let message =
            format!("this exercise is about `{name}` as the sheet has it, and not about your own `{name}`");
        Some(Diagnostic::new(message).help(match is_page {
            true => "a picture of the sheet's own says so in its title",
            false => "`show` and `check` use yours; load the sheet in a new session to see its own",
        }))
    }
}
