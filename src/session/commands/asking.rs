//! `check`, `assert` and `stats`: from what the user wrote to a verdict.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Fault, Result, Span};
use crate::explain::{untested_conclusions, vocabulary_warnings};
use crate::game::{Game, Setup};
use crate::limits::Budget;
use crate::logic::{Library, Measures, Nnf};
use crate::outcome::{Finding, Outcome, Stats, Verdict};
use crate::session::asked::{Asked, Decision, SolvedCheck, configuration};
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::{Query, Satisfaction};

/// The query as written. It ends its statement, whose span has the brackets that the formula's leaves out.
fn span_of(query: &Satisfaction, run: &Run<'_>) -> Span {
    query.subject.span.to(run.place.span)
}

impl Workspace {
    /// The verdict, and nothing that only a user needs.
    pub fn decide_only(&self, query: &Query, run: &mut Run<'_>) -> Result<Asked> {
        match query {
            Query::Check(query) => self.solve(query, run),
            Query::Compare(comparison) => self.relate(comparison, run),
        }
    }

    fn decide(&self, query: &Query, run: &mut Run<'_>) -> Result<Asked> {
        let asked = self.decide_only(query, run);
        let asked = asked.map_err(|error| self.with_reason_for_size(error, query, &run.budget))?;
        let written = Some(Rc::new((query.clone(), run.place.clone())));
        Ok(Asked { revision: Some(self.revision), written, ..asked })
    }

    /// If `error` is a limit, adds what the query's models know of it.
    fn with_reason_for_size(&self, error: Diagnostic, query: &Query, budget: &Budget) -> Diagnostic {
        let mut query = query.clone();
        let models = query.models().filter(|_| error.fault == Fault::Limit);
        let reason =
            models.filter_map(|name| self.models.get(&name.text)?.model.reason_for_size(budget)).next();
        match (reason, error.help.clone()) {
            (Some(reason), Some(help)) => error.help(format!("{reason}; or {help}")),
            _ => error,
        }
    }

    fn solve(&self, query: &Satisfaction, run: &mut Run<'_>) -> Result<Asked> {
        let named = self.subject_model(&query.subject, &mut run.warnings)?;
        let definition =
            Rc::new(self.formulas.check(Vec::new(), query.formula.clone(), &run.place.source)?);
        let nnf = Rc::new(Nnf::new(&definition, &[])?);
        let start = configuration(&*named.model, &query.subject, &Vec::from_iter(nnf.names.iter().cloned()))?;
        let setup =
            Setup { model: Rc::clone(&named.model), nnf, start, reductions: self.settings.reductions };
        let decision = Decision::Check(SolvedCheck::solve(setup, run)?);
        let uses = definition
            .parts()
            .chain(Library::sorts_in(&definition))
            .chain([Rc::clone(&query.subject.model.text)]);
        Ok(Asked { uses: uses.collect(), ..Asked::new(decision, definition.text(span_of(query, run))) })
    }

    /// The given query or else the last, decided anew only if it has to be. It is not yet made the last.
    pub fn asked(&self, query: Option<&Query>, run: &mut Run<'_>) -> Result<Asked> {
        let title = |query: &Query| match query {
            Query::Check(query) => run.place.source.slice(span_of(query, run)).to_owned(),
            Query::Compare(comparison) => comparison.title(&run.place.source.text),
        };
        let mut asked = match (query, &self.last_query) {
            (None, Some(last)) => last.clone(),
            (Some(query), Some(last))
                if last.revision == Some(self.revision) && last.title == title(query) =>
            {
                last.clone()
            }
            (Some(query), _) => return self.decide(query, run),
            (None, None) => {
                return Err(Diagnostic::new("there is no query yet for this to be about")
                    .help("ask one first: `check MODEL |= FORMULA`"));
            }
        };
        if let Decision::Check(solved) = &mut asked.decision {
            let (setup, reductions) = (solved.game.borrow().setup.clone(), self.settings.reductions);
            run.warnings.extend(query.into_iter().flat_map(|_| vocabulary_warnings(&setup)));
            if setup.reductions != reductions {
                let game = Game::solve(Setup { reductions, ..setup }, &run.budget)?;
                *solved = SolvedCheck::new(game);
            }
        }
        Ok(asked)
    }

    /// Does `work` on the given query or the last, which is the last from then on if that succeeds.
    pub fn about<T>(
        &mut self,
        query: Option<&Query>,
        run: &mut Run<'_>,
        work: impl FnOnce(&Asked, &mut Run<'_>) -> Result<T>,
    ) -> Result<T> {
        let asked = self.asked(query, run)?;
        let result = work(&asked, run)?;
        self.last_query = Some(asked);
        Ok(result)
    }

    /// For a command about the last query, if that was asked of a definition that has since been replaced.
    pub fn outdated_query(&self) -> Option<Diagnostic> {
        let name = self.last_query.as_ref()?.redefined.as_ref()?;
        let message = format!("this is about the old `{name}`, which has been redefined since the query");
        Some(Diagnostic::new(message).help("ask the query again for the new one"))
    }

    /// `check`, or `assert` with the verdict that it expects.
    pub fn check(&mut self, query: &Query, expected: Option<bool>, run: &mut Run<'_>) -> Result<Outcome> {
        let asked = self.decide(query, run)?;
        if let Decision::Check(solved) = &asked.decision {
            let untested = untested_conclusions(&solved.game.borrow(), &run.warnings, &run.budget);
            run.warnings.extend(untested);
        }
        let verdict =
            Verdict { asserted: expected.map(|holds| (holds, run.place.clone())), ..asked.verdict() };
        self.last_query = Some(asked);
        Ok(Outcome::Checked(verdict))
    }

    pub fn stats(&mut self, query: Option<&Query>, run: &mut Run<'_>) -> Result<Outcome> {
        self.about(query, run, |asked, _| match &asked.decision {
            Decision::Check(solved) => {
                Ok(Outcome::Stats(Box::new(stats(asked.verdict(), &solved.game.borrow()))))
            }
            Decision::Comparison(solved) => {
                Ok(solved.outcome(asked, Finding::Stats(solved.comparison.borrow().measures)))
            }
        })
    }
}

fn stats(verdict: Verdict, game: &Game) -> Stats {
    let Setup { model, nnf, reductions, .. } = &game.setup;
    let registers = model.traits().register_index;
    Stats {
        verdict,
        measures: Measures::of(nnf),
        register_index: registers.unwrap_or(game.effort.widest_orbit) + model.constants().len(),
        register_index_is_partial: registers.is_none(),
        orbits: game.effort.orbits.max(model.locations().listed().unwrap_or(1)),
        reductions: *reductions,
        tracks_history: game.tracks_history(),
        counts_history: game.counts_history(),
    }
}
