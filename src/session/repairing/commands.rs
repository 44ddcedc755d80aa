//! `repair`, `repair QUERY` and `repair N`.

use std::rc::Rc;

use super::originals::Original;
use super::search::RepairSearch;
use super::suspecting::clues;
use super::trials::{Trials, subject};
use crate::diagnostic::{Diagnostic, Place, Result, Source};
use crate::model::Model;
use crate::outcome::{Outcome, Repaired, Repairs};
use crate::player::Player;
use crate::repair::Conduct;
use crate::session::asked::Asked;
use crate::session::run::Run;
use crate::session::saving::as_check;
use crate::session::state::Session;
use crate::session::workspace::Workspace;
use crate::syntax::{Query, Reader, label};
use crate::teaching::{Exercise, Task};
use crate::words::count;

/// The work for the changes to the model, for those to the formula, and for the assertions. It adds up to about
/// a second.
const FOR_THE_MODEL: usize = 16_000_000;
const FOR_THE_FORMULA: usize = 2_000_000;
const FOR_ASSERTIONS: usize = 6_000_000;
/// The positions in which to look for the shortest counterexample.
const FOR_CLUES: usize = 100_000;

const MOST_FOR_THE_MODEL: usize = 5;
const MOST_FOR_THE_FORMULA: usize = 3;

/// Whether `asked` is about one of the models of `exercise`, or is one of its requirements.
fn is_part_of(asked: &Asked, exercise: &Exercise) -> bool {
    let is_same = |one: &Rc<dyn Model>, other: &Rc<dyn Model>| {
        Rc::ptr_eq(one, other) || one.summary() == other.summary() && one.script("m") == other.script("m")
    };
    let is_set = |model: &Rc<dyn Model>| {
        exercise.models().any(|(name, own)| exercise.scope.models[name].is(model) || is_same(own, model))
    };
    let is_required = || {
        let (Task::Model(design), Some(written)) = (&exercise.task, &asked.written) else { return false };
        let is_asked = |required: &Query| matches!((required, &written.0), (Query::Check(one), Query::Check(other)) if one.formula == other.formula);
        design.faulty.as_ref().is_some_and(|name| asked.uses.contains(name))
            || design.requirements.iter().any(|it| is_asked(&it.question.query))
    };
    asked.models().iter().any(is_set) || is_required()
}

impl Workspace {
    fn defines(&self, name: &str) -> bool {
        self.entries().iter().any(|entry| entry.name() == name)
    }

    /// Why `asked` is not to be repaired, if it is not.
    fn refusal_to_repair(&self, asked: &Asked) -> Option<Diagnostic> {
        let mut unsolved = self.exercises.all.iter().filter(|(_, standing)| !standing.is_solved);
        if let Some((name, _)) = unsolved.find(|(_, standing)| is_part_of(asked, &standing.exercise)) {
            let error = Diagnostic::new(format!(
                "this is part of exercise `{}`, so the repair is yours to find",
                label(name)
            ));
            return Some(
                error.help("`why` shows what goes wrong; `repair` works once the exercise is solved"),
            );
        }
        let is_defined = |model: &Rc<dyn Model>| self.models.values().any(|named| named.is(model));
        let is_current = asked.redefined.is_none() && asked.models().iter().all(is_defined);
        (asked.written.is_none() || !is_current).then(|| {
            Diagnostic::new("only a query about the present definitions can be repaired")
                .help("give it one: `repair MODEL |= FORMULA`")
        })
    }

    /// Whether the last query fails, and `repair` would take it on.
    pub fn is_open_to_repair(&self) -> bool {
        let is_open = |asked: &Asked| {
            asked.verdict().winner == Player::Attacker && self.refusal_to_repair(asked).is_none()
        };
        self.last_query.as_ref().is_some_and(is_open)
    }
}

impl Session {
    pub fn list_repairs(&mut self, query: Option<&Query>, run: &mut Run<'_>) -> Result<Outcome> {
        let asked = self.workspace.asked(query, run)?;
        let written = match (self.workspace.refusal_to_repair(&asked), &asked.written) {
            (None, Some(written)) => Rc::clone(written),
            (refusal, _) => return Err(refusal.expect("a query that was not written is refused")),
        };
        let repairs = Rc::new(self.repairs(&asked, &written.0, &written.1, run)?);
        let uses = asked.uses.iter().filter(|name| self.workspace.defines(name)).cloned().collect();
        self.workspace.last_repairs = Some((Rc::clone(&repairs), self.workspace.revision, uses));
        self.workspace.last_query = Some(asked);
        Ok(Outcome::Repairs(repairs))
    }

    fn repairs(&self, asked: &Asked, query: &Query, place: &Place, run: &Run<'_>) -> Result<Repairs> {
        let (workspace, check) = (&self.workspace, as_check(query, place));
        let names = Vec::from_iter(query.clone().models().map(|name| Rc::clone(&name.text)));
        let (offers, tried, untried, is_model_too_large, kept, obstacles, suspects) = Default::default();
        let (verdict, model) = (asked.verdict(), Rc::clone(&names[0]));
        let nothing =
            Repairs { verdict, model, offers, tried, untried, is_model_too_large, kept, obstacles, suspects };
        if nothing.verdict.winner == Player::Defender {
            return Ok(nothing);
        }

        // The query is decided anew, so that nothing depends on what has been explained so far.
        let (model, own) = (workspace.original_model(&names[0], &check), Original::of_query(&check));
        let mut trials = Trials::new(self, &run.budget);
        let (again, base) = trials.run(workspace, &model.first().unwrap_or(&own).script, &run.budget)?;
        let again = again.expect("the script ends with the query");
        trials.make_room_for(&again);
        let (text, positions) =
            (model.first().map(|it| Rc::clone(&it.script)), again.verdict().effort.positions);
        let clues = clues(&again, &names, text.as_ref(), &trials.budget(FOR_CLUES.max(positions)))?;
        let (left, start) = subject(&again);
        let conduct = Conduct::of(&*left, start, &clues.names, &trials.budget(FOR_CLUES))?;
        trials.weigh_states(&*left, &conduct);
        let definitions = model.last().map_or("", |oldest| oldest.definitions(&oldest.script));
        let (_, whole) = trials.run(workspace, &Source::new("", definitions), &run.budget)?;
        let redefined = Vec::from_iter(whole.just_defined.iter().map(|it| Rc::clone(&it.name)));
        let script = |within: &Workspace, name: &Rc<str>| Some(within.models.get(name)?.model.script(name));
        if let Some(other) =
            redefined.iter().find(|it| **it != names[0] && script(workspace, it) != script(&whole, it))
        {
            return Err(Diagnostic::new(format!(
                "`{}` is made of an earlier `{other}`, which a repair would bring back",
                names[0]
            ))
            .help(format!("define `{}` again, so that it uses the present one", names[0])));
        }
        let [promises, wishes] = workspace.promises(&redefined, &check, &mut trials, &run.budget)?;
        let mut search = RepairSearch {
            trials,
            base,
            clues,
            conduct,
            positions,
            tried,
            untried,
            obstacles: Default::default(),
        };

        let mut successes = search.successes(&model, FOR_THE_MODEL)?;
        search.try_wishes(&mut successes, &wishes, FOR_ASSERTIONS)?;
        let mut offers = search.offers(successes, &promises, MOST_FOR_THE_MODEL, FOR_ASSERTIONS)?;
        if let Query::Check(query) = query {
            let formula = workspace.formulas.check(Vec::new(), query.formula.clone(), &place.source)?;
            let mut formulas = vec![own];
            formulas.extend(workspace.original_formulas(&formula, &check).into_iter().flatten());
            let successes = search.successes(&formulas, FOR_THE_FORMULA)?;
            offers.extend(search.offers(successes, &[], MOST_FOR_THE_FORMULA, FOR_THE_FORMULA)?);
        }
        Ok(Repairs {
            offers,
            tried: search.tried,
            untried: search.untried,
            is_model_too_large: text.is_none(),
            kept: promises.len(),
            obstacles: search.obstacles.into_iter().collect(),
            suspects: text
                .iter()
                .flat_map(|text| search.clues.suspects.iter().map(|&it| Place::new(text, it)))
                .collect(),
            ..nothing
        })
    }

    /// The statements of the offer are run and recorded as if they had been typed.
    pub fn make_repair(&mut self, number: usize, run: &mut Run<'_>) -> Result<Outcome> {
        let workspace = &self.workspace;
        let Some((repairs, revision, uses)) = &workspace.last_repairs else {
            return Err(Diagnostic::new("there is no list of repairs to pick from")
                .help("`repair` makes one for the last query; it lasts until a repair is made or an `assert` passes"));
        };
        let has_changed = |name: &&Rc<str>| {
            workspace.topics.defined.get(*name) > Some(revision) || !workspace.defines(name)
        };
        if let Some(name) = uses.iter().find(has_changed) {
            return Err(Diagnostic::new(format!(
                "`{}` has changed since the repairs were listed",
                label(name)
            ))
            .help("ask the query again, and then `repair`"));
        }
        let offer = repairs.offers.get(number.wrapping_sub(1)).cloned().ok_or_else(|| {
            Diagnostic::new(format!("there is no repair {number}"))
                .help(format!("the list has {}", count(repairs.offers.len(), "repair")))
        })?;
        let before = workspace.clone();
        let made = Reader::new(&offer.script).try_for_each(|read| {
            self.run_without_comments(&read?, &mut |report, _| run.warnings.extend(report.warnings))
        });
        made.inspect_err(|_| self.workspace = before)?;
        self.workspace.last_repairs = None;
        let verdict = self.workspace.last_verdict().expect("the script ends with the query");
        Ok(Outcome::Repaired(Box::new(Repaired { offer, verdict })))
    }
}
