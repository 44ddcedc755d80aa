//! `check`, `assert` and `stats`: from what the user wrote to a solved game.

use std::cell::RefCell;
use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Span};
use crate::explain::{untested_conclusions, vocabulary_warnings};
use crate::game::{Game, Setup};
use crate::logic::{Library, Measures, Nnf};
use crate::outcome::{Outcome, Stats, Verdict};
use crate::session::asked::{Asked, configuration};
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::Query;

/// The query as written. It ends its statement, whose span has the brackets that the formula's leaves out.
fn span_of(query: &Query, run: &Run<'_>) -> Span {
    query.subject.span.to(run.place.span)
}

impl Workspace {
    fn solve(&self, query: &Query, run: &mut Run<'_>) -> Result<Asked, Diagnostic> {
        let named = self.model(&query.subject.model)?;
        let definition =
            Rc::new(self.formulas.check(Vec::new(), query.formula.clone(), &run.place.source)?);
        let nnf = Rc::new(Nnf::new(&definition, &[])?);
        let start = configuration(&*named.model, &query.subject, &Vec::from_iter(nnf.names.iter().cloned()))?;
        let setup =
            Setup { model: Rc::clone(&named.model), nnf, start, reductions: self.settings.reductions };
        let asked = Asked::new(setup, definition.text(span_of(query, run)), named.file.clone(), run)?;
        let uses = definition
            .parts()
            .chain(Library::sorts_in(&definition))
            .chain([Rc::clone(&query.subject.model.text)]);
        Ok(Asked { revision: Some(self.revision), uses: uses.collect(), ..asked })
    }

    /// The given query or else the last, solved anew only if it has to be. It is not yet made the last.
    pub fn asked(&self, query: Option<&Query>, run: &mut Run<'_>) -> Result<Asked, Diagnostic> {
        let last = match (query, &self.last_query) {
            (None, Some(last)) => last,
            (Some(query), Some(last))
                if last.revision == Some(self.revision)
                    && last.title == run.place.source.slice(span_of(query, run)) =>
            {
                run.warnings.extend(vocabulary_warnings(&last.game.borrow().setup));
                last
            }
            (Some(query), _) => return self.solve(query, run),
            (None, None) if self.is_comparing() => {
                return Err(Diagnostic::new(
                    "this is about a formula, but the last query compares two models",
                )
                .help("`why`, `proof`, `strategy`, `play`, `stats` and `draw` explain a comparison"));
            }
            (None, None) => {
                return Err(Diagnostic::new("there is no query yet for this to be about")
                    .help("ask one first: `check MODEL |= FORMULA`"));
            }
        };
        let setup = last.game.borrow().setup.clone();
        if setup.reductions == self.settings.reductions {
            return Ok(last.clone());
        }
        let game = Game::solve(Setup { reductions: self.settings.reductions, ..setup }, &run.budget)?;
        Ok(Asked { game: Rc::new(RefCell::new(game)), proof: Rc::default(), ..last.clone() })
    }

    /// For a command about the last query, if that was asked of a definition that has since been replaced.
    pub fn outdated_query(&self) -> Option<Diagnostic> {
        let name = match self.comparison() {
            Some(asked) => {
                let contenders = &asked.comparison.borrow().contenders;
                Rc::clone(&contenders.iter().find(|it| self.has_replaced(&it.name, &it.model))?.name)
            }
            None => self.last_query.as_ref()?.redefined.clone()?,
        };
        Some(
            Diagnostic::new(format!(
                "this is about the old `{name}`, which has been redefined since the query"
            ))
            .help("ask the query again for the new one"),
        )
    }

    /// `check`, or `assert` with the verdict that it expects.
    pub fn check(
        &mut self,
        query: &Query,
        expected: Option<bool>,
        run: &mut Run<'_>,
    ) -> Result<Outcome, Diagnostic> {
        let asked = self.solve(query, run)?;
        let untested = untested_conclusions(&asked.game.borrow(), &run.warnings, &run.budget);
        run.warnings.extend(untested);
        let verdict =
            Verdict { asserted: expected.map(|holds| (holds, run.place.clone())), ..asked.verdict() };
        self.last_query = Some(asked);
        Ok(Outcome::Checked(verdict))
    }

    pub fn stats(&mut self, query: Option<&Query>, run: &mut Run<'_>) -> Result<Outcome, Diagnostic> {
        let asked = self.asked(query, run)?;
        let asked = self.last_query.insert(asked);
        let game = asked.game.borrow();
        let Setup { model, nnf, reductions, .. } = &game.setup;
        let registers = model.traits().register_index;
        Ok(Outcome::Stats(Box::new(Stats {
            verdict: asked.verdict(),
            measures: Measures::of(nnf),
            register_index: registers.unwrap_or(game.effort.widest_orbit) + model.constants().len(),
            register_index_is_partial: registers.is_none(),
            orbits: game.effort.orbits.max(model.locations().listed().unwrap_or(1)),
            reductions: *reductions,
            tracks_history: game.tracks_history(),
            counts_history: game.counts_history(),
        })))
    }
}
