//! The commands of a play or a simulation.

use std::rc::Rc;

use super::{Asked, Outcome, Run, Workspace, asking};
use crate::diagnostic::{Diagnostic, Source, Span};
use crate::explain::{Play, Simulation, View};
use crate::game::Setup;
use crate::limits::Budget;
use crate::logic::Nnf;
use crate::model::{Configuration, Model};
use crate::name::Name;
use crate::player::Player;
use crate::syntax::{Choice, Formula, Query, Side, Subject, Word};

/// A play or a simulation, with the file of its model.
#[derive(Clone)]
pub struct Activity {
    walk: Walk,
    file: Option<Rc<Source>>,
}

#[derive(Clone)]
enum Walk {
    Play(Play),
    Simulation(Simulation),
}

/// What the user can do in both.
pub enum Action<'a> {
    Move(&'a Choice, Span),
    Reply(Option<usize>, &'a Choice, Span),
    Auto(usize),
    Undo(usize),
    Redo,
    Position,
}

impl Activity {
    pub fn play(&self) -> Option<&Play> {
        if let Walk::Play(play) = &self.walk { Some(play) } else { None }
    }

    pub fn whereabouts(&self) -> (Rc<dyn Model>, &Configuration) {
        match &self.walk {
            Walk::Play(play) => (Rc::clone(&play.game.borrow().setup.model), &play.position().configuration),
            Walk::Simulation(simulation) => (Rc::clone(&simulation.model), simulation.configuration()),
        }
    }

    /// The formula's variables that are in scope, with their names.
    fn variables(&self) -> Vec<(Word, Name)> {
        let Some(play) = self.play() else { return Vec::new() };
        let (setup, position) = (&play.game.borrow().setup, play.position());
        let visible = setup.nnf.variables(position.node).into_iter().filter(|(.., is_hidden)| !is_hidden);
        visible
            .map(|(text, slot, _)| (Word { text, span: Span::default() }, setup.name(position, slot).clone()))
            .collect()
    }

    fn act(&mut self, action: Action<'_>, budget: &Budget) -> Result<View, Diagnostic> {
        match (&mut self.walk, action) {
            (Walk::Play(play), Action::Move(choice, span)) => {
                play.make(choice, budget).map_err(|error| error.at(span))
            }
            (Walk::Play(play), Action::Reply(at, choice, span)) => {
                play.reply(at, choice, budget).map_err(|error| error.at(span))
            }
            (Walk::Play(play), Action::Auto(times)) => play.auto(times, budget),
            (Walk::Play(play), Action::Undo(times)) => play.undo(times, budget),
            (Walk::Play(play), Action::Redo) => play.redo(budget),
            (Walk::Play(play), Action::Position) => play.view(budget),
            (Walk::Simulation(walk), Action::Move(choice, span)) => {
                walk.make(choice, budget).map_err(|error| error.at(span))
            }
            (Walk::Simulation(_), Action::Reply(..)) => Err(no_opponent()),
            (Walk::Simulation(walk), Action::Auto(times)) => walk.auto(times, budget),
            (Walk::Simulation(walk), Action::Undo(times)) => walk.undo(times, budget),
            (Walk::Simulation(walk), Action::Redo) => walk.redo(budget),
            (Walk::Simulation(walk), Action::Position) => walk.view(budget),
        }
    }
}

fn no_opponent() -> Diagnostic {
    Diagnostic::new("a simulation has no formula and no opponent")
        .help("`play MODEL |= FORMULA` starts a game; `auto` takes a step here")
}

fn nothing_going_on() -> Diagnostic {
    Diagnostic::new("there is no play or simulation going on")
        .help("start one with `play MODEL |= FORMULA` or `simulate MODEL`")
}

fn played(view: View) -> Outcome {
    Outcome::Played(Box::new(view))
}

impl Workspace {
    /// The word for the shell's prompt.
    pub fn prompt(&self) -> &'static str {
        self.activity
            .as_ref()
            .map_or("fhml", |activity| activity.play().map_or("simulate", |play| play.user.keyword()))
    }

    /// The model of the play or simulation that is going on.
    pub fn walked_model(&self) -> Option<Rc<dyn Model>> {
        self.activity.as_ref().map(|activity| activity.whereabouts().0)
    }

    pub(super) fn play(
        &mut self,
        side: Option<Side>,
        query: Option<&Query>,
        run: &mut Run<'_>,
    ) -> Result<Outcome, Diagnostic> {
        let (activity, view) = self.about(query, run, |asked, run| {
            asked.prepare(run)?;
            let user = side.map_or(asked.game.borrow().winner().opponent(), |side| {
                Player::claiming(side == Side::Defender)
            });
            let (play, view) = Play::start(&asked.game, user, &run.budget)?;
            Ok((Activity { walk: Walk::Play(play), file: asked.file.clone() }, view))
        })?;
        self.activity = Some(activity);
        Ok(played(view))
    }

    pub(super) fn simulate(&mut self, subject: &Subject, run: &Run<'_>) -> Result<Outcome, Diagnostic> {
        let named = self.model(&subject.model)?;
        let simulation =
            Simulation::new(Rc::clone(&named.model), asking::configuration(&*named.model, subject, &[])?);
        let view = simulation.view(&run.budget)?;
        self.activity = Some(Activity { walk: Walk::Simulation(simulation), file: named.file.clone() });
        Ok(played(view))
    }

    pub(super) fn act(&mut self, action: Action<'_>, run: &Run<'_>) -> Result<Outcome, Diagnostic> {
        self.activity.as_mut().ok_or_else(nothing_going_on)?.act(action, &run.budget).map(played)
    }

    pub(super) fn hint(&mut self, run: &Run<'_>) -> Result<Outcome, Diagnostic> {
        let Some(activity) = &self.activity else {
            return self.exercises.hint().ok_or_else(nothing_going_on);
        };
        let play = activity.play().ok_or_else(no_opponent)?;
        let over = match play.can_undo() {
            true => "The play is over. `undo` takes back your last move.",
            false => "The play is over, and you had no choice to make in it.",
        };
        Ok(play.hint(&run.budget)?.map_or(Outcome::Remark(over), Outcome::Hint))
    }

    pub(super) fn log(&self) -> Result<Outcome, Diagnostic> {
        Ok(Outcome::Log(match &self.activity.as_ref().ok_or_else(nothing_going_on)?.walk {
            Walk::Play(play) => play.log(0),
            Walk::Simulation(simulation) => simulation.log(0),
        }))
    }

    pub(super) fn stop(&mut self) -> Outcome {
        Outcome::Remark(match self.activity.take().map(|activity| activity.walk) {
            Some(Walk::Play(_)) => "You have left the play.",
            Some(Walk::Simulation(_)) => "You have left the simulation.",
            None => "There is no play or simulation to leave.",
        })
    }

    /// Checks `formula` where the play or simulation stands. It becomes the last query, for `why` to explain.
    pub(super) fn eval(&mut self, formula: &Formula, run: &mut Run<'_>) -> Result<Outcome, Diagnostic> {
        let activity = self.activity.as_ref().ok_or_else(nothing_going_on)?;
        let (parameters, arguments): (Vec<Word>, Vec<Name>) = activity.variables().into_iter().unzip();
        let definition = Rc::new(self.formulas.check(parameters, formula.clone(), &run.place.source)?);
        let nnf = Rc::new(Nnf::new(&definition, &arguments)?);
        let (model, mut start) = (activity.whereabouts().0, activity.whereabouts().1.clone());
        nnf.names.iter().for_each(|name| start.reserve(name));
        let title = format!("{} |= {}", model.describe(&start.state), definition.text(formula.span));
        let setup = Setup { model, nnf, start, reductions: self.settings.reductions };
        let asked = self.last_query.insert(Asked::new(setup, title, activity.file.clone(), run)?);
        Ok(Outcome::Checked(asked.verdict()))
    }
}
