//! Reads a `system` block, which has a block inside it for each agent.

use super::cursor::Cursor;
use super::lexer::Lexer;
use super::parse_error::complain;
use super::phrase::{self, Tokens, with_all_expected};
use super::{Keyword, SystemItem, Token, Word, too_large_system};
use crate::diagnostic::{Result, Span};
use crate::limits::{MAX_SYSTEM_SIZE, MAX_TOKENS};

impl<'s> Cursor<'s> {
    pub(super) fn system_items(&mut self, name: &Word) -> Result<Vec<SystemItem>> {
        let start = self.lexer.offset();
        self.items(name, |cursor| match cursor.lexer.offset() - start {
            0..=MAX_SYSTEM_SIZE => cursor.system_item(),
            _ => Err(too_large_system(name.span)),
        })
    }

    /// An agent's block is read item by item, after its head.
    fn system_item(&mut self) -> Result<SystemItem> {
        let parse = |tokens: &mut Tokens<'s>| {
            mark_system_item(tokens);
            phrase::system_item(tokens)
        };
        let is_in_head = |(token, _): &(Token<'_>, Span)| {
            !matches!(token, Token::OpenBrace | Token::CloseBrace | Token::Equal | Token::Semicolon)
        };
        let ahead = self.lexer.clone().filter(|(token, _)| !token.is_layout());
        let mut head = Vec::from_iter(ahead.clone().take_while(is_in_head).take(MAX_TOKENS));
        let Some(brace @ (Token::OpenBrace, span)) = ahead.clone().nth(head.len()) else {
            return self.phrase(true, parse);
        };
        head.push(brace);
        let (text, parsed) = (self.text, parse(&mut head));
        let mut item =
            parsed.map_err(|error| complain(with_all_expected(error, &head, parse), &head, text))?;
        if let SystemItem::Agent { name, items, .. } = &mut item {
            self.lexer = Lexer::starting_at(text, span.end as usize);
            *items = self.block(name, |tokens| {
                mark_agent_item(tokens, text);
                phrase::agent_item(tokens).map(|item| *item)
            })?;
        }
        Ok(item)
    }
}

/// Marks the words of a system's item that are keywords there.
fn mark_system_item(tokens: &mut [(Token<'_>, Span)]) {
    for keyword in [Keyword::Var, Keyword::Agent] {
        if let Some((first, _)) = tokens.first_mut().filter(|(it, _)| *it == Token::Word(keyword.text())) {
            *first = Token::Keyword(keyword);
        }
    }
}

/// Marks the `?` of an agent's rule in `text`, and the `do` that follows its label or its guard.
fn mark_agent_item(tokens: &mut [(Token<'_>, Span)], text: &str) {
    use Token::*;
    let (mut previous, mut is_on_arrow) = (Unknown, false);
    for index in 0..tokens.len() {
        let next = tokens.get(index + 1).map(|(token, _)| *token);
        let (token, span) = &mut tokens[index];
        let may_be_keyword = match previous {
            Word(_) | Number(_) | Name(_) | Quoted(_) | True | False | CloseParen | Question | Not => {
                !matches!(next, Some(Equal | Unequal | Comma | CloseParen))
            }
            _ => false,
        };
        match *token {
            Dashes | Arrow => is_on_arrow = *token == Dashes,
            Unknown if &text[span.range()] == "?" => *token = Question,
            Word("do") if is_on_arrow && may_be_keyword => *token = Keyword(super::Keyword::Do),
            _ => {}
        }
        previous = *token;
    }
}
