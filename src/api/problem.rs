//! Errors and warnings, for an editor to underline.

use std::ops::Range;

use crate::diagnostic::Diagnostic;

/// An error or a warning, at its place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The name of the text, as an error shows it.
    pub source: String,
    /// The bytes that it is about, with each line end counted as one.
    pub bytes: Range<usize>,
    /// What is wrong, and on a second line what to do about it.
    pub message: String,
    /// It is a warning otherwise.
    pub is_error: bool,
}

impl Problem {
    /// `None` for a diagnostic that has no place.
    pub(super) fn of(diagnostic: &Diagnostic, is_error: bool) -> Option<Self> {
        let place = diagnostic.place()?;
        let help = diagnostic.help.as_ref().map_or(String::new(), |help| format!("\n{help}"));
        let message = diagnostic.message.clone() + &help;
        Some(Self { source: place.source.name.clone(), bytes: place.span.range(), message, is_error })
    }
}
