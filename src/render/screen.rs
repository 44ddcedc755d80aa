//! Text with styles, laid out to a width. Colour is only added, and control characters removed, at the end.

use colored::Colorize;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::player::Player;
use crate::syntax::lexer::{Lexer, is_word_character};

/// How output is to look.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub width: usize,
    pub ascii: bool,
    pub timing: bool,
    /// A person is at the prompt, and may like to be told what to try next.
    pub is_interactive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Prose, in which names, `commands` and the players are picked out.
    Plain,
    /// States, labels and formulas, in which names are picked out.
    Code,
    Strong,
    Faint,
    Name,
    Command,
    Player(Player),
    /// An underline, and what it says.
    Mark,
    Error,
    Warning,
}

pub type Cell = (Style, String);

pub struct Screen {
    pub look: Look,
    lines: Vec<Vec<Cell>>,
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

/// Breaks `text` at spaces into lines of at most `most` columns. A longer word gets a line of its own.
pub fn wrapped(text: &str, most: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.is_empty() => line.push_str(word),
            Some(line) if width(line) + 1 + width(word) <= most => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

impl Screen {
    pub fn new(look: Look) -> Self {
        Self { look, lines: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn symbol(&self, unicode: &'static str, ascii: &'static str) -> &'static str {
        if self.look.ascii { ascii } else { unicode }
    }

    /// A formula's text, respelled if the screen is to be ASCII.
    pub fn formula(&self, text: &str) -> String {
        if !self.look.ascii || text.is_ascii() {
            return text.to_owned();
        }
        let (mut result, mut end) = (String::new(), 0);
        for (token, span) in Lexer::new(text) {
            let written = &text[span.range()];
            let spelling = token.ascii().filter(|_| !written.is_ascii()).unwrap_or(written);
            let would_merge = result.ends_with(is_word_character) && spelling.starts_with(is_word_character);
            result.extend([if span.start > end || would_merge { " " } else { "" }, spelling]);
            end = span.end;
        }
        result
    }

    /// Prose, with the formulas between its backquotes respelled.
    pub fn respelled(&self, text: &str) -> String {
        let parts = text.split('`').enumerate();
        let parts =
            parts.map(|(index, part)| if index % 2 == 1 { self.formula(part) } else { part.to_owned() });
        parts.collect::<Vec<_>>().join("`")
    }

    /// `text`, cut to `most` columns.
    pub fn clipped(&self, text: &str, most: usize) -> String {
        if width(text) <= most {
            return text.to_owned();
        }
        let ellipsis = self.symbol("…", "...");
        let mut used = width(ellipsis);
        let fits = |character: &char| {
            used += character.width().unwrap_or(0);
            used <= most
        };
        text.chars().take_while(fits).collect::<String>() + ellipsis
    }

    pub fn line<T: AsRef<str>>(&mut self, cells: impl IntoIterator<Item = (Style, T)>) {
        self.lines.push(cells.into_iter().map(|(style, text)| (style, printable(text.as_ref()))).collect());
    }

    pub fn append(&mut self, other: Self) {
        self.lines.extend(other.lines);
    }

    /// One empty line, unless there is one already or nothing above it.
    pub fn gap(&mut self) {
        if self.lines.last().is_some_and(|line| !line.is_empty()) {
            self.lines.push(Vec::new());
        }
    }

    pub fn prose(&mut self, text: &str) {
        self.paragraph("", Style::Plain, text);
    }

    /// Wraps `text` after `lead`, with later lines indented as far.
    pub fn paragraph(&mut self, lead: &str, style: Style, text: &str) {
        let indent = " ".repeat(width(lead));
        let mut in_command = false;
        for (index, line) in
            wrapped(&printable(&self.respelled(text)), self.look.width.saturating_sub(indent.len()).max(20))
                .into_iter()
                .enumerate()
        {
            let mut cells = vec![(Style::Faint, if index == 0 { lead } else { &indent }.to_owned())];
            // A command that is broken over two lines keeps its style on the second.
            let split = if in_command { line.find('`').map_or(line.len(), |tick| tick + 1) } else { 0 };
            cells.extend([(Style::Command, line[..split].to_owned()), (style, line[split..].to_owned())]);
            in_command ^= line.matches('`').count() % 2 == 1;
            self.lines.push(cells);
        }
    }

    /// The most room that a table gives to a column other than its last.
    pub fn widest_column(&self) -> usize {
        self.look.width * 3 / 5
    }

    /// Aligns the columns. The last cell of a row is wrapped if it is prose, and else cut, to fit the screen.
    pub fn table(&mut self, indent: &str, rows: impl IntoIterator<Item = Vec<Cell>>) {
        let tidy = |row: Vec<Cell>| {
            row.into_iter().map(|(style, text)| (style, printable(&self.respelled(&text)))).collect()
        };
        let rows: Vec<Vec<Cell>> = rows.into_iter().map(tidy).collect();
        let mut widths: Vec<usize> = Vec::new();
        for row in &rows {
            widths.resize(widths.len().max(row.len()), 0);
            for (column, (_, text)) in row.iter().enumerate().take(row.len().saturating_sub(1)) {
                widths[column] = widths[column].max(width(text)).min(self.widest_column());
            }
        }
        for mut row in rows {
            let Some((style, last)) = row.pop() else { continue };
            let mut cells = vec![(Style::Plain, indent.to_owned())];
            for ((style, text), &room) in row.into_iter().zip(&widths).filter(|(_, room)| **room > 0) {
                let text = self.clipped(&text, room);
                let padding = " ".repeat(room.saturating_sub(width(&text)) + 2);
                cells.extend([(style, text), (Style::Plain, padding)]);
            }
            let used: usize = cells.iter().map(|(_, text)| width(text)).sum();
            let room = self.look.width.saturating_sub(used).max(20);
            for line in
                if style == Style::Code { vec![self.clipped(&last, room)] } else { wrapped(&last, room) }
            {
                cells.push((style, line));
                self.lines.push(std::mem::replace(&mut cells, vec![(Style::Plain, " ".repeat(used))]));
            }
        }
    }

    /// The finished lines, without their line ends.
    pub fn lines(&self, color: bool) -> impl Iterator<Item = String> {
        let lines = self.lines.strip_suffix(&[Vec::new()]).unwrap_or(&self.lines);
        lines.iter().map(move |cells| {
            let paint = |(style, text): &Cell| if color { painted(*style, text) } else { text.clone() };
            cells
                .iter()
                .filter(|(_, text)| !text.is_empty())
                .map(paint)
                .collect::<String>()
                .trim_end()
                .to_owned()
        })
    }

    pub fn text(&self) -> String {
        self.lines(false).map(|line| line + "\n").collect()
    }
}

pub fn painted(style: Style, text: &str) -> String {
    // Whether to colour is decided for each stream, not by the library from standard output alone.
    colored::control::set_override(true);
    let styled = match style {
        Style::Plain | Style::Code => return picked_out(text, style == Style::Plain),
        _ if text.trim().is_empty() => return text.to_owned(),
        Style::Strong => text.bold(),
        Style::Faint => text.dimmed(),
        Style::Name => text.green(),
        Style::Command => text.cyan(),
        // Blue and yellow, unlike red and green, differ for nearly everyone.
        Style::Player(Player::Defender) => text.bright_blue().bold(),
        Style::Player(Player::Attacker) | Style::Warning => text.yellow().bold(),
        Style::Mark => text.magenta().bold(),
        Style::Error => text.red().bold(),
    };
    styled.to_string()
}

fn picked_out(text: &str, is_prose: bool) -> String {
    let (mut result, mut rest) = (String::new(), text);
    let word_length = |text: &str| text.find(|character| !is_word_character(character)).unwrap_or(text.len());
    while let Some(first) = rest.chars().next() {
        let follows_word = text[..text.len() - rest.len()].ends_with(is_word_character);
        let word = &rest[..word_length(rest).max(first.len_utf8())];
        let (style, length) = match word {
            "`" if is_prose => {
                (Some(Style::Command), rest[1..].find('`').map_or(rest.len(), |tick| tick + 2))
            }
            "'" if !follows_word => (Some(Style::Name), 1 + word_length(&rest[1..])),
            "Defender" | "Attacker" if is_prose => {
                (Some(Style::Player(Player::claiming(word == "Defender"))), word.len())
            }
            _ => (None, word.len()),
        };
        result.push_str(
            &style.map_or_else(|| rest[..length].to_owned(), |style| painted(style, &rest[..length])),
        );
        rest = &rest[length..];
    }
    result
}
