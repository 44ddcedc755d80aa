//! What the words in a guard or an assignment stand for.

use super::declarations::{ByName, Declarations};
use super::spelling::{VariableWords, number};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::import::scan::cited;
use crate::syntax::{Term, Word};

pub const ARITHMETIC: &[char] = &['+', '-', '−', '*', '×', '/', '%', '^'];

pub fn outside_the_logic(fault: &str, span: Span) -> Diagnostic {
    Diagnostic::new(format!("{fault}, which is outside the logic"))
        .at(span)
        .help("names have no order and no arithmetic: they can only be compared with `==` and `!=`")
}

/// The words that a transition can use. An input's parameter hides a variable or constant of the same name.
pub struct RalibScope<'a> {
    pub declared: &'a Declarations,
    pub parameters: ByName<Term>,
    pub locals: VariableWords,
}

impl RalibScope<'_> {
    pub fn grow(&self, parts: usize, span: Span) -> Result<()> {
        self.declared.grow(parts, span)
    }

    /// What a parameter, variable, constant or number stands for.
    pub fn find(&self, word: &Word) -> Option<Term> {
        let Declarations { globals, constants, names, .. } = self.declared;
        let variable = self.parameters.get(&word.text).or_else(|| globals.get(&word.text));
        variable.cloned().or_else(|| {
            let number = || number(&word.text).and_then(|_| names.of(word).ok());
            constants.get(&word.text).cloned().or_else(number).map(Term::Name)
        })
    }

    pub fn value(&self, word: &Word) -> Result<Term> {
        self.find(word).ok_or_else(|| match word.text.contains(ARITHMETIC) {
            true => outside_the_logic(&format!("the value {} does arithmetic", cited(&word.text)), word.span),
            false => self.unknown(word),
        })
    }

    pub fn unknown(&self, word: &Word) -> Diagnostic {
        let Declarations { globals, constants, .. } = self.declared;
        let known = self.parameters.keys().chain(globals.keys()).chain(constants.keys());
        Diagnostic::new(format!(
            "{} is not a variable, a constant or a parameter of an input",
            cited(&word.text)
        ))
        .at(word.span)
        .suggest(&word.text, known, "ones known here")
    }
}
