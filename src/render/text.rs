//! Text that is marked up by meaning. A terminal turns the meanings into colours, and a page into elements.

use std::fmt;
use std::ops::{Add, AddAssign, Range};
use std::rc::Rc;

use crate::name::Name;
use crate::player::Player;
use crate::words::grouped;

/// What a piece of text is. How it then looks is for the front end to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Prose.
    Plain,
    /// A heading, or the point of a line.
    Strong,
    /// An aside.
    Faint,
    /// A formula, or a part of one. An ASCII screen respells it.
    Formula,
    /// A state of a model.
    State,
    /// Other text in the language, such as a label or a definition.
    Code,
    /// A state that stands for one side of a comparison, with the word that JSON has in its place.
    Side(&'static str),
    /// A word of the logic, such as `exists`.
    Keyword,
    Comment,
    Name,
    /// Something to type.
    Command,
    /// A player, or the verdict that the player stands for.
    Player(Player),
    /// An underline, and what it says.
    Mark,
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub style: Style,
    pub text: String,
    /// The statement that a click on the piece runs.
    pub runs: Option<Rc<str>>,
}

/// A run of pieces. It displays without its markup.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(Vec<Piece>);

/// A sentence from a template and a value for each `{}`: `text!("{} picks {}; try `undo`", player, name)`.
/// Each value keeps its own meaning, and what the template has between backquotes is a command.
macro_rules! text {
    ($template:literal $(, $value:expr)* $(,)?) => {
        $crate::render::Text::filled::<{ $crate::render::Text::holes($template) }>(
            $template,
            [$($crate::render::Text::from($value)),*],
        )
    };
}
pub(crate) use text;

impl Text {
    /// `text` as it is, all in one style.
    pub fn styled(style: Style, text: impl Into<String>) -> Self {
        Self::from_iter([Piece { style, text: text.into(), runs: None }])
    }

    pub fn formula(text: impl Into<String>) -> Self {
        Self::styled(Style::Formula, text)
    }

    pub fn state(text: impl Into<String>) -> Self {
        Self::styled(Style::State, text)
    }

    pub fn code(text: impl Into<String>) -> Self {
        Self::styled(Style::Code, text)
    }

    /// `holds` or `fails`.
    pub fn verdict(winner: Player) -> Self {
        Self::styled(Style::Player(winner), winner.verdict())
    }

    /// A whole statement in backquotes, which a click runs.
    pub fn command(statement: &str) -> Self {
        Self::styled(Style::Command, format!("`{statement}`")).running(statement)
    }

    /// The same text, on which a click runs `statement`.
    pub fn running(self, statement: &str) -> Self {
        let runs = Some(Rc::from(statement));
        self.0.into_iter().map(|piece| Piece { runs: runs.clone(), ..piece }).collect()
    }

    /// The same text, with what was plain prose in `style`.
    pub fn in_style(self, style: Style) -> Self {
        let restyled =
            |piece: Piece| if piece.style == Style::Plain { Piece { style, ..piece } } else { piece };
        self.0.into_iter().map(restyled).collect()
    }

    /// The number of `{}` in a template, so that [`text!`] does not compile with a value too few.
    pub const fn holes(template: &str) -> usize {
        let (mut rest, mut holes) = (template.as_bytes(), 0);
        while let [first, tail @ ..] = rest {
            holes += matches!((first, tail), (b'{', [b'}', ..])) as usize;
            rest = tail;
        }
        holes
    }

    /// What [`text!`] expands to.
    pub fn filled<const HOLES: usize>(template: &str, values: [Self; HOLES]) -> Self {
        let (mut text, mut in_command) = (Self::default(), false);
        let mut values = values.into_iter();
        for part in template.split("{}") {
            text.add_authored(part, &mut in_command);
            let value = values.next().unwrap_or_default();
            text += if in_command { value.in_style(Style::Command) } else { value };
        }
        text
    }

    fn add_authored(&mut self, prose: &str, in_command: &mut bool) {
        for (index, part) in prose.split('`').enumerate() {
            if index > 0 {
                *self += Self::styled(Style::Command, "`");
                *in_command ^= true;
            }
            *self += Self::styled(if *in_command { Style::Command } else { Style::Plain }, part);
        }
    }

    pub fn joined(items: impl IntoIterator<Item = impl Into<Self>>, separator: &str) -> Self {
        let separated = |(index, item)| Self::from(if index == 0 { "" } else { separator }) + item;
        items.into_iter().enumerate().map(separated).collect()
    }

    /// `a, b or c`, for the conjunction `or`. A long list is cut short.
    pub fn listed(items: impl IntoIterator<Item = impl Into<Self>>, conjunction: &str) -> Self {
        const SHOWN: usize = 8;
        let mut items: Vec<Self> = items.into_iter().map(Into::into).collect();
        if items.len() > SHOWN {
            let rest = items.drain(SHOWN - 1..).count();
            items.push(text!("{} more", grouped(rest)));
        }
        Self::series(items, conjunction)
    }

    /// The same, never cut short, for where each item is needed.
    pub fn series(items: impl IntoIterator<Item = Self>, conjunction: &str) -> Self {
        let mut items = Vec::from_iter(items);
        let last = items.pop().unwrap_or_default();
        if items.is_empty() { last } else { text!("{} {} {}", Self::joined(items, ", "), conjunction, last) }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.0
    }

    /// The part that displays as these bytes.
    pub fn slice(&self, bytes: Range<usize>) -> Self {
        let mut start = 0;
        let part = |piece: &Piece| {
            let within = |offset: usize| offset.saturating_sub(start).min(piece.text.len());
            let text = piece.text[within(bytes.start)..within(bytes.end)].to_owned();
            start += piece.text.len();
            Piece { style: piece.style, text, runs: piece.runs.clone() }
        };
        self.0.iter().map(part).collect()
    }

    /// The same markup around other words.
    pub fn reworded(self, reword: impl Fn(&Piece) -> String) -> Self {
        self.0.into_iter().map(|piece| Piece { text: reword(&piece), ..piece }).collect()
    }

    fn push(&mut self, piece: Piece) {
        match self.0.last_mut() {
            _ if piece.text.is_empty() => {}
            Some(last) if last.style == piece.style && last.runs == piece.runs => last.text += &piece.text,
            _ => self.0.push(piece),
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|piece| f.write_str(&piece.text))
    }
}

impl<T: Into<Self>> AddAssign<T> for Text {
    fn add_assign(&mut self, more: T) {
        more.into().0.into_iter().for_each(|piece| self.push(piece));
    }
}

impl<T: Into<Self>> Add<T> for Text {
    type Output = Self;

    fn add(mut self, more: T) -> Self {
        self += more;
        self
    }
}

impl<T: Into<Self>> FromIterator<T> for Text {
    fn from_iter<I: IntoIterator<Item = T>>(parts: I) -> Self {
        parts.into_iter().fold(Self::default(), Add::add)
    }
}

/// Authored prose, which marks its commands with backquotes.
impl From<&str> for Text {
    fn from(prose: &str) -> Self {
        let mut text = Self::default();
        text.add_authored(prose, &mut false);
        text
    }
}

impl<T: AsRef<str>> From<(Style, T)> for Text {
    fn from((style, text): (Style, T)) -> Self {
        match style {
            Style::Plain | Style::Faint => Self::from(text.as_ref()).in_style(style),
            _ => Self::styled(style, text.as_ref()),
        }
    }
}

impl<T: Into<Self>, const N: usize> From<[T; N]> for Text {
    fn from(parts: [T; N]) -> Self {
        Self::from_iter(parts)
    }
}

impl<T: Into<Self>> From<Vec<T>> for Text {
    fn from(parts: Vec<T>) -> Self {
        Self::from_iter(parts)
    }
}

impl<T: Into<Self>> From<Option<T>> for Text {
    fn from(part: Option<T>) -> Self {
        Self::from_iter(part)
    }
}

macro_rules! conversions {
    ($($kind:ty => |$value:ident| $text:expr;)*) => {$(
        impl From<$kind> for Text {
            fn from($value: $kind) -> Self {
                $text
            }
        }
    )*};
}

conversions! {
    String => |prose| Self::from(&*prose);
    &String => |prose| Self::from(&**prose);
    &Rc<str> => |prose| Self::from(&**prose);
    &Text => |text| text.clone();
    Piece => |piece| Self(if piece.text.is_empty() { Vec::new() } else { vec![piece] });
    usize => |number| Self::from(number.to_string());
    Player => |player| Self::styled(Style::Player(player), player.to_string());
    &Name => |name| Self::styled(Style::Name, name.to_string());
}

impl From<Text> for serde_json::Value {
    fn from(text: Text) -> Self {
        let word = |piece: &Piece| {
            if let Style::Side(word) = piece.style { word.to_owned() } else { piece.text.clone() }
        };
        String::from_iter(text.0.iter().map(word)).into()
    }
}
