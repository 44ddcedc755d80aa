//! Input texts, and places in them.

use std::path::PathBuf;
use std::rc::Rc;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A text with a name: a file, a line from a pipe, a command-line argument. Its lines end in `\n`.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// The file it was read from, against which the paths in it are resolved.
    pub path: Option<PathBuf>,
    /// The number of its first line, for a piece of a longer stream.
    pub first_line: usize,
}

impl Source {
    /// A text that is not a file.
    pub fn new(name: &str, text: impl Into<String>) -> Rc<Self> {
        Rc::new(Self { name: name.to_owned(), text: text.into(), path: None, first_line: 1 })
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }
}

/// A span together with its source.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Rc<Source>,
    pub span: Span,
}

impl Place {
    pub fn new(source: &Rc<Source>, span: Span) -> Self {
        Self { source: Rc::clone(source), span }
    }

    pub fn text(&self) -> &str {
        self.source.slice(self.span)
    }

    fn before(&self) -> &str {
        self.source.text.get(..self.span.start as usize).unwrap_or(&self.source.text)
    }

    pub fn line(&self) -> usize {
        self.source.first_line + memchr::memchr_iter(b'\n', self.before().as_bytes()).count()
    }

    /// Counted in characters, from 1.
    pub fn column(&self) -> usize {
        self.line_parts().0.chars().count() + 1
    }

    /// The first line of the place, split into what is before, in and after the span.
    pub fn line_parts(&self) -> (&str, &str, &str) {
        let before = self.before();
        let rest = self.source.text[before.len()..].split('\n').next().unwrap_or_default();
        let (inside, after) = rest.split_at_checked(self.span.range().len()).unwrap_or((rest, ""));
        (before.rsplit('\n').next().unwrap_or_default(), inside, after)
    }
}
