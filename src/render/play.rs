//! A play or a simulation, as text and as JSON.

use serde_json::{Value, json};

use super::places::Lines;
use super::run::agents::{self, AgentRow};
use super::screen::Screen;
use super::text::{Style, Text, text};
use super::{comparing, deeds, ending, focus, menu, narration, pointers, run, steps};
use crate::compare::Move;
use crate::model::system_state;
use crate::name::Name;
use crate::play::{Deed, Event, Log, Preface, Regret, Situation, View};
use crate::player::Player;
use crate::words::{count, grouped, shortened};

const MOST_SILENT_STEPS: usize = 20;

pub fn show(screen: &mut Screen, view: &View) {
    if view.is_repeat {
        return;
    }
    preface(view).into_iter().for_each(|sentence| screen.prose(sentence));
    if view.untold > 0 {
        let untold =
            text!("     ({} before these; {} lists all)", count(view.untold, "move"), Text::command("log"));
        screen.line(untold.in_style(Style::Faint));
    }
    match view.user.is_none() && view.log.events.len() > 1 {
        true => log(screen, &view.log),
        false => events(screen, &view.log.events),
    }
    screen.gap();
    scene(screen, view);
    if let Some(part) = view.situation.focus() {
        focus::show(screen, part, reason(view));
    }
    if let Some(question) = question(view) {
        screen.paragraph("  ", question);
        menu::show(screen, &view.menu, &view.scene.bindings);
    } else {
        screen.gap();
    }
    run::impasse::show(screen, &view.impasse);
    let remarks = conclusion(view).into_iter().chain(view.regret.iter().map(regret));
    remarks.for_each(|remark| screen.prose(remark));
}

fn other_side(user: Player) -> Text {
    Text::command(&format!("play {}", user.opponent().keyword()))
}

fn preface(view: &View) -> Vec<Text> {
    let sentence = match (view.preface, view.user) {
        (Some(Preface::Start { can_win, solver_has_chosen }), Some(user)) => {
            let warning = view.is_over().then(|| {
                let idle = (!solver_has_chosen).then_some(", though it has none either");
                text!(
                    "As {} you have no choice to make, so this play ends at once. {} takes the other side{}.",
                    user,
                    other_side(user),
                    idle
                )
            });
            let outlook = if can_win { "You can win this." } else { "The solver can win this; see how." };
            let claim = match &view.situation {
                Situation::Comparing(it) => {
                    comparing::words::claim(it.relation, &it.titles, user == Player::Defender)
                }
                _ => text!("the formula {}", Text::verdict(user)),
            };
            let role = text!("You are {}: you claim that {}. {}", user, claim, outlook);
            return warning.into_iter().chain([role]).collect();
        }
        (Some(Preface::FromRun { steps, length }), _) => text!(
            "You are after step {} of the {} that `why` shows.{}",
            steps,
            length,
            (steps > 0).then(|| text!(" {} goes back along them.", Text::command("undo")))
        ),
        (Some(Preface::TookBack(0)), Some(_)) => "You have no move to take back.".into(),
        (Some(Preface::TookBack(0)), None) => "You have no step to take back.".into(),
        (Some(Preface::TookBack(moves)), Some(_)) => text!("Took back {}.", count(moves, "move")),
        (Some(Preface::TookBack(steps)), None) => text!("Took back {}.", count(steps, "step")),
        (Some(Preface::NothingToRedo), Some(_)) => "There is no move to make again.".into(),
        (Some(Preface::NothingToRedo), None) => "There is no step to take again.".into(),
        (None | Some(Preface::Start { .. }), _) => return Vec::new(),
    };
    vec![sentence]
}

/// What stands above the menu, unless the play has been won.
fn question(view: &View) -> Option<Text> {
    match &view.situation {
        Situation::Asked(_, question) => Some(narration::question(question)),
        Situation::LoneModel if view.is_over() => {
            Some(text!("This state has no steps. {} goes back.", Text::command("undo")))
        }
        Situation::LoneModel => Some("Pick a step:".into()),
        Situation::Comparing(standoff) => comparing::play::question(standoff),
        Situation::Decided(_) => None,
    }
}

/// Why the play has been won.
fn reason(view: &View) -> Option<Text> {
    match &view.situation {
        Situation::Decided(ending) => Some(ending::caption(ending)),
        Situation::Comparing(standoff) => comparing::play::reason(standoff),
        Situation::Asked(..) | Situation::LoneModel => None,
    }
}

/// The sentences that close a play that has been won.
fn conclusion(view: &View) -> Vec<Text> {
    let Some(winner) = view.winner() else { return Vec::new() };
    let recurrence = "This position has come up before, so the play would go round for ever.";
    let mut sentences = Vec::from_iter(view.is_loop.then(|| Text::from(recurrence)));
    match &view.situation {
        Situation::Decided(ending) => sentences.extend(ending::remarks(ending, &view.impasse)),
        _ => sentences.extend(reason(view)),
    }
    sentences.push(if view.user == Some(winner) {
        text!("You win, as {}.", winner)
    } else {
        text!("{} wins.", winner)
    });
    sentences
}

fn regret(regret: &Regret) -> Text {
    text!(
        "{} threw the win away{}. {} goes back there, and `hint` shows a move that wins.",
        deeds::regretted(regret),
        regret.is_by_loop.then_some(", by going round a loop instead of making progress"),
        deeds::way_back(regret),
    )
}

/// What can be done once a play is over.
pub fn ways_on(screen: &mut Screen, view: &View) {
    let (Some(user), true) = (view.user, view.is_over()) else { return };
    let has_just_begun = matches!(view.preface, Some(Preface::Start { .. }));
    if screen.look.is_interactive && !view.is_repeat && !has_just_begun && view.regret.is_none() {
        let [undo, log, stop] = ["undo", "log", "stop"].map(Text::command);
        let ways = match view.can_undo {
            true => text!("{} takes back your last move, {} shows the play, {} leaves it.", undo, log, stop),
            false => text!(
                "You had no choice to make. {} takes the other side, {} leaves.",
                other_side(user),
                stop
            ),
        };
        screen.aside("", ways);
    }
}

pub fn log(screen: &mut Screen, log: &Log) {
    match log.opening.as_ref().filter(|lineup| lineup.has_several()) {
        _ if log.events.is_empty() => screen.prose("No move has been made yet."),
        Some(lineup) => agents::show(screen, lineup, &Vec::from_iter(log.events.iter().map(agent_row))),
        None => events(screen, &log.events),
    }
}

/// As in a list of moves, only the user's own have numbers.
fn agent_row(event: &Event) -> AgentRow<'_> {
    match event.deed.step() {
        Some(step) => AgentRow::Step(event.number, step),
        None => {
            AgentRow::Note(Text::from(event.number.map(|number| format!("{number}. "))) + deeds::event(event))
        }
    }
}

fn events(screen: &mut Screen, events: &[Event]) {
    for event in events {
        let lead = event.number.map_or("     ".to_owned(), |number| format!("{number:>3}. "));
        screen.paragraph(&lead, deeds::event(event));
        let Deed::Comparing { made: Move { path, .. }, .. } = &event.deed else { continue };
        path.iter()
            .take(MOST_SILENT_STEPS)
            .for_each(|step| screen.paragraph("       ", narration::step(step)));
        if path.len() > MOST_SILENT_STEPS {
            screen.aside("       ", text!("and {} more", grouped(path.len() - MOST_SILENT_STEPS)));
        }
    }
}

fn scene(screen: &mut Screen, View { scene, situation, .. }: &View) {
    const LONGEST_STATE: usize = 400;
    let caption = |index: usize| match situation {
        Situation::Comparing(standoff) => text!("{} at", comparing::words::title(&standoff.titles[index])),
        _ => "state".into(),
    };
    let unlisted = scene.history_size - scene.history.len();
    let unlisted = (unlisted > 0).then(|| text!("{} more", grouped(unlisted)));
    let history = Text::joined(scene.history.iter().map(Text::from).chain(unlisted), ", ");
    let mut parts = Vec::new();
    for (index, (state, lineup)) in scene.states.iter().zip(&scene.lineups).enumerate() {
        match lineup.as_ref().filter(|lineup| lineup.has_several()) {
            // It can be pasted after `at`, and has the private names as the run spells them.
            Some(lineup) if state.is_of_system => {
                let state = shortened(&system_state(&lineup.members), LONGEST_STATE);
                parts.push(text!("{} {}", caption(index), Text::state(state)));
            }
            Some(lineup) => {
                agents::members(screen, &format!("  {}  ", caption(index)), lineup);
                agents::restrictions(lineup).into_iter().for_each(|it| screen.aside("  ", it));
            }
            None => {
                parts.push(text!("{} {}", caption(index), Text::state(shortened(&state.text, LONGEST_STATE))))
            }
        }
    }
    parts.extend([
        Text::from(scene.has_history.then(|| text!("history {{}}", history))),
        narration::bindings(&scene.bindings),
    ]);
    parts.retain(|part| !part.is_empty());
    let line = text!("  {}", Text::joined(&parts, "   "));
    if line.width() <= screen.look.width {
        screen.line(line);
    } else {
        parts.into_iter().for_each(|part| screen.paragraph("  ", part));
    }
}

pub fn log_json(Log { events, .. }: &Log) -> Value {
    let steps = events.iter().flat_map(|event| match &event.deed {
        Deed::Comparing { made, .. } if made.is_weak => Vec::from_iter(&made.path),
        deed => Vec::from_iter(deed.step()),
    });
    let steps = Vec::from_iter(steps);
    let lines = Lines::of(steps.iter().flat_map(|step| &step.rules));
    let maker = |event: &Event| json!({ "number": event.number, "player": event.mover.map(Player::keyword) });
    json!({
        "events": Value::from_iter(events.iter().map(deeds::event)),
        "made_by": Value::from_iter(events.iter().map(maker)),
        "steps": Value::from_iter(steps.iter().map(|step| steps::row_json(step, &lines))),
    })
}

pub fn json(view: &View) -> Value {
    let (scene, focus) = (&view.scene, view.situation.focus());
    let mut log = log_json(&view.log);
    let mut object = json!({
        "game": {
            "over": view.is_over(),
            "winner": view.winner().map(Player::keyword),
            "moves": menu::json(&view.menu),
            "user": view.user.map(Player::keyword),
            "state": scene.states[0].text,
            "variables": pointers::variables(&scene.bindings),
            "formula": focus.map(|focus| focus.text()),
            "reason": reason(view).map(Value::from),
            "location": scene.states[0].location.0,
            "sides": match &view.situation {
                Situation::Comparing(standoff) => comparing::play::sides_json(standoff, scene),
                _ => Value::Null,
            },
            "last_step": view.last_step.as_ref().and_then(Deed::step).map(pointers::step),
            "focus": focus.map(pointers::focus),
            "history": Value::from_iter(scene.history.iter().map(Name::text)),
            "history_size": scene.history_size,
            "question": question(view).map(Value::from),
            "can_undo": view.can_undo,
            "can_redo": view.can_redo,
            "loop": view.is_loop,
            "conclusion": Value::from_iter(conclusion(view)),
        },
        "events": log["events"].take(),
        "made_by": log["made_by"].take(),
        "steps": log["steps"].take(),
        "untold": view.untold,
        "remarks": Value::from_iter(preface(view).into_iter().chain(view.regret.iter().map(regret))),
    });
    if let [Some(lineup)] = &scene.lineups[..] {
        run::add_lineup(&mut object["game"], "members", lineup);
    }
    run::impasse::add_json(&mut object, &view.impasse);
    object
}
