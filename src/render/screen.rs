//! Marked-up text, laid out in lines of a given width. No control character gets through.

use std::ops::Range;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::ascii;
use super::highlight::refined;
use super::text::{Style, Text};

/// How output is to look.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub width: usize,
    pub ascii: bool,
    pub timing: bool,
    /// A person is at the prompt, and may like to be told what to try next.
    pub is_interactive: bool,
}

/// A node of a tree that is shown as lines. Folding it hides the lines of its descendants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branch {
    pub number: usize,
    pub parent: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ScreenLine {
    pub text: Text,
    pub branch: Option<Branch>,
}

pub struct Screen {
    pub look: Look,
    lines: Vec<ScreenLine>,
    /// An empty line is due, if another line comes.
    wants_gap: bool,
}

pub fn width(text: &str) -> usize {
    text.width()
}

/// Control characters, and those that reorder text, become visible and harmless.
pub fn printable(text: &str) -> String {
    let is_unsafe = |character: char| {
        character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let mut result = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\t' => result.push(' '),
            _ if is_unsafe(character) => result.extend(character.escape_unicode()),
            _ => result.push(character),
        }
    }
    result
}

/// Where to break `text` at spaces, for lines of at most `most` columns. A longer word gets a line of its own.
fn breaks(text: &str, most: usize) -> Vec<Range<usize>> {
    let (mut lines, mut start): (Vec<Range<usize>>, _) = (Vec::new(), 0);
    for word in text.split(' ') {
        let end = start + word.len();
        match lines.last_mut() {
            Some(line) if line.start == line.end => *line = start..end,
            Some(line) if width(&text[line.start..end]) <= most => line.end = end,
            _ => lines.push(start..end),
        }
        start = end + 1;
    }
    lines
}

pub fn wrapped(text: &str, most: usize) -> Vec<String> {
    breaks(text, most).into_iter().map(|line| text[line].to_owned()).collect()
}

impl Text {
    pub fn width(&self) -> usize {
        width(&self.to_string())
    }

    pub fn wrapped(&self, most: usize) -> Vec<Self> {
        breaks(&self.to_string(), most).into_iter().map(|line| self.slice(line)).collect()
    }

    /// One line if it fits in `room`, and else lines that leave so much `indent` free.
    pub fn fitted(&self, room: usize, indent: usize) -> Vec<Self> {
        if self.width() <= room { vec![self.clone()] } else { self.wrapped(room - indent) }
    }

    fn is_code(&self) -> bool {
        self.pieces().iter().all(|piece| matches!(piece.style, Style::Formula | Style::State | Style::Code))
    }
}

impl Screen {
    pub fn new(look: Look) -> Self {
        Self { look, lines: Vec::new(), wants_gap: false }
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn symbol(&self, unicode: &'static str, ascii: &'static str) -> &'static str {
        if self.look.ascii { ascii } else { unicode }
    }

    /// A formula's text, respelled if the screen is to be ASCII.
    pub fn formula(&self, text: &str) -> String {
        if self.look.ascii { ascii::respelled(text) } else { text.to_owned() }
    }

    /// Prose, with the formulas between its backquotes respelled.
    pub fn respelled(&self, text: &str) -> String {
        let parts = text.split('`').enumerate();
        let parts =
            parts.map(|(index, part)| if index % 2 == 1 { self.formula(part) } else { part.to_owned() });
        parts.collect::<Vec<_>>().join("`")
    }

    /// `text` in the very characters that will be shown, so that it can be measured.
    pub fn spelled(&self, text: impl Into<Text>) -> Text {
        text.into().reworded(|piece| match piece.style {
            Style::Formula => printable(&self.formula(&piece.text)),
            _ => printable(&self.respelled(&piece.text)),
        })
    }

    /// `text`, cut to `most` columns.
    pub fn cut(&self, text: Text, most: usize) -> Text {
        let shown = text.to_string();
        if width(&shown) <= most {
            return text;
        }
        let ellipsis = self.symbol("…", "...");
        let mut used = width(ellipsis);
        let fits = |character: &char| {
            used += character.width().unwrap_or(0);
            used <= most
        };
        text.slice(0..shown.chars().take_while(fits).map(char::len_utf8).sum()) + ellipsis
    }

    pub fn clipped(&self, text: &str, most: usize) -> String {
        self.cut(Text::code(text), most).to_string()
    }

    /// Adds one line, however long.
    pub fn line(&mut self, text: impl Into<Text>) {
        let text = text.into().reworded(|piece| match piece.style {
            Style::Formula => printable(&self.formula(&piece.text)),
            _ => printable(&piece.text),
        });
        self.push(ScreenLine { text, branch: None });
    }

    fn push(&mut self, line: ScreenLine) {
        self.lines.extend(std::mem::take(&mut self.wants_gap).then(ScreenLine::default));
        self.lines.push(line);
    }

    /// The lines that `show` adds belong to `branch`.
    pub fn branch(&mut self, branch: Branch, show: impl FnOnce(&mut Self)) {
        let first = self.lines.len() + usize::from(self.wants_gap);
        show(self);
        self.lines.iter_mut().skip(first).for_each(|line| line.branch = Some(branch));
    }

    pub fn append(&mut self, other: Self) {
        other.lines.into_iter().for_each(|line| self.push(line));
        self.wants_gap |= other.wants_gap;
    }

    /// One empty line, unless nothing is above it or nothing follows.
    pub fn gap(&mut self) {
        self.wants_gap = !self.lines.is_empty();
    }

    pub fn prose(&mut self, text: impl Into<Text>) {
        self.paragraph("", text);
    }

    /// A paragraph in which what is plain is faint.
    pub fn aside(&mut self, lead: &str, text: impl Into<Text>) {
        self.paragraph(lead, text.into().in_style(Style::Faint));
    }

    /// Wraps `text` after `lead`, with later lines indented as far.
    pub fn paragraph(&mut self, lead: &str, text: impl Into<Text>) {
        let indent = " ".repeat(width(lead));
        let room = self.look.width.saturating_sub(indent.len()).max(20);
        for (index, line) in self.spelled(text).wrapped(room).into_iter().enumerate() {
            self.line(Text::styled(Style::Faint, if index == 0 { lead } else { &indent }) + line);
        }
    }

    /// The most room that a table gives to a column other than its last.
    pub fn widest_column(&self) -> usize {
        self.look.width * 3 / 5
    }

    /// Aligns the columns. The last cell of a row is cut to fit the screen if it is all code, and else wrapped.
    pub fn table<T: Into<Text>>(&mut self, indent: &str, rows: impl IntoIterator<Item = Vec<T>>) {
        let spelled = |row: Vec<T>| row.into_iter().map(|cell| self.spelled(cell)).collect();
        let rows: Vec<Vec<Text>> = rows.into_iter().map(spelled).collect();
        let mut widths: Vec<usize> = Vec::new();
        for row in &rows {
            widths.resize(widths.len().max(row.len()), 0);
            for (column, cell) in row.iter().enumerate().take(row.len().saturating_sub(1)) {
                widths[column] = widths[column].max(cell.width()).min(self.widest_column());
            }
        }
        for mut row in rows {
            let Some(last) = row.pop() else { continue };
            let mut lead = Text::from(indent);
            for (cell, &room) in row.into_iter().zip(&widths).filter(|(_, room)| **room > 0) {
                let cell = self.cut(cell, room);
                let padding = " ".repeat(room.saturating_sub(cell.width()) + 2);
                lead += cell + padding;
            }
            let used = lead.width();
            let room = self.look.width.saturating_sub(used).max(20);
            for line in if last.is_code() { vec![self.cut(last, room)] } else { last.wrapped(room) } {
                self.line(std::mem::replace(&mut lead, " ".repeat(used).into()) + line);
            }
        }
    }

    /// The finished lines, with their code highlighted.
    pub fn lines(&self) -> impl Iterator<Item = ScreenLine> {
        self.lines.iter().map(|line| {
            let text = line.text.slice(0..line.text.to_string().trim_end().len());
            ScreenLine { text: text.pieces().iter().map(refined).collect(), branch: line.branch }
        })
    }

    /// The lines without their markup.
    pub fn text(&self) -> String {
        self.lines().map(|line| format!("{}\n", line.text)).collect()
    }
}
