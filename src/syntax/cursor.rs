//! Reads one statement: finds where it and each item of its block end, and hands each to its parser.

use std::cell::Cell;

use super::boundary::Boundary;
use super::exercise::mark_item;
use super::formula::too_long;
use super::lexer::Lexer;
use super::parse_error::{complain, composition_advice};
use super::phrase::{self, ParseError, Tokens, with_all_expected};
use super::process_reader::block_item;
use super::token::mark_keywords;
use super::{Command, Keyword, Spanned, Token, Word, ccs};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::{MAX_BLOCK_TOKENS, MAX_ITEMS, MAX_TOKENS};

pub struct Cursor<'s> {
    pub text: &'s str,
    pub lexer: Lexer<'s>,
    pub reads_ahead: bool,
    pub ran_out: bool,
    /// The end of the last token that belongs to the statement.
    pub end: u32,
}

impl<'s> Cursor<'s> {
    /// Moves up to the next token that can start something, and returns it.
    pub fn skip_separators(&mut self) -> Option<(Token<'s>, Span)> {
        loop {
            let mut ahead = self.lexer.clone();
            match ahead.next()? {
                (token, _) if token.is_separator() => self.lexer = ahead,
                first => return Some(first),
            }
        }
    }

    fn significant(lexer: &mut Lexer<'s>) -> Option<(Token<'s>, Span)> {
        lexer.find(|(token, _)| !token.is_layout())
    }

    pub fn skip_line(&mut self) {
        self.lexer.find(|(token, _)| *token == Token::Newline);
    }

    pub fn command(&mut self, keyword: Keyword) -> Result<Command> {
        match keyword {
            Keyword::Fra => {
                let [name] = self.header(keyword)?;
                let items = self.block(&name, |tokens| phrase::fra_item(tokens))?;
                Ok(Command::Fra { name, items })
            }
            Keyword::Automaton => {
                let [name] = self.header(keyword)?;
                let items = self.block(&name, |tokens| phrase::automaton_item(tokens).map(|item| *item))?;
                Ok(Command::Automaton { name, items })
            }
            Keyword::System => {
                let [name] = self.header(keyword)?;
                let items = self.system_items(&name)?;
                Ok(Command::System { name, items })
            }
            Keyword::Process => {
                let [name] = self.header(keyword)?;
                let room = Cell::new(MAX_TOKENS);
                let items = self.items(&name, |cursor| block_item(&mut cursor.lexer, cursor.text, &room))?;
                Ok(Command::Process { name, items })
            }
            Keyword::Ccs => self.ccs_block(),
            Keyword::Equations => {
                let span = self.lexer.clone().next().map(|(_, span)| span).unwrap_or_default();
                let name = Word::new(keyword.text(), span);
                let [] = self.header(keyword)?;
                Ok(Command::Equations(self.block(&name, |tokens| phrase::equation(tokens))?))
            }
            Keyword::Exercise if matches!(self.lexer.clone().nth(2), Some((Token::Quoted(_), _))) => {
                let [name, text] = self.header(keyword)?;
                let items = self.block(&name, |tokens| {
                    mark_item(tokens)?;
                    let value = phrase::exercise_item(tokens)?;
                    Ok(Spanned { value, span: tokens[0].1.to(tokens[tokens.len() - 1].1) })
                })?;
                Ok(Command::Exercise { name, text, items })
            }
            Keyword::Set => Ok(Command::Set(self.plain_words())),
            Keyword::Help => Ok(Command::Help(self.plain_words())),
            _ => self.phrase(false, |tokens| {
                mark_keywords(tokens);
                phrase::command(tokens)
            }),
        }
    }

    /// CCS has a lexer of its own.
    fn ccs_block(&mut self) -> Result<Command> {
        let [] = self.header(Keyword::Ccs)?;
        let start = self.lexer.offset();
        let Some((items, close)) = ccs::parse_block(self.text, start) else {
            (self.ran_out, self.lexer) = (true, Lexer::starting_at(self.text, self.text.len()));
            let error =
                Diagnostic::new("the `{` after `ccs` is never closed").at(Span::new(start - 1, start));
            return Err(error.help("add `}` after the last definition"));
        };
        (self.lexer, self.end) = (Lexer::starting_at(self.text, close.end as usize), close.end);
        items.map(Command::Ccs)
    }

    /// The next token, where a word may go on as the name of a CCS process does: `Med'`, `Pre-Dekker-2`.
    #[inline]
    fn token_or_process_name(&mut self) -> Option<(Token<'s>, Span)> {
        match self.lexer.next() {
            Some((Token::Word(word), span)) if word.starts_with(char::is_uppercase) => {
                Some(self.process_name(word, span))
            }
            other => other,
        }
    }

    fn process_name(&mut self, first: &'s str, span: Span) -> (Token<'s>, Span) {
        let (word, after) = (&self.text[span.start as usize..], &self.text[span.end as usize..]);
        if !after.starts_with('\'')
            && !after.strip_prefix('-').is_some_and(|it| it.starts_with(char::is_alphanumeric))
        {
            return (Token::Word(first), span);
        }
        let name = word[..ccs::lexer::word_length(word)].trim_end_matches(['!', '-']);
        self.lexer = Lexer::starting_at(self.text, span.start as usize + name.len());
        (Token::Word(name), Span::new(span.start as usize, self.lexer.offset()))
    }

    /// Reads a name or a step that is all of its statement, and stays where it is if there is none.
    pub fn bare_move(&mut self) -> Option<Command> {
        let mut lexer = self.lexer.clone();
        let written = lexer.by_ref().take_while(|(token, _)| !token.is_separator()).take(MAX_TOKENS);
        let tokens =
            Vec::from_iter([(Token::Keyword(Keyword::Move), Span::default())].into_iter().chain(written));
        let command = phrase::command(&tokens).ok()?;
        (self.lexer, self.end) = (lexer, tokens.last()?.1.end);
        Some(command)
    }

    /// The blank-separated words after the first, up to the end of the statement.
    fn plain_words(&mut self) -> Vec<Word> {
        let mut spans: Vec<Span> = Vec::new();
        for (token, span) in self.lexer.by_ref() {
            match spans.last_mut() {
                _ if token.is_separator() => break,
                Some(last) if last.end == span.start => last.end = span.end,
                _ => spans.push(span),
            }
            self.end = span.end;
        }
        spans.iter().skip(1).map(|&span| Word::new(&self.text[span.range()], span)).collect()
    }

    /// Reads `keyword LABEL… {`.
    fn header<const LABELS: usize>(&mut self, keyword: Keyword) -> Result<[Word; LABELS]> {
        let mut last = self.lexer.next().map(|(_, span)| span).unwrap_or_default();
        let mut labels = Vec::new();
        let found = loop {
            let found = Self::significant(&mut self.lexer);
            let is_label = labels.len() < LABELS;
            match found {
                Some((Token::Word(text) | Token::Number(text), span)) if is_label => {
                    labels.push(Word::bare(text, span))
                }
                Some((Token::Quoted(raw), span)) if is_label => labels.push(Word::unescaped(raw, span)),
                _ => break found,
            }
            last = labels.last().map_or(last, |label| label.span);
        };
        let named = labels.try_into();
        match (found, named) {
            (Some((Token::OpenBrace, _)), Ok(labels)) => Ok(labels),
            (found, named) => {
                self.ran_out = found.is_none();
                self.skip_rest_of_block(usize::from(matches!(found, Some((Token::OpenBrace, _)))));
                let wanted = if named.is_ok() { "`{`" } else { "a name" };
                let name = if LABELS == 0 { "" } else { " NAME" };
                let help = match composition_advice(&self.text[last.end as usize..]) {
                    Some(advice) => advice.to_owned(),
                    None => format!("write `{0}{name} {{ ... }}`; `help {0}` has an example", keyword.text()),
                };
                Err(Diagnostic::new(format!("expected {wanted} here"))
                    .at(found.map_or(Span { start: last.end, end: last.end }, |(_, span)| span))
                    .help(help))
            }
        }
    }

    pub(super) fn block<T>(
        &mut self,
        name: &Word,
        parse: impl Fn(&mut Tokens<'s>) -> Result<T, ParseError<'s>>,
    ) -> Result<Vec<T>> {
        let total = Cell::new(0);
        self.items(name, |cursor| {
            let (item, tokens) = cursor.phrase(true, |tokens| Ok((parse(tokens)?, tokens.len())))?;
            total.set(total.get() + tokens);
            if total.get() > MAX_BLOCK_TOKENS {
                return Err(too_long(name.span, MAX_BLOCK_TOKENS));
            }
            Ok(item)
        })
    }

    /// Reads items up to the closing brace.
    pub(super) fn items<T>(&mut self, name: &Word, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        loop {
            match self.skip_separators() {
                None => {
                    self.ran_out = true;
                    self.lexer.by_ref().for_each(drop);
                    return Err(Diagnostic::new(format!("the `{{` after `{}` is never closed", name.text))
                        .at(name.span)
                        .help("add `}` after the last item"));
                }
                Some((Token::CloseBrace, span)) => {
                    self.lexer.next();
                    self.end = span.end;
                    return Ok(items);
                }
                Some((_, span)) if items.len() == MAX_ITEMS => {
                    self.skip_rest_of_block(1);
                    return Err(Diagnostic::too_many("this block", MAX_ITEMS, "items").at(span));
                }
                Some(_) => {
                    let start = self.lexer.clone();
                    items.push(item(self).inspect_err(|_| {
                        self.lexer = start;
                        self.skip_rest_of_block(1);
                    })?);
                }
            }
        }
    }

    /// After an error, passes over `open` closing braces and their line, which are not statements.
    fn skip_rest_of_block(&mut self, mut open: usize) {
        for (token, _) in self.lexer.by_ref() {
            match token {
                Token::OpenBrace => open += 1,
                Token::CloseBrace => open = open.saturating_sub(1),
                Token::Newline if open == 0 => return,
                _ => {}
            }
        }
        self.ran_out |= open > 0;
    }

    /// Reads up to a `;`, the brace that closes the block, or the first line end at which `parse` is content.
    pub(super) fn phrase<T>(
        &mut self,
        in_block: bool,
        parse: impl Fn(&mut Tokens<'s>) -> Result<T, ParseError<'s>>,
    ) -> Result<T> {
        let mut tokens: Vec<(Token<'s>, Span)> = Vec::with_capacity(16);
        let mut boundary = Boundary::default();
        let mut examined = 0;
        loop {
            let before = self.lexer.clone();
            let next = self.token_or_process_name();
            match next {
                None | Some((Token::Semicolon, _)) => {}
                Some((Token::CloseBrace, _)) if in_block && !boundary.in_braces() => self.lexer = before,
                Some((Token::Comment, _)) => continue,
                Some((Token::Newline, _)) => {
                    let is_new = std::mem::replace(&mut examined, tokens.len()) < tokens.len();
                    if !is_new || !boundary.may_end() || self.next_line_continues(in_block) {
                        continue;
                    }
                }
                Some((_, span)) if tokens.len() == MAX_TOKENS => {
                    return Err(too_long(tokens[0].1.to(span), MAX_TOKENS));
                }
                Some((token, span)) => {
                    boundary.feed(token);
                    tokens.push((token, span));
                    self.end = span.end;
                    continue;
                }
            }
            match parse(&mut tokens) {
                Ok(parsed) => return Ok(parsed),
                Err(ParseError::UnrecognizedEof { .. }) if matches!(next, Some((Token::Newline, _))) => {}
                Err(error) => {
                    self.ran_out = next.is_none() && matches!(error, ParseError::UnrecognizedEof { .. });
                    return Err(complain(with_all_expected(error, &tokens, parse), &tokens, self.text));
                }
            }
        }
    }

    /// A block is read whole even from a pipe, so its items can always look ahead.
    fn next_line_continues(&self, in_block: bool) -> bool {
        let mut ahead = self.lexer.clone();
        let mut next = || Self::significant(&mut ahead).map(|(token, _)| token);
        (self.reads_ahead || in_block)
            && next().is_some_and(|first| match first {
                Token::Word("strongly") => {
                    next() == Some(Token::Word("fair")) && next() == Some(Token::OpenBrace)
                }
                Token::Word("fair") => next() == Some(Token::OpenBrace),
                _ => first.is_binary_operator(),
            })
    }
}
