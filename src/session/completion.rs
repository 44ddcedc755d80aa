//! What Tab offers, which depends on where in a statement the cursor is.

use std::rc::Rc;

use super::commands::{Takes, row};
use super::formula_words::{is_in_braces_of, is_in_modality};
use super::state::Session;
use super::symbols::symbols;
use super::{files, formula_words};
use crate::diagnostic::{Source, Span};
use crate::host::FileKind;
use crate::logic::Library;
use crate::model::{Location, Locations, Model};
use crate::syntax::lexer::{Lexer, is_word_character};
use crate::syntax::{Keyword, Relation, Token, Word, item_words, label, quoted, state_label, unfinished};
use crate::teaching::topics::topics;

/// More than anyone would read, and few enough to be quick on a model with a million states.
const MOST_OFFERS: usize = 2000;

const LOGIC: [&str; 7] = ["true", "false", "exists", "forall", "fresh", "mu", "nu"];

type Offers<'a> = Box<dyn Iterator<Item = String> + 'a>;

fn words<'a>(words: impl IntoIterator<Item = &'a str> + 'a) -> Offers<'a> {
    Box::new(words.into_iter().map(str::to_owned))
}

impl Session {
    /// Where the last word of `text` starts, and what may take its place.
    pub fn complete(&self, text: &str) -> (usize, Vec<String>) {
        let mut tokens = last_statement(text);
        let command = match tokens.first() {
            Some((Token::Word(word), _)) => Keyword::command(word),
            _ => None,
        };
        let is_setting = command == Some(Keyword::Set);
        let mut start =
            text.trim_end_matches(|last| is_word_character(last) || is_setting && last == '-').len();
        match tokens.last() {
            _ if matches!(Lexer::new(text).last(), Some((Token::Comment, _))) => return (start, Vec::new()),
            Some(&(Token::Unterminated, span)) if text[span.range()].starts_with('"') => {
                start = span.start as usize;
                let is_path = |command| {
                    matches!(taken(command, tokens.len() - 2), Takes::Path)
                        || matches!(taken(command, 0), Takes::DefinitionOrPath)
                };
                if command.is_some_and(is_path) {
                    return self.paths(text, start + 1);
                }
            }
            _ if text[..start].ends_with('\\') => return (start - 1, symbols(&text[start..])),
            _ => {}
        }
        tokens.retain(|(_, span)| (span.start as usize) < start);
        let before = Vec::from_iter(tokens.into_iter().map(|(token, _)| token));
        let begun = &text[start..];
        let fits =
            |offer: &String| offer.starts_with(begun) || offer.trim_start_matches('"').starts_with(begun);
        let mut offers =
            Vec::from_iter(self.offers(command, &before, !begun.is_empty()).filter(fits).take(MOST_OFFERS));
        offers.sort();
        offers.dedup();
        if let [whole] = &mut offers[..] {
            whole.push(' ');
        }
        (start, offers)
    }

    fn offers<'a>(
        &'a self,
        command: Option<Keyword>,
        before: &'a [Token<'_>],
        has_begun: bool,
    ) -> Offers<'a> {
        let Some((command, given)) = command.zip(before.get(1..)) else {
            let commands = words(Keyword::COMMANDS.iter().map(|command| command.text()));
            return match (before, self.workspace.walked_model()) {
                ([], Some(_)) => Box::new(commands.chain(self.tags(&[]))),
                ([], None) => commands,
                ([.., Token::Arrow], _) => self.states(&[]),
                _ => words([]),
            };
        };
        let workspace = &self.workspace;
        let models = || workspace.models.keys().map(|name| label(name));
        let formulas = || workspace.formulas.iter().map(|(name, _)| label(name));
        let sorts = || workspace.formulas.sorts().map(|(name, _)| name.to_string());
        let is_past_turnstile = given.iter().any(|token| matches!(token, Token::Satisfies | Token::Violates));
        let takes = if is_past_turnstile { Takes::Formula } else { taken(command, given.len()) };
        let inside = || formula_words::inside(|| self.meant(before), given);
        if let Some(offers) = matches!(takes, Takes::Formula | Takes::Answer).then(inside).flatten() {
            return Box::new(offers.into_iter());
        }
        let built_in = || Library::built_in_names().into_iter().map(|name| label(&name));
        let logic = || formulas().chain(words(LOGIC)).chain(built_in()).chain(formula_words::fairness(given));
        let offers: Offers<'a> = match (takes, given) {
            (Takes::Formula | Takes::Answer, [.., Token::Word("strongly")]) => words(["fair"]),
            (Takes::Formula | Takes::Answer, _) if is_in_braces_of("fair", given) => self.tags(before),
            (Takes::Formula | Takes::Answer, _) if is_in_modality(given) => self.tags(before),
            (Takes::Formula, [.., Token::Colon]) => {
                Box::new(sorts().chain(words(["Bool", "Nat", "Pos", "Int"])))
            }
            (Takes::Formula, _) => Box::new(logic()),
            _ if is_in_braces_of("hiding", given) => self.tags(before),
            (Takes::Move, [.., Token::Arrow]) | (_, [.., Token::Word("at")]) => self.states(before),
            (Takes::Answer, _) => Box::new(workspace.answer_words(given, logic()).into_iter()),
            (Takes::Exercise, [_, _, .., last]) if *last != Token::Word("on") => {
                Box::new(words(item_words()).chain(models()))
            }
            (Takes::Move, []) => self.tags(before),
            (Takes::Words(known), _) => words(known.iter().copied()),
            (Takes::Definition, []) if command == Keyword::Show && has_begun => {
                Box::new(models().chain(formulas()).chain(sorts()).chain(built_in()))
            }
            (Takes::Definition | Takes::DefinitionOrPath, _) => {
                Box::new(models().chain(formulas()).chain(sorts()))
            }
            (Takes::FixpointAndQuery, [Token::Word("of")]) => Box::new(self.fixpoints().into_iter()),
            (Takes::FixpointAndQuery, [Token::Word("of"), Token::Word(_)]) => Box::new(models()),
            (Takes::Query, [.., Token::Word("by")]) => words(Relation::MEANS),
            (Takes::Query, [.., Token::Related(_) | Token::Unrelated(_), _]) => {
                words(["at", "by", "hiding", "history"])
            }
            (Takes::ModelAndName, [Token::Word("weakly")]) => Box::new(models()),
            (Takes::ModelAndName, [.., Token::Word("as")]) => words([]),
            (Takes::ModelAndName, _) => words(["as", "at", "hiding"]),
            (Takes::Query, [Token::Word("attacker" | "defender")]) => Box::new(models()),
            (
                Takes::Query | Takes::FixpointAndQuery,
                [.., Token::Word(_) | Token::Quoted(_) | Token::CloseParen | Token::CloseBrace],
            ) => words(["at", "hiding", "history"]),
            (Takes::Model | Takes::Query | Takes::FixpointAndQuery, _)
            | (Takes::Exercise, [.., Token::Word("on")]) => Box::new(models()),
            (Takes::Exercise, []) => Box::new(workspace.exercises.names().map(|name| label(name))),
            (Takes::Topic, _) => words(topics().map(|topic| topic.name)),
            (Takes::Setting, []) => words(workspace.settings.values().into_iter().map(|(name, _)| name)),
            (Takes::Setting, [Token::Word("color")]) => words(["on", "off", "auto"]),
            (Takes::Setting, [Token::Word("reductions" | "ascii" | "timing")]) => words(["on", "off"]),
            (Takes::Setting, [Token::Word("timeout")]) => words(["off"]),
            (Takes::Nothing | Takes::Path | Takes::Move | Takes::Exercise | Takes::Setting, _) => words([]),
        };
        let options = command.options().iter().filter(|_| given.is_empty());
        Box::new(offers.chain(words(options.map(|option| option.text()))))
    }

    /// The variables of the last query's fixpoints.
    fn fixpoints(&self) -> Vec<String> {
        let Some(solved) = self.workspace.last_check() else { return Vec::new() };
        let fixpoints = &solved.game.borrow().setup.nnf.fixpoints;
        fixpoints.iter().filter_map(|fixpoint| Some(fixpoint.variable.as_ref()?.to_string())).collect()
    }

    /// The model that the statement names or moves in, or else all of them.
    fn meant(&self, before: &[Token<'_>]) -> Vec<Rc<dyn Model>> {
        let reads_play = |word| Keyword::command(word).is_some_and(|it| row(it).role.reads_play());
        let is_about_walk =
            before.first().is_none_or(|first| matches!(first, Token::Word(word) if reads_play(word)));
        let named = before.iter().skip(1).rev().find_map(|token| match token {
            Token::Word(word) | Token::Quoted(word) => self.workspace.models.get(*word),
            _ => None,
        });
        match (self.workspace.walked_model(), named) {
            (Some(walked), _) if is_about_walk => vec![walked],
            (_, Some(named)) => vec![Rc::clone(&named.model)],
            _ => self.workspace.models.values().map(|named| Rc::clone(&named.model)).collect(),
        }
    }

    fn tags(&self, before: &[Token<'_>]) -> Offers<'_> {
        Box::new(self.meant(before).into_iter().flat_map(|model| {
            let tags = model.alphabet().tags();
            tags.filter_map(move |tag| {
                Some(model.alphabet().text(tag)).filter(|tag| !tag.is_empty()).map(label)
            })
        }))
    }

    fn states(&self, before: &[Token<'_>]) -> Offers<'_> {
        Box::new(self.meant(before).into_iter().flat_map(|model| {
            let locations = 0..model.locations().listed().unwrap_or(0) as u32;
            let first = (model.locations() == Locations::Product).then(|| model.describe(&model.initial()));
            locations.map(move |location| state_label(&model.location_name(Location(location)))).chain(first)
        }))
    }

    /// Completes the path that starts at `start`. A file gets its closing quote, and a folder its slash.
    fn paths(&self, text: &str, start: usize) -> (usize, Vec<String>) {
        let file_start =
            text[start..].rfind(std::path::is_separator).map_or(start, |slash| start + slash + 1);
        let folder = Word::unescaped(&text[start..file_start], Span::default());
        let folder = files::resolve(&*self.host, &folder.text, &Source::new("", ""));
        let begun = &text[file_start..];
        let offers = self.host.list(&folder).into_iter().map(|name| {
            let is_folder =
                self.host.find(&folder.join(&name)).is_some_and(|entry| entry.kind == FileKind::Folder);
            let name = quoted(&name);
            format!("{}{}", &name[1..name.len() - 1], if is_folder { '/' } else { '"' })
        });
        let is_wanted =
            |offer: &String| offer.starts_with(begun) && !(begun.is_empty() && offer.starts_with('.'));
        let mut offers = Vec::from_iter(offers.filter(is_wanted));
        offers.sort();
        (file_start, offers)
    }
}

/// The tokens from the start of the statement that `text` ends in.
fn last_statement(text: &str) -> Vec<(Token<'_>, Span)> {
    let mut statement: Vec<(Token<'_>, Span)> = Vec::new();
    let mut braces = 0usize;
    for (token, span) in Lexer::new(text) {
        let is_finished = |first: &(_, Span)| unfinished(&text[first.1.to(span).range()]).is_none();
        match token {
            Token::Semicolon if braces == 0 => statement.clear(),
            Token::Newline if braces == 0 && statement.first().is_some_and(is_finished) => statement.clear(),
            Token::Newline | Token::Comment => {}
            _ => statement.push((token, span)),
        }
        braces = (braces + usize::from(token == Token::OpenBrace))
            .saturating_sub((token == Token::CloseBrace).into());
    }
    statement
}

/// What `command` takes after `given` tokens.
fn taken(command: Keyword, given: usize) -> Takes {
    let takes = row(command).takes;
    takes[given.min(takes.len() - 1)]
}
