//! A line of a picture's text, which knows what in it is mathematics. Any character is safe in one.

use std::fmt;
use std::ops::Add;

use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

use super::geometry::Size;

/// All of a picture's text has this one size. Lengths in a layout are in the same unit.
pub const FONT_SIZE: f64 = 14.0;
pub const LINE_HEIGHT: f64 = 17.0;
/// A word is broken in the middle only if it is longer than this.
const LONGEST_WORD: usize = 32;
/// A line that is no longer is broken only between two moves.
const SHORTEST_ROW: usize = 14;

const OPERATORS: [([char; 2], char); 4] =
    [(['!', '='], '≠'), (['&', '&'], '∧'), (['|', '|'], '∨'), (['=', '>'], '⇒')];

/// How wide a line is in some format.
pub type Measure<'a> = &'a dyn Fn(&Line) -> f64;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line {
    glyphs: Vec<(char, Face)>,
    pub tone: Tone,
    /// Which of a state's transitions it labels, for a page to light it up.
    pub(super) arrow: Option<u32>,
}

/// What a character is part of. Only TikZ sets these apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Prose,
    Math,
    /// `'a`, with its quote mark.
    Name,
    /// What the user wrote in quotes.
    Literal,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Strong,
    Faint,
}

impl Line {
    fn new(face: Face, text: &str) -> Self {
        Self { glyphs: text.nfc().flat_map(visible).map(|c| (c, face)).collect(), ..Self::default() }
    }

    pub fn prose(text: &str) -> Self {
        Self::new(Face::Prose, text)
    }

    /// A state, a label or a term as the language writes it, with any names and quoted texts in it.
    pub fn math(text: &str) -> Self {
        let mut line = Self::new(Face::Math, text);
        let mut start = 0;
        while let Some(&(first, _)) = line.glyphs.get(start) {
            let mut rest = line.glyphs[start + 1..].iter().map(|&(c, _)| c);
            let (face, length) = match first {
                '"' => {
                    let mut is_escaped = false;
                    let closes = |c| {
                        !std::mem::replace(&mut is_escaped, false) && {
                            is_escaped = c == '\\';
                            c == '"'
                        }
                    };
                    (Face::Literal, rest.position(closes).map_or(line.glyphs.len() - start, |at| at + 2))
                }
                '\'' => match rest.take_while(|&c| is_in_word(c)).count() {
                    0 => (Face::Math, 1),
                    letters => (Face::Name, 1 + letters),
                },
                _ => (Face::Math, 1),
            };
            line.glyphs[start..start + length].iter_mut().for_each(|glyph| glyph.1 = face);
            start += length;
        }
        line.join_operators();
        line
    }

    fn join_operators(&mut self) {
        self.glyphs.dedup_by(|second, first| {
            let pair = [first.0, second.0];
            let operator =
                OPERATORS.iter().find(|(ascii, _)| *ascii == pair && [first.1, second.1] == [Face::Math; 2]);
            operator.map(|&(_, sign)| first.0 = sign).is_some()
        });
    }

    pub fn of_arrow(self, index: u32) -> Self {
        Self { arrow: Some(index), ..self }
    }

    pub fn toned(self, tone: Tone) -> Self {
        Self { tone, ..self }
    }

    pub fn is_empty(&self) -> bool {
        self.glyphs.is_empty()
    }

    /// Cuts it to `most` characters, the last of which is then `…`. Says whether it was longer.
    pub fn shorten(&mut self, most: usize) -> bool {
        let is_longer = self.glyphs.len() > most;
        if is_longer {
            self.glyphs.truncate(most - 1);
            self.glyphs.push(('…', Face::Math));
        }
        is_longer
    }

    /// The longest stretches of one face.
    pub(super) fn runs(&self) -> impl Iterator<Item = (Face, String)> {
        let runs = self.glyphs.chunk_by(|a, b| a.1 == b.1);
        runs.map(|run| (run[0].1, run.iter().map(|&(c, _)| c).collect()))
    }

    /// The line as rows of about `width` columns. An empty line has none.
    pub(super) fn wrapped(&self, width: usize) -> Vec<Self> {
        let (mut rest, mut rows) = (&self.glyphs[..], Vec::new());
        while !rest.is_empty() {
            let (row, after) = rest.split_at(row_length(rest, width));
            let spaces = row.iter().rev().take_while(|(c, _)| *c == ' ').count();
            rows.push(Self { glyphs: row[..row.len() - spaces].to_vec(), ..*self });
            rest = &after[after.iter().take_while(|(c, _)| *c == ' ').count()..];
        }
        rows
    }
}

impl Add for Line {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.glyphs.extend(other.glyphs);
        self
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_iter(self.glyphs.iter().map(|&(c, _)| c)))
    }
}

pub fn size(rows: &[Line], measure: Measure<'_>) -> Size {
    Size::new(rows.iter().map(measure).fold(0.0, f64::max), rows.len() as f64 * LINE_HEIGHT)
}

pub fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn columns(c: char) -> usize {
    c.width().unwrap_or(1).max(1)
}

/// How many characters go on the next row. It ends at the loosest joint that is not too early.
fn row_length(glyphs: &[(char, Face)], width: usize) -> usize {
    let fitting = |width: usize| {
        let mut used = 0;
        glyphs.iter().position(|&(c, _)| {
            used += columns(c);
            used > width
        })
    };
    let is_after = |at: usize, marks: &str| marks.contains(glyphs[at - 1].0);
    let is_space = |at: usize| glyphs[at].0 == ' ';
    let fold = fitting(width).and_then(|most| (1..=most).rfind(|&at| is_space(at) && is_after(at, "»")));
    let Some(most) = fitting(width.max(SHORTEST_ROW)) else { return fold.unwrap_or(glyphs.len()) };
    let last =
        |least: usize, is_joint: &dyn Fn(usize) -> bool| (least.max(1)..=most).rfind(|&at| is_joint(at));
    let is_in_prose = |at: usize| glyphs[at].1 == Face::Prose;
    let is_any_joint = |at: usize| is_space(at) || is_after(at, ",.(");
    let limit = fitting(width.max(LONGEST_WORD));
    fold.or_else(|| last(most / 3, &|at| is_space(at) && is_after(at, "∧∨⇒|+")))
        .or_else(|| last(most / 2, &|at| is_space(at) && (is_after(at, ",.") || is_in_prose(at))))
        .or_else(|| last(most / 4, &|at| is_after(at, "(") && !is_in_prose(at)))
        .or_else(|| last(most / 3, &is_any_joint))
        .or_else(|| (most.max(1)..limit.unwrap_or(glyphs.len())).find(|&at| is_any_joint(at)))
        .unwrap_or(limit.unwrap_or(glyphs.len()))
}

/// Spells out what XML forbids, and what would break the row or turn it round.
fn visible(c: char) -> Vec<char> {
    let is_hidden = c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        || matches!(c, '\u{feff}' | '\u{fdd0}'..='\u{fdef}')
        || u32::from(c) & 0xfffe == 0xfffe;
    if is_hidden { c.escape_default().collect() } else { vec![c] }
}
