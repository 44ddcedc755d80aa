//! Who waits for whom, and what stopped the rules that nearly gave a step.

use std::rc::Rc;

use serde_json::{Value, json};

use crate::explain::{Deadlock, Impasse};
use crate::model::{Hindrance, Wait};
use crate::render::places::Lines;
use crate::render::screen::Screen;
use crate::render::text::{Style, Text, text};

const MOST_ROWS: usize = 24;
const MOST_IN_CIRCLE: usize = 24;

fn agents(names: &[Rc<str>], conjunction: &str) -> Text {
    Text::listed(names.iter().map(|name| Text::code(&**name)), conjunction)
}

/// To follow the agent's name: `waits to send f1<b> to Fork2`.
pub fn wait(Wait { action, hindrance, awaited, .. }: &Wait) -> Text {
    let action = Text::code(action);
    let partner = |verb: &str, preposition: &str, other: &str, channel: &String| match awaited.is_empty() {
        true => text!("waits to {} {}, but nobody will {} on {}", verb, &action, other, Text::code(channel)),
        false => text!("waits to {} {} {} {}", verb, &action, preposition, agents(awaited, "or")),
    };
    match hindrance {
        Hindrance::NoReceiver(channel) => partner("send", "to", "receive", channel),
        Hindrance::NoSender(channel) => partner("receive", "from", "send", channel),
        Hindrance::Mismatch { partner, action: other } => {
            let (other, partner) = (Text::code(other), Text::code(&**partner));
            text!("waits at {}, which does not fit {} of {}", action, other, partner)
        }
        Hindrance::Guard { .. } if awaited.is_empty() => text!("waits at {}", stopped(&action, hindrance)),
        Hindrance::Guard { .. } => {
            text!("waits for {}: {}", agents(awaited, "or"), stopped(&action, hindrance))
        }
    }
}

/// `enter(0) needs turn = 0, but turn is 1`
fn stopped(action: &Text, hindrance: &Hindrance) -> Text {
    let Hindrance::Guard { text: guard, values } = hindrance else { return action.clone() };
    let values =
        values.iter().map(|(variable, value)| text!("{} is {}", Text::code(&**variable), Text::code(value)));
    let values = Text::listed(values, "and");
    let but = (!values.is_empty()).then(|| text!(", but {}", values));
    text!("{}, which needs {}{}", action, Text::code(guard), but)
}

/// A lone automaton has no agent to name.
pub fn near_miss(missed: &Wait) -> Text {
    match missed.agent.is_empty() {
        true => stopped(&Text::code(&missed.action), &missed.hindrance),
        false => text!("{} {}", Text::code(&*missed.agent), wait(missed)),
    }
}

/// What is said of a state without steps, before its agents are listed.
pub fn heading(Deadlock { stuck, finished, .. }: &Deadlock) -> Text {
    match (stuck.len(), finished.len()) {
        (0, _) => "Every agent has finished, so this is an end and no deadlock.".into(),
        (_, 0) => "This is a deadlock. Nobody can move:".into(),
        (_, done) => text!(
            "This is a deadlock. {} {} finished, and nobody else can move:",
            agents(finished, "and"),
            if done == 1 { "has" } else { "have" }
        ),
    }
}

pub fn circle(Deadlock { circle, .. }: &Deadlock, arrow: &str) -> Option<Text> {
    let shown = circle.iter().take(MOST_IN_CIRCLE).map(|name| Text::code(&**name));
    let more = (circle.len() > MOST_IN_CIRCLE).then(|| text!("{} more", circle.len() - MOST_IN_CIRCLE));
    let round = Text::joined(shown.chain(more).chain([Text::code(&**circle.first()?)]), arrow);
    Some(text!("Each waits for the next, in a circle: {}.", round))
}

pub fn show(screen: &mut Screen, impasse: &Impasse) {
    if let Some(deadlock) = &impasse.deadlock {
        screen.prose(heading(deadlock));
        let rows = deadlock.stuck.iter().flat_map(|(member, waits)| {
            let mut name = Text::styled(Style::Strong, &*member.name);
            let idle =
                waits.is_empty().then(|| (text!("can do nothing in {}", Text::state(&member.state)), None));
            let waits = waits.iter().map(|it| (wait(it), Some(it))).chain(idle);
            waits.map(move |(text, wait)| (std::mem::take(&mut name), text, wait))
        });
        listing(screen, rows.collect());
        circle(deadlock, screen.symbol(" → ", " -> ")).into_iter().for_each(|circle| screen.prose(circle));
    }
    if !impasse.near_misses.is_empty() {
        let rules = if impasse.near_misses.len() == 1 { "This rule" } else { "These rules" };
        screen.prose(text!("{} nearly gave the step:", rules));
        let rows = impasse.near_misses.iter().map(|it| (Text::default(), near_miss(it), Some(it)));
        listing(screen, rows.collect());
    }
}

/// Rows of an agent, what is said of it, and the place of the rule that this is about.
fn listing(screen: &mut Screen, mut rows: Vec<(Text, Text, Option<&Wait>)>) {
    let more = rows.split_off(rows.len().min(MOST_ROWS)).len();
    let lines = Lines::of(rows.iter().filter_map(|(.., wait)| Some(&(*wait)?.rule)));
    let name_width = rows.iter().map(|(name, ..)| name.width()).max().unwrap_or(0);
    let text_width = rows.iter().map(|(_, text, _)| text.width()).max().unwrap_or(0);
    let rows = rows.into_iter().map(|(name, text, wait)| {
        let place = Text::from(wait.map(|wait| Text::styled(Style::Faint, lines.place(&wait.rule))));
        let fits = name_width + text_width + place.width() + 6 <= screen.look.width;
        let padding = " ".repeat(2 + if fits { text_width - text.width() } else { 0 });
        vec![name, text + padding + place]
    });
    screen.table("  ", Vec::from_iter(rows));
    if more > 0 {
        screen.aside("  ", text!("and {} more; `--json` lists all", more));
    }
}

/// Adds `stuck`, `circle` and `near_misses` to `object`, where they apply.
pub fn add_json(object: &mut Value, Impasse { deadlock, near_misses }: &Impasse) {
    let stuck = deadlock.iter().flat_map(|deadlock| &deadlock.stuck);
    let lines = Lines::of(stuck.flat_map(|(_, waits)| waits).chain(near_misses).map(|wait| &wait.rule));
    let names = |names: &[Rc<str>]| Value::from_iter(names.iter().map(|name| &**name));
    let details = |missed: &Wait| {
        json!({
            "agent": Some(&*missed.agent).filter(|agent| !agent.is_empty()),
            "action": missed.action,
            "awaited": names(&missed.awaited),
            "rule": lines.json(&missed.rule),
            "text": near_miss(missed).to_string(),
        })
    };
    if let Some(Deadlock { stuck, circle, .. }) = deadlock {
        let agent = |(member, waits): &(crate::model::Member, Vec<Wait>)| {
            json!({
                "agent": &*member.name,
                "state": member.state,
                "waits_for": Value::from_iter(waits.iter().map(wait)),
                "waits": Value::from_iter(waits.iter().map(details)),
            })
        };
        object["stuck"] = stuck.iter().map(agent).collect();
        object["circle"] = names(circle);
    }
    if !near_misses.is_empty() {
        object["near_misses"] = near_misses.iter().map(details).collect();
    }
}
