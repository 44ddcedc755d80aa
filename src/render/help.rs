//! The screens of `help`.

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::{Look, Screen, Style, transcript};
use crate::teaching::topics::{Topic, topics};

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
    let mut groups: IndexMap<&str, Vec<&str>> = IndexMap::new();
    topics().for_each(|topic| groups.entry(topic.group).or_default().push(topic.name));
    let row = |(group, names): (&str, Vec<&str>)| {
        vec![(Style::Plain, group.to_owned()), (Style::Command, names.join(" "))]
    };
    screen.table("  ", groups.into_iter().map(row));
    screen.gap();
    screen.prose(
        "`help WORD` explains any of these, with an example that you can paste. \
         Start with `help check`, or take the course with `tutorial`.",
    );
}

pub fn json(topic: Option<&Topic>) -> Value {
    let mut screen = Screen::new(Look { width: 80, ascii: false, timing: false, is_interactive: false });
    show(&mut screen, topic);
    match topic {
        Some(topic) => json!({ "text": screen.text(), "example": topic.example() }),
        None => json!({ "text": screen.text(), "topics": Vec::from_iter(topics().map(|topic| topic.name)) }),
    }
}
