//! Data expressions as terms. One without variables is a name, since a constructor looks just like a function.

use super::declarations::Declarations;
use super::refusal::outside_the_logic;
use super::tree::{Mcf, McfKind};
use crate::diagnostic::{Diagnostic, Result};
use crate::syntax::formula::{Sort, Term};
use crate::syntax::word::Word;
use crate::words::{applied, joined, shortened};

/// What mCRL2 itself defines on numbers and lists.
const BUILT_IN: &[&str] = &[
    "min", "max", "abs", "succ", "pred", "exp", "sqrt", "floor", "ceil", "round", "head", "tail", "rhead",
    "rtail", "Pos2Nat", "Pos2Int", "Pos2Real", "Nat2Pos", "Nat2Int", "Nat2Real", "Int2Pos", "Int2Nat",
    "Int2Real", "Real2Pos", "Real2Nat", "Real2Int",
];

/// The words that a data expression can use.
pub struct DataScope<'a> {
    pub declarations: &'a Declarations<'a>,
    /// Innermost last.
    pub variables: Vec<(Word, Sort)>,
}

impl DataScope<'_> {
    pub fn sort_of(&self, variable: &Word) -> Option<&Sort> {
        self.variables.iter().rev().find(|(bound, _)| bound == variable).map(|(_, sort)| sort)
    }

    pub fn term(&self, data: &Mcf) -> Result<Term> {
        match &*data.kind {
            McfKind::Applied(word, arguments) if arguments.is_empty() && self.sort_of(word).is_some() => {
                Ok(Term::Variable(word.clone()))
            }
            _ => Ok(Term::Name(Word::new(&self.spelling(data, data)?, data.span))),
        }
    }

    /// `part` of the term `whole`, as mCRL2 prints it on a label.
    fn spelling(&self, part: &Mcf, whole: &Mcf) -> Result<String> {
        let each = |parts: &[Mcf]| {
            parts.iter().map(|part| self.spelling(part, whole)).collect::<Result<Vec<_>, _>>()
        };
        match &*part.kind {
            McfKind::Truth(value) => Ok(value.to_string()),
            McfKind::Number(digits)
                if digits.trim_start_matches('-').starts_with('0') && digits.len() > 1 =>
            {
                Ok(digits.parse::<i128>().map_or_else(|_| digits.to_string(), |number| number.to_string()))
            }
            McfKind::Number(digits) => Ok(digits.to_string()),
            McfKind::List(items) => Ok(format!("[{}]", joined(each(items)?, ", "))),
            McfKind::Applied(head, _) if self.sort_of(head).is_some() => {
                Err(made_from(whole, &format!("the variable `{}`", head.text)))
            }
            McfKind::Applied(head, arguments) => {
                let arguments = each(arguments)?;
                match self.declarations.constants.get(&*head.text) {
                    Some(value) if arguments.is_empty() => Ok(value.clone()),
                    _ if self.is_function(head, &arguments) => {
                        Err(outside_the_logic(&format!("`{}` is a function", head.text), part.span))
                    }
                    _ => Ok(applied(&head.text, arguments)),
                }
            }
            _ => Err(made_from(whole, "a condition")),
        }
    }

    fn is_function(&self, head: &Word, arguments: &[String]) -> bool {
        let is_literal = |text: &String| text.starts_with(|first| matches!(first, '0'..='9' | '-' | '['));
        self.declarations.functions.contains(&*head.text)
            || *head.text == *"if" && arguments.len() == 3
            || BUILT_IN.contains(&&*head.text) && arguments.iter().any(is_literal)
    }
}

fn made_from(whole: &Mcf, part: &str) -> Diagnostic {
    let what = match &*whole.kind {
        McfKind::Applied(head, _) => format!("this applies `{}` to {part}", shortened(&head.text, 40)),
        _ => format!("this makes a list from {part}"),
    };
    outside_the_logic(&what, whole.span)
}
