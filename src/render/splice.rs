//! A small change to a text, shown as a line with a mark under what changes.

use super::screen::{Screen, width};
use super::text::{Style, Text, text};
use crate::diagnostic::Place;
use crate::syntax::lexer::is_word_character;

pub struct ChangedLine {
    pub line: usize,
    was: String,
    becomes: String,
}

/// `text` on one line, without the spaces that align it.
pub fn squeezed(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

/// The lines that differ. If their number changes, they count as one.
pub fn changed_lines(was: &Place, becomes: &str) -> Vec<ChangedLine> {
    let changed =
        |(line, (was, becomes))| ChangedLine { line, was: squeezed(was), becomes: squeezed(becomes) };
    if was.text().lines().count() != becomes.lines().count() {
        let line = was.line() + usize::from(was.text().is_empty() && is_at_line_end(was));
        return vec![changed((line, (was.text(), becomes)))];
    }
    let lines = (was.line()..).zip(was.text().lines().zip(becomes.lines()));
    lines.filter(|(_, (old, new))| old != new).map(changed).collect()
}

/// What is added there gets a line of its own.
fn is_at_line_end(place: &Place) -> bool {
    place.line_parts().2.is_empty()
}

/// Words, operators such as `!=`, and single other characters.
fn pieces(text: &str) -> Vec<&str> {
    let class = |it: char| {
        if is_word_character(it) || it == '\'' { Some(true) } else { "!=&|:".contains(it).then_some(false) }
    };
    let characters = Vec::from_iter(text.char_indices());
    let runs = characters.chunk_by(|one, next| class(one.1).is_some() && class(one.1) == class(next.1));
    runs.map(|run| &text[run[0].0..run[0].0 + run.iter().map(|it| it.1.len_utf8()).sum::<usize>()]).collect()
}

impl ChangedLine {
    /// The line in at most `room` columns, and what goes under it.
    pub fn shown(&self, screen: &Screen, room: usize) -> (Text, Option<Text>) {
        let spelled = |text: &str| screen.spelled(Text::formula(text)).to_string();
        let (was, becomes, room) = (spelled(&self.was), spelled(&self.becomes), room.max(24));
        if was.is_empty() || becomes.is_empty() {
            let verb = Text::styled(Style::Mark, if was.is_empty() { "add" } else { "drop" });
            return (screen.cut(text!("{}  {}", verb, Text::code(was + &becomes)), room), None);
        }
        let (old, new) = (pieces(&was), pieces(&becomes));
        let same = old.iter().zip(&new).take_while(|(one, other)| one == other).count();
        let from_the_end = old[same..].iter().rev().zip(new[same..].iter().rev());
        let last = from_the_end.take_while(|(one, other)| one == other).count();
        // A mark does not end inside a bracket that it has opened.
        let is_open = |all: &[&str], last: usize| {
            let count = |bracket| all[same..all.len() - last].iter().filter(|it| **it == bracket).count();
            count("(") > count(")")
        };
        let last =
            (0..=last).rev().find(|&last| !is_open(&old, last) && !is_open(&new, last)).unwrap_or(last);
        let [gone, come] = [&old, &new].map(|all| all[same..all.len() - last].concat());
        let (line, part, sign, caption) = match (gone.trim(), come.trim()) {
            ("", _) => (&becomes, &come, "+", Text::default()),
            (_, "") => (&was, &gone, "^", Text::styled(Style::Mark, " drop")),
            (_, come) => (&was, &gone, "^", Text::from(" ") + Text::code(come)),
        };
        let start = old[..same].concat().len() + part.len() - part.trim_start().len();
        // A long line is shown from a little before its change.
        let needed = |from: usize| width(&line[from..start]) + width(part.trim()) + caption.width();
        let starts = line[..start].match_indices(' ').map(|(offset, _)| offset + 1).chain([start]);
        let (from, ellipsis) = match needed(0) {
            needed if needed <= room || start == 0 => (0, ""),
            _ => (
                starts.into_iter().find(|&from| needed(from) + 4 <= room).unwrap_or(start),
                screen.symbol("… ", "... "),
            ),
        };
        let (column, length) = (width(ellipsis) + width(&line[from..start]), width(part.trim()));
        let is_scattered = come.contains("-->");
        if (is_scattered || column + length + caption.width() > room)
            && sign == "^"
            && !come.trim().is_empty()
        {
            let whole =
                |it: &str| screen.cut(Text::code(format!("{ellipsis}{}", &it[from.min(start)..])), room - 3);
            return (whole(&was), Some(Text::styled(Style::Mark, "to ") + whole(&becomes)));
        }
        let mark = Text::from(" ".repeat(column)) + Text::styled(Style::Mark, sign.repeat(length)) + caption;
        (screen.cut(Text::code(format!("{ellipsis}{}", &line[from..])), room), Some(screen.cut(mark, room)))
    }
}
