//! Exercises and answers, as written.

use super::word::one_of;
use super::{Formula, FormulaKind, Keyword, Query, Subject, Token, Word};
use crate::diagnostic::{Result, Span};

/// Something with the place of all its text. A formula's own span leaves out the brackets around it.
#[derive(Clone, Debug)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExerciseItem {
    /// `holds on M` or `fails on M`, perhaps with `: "reason"`.
    Case {
        holds: bool,
        subject: Box<Subject>,
        reason: Option<Word>,
    },
    /// `hint "text"`, or `hint on M: "text"` for an answer that gets that case wrong.
    Hint {
        text: Word,
        case: Option<Box<Subject>>,
    },
    /// A formula, or the name of a model.
    Solution(Spanned<Formula>),
    /// A solution as `save` writes it.
    Sealed(Word),
    Assume(Spanned<Formula>),
    /// The digits before and after the point.
    Points(Word, Option<Word>),
    /// What `assert` could say of the student's model, which is called `model`.
    Require {
        query: Spanned<Query>,
        holds: bool,
        reason: Option<Word>,
    },
    Repair(Word),
    MostStates(usize),
    Predict(Spanned<Query>),
    PredictStates(Spanned<Query>),
    Win(Spanned<Query>),
}

#[derive(Clone, Debug)]
pub enum Answer {
    /// A word alone may mean something else: it depends on the exercise.
    Formula(Formula),
    States(Spanned<Vec<Word>>),
}

/// The word that this formula is, if it is no more.
pub fn sole_word(formula: &Formula) -> Option<&Word> {
    match &*formula.kind {
        FormulaKind::Call { callee, arguments } if arguments.is_empty() => Some(callee),
        _ => None,
    }
}

impl Answer {
    pub fn word(&self) -> Option<&Word> {
        if let Self::Formula(formula) = self { sole_word(formula) } else { None }
    }

    /// Whether it is `play`, which starts the game of an exercise.
    pub fn is_play(&self) -> bool {
        self.word().is_some_and(|word| &*word.text == "play")
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Formula(formula) => formula.span,
            Self::States(states) => states.span,
        }
    }
}

const ITEM_KEYWORDS: [Keyword; 9] = {
    use Keyword::*;
    [Solution, Assume, Points, Require, Repair, States, Predict, Win, Sealed]
};

/// The words that a user starts an item with.
pub fn item_words() -> impl Iterator<Item = &'static str> {
    let keywords = ITEM_KEYWORDS.into_iter().filter(|keyword| *keyword != Keyword::Sealed);
    ["holds", "fails", "hint"].into_iter().chain(keywords.map(Keyword::text))
}

/// Turns the words that say what kind of item this is into keywords.
pub(super) fn mark_item(tokens: &mut [(Token<'_>, Span)]) -> Result<()> {
    let Some(&(Token::Word(word), span)) = tokens.first() else { return Ok(()) };
    match ITEM_KEYWORDS.into_iter().find(|keyword| keyword.text() == word) {
        Some(keyword) => tokens[0].0 = Token::Keyword(keyword),
        None => _ = one_of(&Word::bare(word, span), &Vec::from_iter(item_words()))?,
    }
    // A model can be called `states` too, but then no other model follows it.
    if let [(Token::Keyword(Keyword::Predict), _), (second @ Token::Word("states"), _), (third, _), ..] =
        tokens
        && matches!(third, Token::Word(_) | Token::Quoted(_) | Token::Number(_))
    {
        *second = Token::Keyword(Keyword::States);
    }
    Ok(())
}
