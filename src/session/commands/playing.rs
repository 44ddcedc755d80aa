//! The commands of a play or a simulation.

use std::rc::Rc;

use crate::compare::Disagreement;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::explain::in_scope;
use crate::game::Setup;
use crate::logic::Nnf;
use crate::name::Name;
use crate::outcome::{Outcome, Remark};
use crate::play::{Action, Activity, Checking, Comparing, LoneModel, Play, Preface, View};
use crate::player::Player;
use crate::render::refusal;
use crate::session::asked::{Asked, Decision, SolvedCheck, configuration};
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::{Formula, Query, Spanned, Subject, Word};
use crate::words::{brief, count};

fn nothing_going_on() -> Diagnostic {
    Diagnostic::new("there is no play or simulation going on")
        .help("start one with `play MODEL |= FORMULA` or `simulate MODEL`")
}

fn played(view: View) -> Outcome {
    Outcome::Played(Box::new(view))
}

impl Workspace {
    pub fn play(
        &mut self,
        side: Option<Player>,
        query: Option<&Query>,
        run: &mut Run<'_>,
    ) -> Result<Outcome> {
        let (activity, view) = self.about(query, run, |asked, run| {
            let user = side.or(Some(asked.verdict().winner.opponent()));
            match &asked.decision {
                Decision::Check(solved) => {
                    solved.prepare(run)?;
                    Play::start(Checking::new(&solved.game), user, &run.budget)
                        .map(|(play, view)| (Activity::Checking(play), view))
                }
                Decision::Comparison(solved) => {
                    solved.comparison.borrow().expect_game()?;
                    Play::start(Comparing(Rc::clone(&solved.comparison)), user, &run.budget)
                        .map(|(play, view)| (Activity::Comparing(play), view))
                }
            }
        })?;
        self.activity = Some(activity);
        Ok(played(view))
    }

    pub fn simulate(&mut self, subject: &Subject, run: &mut Run<'_>) -> Result<Outcome> {
        let named = self.subject_model(subject, &mut run.warnings)?;
        let start = configuration(&*named.model, subject, &[])?;
        let alone = LoneModel { model: Rc::clone(&named.model), start };
        let (simulation, view) = Play::start(alone, None, &run.budget)?;
        self.activity = Some(Activity::Simulation(simulation));
        Ok(played(view))
    }

    pub fn simulate_from(&mut self, steps: &Spanned<usize>, run: &mut Run<'_>) -> Result<Outcome> {
        let (simulation, view) = self.about(None, run, |asked, run| {
            let (told, length) = match &asked.decision {
                Decision::Check(solved) => solved.why(run).map(|why| (why.run, why.trace.len()))?,
                Decision::Comparison(_) if asked.verdict().winner == Player::Defender => {
                    return Err(Diagnostic::new("this comparison holds, so `why` has no run to go on from")
                        .help(
                            "`simulate MODEL` starts at the beginning, and `play` lets you try both models",
                        ));
                }
                Decision::Comparison(solved) => {
                    let Disagreement { runs: [left, _], rounds, .. } =
                        solved.comparison.borrow_mut().disagreement(&run.budget)?;
                    (left, rounds.len())
                }
            };
            if steps.value > length {
                let message =
                    format!("there is no step {} in the run of `{}`", steps.value, brief(&asked.title));
                let help = format!("it has {}; `why` shows it", count(length, "step"));
                return Err(Diagnostic::new(message).at(steps.span).help(help));
            }
            let alone = LoneModel { model: asked.models().swap_remove(0), start: told.start };
            let taken = told
                .transitions
                .into_iter()
                .filter(|(number, _)| *number <= steps.value)
                .map(|(_, taken)| taken);
            Play::after(alone, taken, Preface::FromRun { steps: steps.value, length }, &run.budget)
        })?;
        self.activity = Some(Activity::Simulation(simulation));
        Ok(played(view))
    }

    pub fn act(&mut self, action: Action<'_>, run: &Run<'_>) -> Result<Outcome> {
        let activity = self.activity.as_mut().ok_or_else(nothing_going_on)?;
        activity.act(action, &run.budget).map(played).map_err(refusal)
    }

    pub fn hint(&mut self, run: &Run<'_>) -> Result<Outcome> {
        let Some(activity) = &self.activity else {
            return self.exercises.hint().ok_or_else(|| match self.course.waiting {
                Some(_) => Diagnostic::new("this page of the lesson has no exercise, and so no hint")
                    .help("its last line says how to go on"),
                None => nothing_going_on(),
            });
        };
        activity.hint(&run.budget).map(Outcome::Hint)
    }

    pub fn log(&self, run: &Run<'_>) -> Result<Outcome> {
        self.activity.as_ref().ok_or_else(nothing_going_on)?.log(&run.budget).map(Outcome::Log)
    }

    pub fn stop(&mut self) -> Outcome {
        Outcome::Remark(match self.activity.take().map(|activity| activity.user()) {
            Some(Some(_)) => Remark::LeftPlay,
            Some(None) => Remark::LeftSimulation,
            None => Remark::NothingToLeave,
        })
    }

    /// Checks `formula` where the play or simulation stands. It becomes the last query, for `why` to explain.
    pub fn eval(&mut self, formula: &Formula, run: &mut Run<'_>) -> Result<Outcome> {
        let activity = self.activity.as_ref().ok_or_else(nothing_going_on)?;
        let variables =
            activity.checking().into_iter().flat_map(|play| in_scope(&play.game.setup, play.position()));
        let (parameters, arguments): (Vec<Word>, Vec<Name>) = variables
            .filter(|bound| !bound.is_hidden)
            .map(|bound| (Word { text: bound.variable, span: Span::default() }, bound.name))
            .unzip();
        let definition = Rc::new(self.formulas.check(parameters, formula.clone(), &run.place.source)?);
        let nnf = Rc::new(Nnf::new(&definition, &arguments)?);
        let (model, mut start) = (activity.whereabouts().0, activity.whereabouts().1.clone());
        nnf.names.iter().for_each(|name| start.reserve(name));
        let title = format!("{} |= {}", model.describe(&start.state), definition.text(formula.span));
        let setup = Setup { model, nnf, start, reductions: self.settings.reductions };
        let decision = Decision::Check(SolvedCheck::solve(setup, run)?);
        let asked = self.last_query.insert(Asked::new(decision, title));
        Ok(Outcome::Checked(asked.verdict()))
    }
}
