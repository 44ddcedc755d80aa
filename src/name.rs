//! Names: the atoms that models hold and formulas compare.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use unicode_normalization::char::is_combining_mark;

use crate::words::quoted;

/// Starts a variable's text. Unicode keeps it out of all real text.
const VARIABLE: char = '\u{fdd0}';

/// An atom. It prints with its quote mark, as `'a`, or as `'"pair(1, 2)"` if it is not a word.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name(Rc<str>);

impl Name {
    /// The name spelled `text`, which has no quote mark.
    pub fn new(text: &str) -> Self {
        Self(text.into())
    }

    /// The names that the tool makes up, in order: `'a` to `'z`, then `'a1` and so on.
    pub fn generated(index: u32) -> Self {
        let letter = char::from(b'a' + (index % 26) as u8);
        match index / 26 {
            0 => Self::new(&letter.to_string()),
            round => Self::new(&format!("{letter}{round}")),
        }
    }

    /// Stands for any name where a state is shown in variables. It prints without a quote mark.
    pub fn variable(text: &str) -> Self {
        Self::new(&format!("{VARIABLE}{text}"))
    }

    pub fn text(&self) -> &str {
        &self.0
    }
}

/// Shorter names come first, so that `'9` is before `'10`.
impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0.len(), &self.0).cmp(&(other.0.len(), &other.0))
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_in_word = |it: char| it.is_alphanumeric() || it == '_' || is_combining_mark(it);
        match self.0.strip_prefix(VARIABLE) {
            Some(variable) => f.write_str(variable),
            None if !self.0.is_empty() && self.0.chars().all(is_in_word) => write!(f, "'{}", self.0),
            None => write!(f, "'{}", quoted(&self.0)),
        }
    }
}
