//! The assertions that a change to a model has to keep.

use std::rc::Rc;

use indexmap::IndexMap;

use super::trials::{Trial, Trials};
use crate::diagnostic::{Diagnostic, Fault, Source};
use crate::limits::Budget;
use crate::logic::Library;
use crate::player::Player;
use crate::session::dependencies::Dependencies;
use crate::session::record::Script;
use crate::session::saving::as_check;
use crate::session::workspace::Workspace;
use crate::syntax::lexer::on_one_line;
use crate::syntax::{Command, Keyword, Reader};
use crate::words::joined;

pub struct Promise {
    /// The `assert`, as it was typed.
    pub text: String,
    check: Rc<Source>,
    /// Its formulas as they were then.
    formulas: Library,
    winner: Player,
    /// The positions that it takes on the model as it is.
    positions: usize,
}

impl Promise {
    /// Whether it is sure to pass on the models of `changed`.
    pub fn is_kept(
        &self,
        changed: &Workspace,
        least_room: usize,
        trials: &mut Trials<'_>,
    ) -> Result<Option<bool>, Diagnostic> {
        let base = Workspace { formulas: self.formulas.clone(), ..changed.scratch() };
        Ok(match trials.attempt(&base, &self.check, least_room.max(8 * self.positions))? {
            Trial::Decided(decided) => Some(decided.0.verdict().winner == self.winner),
            Trial::Illegal => Some(false),
            Trial::TooLarge => None,
        })
    }
}

impl Workspace {
    /// The assertions on any of `models` that have passed, and that the present definitions pass too. One that
    /// says that the query `check` fails is the very thing to be changed.
    pub(super) fn promises(
        &self,
        models: &[Rc<str>],
        check: &str,
        trials: &mut Trials<'_>,
        budget: &Budget,
    ) -> Result<Vec<Promise>, Diagnostic> {
        let (dependencies, mut asserted) = (Dependencies::of(&self.record), IndexMap::new());
        for (index, script, footprint) in self.record.statements(0) {
            let is_about =
                footprint.used.iter().any(|it| it.kind == Keyword::Automaton && models.contains(&it.name));
            if footprint.keyword == Keyword::Assert
                && is_about
                && let Script::Typed(place) = script
                && let Some(Ok(read)) = Reader::new(&Source::new("", place.text())).next()
                && let Command::Assert { query, holds } = &read.command
            {
                let used = dependencies.closure([index]).into_iter().map(|it| dependencies.statement(it));
                let formulas = used.filter(|(_, it)| {
                    matches!(it.keyword, Keyword::Formula | Keyword::Equations | Keyword::Sort)
                });
                let definitions = joined(formulas.map(|(script, _)| script.text()), "\n");
                let own = as_check(query, &read.place);
                if on_one_line(&own) != on_one_line(check) || *holds {
                    asserted
                        .insert((definitions, own), (on_one_line(place.text()), Player::claiming(*holds)));
                }
            }
        }
        let mut promises = Vec::new();
        for ((definitions, own), (text, winner)) in asserted {
            match trials.run(self, &Source::new("", format!("{definitions}\n{own}")), budget) {
                Ok((Some(asked), then)) if asked.verdict().winner == winner => {
                    trials.make_room_for(&asked);
                    let (check, positions) = (Source::new("", own), asked.verdict().effort.positions);
                    promises.push(Promise { text, check, formulas: then.formulas, winner, positions });
                }
                Err(error) if error.fault != Fault::BadInput => return Err(error),
                _ => {}
            }
        }
        Ok(promises)
    }
}
