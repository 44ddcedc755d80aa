//! The one error type: what went wrong, where, and what to do about it.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use super::{Place, Source, Span};
use crate::words::{grouped, listed, nearest};

/// The kind of a [`Diagnostic`], which decides the exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    BadInput,
    Limit,
    Interrupted,
}

pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// An error or a warning. Boxed, so that a `Result` stays small on hot paths.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub fault: Fault,
    pub message: String,
    pub help: Option<String>,
    /// For a syntax error, the word of the command that was being read.
    pub command: Option<&'static str>,
    span: Option<Span>,
    source: Option<Rc<Source>>,
}

impl Diagnostic {
    fn of(fault: Fault, message: String) -> Self {
        Self(Box::new(Details { fault, message, help: None, command: None, span: None, source: None }))
    }

    /// Bad input.
    pub fn new(message: impl Into<String>) -> Self {
        Self::of(Fault::BadInput, message.into())
    }

    pub fn limit(message: impl Into<String>) -> Self {
        Self::of(Fault::Limit, message.into())
    }

    /// The limit that `subject` meets by having more than `most` of its `parts`.
    pub fn too_many(subject: &str, most: impl TryInto<u64>, parts: &str) -> Self {
        Self::limit(format!("{subject} has more than {} {parts}, which is the limit", grouped(most)))
    }

    /// Something that cannot happen has.
    pub fn bug(message: &str) -> Self {
        Self::new(message)
            .help("this is a bug in fhml, not in your input; please report it with the model and the formula")
    }

    pub fn interrupted() -> Self {
        Self::of(Fault::Interrupted, "interrupted".to_owned())
    }

    pub fn at(mut self, span: Span) -> Self {
        self.0.span = Some(span);
        self
    }

    /// Says which text the span is in, unless that is known already.
    pub fn within(mut self, source: &Rc<Source>) -> Self {
        if self.span.is_some() && self.source.is_none() {
            self.0.source = Some(Rc::clone(source));
        }
        self
    }

    /// Completes the place from that of the enclosing statement.
    pub fn during(self, statement: &Place) -> Self {
        let span = self.span.unwrap_or(statement.span);
        self.at(span).within(&statement.source)
    }

    pub fn reading(mut self, command: Option<&'static str>) -> Self {
        self.0.command = command;
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Helps with the candidate nearest to `word`, or else with the list of them, which are `plural`.
    pub fn suggest<S: AsRef<str>>(
        self,
        word: &str,
        candidates: impl IntoIterator<Item = S>,
        plural: &str,
    ) -> Self {
        let candidates: Vec<S> = candidates.into_iter().collect();
        if let Some(near) = nearest(word, &candidates) {
            self.help(format!("did you mean `{}`?", near.as_ref()))
        } else if candidates.is_empty() {
            self
        } else {
            let quoted = candidates.iter().map(|candidate| format!("`{}`", candidate.as_ref()));
            self.help(format!("the {plural} are {}", listed(quoted, "and")))
        }
    }

    pub fn place(&self) -> Option<Place> {
        Some(Place::new(self.source.as_ref()?, self.span?))
    }
}

impl Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for Diagnostic {}
