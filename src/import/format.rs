//! Tells the formats apart by how a text starts.

use super::scan::{is_blank, strip_prefix_in_any_case};
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::limits::MAX_TOKENS;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Keyword, Token};
use crate::words::nearest;

/// How far into a faulty text to look for a command.
const LINES_SEARCHED: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Xml,
    Braces,
    Aldebaran,
    Script,
    /// A formula or a π-process, if it is anything.
    Term,
}

pub fn of(text: &str) -> Format {
    let text = text.trim_start_matches(is_blank);
    if is_xml(text) {
        Format::Xml
    } else if text.starts_with('{') {
        Format::Braces
    } else if is_aldebaran(text) {
        Format::Aldebaran
    } else if is_script(text) {
        Format::Script
    } else {
        Format::Term
    }
}

/// The ending of the file's name, in lower case and without its dot.
pub fn ending(source: &Source) -> String {
    source.name.rsplit_once('.').map_or("", |(_, ending)| ending).to_ascii_lowercase()
}

pub fn tokens(text: &str) -> impl Iterator<Item = (Token<'_>, Span)> {
    Lexer::new(text).filter(|(token, _)| !token.is_layout())
}

/// A formula can start with `<` too, but has a `/` only in quotes and comments.
fn is_xml(text: &str) -> bool {
    let starts = ["<?", "<!--", "<!DOCTYPE ", "<register-automaton", "<dra xmlns"];
    let is_slash = |(_, span): (Token<'_>, Span)| {
        let (before, rest) = text.split_at(span.start as usize);
        rest.starts_with("/>") || rest.starts_with('/') && before.ends_with('<')
    };
    let ends_with_end_tag = || {
        let last = text.trim_end().rsplit('\n').next().unwrap_or_default();
        last.ends_with('>') && !last.contains("//") && (last.ends_with("/>") || last.contains("</"))
    };
    starts.iter().any(|start| strip_prefix_in_any_case(text, start).is_some())
        || text.starts_with('<') && (ends_with_end_tag() || tokens(text).take(MAX_TOKENS).any(is_slash))
}

/// `des (0, 1, 2)`, and not a definition or a call of something named `des`.
fn is_aldebaran(text: &str) -> bool {
    let header = strip_prefix_in_any_case(text, "des").and_then(|rest| rest.lines().next());
    header.and_then(|header| header.trim_start_matches(is_blank).strip_prefix('(')).is_some_and(|numbers| {
        numbers.contains(|character: char| character.is_ascii_digit())
            && !numbers.contains(['=', '<', '&', '|', '\'', '.'])
    })
}

/// A command word can also be a channel, a process or a formula, but then a bracket or an operator follows.
fn is_script(text: &str) -> bool {
    let mut tokens = tokens(text).map(|(token, _)| token);
    match tokens.next() {
        None | Some(Token::Semicolon) => true,
        Some(Token::Word(word)) if Keyword::command(word).is_some() => !tokens.next().is_some_and(|next| {
            next.is_binary_operator() || matches!(next, Token::OpenParen | Token::OpenAngle | Token::Prime)
        }),
        _ => false,
    }
}

/// Whether a text that is nothing else is best explained as a script: some line starts with a command, or
/// the first with a misspelled one.
pub fn resembles_script(text: &str) -> bool {
    let commands = || Keyword::COMMANDS.iter().map(|command| command.text());
    let is_label = |token| matches!(token, Token::Word(_) | Token::Quoted(_) | Token::Number(_));
    let mut first = tokens(text).map(|(token, _)| token);
    let starts_like_one = match (first.next(), first.next()) {
        (Some(Token::Word("answer" | "eval")), _) | (_, Some(Token::Satisfies | Token::Violates)) => true,
        (Some(Token::Word(word)), Some(next))
            if is_label(next) && !matches!(first.next(), Some(Token::Word(_))) =>
        {
            nearest(word, commands().chain(["forall", "exists", "fresh"]))
                .and_then(Keyword::command)
                .is_some()
        }
        _ => false,
    };
    starts_like_one
        || text.lines().take(LINES_SEARCHED).any(|line| {
            let mut tokens = Lexer::new(line).map(|(token, _)| token);
            matches!(tokens.next(), Some(Token::Word(word)) if Keyword::command(word).is_some())
                && tokens.next().is_some_and(is_label)
        })
}

/// Refuses a text that does not even start like a formula or a process.
pub fn refuse_unknown(text: &str) -> Result<()> {
    let start: Vec<_> = tokens(text).take(3).collect();
    let span = match start[..] {
        [(Token::Word(word), _), ..] if word.eq_ignore_ascii_case("TEST") || word == "new" => return Ok(()),
        [(Token::Word(_), span), (Token::Word(_), _), (Token::Word(_) | Token::OpenBrace, _)] => span,
        [(Token::Word(_), span), (Token::OpenBrace | Token::Colon | Token::Comma, _), _] => span,
        _ => return Ok(()),
    };
    Err(Diagnostic::new("this file is in no format that can be read").at(span).help(
        "the formats are scripts, formulas, the XML of RAM-C, DEQ and RALib, RABiT's braces, Aldebaran and π-processes",
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn look_alikes_are_told_apart() {
        for (text, format) in [
            ("<dra><states/></dra>", Format::Xml),
            ("\n <?xml version='1.0'?>", Format::Xml),
            ("<dra> true // </dra>", Format::Term),
            ("<!a> <\"/>\"> true", Format::Term),
            ("DES(0,0,1)", Format::Aldebaran),
            ("des(x1) = x1<x1>.0", Format::Term),
            ("// nothing\n", Format::Script),
            ("list\nquit", Format::Script),
            ("check m |= true", Format::Script),
            ("check && safe", Format::Term),
            ("log(x).0", Format::Term),
            ("set = a<b>.0", Format::Term),
        ] {
            assert_eq!(of(text), format, "{text}");
        }
    }
}
