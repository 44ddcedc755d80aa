//! What stands for a name in a formula or a rule, and the tests that compare such terms with a model's state.

use super::word::Word;
use crate::name::Name;

/// A variable or a name.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Variable(Word),
    Name(Word),
}

impl Term {
    pub fn word(&self) -> &Word {
        let (Self::Variable(word) | Self::Name(word)) = self;
        word
    }

    pub fn name(&self) -> Option<Name> {
        matches!(self, Self::Name(_)).then(|| Name::new(&self.word().text))
    }
}

/// What follows `@`.
#[derive(Clone, Debug, PartialEq)]
pub enum StateTest {
    /// `@p.full(u, _)`. A missing list of names, or a missing name, matches any.
    In { agent: Option<Word>, state: Word, names: Option<Vec<Option<Term>>> },
    /// `@turn = u`
    Has { variable: Word, value: Term, equal: bool },
    /// `@top = @next`
    Same { left: Word, right: Word, equal: bool },
}

impl StateTest {
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::In { names, .. } => names.iter().flatten().flatten().collect(),
            Self::Has { value, .. } => vec![value],
            Self::Same { .. } => Vec::new(),
        }
    }
}
