//! The assertions that a change to a model has to keep, and the failed checks that it had better mend.

use std::rc::Rc;

use indexmap::IndexMap;

use super::trials::{Trial, Trials};
use crate::diagnostic::{Fault, Result, Source};
use crate::limits::Budget;
use crate::logic::Library;
use crate::player::Player;
use crate::session::dependencies::Dependencies;
use crate::session::saving::as_check;
use crate::session::workspace::Workspace;
use crate::syntax::lexer::on_one_line;
use crate::syntax::{Command, Keyword, Reader};
use crate::words::joined;

/// Failed checks only order the offers, so few are looked at, and within so many positions.
const MOST_WISHES: usize = 8;
const FOR_A_WISH: usize = 50_000;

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
    ) -> Result<Option<bool>> {
        let base = Workspace { formulas: self.formulas.clone(), ..changed.scratch() };
        Ok(match trials.attempt(&base, &self.check, least_room.max(8 * self.positions))? {
            Trial::Decided(decided) => Some(decided.0.verdict().winner == self.winner),
            Trial::Illegal => Some(false),
            Trial::TooLarge => None,
        })
    }
}

impl Workspace {
    /// The assertions on any of `models` that the present definitions pass, and the last few other checks that they
    /// fail. An assertion that the query `check` fails is the very thing to be changed.
    pub(super) fn promises(
        &self,
        models: &[Rc<str>],
        check: &str,
        trials: &mut Trials<'_>,
        budget: &Budget,
    ) -> Result<[Vec<Promise>; 2]> {
        let (dependencies, mut claims) = (Dependencies::of(&self.record), [IndexMap::new(), IndexMap::new()]);
        for (index, script, footprint) in self.record.statements(0) {
            let is_about =
                footprint.used.iter().any(|it| it.kind == Keyword::Automaton && models.contains(&it.name));
            if matches!(footprint.keyword, Keyword::Assert | Keyword::Check)
                && is_about
                && let Some(Ok(read)) = Reader::new(&Source::new("", script.text())).next()
            {
                let (query, holds, is_wish) = match &read.command {
                    Command::Assert { query, holds } => (query, *holds, false),
                    // An assertion that fails is recorded as this too.
                    Command::Check(query) => (query, true, true),
                    _ => continue,
                };
                let used = dependencies.closure([index]).into_iter().map(|it| dependencies.statement(it));
                let formulas = used.filter(|(_, it)| {
                    matches!(it.keyword, Keyword::Formula | Keyword::Equations | Keyword::Sort)
                });
                let definitions = joined(formulas.map(|(script, _)| script.text()), "\n");
                let own = as_check(query, &read.place);
                if on_one_line(&own) != on_one_line(check) || holds && !is_wish {
                    let claim = (on_one_line(read.place.text()), Player::claiming(holds));
                    claims[usize::from(is_wish)].insert((definitions, own), claim);
                }
            }
        }
        let ([asserted, checked], mut promises) = (claims, [Vec::new(), Vec::new()]);
        let wishes = checked.into_iter().rev().take(MOST_WISHES).map(|it| (it, true));
        for (((definitions, own), (text, winner)), is_wish) in
            asserted.into_iter().map(|it| (it, false)).chain(wishes)
        {
            let budget = if is_wish { &trials.budget(FOR_A_WISH) } else { budget };
            match trials.run(self, &Source::new("", format!("{definitions}\n{own}")), budget) {
                Ok((Some(asked), then)) if (asked.verdict().winner == winner) != is_wish => {
                    trials.make_room_for(&asked);
                    let (check, positions) = (Source::new("", own), asked.verdict().effort.positions);
                    let promise = Promise { text, check, formulas: then.formulas, winner, positions };
                    promises[usize::from(is_wish)].push(promise);
                }
                Err(error) if is_wish && error.fault == Fault::Limit => {}
                Err(error) if error.fault != Fault::BadInput => return Err(error),
                _ => {}
            }
        }
        Ok(promises)
    }
}
