//! The session so far, as a script that stands alone: what `save` and the journal write.

use std::borrow::Cow;
use std::rc::Rc;

pub use super::footprint::Defined;
use super::footprint::Footprint;
use crate::diagnostic::Place;
use crate::model::Model;
use crate::outcome::Entry;
use crate::syntax::{comments, saved};

/// Copies share their items, so a script that fails is taken out of the record with the rest of its work.
#[derive(Clone, Default)]
pub struct Record(rpds::Vector<Item>);

#[derive(Clone)]
pub enum Item {
    /// Empty for a blank line.
    Comment(String),
    Statement(Script, Footprint),
    /// What the statement before it found.
    Result(Cow<'static, str>),
}

/// The text of a statement. One that may be long is not made until it is written.
#[derive(Clone)]
pub enum Script {
    Typed(Place),
    Rewritten(String),
    Loaded(Rc<str>, Rc<dyn Model>),
}

impl Script {
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Typed(place) => comments::with_trailing(place.text(), place).into(),
            Self::Rewritten(text) => text.into(),
            Self::Loaded(name, model) => model.script(name).into(),
        }
    }
}

impl Extend<Item> for Record {
    fn extend<T: IntoIterator<Item = Item>>(&mut self, items: T) {
        self.0.extend(items);
    }
}

impl Record {
    pub fn length(&self) -> usize {
        self.0.len()
    }

    /// The items from number `first` on.
    pub fn items(&self, first: usize) -> impl DoubleEndedIterator<Item = &Item> {
        (first..self.0.len()).map(|index| &self.0[index])
    }

    /// The statements among those, with their numbers.
    pub fn statements(&self, first: usize) -> impl DoubleEndedIterator<Item = (usize, &Script, &Footprint)> {
        (first..self.0.len()).filter_map(|index| match &self.0[index] {
            Item::Statement(script, footprint) => Some((index, script, footprint)),
            _ => None,
        })
    }

    /// All of it, as a saved session.
    pub fn script(&self) -> String {
        let mut text = saved::first_line() + "\n";
        write(self.items(0), &mut text);
        text
    }

    pub fn add_comments<'a>(&mut self, comments: impl IntoIterator<Item = &'a str>) {
        self.extend(comments.into_iter().map(|comment| Item::Comment(comment.to_owned())));
    }

    pub fn add_statement(&mut self, script: Script, footprint: Footprint) {
        self.extend([Item::Statement(script, footprint)]);
    }

    /// The definition of `entry` as the user wrote it, unless a command or another tool's file made it.
    pub fn typed_definition(&self, entry: &Entry) -> Option<String> {
        let wanted = Defined::of(entry);
        let (_, script, footprint) = self.statements(0).rfind(|(.., it)| it.defined.contains(&wanted))?;
        (matches!(script, Script::Typed(_)) && footprint.is_written_out).then(|| script.text().into())
    }
}

/// Appends the lines of `items` to `text`.
pub fn write<'a>(items: impl IntoIterator<Item = &'a Item>, text: &mut String) {
    for item in items {
        let line = match item {
            Item::Comment(comment) if comment.is_empty() && text.ends_with("\n\n") => continue,
            Item::Comment(comment) => comment.into(),
            Item::Statement(script, _) => script.text(),
            Item::Result(result) => format!("{} {result}", saved::RESULT_MARK).into(),
        };
        text.extend([&*line, "\n"]);
    }
}
