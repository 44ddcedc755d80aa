//! Cuts a `process` block or another tool's π-calculus file into items, and parses each.

use std::cell::Cell;

use super::lexer::Lexer;
use super::parse_error::complain;
use super::phrase::{ParseError, Tokens, triples};
use super::process::{Operator, Precedence};
use super::{ProcessItem, ProcessTerm, Token};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_TOKENS;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/process.rs"
);

/// Where a process is written. Other tools' files reserve no words.
#[derive(Clone, Copy, PartialEq)]
enum Setting {
    Block,
    File,
}

/// What pifra or RABiT would read in a file.
pub struct ProcessFile {
    pub definitions: Vec<ProcessItem>,
    /// One for each main process, and two for each `TEST P WITH Q`.
    pub mains: Vec<Vec<ProcessTerm>>,
    pub precedence: Precedence,
}

/// Reads the next item of a `process` block, which has `room` for so many more tokens.
pub(super) fn block_item<'s>(
    lexer: &mut Lexer<'s>,
    text: &'s str,
    room: &Cell<usize>,
) -> Result<ProcessItem> {
    let tokens = item_tokens(lexer, text, Setting::Block, room)?;
    match parse(&tokens, text, &mut Precedence { tighter: Operator::Parallel, mattered: None })? {
        ProcessItem::Initial(process) if tokens[0].0 != Token::Initial => Err(Diagnostic::new(
            "this process is neither a definition nor the initial one",
        )
        .at(process.span)
        .help("put `NAME =` or `initial` before it, or an operator such as `|` if it goes on from above")),
        item => Ok(item),
    }
}

/// Reads a whole file. One with a `'` or a `!=` is pifra's, where `+` binds tighter than `|`.
pub fn parse_process_file(text: &str) -> Result<ProcessFile> {
    let tokens =
        || Lexer::new(text).map(|(token, _)| token).filter(|token| !token.is_separator()).take(MAX_TOKENS);
    let is_pifra = tokens().any(|token| matches!(token, Token::Prime | Token::Name(_)))
        || tokens().any(|token| token == Token::Unequal)
            && !tokens().any(|token| token == Token::Word("WITH"));
    let tighter = if is_pifra { Operator::Sum } else { Operator::Parallel };
    let mut precedence = Precedence { tighter, mattered: None };
    let (mut definitions, mut mains) = (Vec::new(), Vec::new());
    let (mut lexer, room) = (Lexer::new(text), Cell::new(MAX_TOKENS));
    while lexer.clone().next().is_some() {
        let tokens = item_tokens(&mut lexer, text, Setting::File, &room)?;
        if tokens.is_empty() {
            continue;
        }
        if is_test(&tokens) {
            mains.push(test(&tokens, text, &mut precedence)?);
            continue;
        }
        match parse(&tokens, text, &mut precedence)? {
            ProcessItem::Initial(process) => mains.push(vec![process]),
            definition => definitions.push(definition),
        }
    }
    Ok(ProcessFile { definitions, mains, precedence })
}

/// The index of a `WITH` that follows a whole process, and so cannot be a channel or a definition.
fn with_position(tokens: &Tokens<'_>) -> Option<usize> {
    (2..tokens.len()).find(|&index| tokens[index].0 == Token::Word("WITH") && may_end(tokens[index - 1].0))
}

fn is_test(tokens: &Tokens<'_>) -> bool {
    tokens[0].0 == Token::Word("TEST")
        && (with_position(tokens).is_some() || matches!(tokens.get(1), Some((Token::Word(_), _))))
}

fn test(tokens: &Tokens<'_>, text: &str, precedence: &mut Precedence) -> Result<Vec<ProcessTerm>> {
    let malformed = || {
        Diagnostic::new("a test needs two processes")
            .at(tokens[0].1.to(tokens[tokens.len() - 1].1))
            .help("write `TEST P WITH Q`")
    };
    let with = with_position(tokens).filter(|with| with + 1 < tokens.len()).ok_or_else(malformed)?;
    let process = |side| match parse(side, text, precedence)? {
        ProcessItem::Initial(process) => Ok(process),
        ProcessItem::Definition { .. } => Err(malformed()),
    };
    [&tokens[1..with], &tokens[with + 1..]].into_iter().map(process).collect()
}

fn may_end(token: Token<'_>) -> bool {
    use Token::*;
    matches!(token, Word(_) | Number(_) | Name(_) | Quoted(_) | Tau | CloseParen | CloseAngle)
}

/// The tokens up to a `;`, the brace that closes the block, or a line end that nothing continues.
fn item_tokens<'s>(
    lexer: &mut Lexer<'s>,
    text: &'s str,
    setting: Setting,
    room: &Cell<usize>,
) -> Result<Vec<(Token<'s>, Span)>> {
    let mut tokens: Vec<(Token<'s>, Span)> = Vec::new();
    let (mut brackets, mut on_new_line) = (0usize, false);
    loop {
        let before = lexer.clone();
        let Some((token, span)) = lexer.next() else { break };
        let token = as_in_process(token, &text[span.range()], setting);
        match token {
            Token::Semicolon => break,
            Token::Newline | Token::Comment => on_new_line = true,
            _ if (token == Token::CloseBrace && setting == Setting::Block)
                || (on_new_line && brackets == 0 && starts_anew(&tokens, token)) =>
            {
                *lexer = before;
                break;
            }
            _ if room.get() == 0 => {
                return Err(Diagnostic::too_many("this process", MAX_TOKENS, "words and symbols").at(span));
            }
            _ => {
                room.set(room.get() - 1);
                match token {
                    Token::OpenParen | Token::OpenBracket | Token::OpenAngle => brackets += 1,
                    Token::CloseParen | Token::CloseBracket | Token::CloseAngle => {
                        brackets = brackets.saturating_sub(1)
                    }
                    _ => {}
                }
                tokens.push((token, span));
                on_new_line = false;
            }
        }
    }
    mark_soft_keywords(&mut tokens);
    Ok(tokens)
}

/// Whether a line that starts with `first` is another item than the one that has `tokens` so far.
fn starts_anew(tokens: &Tokens<'_>, first: Token<'_>) -> bool {
    let (Some(&(start, _)), Some(&(last, _))) = (tokens.first(), tokens.last()) else { return false };
    let continues_test =
        start == Token::Word("TEST") && (tokens.len() == 1 || [first, last].contains(&Token::Word("WITH")));
    may_end(last) && !first.is_binary_operator() && first != Token::Comma && !continues_test
}

/// The words that formulas reserve are plain words in a process.
fn as_in_process<'s>(token: Token<'s>, written: &'s str, setting: Setting) -> Token<'s> {
    match (token, setting) {
        (Token::Initial, Setting::Block) | (Token::Number("0"), _) | (Token::Number(_), Setting::Block) => {
            token
        }
        (Token::Word("tau"), Setting::Block) => Token::Tau,
        (Token::Word("new"), Setting::Block) => Token::Dollar,
        _ if written.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') => Token::Word(written),
        (Token::Nu, _) => Token::Dollar,
        _ => token,
    }
}

/// Finds the words that are keywords only because nothing else could stand where they do.
fn mark_soft_keywords(tokens: &mut Tokens<'_>) {
    for index in 1..tokens.len() {
        let is_bound = index > 1 && matches!(tokens[index - 2].0, Token::Dollar | Token::Comma);
        tokens[index - 1].0 = match (tokens[index - 1].0, tokens[index].0) {
            (Token::Word("tau" | "_t" | "τ"), Token::Dot) if !is_bound => Token::Tau,
            (Token::Word("new"), Token::Word(next)) if next != "WITH" => Token::Dollar,
            (other, _) => other,
        };
    }
}

fn parse(tokens: &Tokens<'_>, text: &str, precedence: &mut Precedence) -> Result<ProcessItem> {
    grammar::ItemParser::new().parse(precedence, triples(tokens)).map_err(|error| {
        let at = match &error {
            ParseError::UnrecognizedToken { token: (start, ..), .. } => {
                tokens.partition_point(|(_, span)| (span.start as usize) < *start)
            }
            ParseError::UnrecognizedEof { .. } => tokens.len(),
            _ => return complain(error, tokens, text),
        };
        let complaint = complain(error, tokens, text);
        if complaint.message.ends_with("never closed") {
            complaint
        } else {
            complaint.help(advice(tokens, at, text))
        }
    })
}

/// What to do about the token at index `at`, which cannot stand there.
fn advice(tokens: &Tokens<'_>, at: usize, text: &str) -> String {
    use Token::*;
    let written = |index: usize| tokens.get(index).map_or("", |(_, span)| &text[span.range()]);
    let token = |index: usize| tokens.get(index).map(|(token, _)| *token);
    let previous = at.wrapping_sub(1);
    let reserved = [at, previous].into_iter().find(|&index| match token(index) {
        Some(Tau | Dollar | Initial) if ["tau", "new", "initial"].contains(&written(index)) => {
            index == at
                && matches!(token(previous), Some(OpenParen | OpenAngle | OpenBracket | Comma | Dollar))
                || index == previous && matches!(token(at), Some(OpenParen | OpenAngle | Prime | Equal))
        }
        _ => false,
    });
    if let Some(index) = reserved {
        return format!("`{0}` is reserved in a process; the name is written `'{0}`", written(index));
    }
    match (token(previous), token(at)) {
        (_, Some(Not)) => "for the replication `!P`, define `R = a(x). (P | R)`, with a prefix that starts each copy",
        (_, Some(Or)) => "parallel composition is written `|`, and choice `+`",
        (Some(Prime), _) | (_, Some(Prime)) => "a `'` after a word marks an output, as in `a'<x>`; it is no part of the word",
        (Some(CloseBracket), Some(Dot)) => "a match has no dot after it: `[x = y] P`",
        (Some(Dot), None) => "a process that does nothing more is `0`",
        (Some(CloseParen | CloseAngle | Tau), Some(Word(_) | Number(_) | Name(_) | Dollar | Tau | OpenBracket)) => {
            "a `.` goes after a prefix, and `|` or `+` between processes"
        }
        _ => "a process is `a(x). P`, `a<x>. P`, `tau. P`, `[x = y] P`, `$x. P`, `P | Q`, `P + Q`, `0` or a call",
    }
    .to_owned()
}
