//! Where in a formula the cursor is, and what Tab offers after `@` and `by`, and for fairness.

use std::rc::Rc;

use crate::model::{Inspector, Model};
use crate::syntax::{Token, state_label};

/// `None` if what comes after `before` is no such word.
pub fn inside(models: impl FnOnce() -> Vec<Rc<dyn Model>>, before: &[Token<'_>]) -> Option<Vec<String>> {
    let owner = match before {
        [.., Token::At, Token::Word(agent), Token::Dot] => Some(*agent),
        [.., Token::At | Token::Word("by")] => None,
        _ => return None,
    };
    let words = |inspector: Inspector| {
        let (model, is_test) = (inspector.inspection(), before.last() == Some(&Token::At));
        let (agents, states) =
            (model.agent_names(), |agent| model.states(agent).into_iter().map(|(name, _)| name));
        match owner {
            Some(owner) => {
                agents.iter().position(|name| **name == *owner).into_iter().flat_map(states).collect()
            }
            None if !is_test => agents,
            None if agents.is_empty() => states(0).collect(),
            None => [agents, model.shared_variables()].concat(),
        }
    };
    Some(models().into_iter().map(Inspector).flat_map(words).map(|word| state_label(&word)).collect())
}

/// The words that can follow a property that has been given.
pub fn fairness(before: &[Token<'_>]) -> Vec<String> {
    let is_named =
        before.iter().any(|token| matches!(token, Token::Word("eventually" | "AF" | "inevitably")));
    let has_ended =
        matches!(before.last(), Some(Token::CloseParen | Token::CloseBracket | Token::CloseBrace));
    ["fair", "strongly"].into_iter().filter(|_| is_named && has_ended).map(str::to_owned).collect()
}

/// Whether `before` ends inside the braces that follow `word`.
pub fn is_in_braces_of(word: &str, before: &[Token<'_>]) -> bool {
    let brace = before.iter().rposition(|token| matches!(token, Token::OpenBrace | Token::CloseBrace));
    brace.is_some_and(|brace| before[..=brace].ends_with(&[Token::Word(word), Token::OpenBrace]))
}

pub fn is_in_modality(before: &[Token<'_>]) -> bool {
    use Token::*;
    let mut brackets =
        before.iter().filter(|token| matches!(token, OpenAngle | OpenBracket | CloseAngle | CloseBracket));
    matches!(brackets.next_back(), Some(OpenAngle | OpenBracket))
}
