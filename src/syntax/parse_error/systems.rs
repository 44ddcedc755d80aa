//! Advice for someone who writes a system, or wants one without knowing it.

use super::mistake::Mistake;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Keyword, Token};

const COMPOSE: &str = "models run side by side as the agents of a `system`; `help system` has an example; in CCS, name them in a block: `ccs { Both = P | Q; }`";

/// For a statement that goes on with `rest` where it went wrong, if that line puts models side by side.
pub fn composition_advice(rest: &str) -> Option<&'static str> {
    let line = Lexer::new(rest).map(|(token, _)| token).take_while(|token| !token.is_separator());
    let mut line = line.skip_while(|token| *token == Token::Equal);
    let composes = matches!(
        [line.next(), line.next()],
        [Some(Token::Or), Some(Token::Word(_))]
            | [Some(Token::Word(_)), Some(Token::Or)]
            | [Some(Token::Word("par" | "compose")), _]
    );
    composes.then_some(COMPOSE)
}

impl Mistake<'_> {
    pub(super) fn about_systems(&self) -> Option<&'static str> {
        let found = self.found_on_this_line().map(|(_, span)| self.written(span)).unwrap_or_default();
        let is_in_automaton = self.comes_after(Token::Dashes) && self.expects("-->") && !self.expects("do");
        let is_after_model = self.expects("|=") || self.expects("hiding") && !self.expects("word");
        Some(match (self.before.first().map(|(token, _)| *token), &*found) {
            (Some(Token::Word("var")), _) if !self.comes_after(Token::Dashes) => {
                "variables are shared, so `var` stands outside the agents; an agent keeps its own names in its state"
            }
            (_, "fair" | "weakly" | "weak" | "strong") if self.expects("&&") => {
                "assumptions are written `fair {a, b}`, `strongly fair {c}`, or both in that order"
            }
            (_, ".") if self.expects("&&") && matches!(self.previous(), Some(Token::Word(_))) => {
                "that an agent is in a state is written `@p.inside`"
            }
            _ if matches!(
                self.before,
                [(Token::Keyword(Keyword::Minimise), _), (Token::Word("weak"), _), ..]
            ) =>
            {
                "write `minimise weakly MODEL`"
            }
            (Some(Token::Keyword(Keyword::Answer)), "(") if self.comes_after(Token::OpenBrace) => {
                "a state of a system or a process goes in quotes, as `exercise NAME` lists it"
            }
            (Some(Token::Keyword(Keyword::Var)), _) => {
                "a shared variable starts with a name: `var turn = 0, last = 'none`"
            }
            (Some(Token::Keyword(Keyword::Agent)), _) => {
                "write `agent a { ... }`, a pattern `agent w(x) { ... }`, or a copy of it `agent a = w(0)`"
            }
            _ if self.expects("agent") => {
                "a system has `var` and `agent` items, and rules stand inside an agent"
            }
            _ if self.comes_after(Token::Keyword(Keyword::Do)) && !self.comes_after(Token::Arrow) => {
                "assignments come after any guard, as in `when x = 0 do x := 1, y := x`"
            }
            (Some(Token::Keyword(_)), "||" | "|" | "∥" | "‖" | "*" | "×" | "par" | "compose")
                if is_after_model =>
            {
                COMPOSE
            }
            _ if is_after_model && matches!(self.previous(), Some(Token::Word("par" | "compose"))) => COMPOSE,
            (Some(Token::Keyword(Keyword::Draw)), "hiding") => {
                "only a query can hide steps; draw the model by its name alone"
            }
            (_, ":" | ".") if is_after_model && self.comes_after(Token::Word("at")) => {
                "a system's state is written in brackets, as in `at (p.full('a), turn = 0)`"
            }
            (_, "!" | "?" | "do") if is_in_automaton => {
                "only an agent has messages and shared variables; `help system` has an example"
            }
            _ => return None,
        })
    }
}
