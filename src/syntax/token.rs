//! The tokens of the language. All the spellings of one symbol share a token.

use super::{Keyword, Relation};
use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'s> {
    /// Never written: it tells the parser what the other tokens are to be.
    Goal(Goal),
    Word(&'s str),
    Number(&'s str),
    /// `'a`, without its quote mark.
    Name(&'s str),
    /// What is between the quotes, with its escapes.
    Quoted(&'s str),
    /// A word in a place where it is a command or one of its options. The lexer never makes these.
    Keyword(Keyword),
    /// The silent prefix of a process. The lexer never makes it either.
    Tau,
    /// The mark of a receiver's rule, in an agent. Nor does it make this.
    Question,

    True,
    False,
    Not,
    And,
    Or,
    Implies,
    Equivalent,
    Exists,
    Forall,
    /// `⋁`, after which the dot is optional.
    BigOr,
    /// `⋀`, likewise.
    BigAnd,
    Fresh,
    Mu,
    Nu,
    When,
    Initial,

    Equal,
    Unequal,
    Hash,
    At,
    Satisfies,
    Violates,
    /// `~` and its relatives.
    Related(Relation),
    /// `!~` and its relatives.
    Unrelated(Relation),
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenAngle,
    CloseAngle,
    OpenBrace,
    CloseBrace,
    Comma,
    Dot,
    Colon,
    Semicolon,
    Bar,
    Star,
    Plus,
    Underscore,
    Dollar,
    /// The mark in the output `a'<x>`.
    Prime,
    Dashes,
    Arrow,
    /// `•`. The ASCII spelling is [`Token::Star`].
    LocallyFresh,
    GloballyFresh,

    Newline,
    Comment,
    /// A quoted text that runs to the end of its line.
    Unterminated,
    Unknown,
}

impl Token<'_> {
    /// Whether a line that starts with this token continues the one before, in a file.
    pub fn is_binary_operator(self) -> bool {
        use Token::*;
        matches!(
            self,
            And | Or
                | Implies
                | Equivalent
                | Equal
                | Unequal
                | Satisfies
                | Violates
                | Related(_)
                | Unrelated(_)
                | Bar
                | Plus
                | Dot
        )
    }

    /// Whether it is a line break or a comment, which mean nothing inside a phrase.
    pub fn is_layout(self) -> bool {
        matches!(self, Self::Newline | Self::Comment)
    }

    /// Whether it can stand between two statements or items.
    pub fn is_separator(self) -> bool {
        self.is_layout() || self == Self::Semicolon
    }

    /// The plain spelling of a symbol.
    pub fn ascii(self) -> Option<&'static str> {
        use Token::*;
        Some(match self {
            True => "true",
            False => "false",
            Not => "!",
            And => "&&",
            Or => "||",
            Implies => "=>",
            Equivalent => "<=>",
            Exists | BigOr => "exists",
            Forall | BigAnd => "forall",
            Fresh => "fresh",
            Mu => "mu",
            Nu => "nu",
            Equal => "=",
            Unequal => "!=",
            Satisfies => "|=",
            Violates => "|/=",
            Related(relation) => relation.symbol(),
            Unrelated(relation) => relation.negated_symbol(),
            OpenAngle => "<",
            CloseAngle => ">",
            Dot => ".",
            Bar => "|",
            Star | LocallyFresh => "*",
            GloballyFresh => "^",
            Dashes => "--",
            Arrow => "-->",
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Command,
    ExerciseItem,
    FraItem,
    AutomatonItem,
    SystemItem,
    AgentItem,
    Formula,
    Equation,
}

/// Turns the first two words of a statement into keywords, where they are. `reply at N` counts as one.
pub fn mark_keywords(tokens: &mut [(Token<'_>, Span)]) {
    let Some(((first, _), rest)) = tokens.split_first_mut() else { return };
    let Token::Word(word) = *first else { return };
    let Some(command) = Keyword::command(word) else { return };
    *first = Token::Keyword(command);
    let is_numbered = matches!(rest, [(Token::Word("at"), _), (Token::Number(_), _), ..]);
    // A model may be called `weakly`, or `of`.
    if matches!(
        rest,
        [(Token::Word("weakly"), _)]
            | [(Token::Word("weakly"), _), (Token::Word("as"), _), _]
            | [(Token::Word("weakly"), _), (Token::Word("at" | "hiding"), _), _, ..]
    ) {
        return;
    }
    if matches!(
        rest,
        [(Token::Word("of"), _), (Token::Satisfies | Token::Word("at" | "history" | "hiding"), _), ..]
    ) {
        return;
    }
    if let Some((second, _)) = rest.get_mut(if command == Keyword::Reply && is_numbered { 2 } else { 0 })
        && let Some(&option) = command.options().iter().find(|option| *second == Token::Word(option.text()))
    {
        *second = Token::Keyword(option);
    }
}
