//! The session so far, as a script that stands alone: what `save` and the journal write.

use std::path::Path;
use std::rc::Rc;

use super::saved::{self, Results};
use super::{Entry, Outcome, Run, Settings, Workspace, comments, files};
use crate::diagnostic::{Diagnostic, Place};
use crate::import;
use crate::limits::{Limits, MAX_BLOCK_TOKENS, MAX_FILE_BYTES, MAX_ITEMS};
use crate::model::Model;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Command, Keyword, Query, Statement, Token, Word, quoted};
use crate::words::count;

/// Copies share their items, so a script that fails is taken out of the record with the rest of its work.
#[derive(Clone, Default)]
pub struct Record(rpds::Vector<Item>);

/// Text that may be long is not made until it is written.
enum Item {
    /// Empty for a blank line.
    Comment(String),
    Typed(Place),
    Rewritten(String),
    Loaded(Rc<str>, Rc<dyn Model>),
    Result(&'static str),
}

impl Item {
    /// Other tools' formats hold more in a file than a script's block may.
    fn is_too_long_to_read(&self) -> bool {
        let Self::Loaded(name, model) = self else { return false };
        let script = model.script(name);
        let tokens = Lexer::new(&script).filter(|(token, _)| *token != Token::Newline);
        script.lines().count() > MAX_ITEMS || tokens.count() > MAX_BLOCK_TOKENS
    }
}

impl Record {
    /// Starts with the limits that the command line has raised, which a replay will need too.
    pub fn starting_with(settings: &Settings) -> Self {
        let (given, usual, mut record) = (settings.limits, Limits::default(), Self::default());
        for (name, given, usual) in [
            ("max-positions", given.max_positions, usual.max_positions),
            ("max-process-states", given.max_process_states, usual.max_process_states),
        ] {
            record.extend((given > usual).then(|| Item::Rewritten(format!("set {name} {given}"))));
        }
        record
    }

    fn extend(&mut self, items: impl IntoIterator<Item = Item>) {
        items.into_iter().for_each(|item| self.0.push_back_mut(item));
    }

    pub(super) fn length(&self) -> usize {
        self.0.len()
    }

    pub fn add_comments<'a>(&mut self, comments: impl IntoIterator<Item = &'a str>) {
        self.extend(comments.into_iter().map(|comment| Item::Comment(comment.to_owned())));
    }

    /// Adds what does again all that `statement` has done.
    pub(super) fn add(&mut self, statement: &Statement, outcome: &Outcome, results: Results) {
        use Keyword::*;
        let Statement { command, keyword, place } = statement;
        let moves = if let Outcome::Played(view) = outcome { &view.script[..] } else { &[] };
        match (command, outcome) {
            (Command::Load { path, .. }, Outcome::Defined(entries)) => {
                self.add_comments([&*format!("// Loaded from {}.", quoted(&path.text))]);
                self.add_comments(comments::trailing(place));
                self.extend(entries.iter().map(loaded));
            }
            (Command::Assert { query, .. }, _) if outcome.is_failure() => {
                self.extend([Item::Rewritten(as_check(query, place))]);
            }
            // What the first four run is in the record already.
            _ if matches!(keyword, Load | Replay | Resume | Tutorial | Save | Help | Quit) => {
                return self.add_comments(comments::trailing(place));
            }
            _ if matches!(keyword, Move | Reply | Auto) => {
                let Some((first, others)) = moves.split_first() else {
                    return self.add_comments(comments::trailing(place));
                };
                self.extend([Item::Rewritten(comments::with_trailing(first, place))]);
                self.extend(others.iter().cloned().map(Item::Rewritten));
                return self.extend(results.ending.map(Item::Result));
            }
            _ => self.extend([Item::Typed(place.clone())]),
        }
        self.extend(results.verdict.map(Item::Result));
        self.extend(moves.iter().cloned().map(Item::Rewritten));
        self.extend(results.ending.map(Item::Result));
    }

    /// Appends the text of the items from number `first` on.
    pub(super) fn write(&self, first: usize, text: &mut String) {
        for index in first..self.0.len() {
            let line = match &self.0[index] {
                Item::Comment(comment) if comment.is_empty() && text.ends_with("\n\n") => continue,
                Item::Comment(line) | Item::Rewritten(line) => line,
                Item::Typed(place) => &comments::with_trailing(place.text(), place),
                Item::Loaded(name, model) => &model.script(name),
                Item::Result(result) => &format!("{} {result}", saved::RESULT_MARK),
            };
            text.extend([line, "\n"]);
        }
    }

    fn statements(&self) -> usize {
        self.0.iter().filter(|item| !matches!(item, Item::Comment(_) | Item::Result(_))).count()
    }
}

fn loaded(entry: &Entry) -> Item {
    match entry {
        Entry::Model(name, model) => Item::Loaded(Rc::clone(name), Rc::clone(model)),
        Entry::Formula(definition) => Item::Rewritten(format!(
            "formula {} = {}",
            definition.head().unwrap_or_default(),
            definition.loaded_text()
        )),
    }
}

/// An assertion that failed is kept as a check, because a later `why` or `play` is about its query.
fn as_check(query: &Query, place: &Place) -> String {
    let (text, subject) = (&place.source.text, query.subject.span);
    let turnstile = Lexer::starting_at(text, subject.end as usize)
        .find(|(token, _)| matches!(token, Token::Satisfies | Token::Violates))
        .map_or(subject, |(_, span)| span);
    let formula = &text[turnstile.end as usize..place.span.end as usize];
    comments::with_trailing(&format!("check {} |={formula}", place.source.slice(subject)), place)
}

impl Workspace {
    pub(super) fn save(&self, path: &Word, force: bool, run: &Run<'_>) -> Result<Outcome, Diagnostic> {
        let file = files::resolve(path, &run.place.source);
        if let Some(what) = obstacle(&file).filter(|_| !force) {
            return Err(Diagnostic::new(format!("`{}` exists, and {what}", file.display()))
                .at(path.span)
                .help(format!(
                    "choose another name, or overwrite it with `save {} force`",
                    quoted(&path.text)
                )));
        }
        let mut text = saved::first_line() + "\n";
        self.record.write(0, &mut text);
        let has_huge_model =
            || text.len() > MAX_BLOCK_TOKENS && self.record.0.iter().any(Item::is_too_long_to_read);
        if text.len() as u64 > MAX_FILE_BYTES || has_huge_model() {
            return Err(Diagnostic::limit("written out, this session would be past the limits on a script")
                .help(
                    "nothing was written; keep so large a model in its own file, and `load` it from a script",
                ));
        }
        files::write_atomically(&file, |out| writeln!(out, "{}", text.trim_end()))
            .map_err(|error| error.at(path.span))?;
        Ok(Outcome::Wrote { file, remark: count(self.record.statements(), "command") })
    }
}

/// Why something would be lost if a session were saved to `file`.
fn obstacle(file: &Path) -> Option<&'static str> {
    file.metadata().ok().filter(|metadata| metadata.is_file() && metadata.len() > 0)?;
    match import::read(&crate::host::Native, file).ok().and_then(|source| saved::version(&source.text)) {
        None => Some("is not a saved session"),
        Some(version) => (version > saved::VERSION).then_some("was saved by a newer fhml"),
    }
}
