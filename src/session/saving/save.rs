//! `save`: the whole session, a tidy one, or one definition.

use std::path::{Path, PathBuf};

use super::formats::admit_script;
use crate::diagnostic::{Diagnostic, Result};
use crate::import;
use crate::limits::{MAX_BLOCK_TOKENS, MAX_FILE_BYTES, MAX_ITEMS};
use crate::outcome::{Entry, Outcome, Written};
use crate::session::dependencies::Dependencies;
use crate::session::files::{self, Acquaintance};
use crate::session::footprint::{Defined, Footprint};
use crate::session::record::{self, Item, Script};
use crate::session::run::Run;
use crate::session::state::Session;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Destination, Token, Word, saved};

impl Session {
    pub fn save(&mut self, name: Option<&Word>, to: &Destination, run: &Run<'_>) -> Result<Outcome> {
        if let Some(name) = name
            && let Some(outcome) = self.save_in_format(name, to, run)?
        {
            return Ok(outcome);
        }
        let record = &self.workspace.record;
        let (items, heading, how): (Vec<Item>, _, _) = match name {
            Some(name) => {
                let items =
                    self.workspace.entries_with_their_sorts(name)?.into_iter().map(definition).collect();
                (items, String::new(), Acquaintance::SavedDefinition)
            }
            None => {
                let items = if to.has("tidy") {
                    Dependencies::of(record).tidy()
                } else {
                    record.items(0).cloned().collect()
                };
                (items, saved::first_line() + "\n", Acquaintance::SavedSession)
            }
        };
        let text = script(heading, &items)?;
        let file = files::resolve(run.host, &to.path.text, &run.place.source);
        let backup = self.make_way(&file, &text, how, to, run)?;
        files::write(run.host, &file, |out| out.write_all(text.as_bytes()))
            .map_err(|error| error.at(to.path.span))?;
        self.known_files.note(run.host, &file, &text, how);
        let commands = items.iter().filter(|item| matches!(item, Item::Statement(..))).count();
        Ok(Outcome::Wrote { file, written: Written::Script { commands, backup } })
    }

    /// Refuses to replace what is no saved session, and makes a backup of one that `text` does not carry on.
    pub(in crate::session) fn make_way(
        &self,
        file: &Path,
        text: &str,
        how: Acquaintance,
        to: &Destination,
        run: &Run<'_>,
    ) -> Result<Option<PathBuf>> {
        admit_script(to)?;
        if self.is_page || !files::has_contents(run.host, file) {
            return Ok(None);
        }
        let old = import::read(run.host, file).ok();
        let old = old.as_ref().map_or("", |old| &old.text);
        let known = self.known_files.acquaintance(run.host, file, old);
        let is_carried_on = known == Some(Acquaintance::Ran) && how == Acquaintance::SavedSession;
        match saved::version(old) {
            _ if old == text || known == Some(how) => Ok(None),
            Some(version) if version > saved::VERSION && !to.has("force") => {
                Err(files::in_the_way(file, "was saved by a newer fhml", to, run))
            }
            None if !to.has("force") => Err(files::in_the_way(file, "is not a saved session", to, run)),
            Some(_) if !is_carried_on => {
                files::back_up(run.host, file).map(Some).map_err(|it| it.at(to.path.span))
            }
            _ => Ok(None),
        }
    }
}

fn definition(entry: Entry) -> Item {
    let footprint = Footprint::new(Defined::of(&entry).kind, Vec::new());
    let script = match entry {
        Entry::Model(name, model) => Script::Loaded(name, model),
        formula => Script::Rewritten(formula.script()),
    };
    Item::Statement(script, footprint)
}

/// `items` after `heading`, unless that could not be read back.
fn script(heading: String, items: &[Item]) -> Result<String> {
    let mut text = heading;
    record::write(items, &mut text);
    if text.len() as u64 > MAX_FILE_BYTES
        || text.len() > MAX_BLOCK_TOKENS && items.iter().any(is_too_long_to_read)
    {
        return Err(Diagnostic::limit("written out, this session would be past the limits on a script")
            .help(
                "nothing was written; keep so large a model in its own file, and `load` it from a script",
            ));
    }
    text.truncate(text.trim_end().len());
    Ok(text + "\n")
}

/// Other tools' formats hold more in a file than a script's block may.
fn is_too_long_to_read(item: &Item) -> bool {
    let Item::Statement(Script::Loaded(name, model), _) = item else { return false };
    let script = model.script(name);
    let tokens = Lexer::new(&script).filter(|(token, _)| *token != Token::Newline);
    script.lines().count() > MAX_ITEMS || tokens.count() > MAX_BLOCK_TOKENS
}
