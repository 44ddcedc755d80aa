//! What `minimise` has made, and what each of its states stands for.

use serde_json::{Value, json};

use crate::outcome::Minimised;
use crate::render::screen::Screen;
use crate::render::text::{Style, Text, text};
use crate::syntax::Strength;
use crate::syntax::label;
use crate::words::{count, grouped};

const CLASSES_SHOWN: usize = 24;
/// The members of a class are listed until they have filled so many lines.
const LINES_FOR_A_CLASS: usize = 2;

pub fn show(screen: &mut Screen, minimised: &Minimised) {
    let Minimised { name, source, states, minimal, .. } = minimised;
    let weakly = (minimised.strength == Strength::Weak).then_some("weakly ");
    screen.prose(text!(
        "{} has {} and {}, where {} reaches {}. Each stands for a class of {}bisimilar states:",
        Text::code(label(name)),
        count(states.len(), "state"),
        count(minimal.transitions.len(), "transition"),
        Text::code(source),
        count(minimised.unfolded.graph.state_count(), "state"),
        weakly
    ));
    screen.gap();
    let shown = &states[..states.len().min(CLASSES_SHOWN)];
    let margin = shown.iter().map(|state| Text::state(state).width()).max().unwrap_or(0);
    for (class, state) in shown.iter().enumerate() {
        let mut room = LINES_FOR_A_CLASS * screen.look.width.saturating_sub(margin + 20);
        let members = minimised.members(class).map(Text::state).take_while(|member| {
            let had_room = room > 0;
            room = room.saturating_sub(member.width() + 2);
            had_room
        });
        let members = Vec::from_iter(members);
        let more = minimal.members[class].len() - members.len();
        let more = (more > 0).then(|| text!(" and {} more", grouped(more)).in_style(Style::Faint));
        let lead = format!("  {state}{}  ", " ".repeat(margin - Text::state(state).width()));
        screen.paragraph(&lead, (Text::joined(members, ", ") + more).in_style(Style::Strong));
    }
    if shown.len() < states.len() {
        screen.aside("  ", text!("and {} more; `--json` lists all", grouped(states.len() - shown.len())));
    }
}

pub fn json(minimised: &Minimised) -> Value {
    let class =
        |(class, state)| json!({ "state": state, "members": Value::from_iter(minimised.members(class)) });
    json!({
        "model": &*minimised.name,
        "states": minimised.states.len(),
        "transitions": minimised.minimal.transitions.len(),
        "reached": minimised.unfolded.graph.state_count(),
        "classes": Value::from_iter(minimised.states.iter().enumerate().map(class)),
    })
}
