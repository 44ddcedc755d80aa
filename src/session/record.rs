//! The session so far, as a script that stands alone: what `save` and the journal write.

use std::borrow::Cow;
use std::rc::Rc;

use crate::diagnostic::Place;
use crate::model::Model;
use crate::outcome::Entry;
use crate::syntax::{Keyword, comments, saved};

/// Copies share their items, so a script that fails is taken out of the record with the rest of its work.
#[derive(Clone, Default)]
pub struct Record(rpds::Vector<Item>);

#[derive(Clone)]
pub enum Item {
    /// Empty for a blank line.
    Comment(String),
    Statement(Script, Vec<Defined>),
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

/// A name that a statement gave a meaning.
#[derive(Clone, PartialEq)]
pub struct Defined {
    pub kind: Keyword,
    pub name: Rc<str>,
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

impl Defined {
    pub fn of(entry: &Entry) -> Self {
        let kind = match entry {
            Entry::Model(..) => Keyword::Automaton,
            Entry::Formula(_) => Keyword::Formula,
            Entry::Sort(..) => Keyword::Sort,
        };
        Self { kind, name: entry.name().into() }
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

    /// All of it, as a saved session.
    pub fn script(&self) -> String {
        let mut text = saved::first_line() + "\n";
        write(self.items(0), &mut text);
        text
    }

    pub fn add_comments<'a>(&mut self, comments: impl IntoIterator<Item = &'a str>) {
        self.extend(comments.into_iter().map(|comment| Item::Comment(comment.to_owned())));
    }

    /// Adds a statement that defines nothing.
    pub fn add_statement(&mut self, text: String) {
        self.extend([Item::Statement(Script::Rewritten(text), Vec::new())]);
    }

    /// The definition of `entry` as the user wrote it, unless a command or another tool's file made it.
    pub fn typed_definition(&self, entry: &Entry) -> Option<String> {
        let wanted = Defined::of(entry);
        let script = self.items(0).rev().find_map(|item| match item {
            Item::Statement(script, defined) if defined.contains(&wanted) => Some(script),
            _ => None,
        })?;
        let text = if let Script::Typed(_) = script { script.text() } else { return None };
        let keyword = Keyword::starting(&text)?;
        matches!(
            keyword,
            Keyword::Fra | Keyword::Automaton | Keyword::Process | Keyword::Formula | Keyword::Sort
        )
        .then(|| text.into())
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
