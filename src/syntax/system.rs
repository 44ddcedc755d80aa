//! The items of a `system` block, as written, and their printed form.

use std::fmt::{self, Display, Formatter};

use super::{AutomatonItem, Term, Word};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::MAX_SYSTEM_SIZE;
use crate::words::{applied, joined};

#[derive(Clone, Debug)]
pub enum SystemItem {
    /// `var turn = 0, last = 'none`
    Variables(Vec<(Word, Word)>),
    /// With `parameters`, it is a pattern.
    Agent { name: Word, parameters: Option<Vec<Word>>, items: Vec<AutomatonItem> },
    /// `agent p = worker(0, flag0)`
    Copy { name: Word, pattern: Word, arguments: Vec<Term> },
}

pub fn too_large_system(span: Span) -> Diagnostic {
    Diagnostic::too_many("this system", MAX_SYSTEM_SIZE, "characters")
        .at(span)
        .help("each copy of a pattern counts, and so does each pair of a sender and a receiver")
}

impl Display for SystemItem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variables(variables) => {
                let variable =
                    |(name, value): &(Word, Word)| format!("{} = {}", name.text, Term::Name(value.clone()));
                write!(f, "var {}", joined(variables.iter().map(variable), ", "))
            }
            Self::Copy { name, pattern, arguments } => {
                write!(f, "agent {} = {}", name.text, applied(&pattern.text, arguments))
            }
            Self::Agent { name, parameters, items } => {
                write!(f, "agent {}", name.text)?;
                if let Some(parameters) = parameters {
                    write!(f, "({})", joined(parameters.iter().map(|it| &it.text), ", "))?;
                }
                writeln!(f, " {{")?;
                items.iter().try_for_each(|item| writeln!(f, "    {item}"))?;
                f.write_str("  }")
            }
        }
    }
}
