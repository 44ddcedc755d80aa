//! The screens of `help`.

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::{Look, Screen, Style, transcript};
use crate::teaching::topics::{Topic, topics};

/// What a newcomer needs.
const FIRST_COMMANDS: [(&str, &str); 6] = [
    ("tutorial", "take the course, here in the shell"),
    ("automaton m { ... }", "write a model, or read one with load \"FILE\""),
    ("check m |= FORMULA", "ask whether the formula holds"),
    ("why", "see the reason for the verdict"),
    ("play", "try to beat the verdict, move by move"),
    ("save \"FILE\"", "keep the session"),
];

pub fn show(screen: &mut Screen, topic: Option<&Topic>) {
    let Some(topic) = topic else { return index(screen) };
    topic.marked("= ").for_each(|form| screen.line([(Style::Command, form)]));
    for paragraph in topic.paragraphs() {
        screen.gap();
        screen.prose(&paragraph);
    }
    screen.gap();
    let row = |row: &str| {
        let (written, meaning) = row.split_once("  ")?;
        Some(vec![(Style::Strong, written.to_owned()), (Style::Plain, meaning.trim().to_owned())])
    };
    screen.table("  ", topic.marked("| ").filter_map(row));
    screen.gap();
    screen.line([(Style::Faint, "For example:")]);
    transcript::code(screen, "  ", "  ", &topic.example());
}

fn index(screen: &mut Screen) {
    screen.line([(Style::Strong, "To begin")]);
    let first = |(form, meaning)| vec![(Style::Command, form), (Style::Plain, meaning)];
    screen.table("  ", FIRST_COMMANDS.map(first));
    screen.gap();
    screen.line([(Style::Strong, "All commands and topics")]);
    let mut groups: IndexMap<&str, Vec<&str>> = IndexMap::new();
    topics().for_each(|topic| groups.entry(topic.group).or_default().push(topic.name));
    let row = |(group, names): (&str, Vec<&str>)| {
        vec![(Style::Plain, group.to_owned()), (Style::Command, names.join(" "))]
    };
    screen.table("  ", groups.into_iter().map(row));
    screen.gap();
    screen.prose("`help WORD` explains any of these, with an example that you can paste.");
}

pub fn json(topic: Option<&Topic>) -> Value {
    let mut screen = Screen::new(Look { width: 80, ascii: false, timing: false, is_interactive: false });
    show(&mut screen, topic);
    match topic {
        Some(topic) => json!({ "text": screen.text(), "example": topic.example() }),
        None => json!({ "text": screen.text(), "topics": Vec::from_iter(topics().map(|topic| topic.name)) }),
    }
}
