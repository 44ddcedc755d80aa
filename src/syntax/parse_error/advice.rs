//! Guesses what was meant: a notation from another tool or textbook, a misspelling, or a common slip.

use super::mistake::Mistake;
use crate::syntax::{Keyword, Token};
use crate::words::nearest;

const RESERVED: [&str; 12] =
    ["true", "false", "not", "and", "or", "exists", "forall", "fresh", "mu", "nu", "when", "initial"];

const TRANSITION: &str = "a transition is written `source -- label --> target`";

impl Mistake<'_> {
    pub(super) fn advice(&self) -> Option<String> {
        let slip = self
            .about_systems()
            .or_else(|| self.other_notation())
            .or_else(|| self.in_modality())
            .or_else(|| self.in_rule());
        slip.or_else(|| self.near_binder())
            .map(str::to_owned)
            .or_else(|| self.wrong_kind_of_word())
            .or_else(|| self.misspelling())
            .or_else(|| self.usage())
    }

    fn found_token(&self) -> Option<Token<'_>> {
        self.found_on_this_line().map(|(token, _)| token)
    }

    pub(super) fn other_notation(&self) -> Option<&'static str> {
        let rest = &self.text[self.found_on_this_line()?.1.start as usize..];
        let starts = |spellings: &[&str]| spellings.iter().any(|spelling| rest.starts_with(spelling));
        let awaits_step = self.expects("_") && self.expects("!");
        let is_inside_word = self.before.last().zip(self.found).is_some_and(|((_, last), (_, found))| {
            last.end == found.start && rest.chars().nth(1).is_some_and(char::is_alphanumeric)
        });
        Some(match self.found_token()? {
            Token::True | Token::Star if awaits_step => "any step is written `_`, and any run `_*`",
            Token::CloseAngle | Token::CloseBracket if awaits_step => "any step is written `_`",
            Token::Unknown if awaits_step && starts(&["-"]) => "any step but `a` is written `!a`",
            Token::Unknown
                if starts(&["-"]) && !is_inside_word && (self.expects("--") || self.expects("-->")) =>
            {
                TRANSITION
            }
            _ if self.expects("=>") && starts(&["->", "-->"]) => "implication is written `=>`",
            _ if self.expects("=>") && starts(&["<->", "<-->", "<==>", "≡"]) => {
                "equivalence is written `<=>`"
            }
            _ if self.expects("!=") && starts(&["<>", "/="]) => "inequality is written `!=`",
            _ if self.expects("&&") && starts(&["&", "/\\", "^"]) => "conjunction is written `&&`",
            _ if self.expects("||") && starts(&["|", "\\/", "+"]) && !starts(&["|=", "|/="]) => {
                "disjunction is written `||`"
            }
            Token::True | Token::False if self.expects("name") && !self.expects("true") => {
                "as data, the truth values are the names `'true` and `'false`"
            }
            Token::Equal | Token::Unequal if matches!(self.before, [.., (Token::Word("val"), _), _, _]) => {
                "a comparison needs no `val`: write `x = y`"
            }
            Token::Unknown if starts(&["%"]) => "a comment starts with `//`",
            _ if starts(&["~", "<~"]) && self.expects("!") => "negation is written `!`",
            Token::Unrelated(_) if self.expects("~") => {
                "a negated relation is for `assert`; here leave out the `!`"
            }
            _ if self.expects("~") && starts(&["=", "<="]) => {
                "two models are compared with `~`, `~~`, `<~` or `<~~`"
            }
            Token::Unknown if starts(&["\\"]) => {
                "the symbols with a backslash are \\mu, \\nu, \\and, \\or, \\AND, \\OR and \\NEW"
            }
            _ => return None,
        })
    }

    fn in_modality(&self) -> Option<&'static str> {
        let is_in_path = self.open_brackets().iter().any(|(closer, _)| matches!(*closer, ">" | "]"));
        if !is_in_path {
            return None;
        }
        let is_after_step = self.expects("*");
        Some(match (self.previous()?, self.found_token()?) {
            (_, Token::Fresh) | (Token::Word("any" | "new"), Token::Word(_)) if !is_after_step => {
                "a formula binds names before the modality, as in `forall x. [tag(x)] ...` or `fresh x. <tag(x)> ...`"
            }
            (_, Token::CloseAngle | Token::CloseBracket) if is_after_step => {
                "brackets pair as `<...>`, `[...]` and `(...)`"
            }
            (
                Token::Plus,
                Token::Word(_) | Token::OpenParen | Token::Not | Token::True | Token::Underscore,
            )
            | (Token::Name(_), Token::Comma)
            | (_, Token::Or) => "a choice of steps is written `a | b`",
            (_, Token::And) if self.comes_after(Token::Not) => {
                "any step but `a` and `b` is written `!(a | b)`"
            }
            (_, Token::And) => "one step after another is written `a . b`",
            (_, Token::Exists | Token::Forall) => "a step with any name is written `tag(_)`",
            (_, Token::Word(_) | Token::Name(_)) if is_after_step => {
                "a step with a name is written `tag(x)`, and one step after another `a . b`"
            }
            _ => return None,
        })
    }

    fn in_rule(&self) -> Option<&'static str> {
        if !self.comes_after(Token::Dashes) || matches!(self.before.first()?.0, Token::Keyword(_)) {
            return None;
        }
        let is_fra = self.expects("^") || self.expected == [","] || self.expected == ["number"];
        Some(match self.found_token()? {
            _ if is_fra => {
                "a fra's label is `tag, 1`, `tag, 1*` or `tag, 1^`; for labels such as `tag(x)`, write an `automaton`"
            }
            Token::When | Token::Word("if" | "where") => {
                "a guard is written `source -- label when x != y --> target`"
            }
            Token::Hash => {
                "a guard only compares names; `fresh x` on the label takes a name that is not in the history"
            }
            Token::Comma if self.expects("when") => {
                "an automaton's label is `tag(any x)`; for labels such as `tag, 1^`, write a `fra`"
            }
            _ => return None,
        })
    }

    fn near_binder(&self) -> Option<&'static str> {
        let is_in_list = |token: &Token<'_>| matches!(token, Token::Word(_) | Token::Comma);
        let head = self.before.iter().rev().map(|(token, _)| *token).find(|token| !is_in_list(token))?;
        Some(match (head, self.previous()?) {
            (Token::Exists | Token::Forall | Token::Fresh, _) if !self.comes_after(Token::Dashes) => {
                "a quantifier lists its variables and ends with a dot, as in `forall x, y. ...`"
            }
            (Token::Mu | Token::Nu, _) => {
                "a fixpoint is written `mu X. ...`, or with a parameter `mu X(y = x). ...`"
            }
            _ if !self.expects("&&") => return None,
            (_, Token::Word("new")) => "the quantifier for a new name is `fresh x.`",
            (_, Token::Word("min" | "max" | "lfp" | "gfp")) => {
                "the least fixpoint is `mu X.`, and the greatest `nu X.`"
            }
            (
                _,
                Token::Word("AG" | "EF" | "AF" | "EG" | "G" | "F" | "always" | "possibly" | "eventually"),
            ) => "the formula goes in brackets, as in `always(...)`, `possibly(...)` and `eventually(...)`",
            _ => return None,
        })
    }

    fn wrong_kind_of_word(&self) -> Option<String> {
        let (token, span) = self.found_on_this_line()?;
        let word = self.written(span);
        Some(match token {
            _ if self.expects("quoted") && self.expects("word") && RESERVED.contains(&word.as_str()) => {
                format!("`{word}` is reserved; as a tag, state or model it is written `\"{word}\"`")
            }
            Token::Word(_) if self.expects("name") && !self.expects("word") => {
                format!("a name starts with a quote mark: `'{word}`")
            }
            Token::Quoted(_) if self.expects("name") && !self.expects("quoted") => {
                "a name has one quote mark, before it: `'a`".to_owned()
            }
            Token::CloseParen if self.open_brackets().is_empty() => {
                "this `)` has no `(` before it".to_owned()
            }
            _ => return None,
        })
    }

    fn misspelling(&self) -> Option<String> {
        let nearest_to = |token: Option<Token<'_>>, candidates: &[&str]| match token {
            Some(Token::Word(word)) if word.len() > 2 => {
                nearest(word, candidates).map(|near| format!("did you mean `{near}`?"))
            }
            _ => None,
        };
        let keywords: Vec<&str> =
            self.expected.iter().copied().filter(|terminal| !["word", "name"].contains(terminal)).collect();
        let binders = if self.expects("&&") { &["not", "exists", "forall", "fresh"][..] } else { &[] };
        let operators = if self.expects("&&") { &["and"][..] } else { &[] };
        nearest_to(self.found_token(), &[&keywords, operators].concat())
            .or_else(|| nearest_to(self.previous(), binders))
    }

    fn usage(&self) -> Option<String> {
        Some(match (self.previous(), self.before.first()?.0) {
            (Some(Token::CloseAngle | Token::CloseBracket), _) if self.expects("exists") => {
                "a modality needs a formula after it, as in `<a> true` or `[a] false`".to_owned()
            }
            (_, Token::Keyword(_)) if self.expects("|=") && self.found_token() == Some(Token::Violates) => {
                "`|/=` is for `assert`; here write `|=`, and negate the formula with `!` if need be"
                    .to_owned()
            }
            (Some(Token::Related(_) | Token::Unrelated(_)), _) => "`help compare` has an example".to_owned(),
            (_, Token::Keyword(Keyword::Simulate)) => "`help simulate` has an example".to_owned(),
            (_, Token::Keyword(command)) if self.expects("|=") || self.awaits_model() => format!(
                "write `{} MODEL |= FORMULA`; after the model may come `at STATE`, then `history {{'a}}`",
                command.text()
            ),
            (_, Token::Keyword(command @ (Keyword::Proof | Keyword::Strategy)))
                if self.before.len() == 1 && matches!(self.found_token(), Some(Token::Word(_))) =>
            {
                format!(
                    "`{0}` is about the last query, so `check` yours first; `help {0}` has an example",
                    command.text()
                )
            }
            (_, Token::Keyword(Keyword::Sort)) => {
                "list the values as names: `sort D = {'d1, 'd2}`".to_owned()
            }
            (_, Token::Keyword(Keyword::Load)) => "write `load \"FILE\" as NAME`".to_owned(),
            (_, Token::Keyword(Keyword::Formula)) if !self.comes_after(Token::Equal) => {
                "write `formula NAME = ...`, or with parameters `formula NAME(x, y) = ...`".to_owned()
            }
            _ if self.expects("word")
                && self.found_token() == Some(Token::Equal)
                && self.expects("(")
                && self.before.len() == 1 =>
            {
                "an equation is written `X max= ...` or `X min= ...`".to_owned()
            }
            (_, Token::Keyword(command)) => format!("`help {}` has an example", command.text()),
            _ if self.expects("--") || self.expects("-->") => TRANSITION.to_owned(),
            _ => return None,
        })
    }
}
