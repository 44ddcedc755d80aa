//! Where a statement may end. Trying the parser at every line end would take quadratic time, so this
//! rules out, from the tokens alone, the places where it is sure to want more.

use super::Token;

#[derive(Clone, Copy, Default, PartialEq)]
enum BinderState {
    #[default]
    None,
    /// After `exists` or `mu`, until the dot.
    NeedsDot,
    /// After `⋀` or one of its commas.
    NeedsVariable,
    /// After a variable of `⋀`.
    NeedsBody,
}

/// Follows the tokens of one statement or item.
#[derive(Clone, Default)]
pub struct Boundary {
    brackets: usize,
    braces: usize,
    binder: BinderState,
    /// `[x = y]` and `never[a]` are whole formulas, while `[a]` needs a body.
    bracket_may_end: bool,
    after_final_token: bool,
}

impl Boundary {
    pub fn feed(&mut self, token: Token<'_>) {
        use Token::*;
        self.binder = match (self.binder, token) {
            (_, Exists | Forall | Fresh | Mu | Nu) if self.brackets == 0 => BinderState::NeedsDot,
            (_, BigAnd | BigOr) | (BinderState::NeedsBody, Comma | Colon) => BinderState::NeedsVariable,
            (BinderState::NeedsVariable, Word(_)) => BinderState::NeedsBody,
            (BinderState::NeedsDot, Word(_) | Comma | Colon | OpenParen) => BinderState::NeedsDot,
            (BinderState::NeedsDot, _) if self.brackets > 0 => BinderState::NeedsDot,
            _ => BinderState::None,
        };
        match token {
            OpenParen | OpenBracket | OpenAngle => self.brackets += 1,
            CloseParen | CloseBracket | CloseAngle => self.brackets = self.brackets.saturating_sub(1),
            OpenBrace => self.braces += 1,
            // A bracket left open inside a block must not swallow what follows the block.
            CloseBrace => (self.braces, self.brackets) = (self.braces.saturating_sub(1), 0),
            _ => {}
        }
        match token {
            OpenBracket => self.bracket_may_end = self.after_final_token,
            Equal | Unequal => self.bracket_may_end = true,
            _ => {}
        }
        self.after_final_token = match token {
            Word(_) | Number(_) | Name(_) | Quoted(_) | True | False | CloseParen | CloseBrace => true,
            Unknown | Unterminated => true,
            CloseBracket => self.bracket_may_end,
            _ => false,
        };
    }

    pub fn may_end(&self) -> bool {
        self.after_final_token && self.brackets == 0 && self.braces == 0 && self.binder == BinderState::None
    }

    pub fn in_braces(&self) -> bool {
        self.braces > 0
    }
}
