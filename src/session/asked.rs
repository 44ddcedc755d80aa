//! A query that has been decided, which later commands share and extend.

use std::cell::RefCell;
use std::rc::Rc;

use super::run::Run;
use crate::compare::Comparison;
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::explain::{self, Proof, Why, vocabulary_warnings};
use crate::game::{Game, Setup};
use crate::model::{Configuration, Model};
use crate::name::Name;
use crate::outcome::Verdict;
use crate::syntax::{Query, Subject};

#[derive(Clone)]
pub struct Asked {
    pub decision: Decision,
    /// `m |= f` or `a ~ b`, as written.
    pub title: String,
    /// The workspace's revision, if `title` is a query that can be asked again.
    pub revision: Option<u64>,
    /// The query and its statement, if the user asked it.
    pub written: Option<Rc<(Query, Place)>>,
    /// The models, formulas and sorts that the query names, and one that has been redefined since.
    pub uses: Vec<Rc<str>>,
    pub redefined: Option<Rc<str>>,
}

/// What the verdict rests on, for each kind of query.
#[derive(Clone)]
pub enum Decision {
    Check(SolvedCheck),
    Comparison(SolvedComparison),
}

#[derive(Clone)]
pub struct SolvedCheck {
    pub game: Rc<RefCell<Game>>,
    /// As far as it has been unfolded.
    pub proof: Rc<RefCell<Option<Proof>>>,
}

#[derive(Clone)]
pub struct SolvedComparison {
    pub comparison: Rc<RefCell<Comparison>>,
    /// Each side as it would be written before `|=`, with all of the shared history that it would lack.
    pub subjects: [String; 2],
}

impl Asked {
    /// A query that is not found again by its title.
    pub fn new(decision: Decision, title: String) -> Self {
        Self { decision, title, revision: None, written: None, uses: Vec::new(), redefined: None }
    }

    pub fn verdict(&self) -> Verdict {
        let (winner, effort, has_game) = match &self.decision {
            Decision::Check(SolvedCheck { game, .. }) => (game.borrow().winner(), game.borrow().effort, true),
            Decision::Comparison(solved) => {
                let comparison = solved.comparison.borrow();
                (comparison.winner(), comparison.effort, !comparison.relation.is_by_traces())
            }
        };
        let is_comparison = matches!(self.decision, Decision::Comparison(_));
        Verdict { title: self.title.clone(), winner, effort, asserted: None, is_comparison, has_game }
    }

    pub fn models(&self) -> Vec<Rc<dyn Model>> {
        match &self.decision {
            Decision::Check(solved) => vec![Rc::clone(&solved.game.borrow().setup.model)],
            Decision::Comparison(solved) => {
                solved.comparison.borrow().contenders.iter().map(|it| Rc::clone(&it.model)).collect()
            }
        }
    }

    /// For what only a formula has.
    pub fn check(&self) -> Result<&SolvedCheck> {
        let Decision::Check(solved) = &self.decision else {
            return Err(Diagnostic::new("this is about a formula, but the last query compares two models")
                .help("`why`, `proof`, `strategy`, `play`, `stats` and `draw` explain a comparison"));
        };
        Ok(solved)
    }
}

impl SolvedCheck {
    pub fn new(game: Game) -> Self {
        Self { game: Rc::new(RefCell::new(game)), proof: Rc::default() }
    }

    pub fn solve(setup: Setup, run: &mut Run<'_>) -> Result<Self> {
        let setup = setup.fitted(&run.budget)?;
        run.warnings.extend(vocabulary_warnings(&setup));
        Ok(Self::new(Game::solve(setup, &run.budget)?))
    }

    /// Builds what the quickest strategy needs, and says whether it is known to be the quickest.
    /// Meeting a limit on the way is no failure, so what follows gets a budget of its own.
    pub fn prepare(&self, run: &mut Run<'_>) -> Result<bool> {
        let is_shortest = self.game.borrow_mut().find_shortest(&run.budget)?;
        run.budget = run.budget.renewed();
        Ok(is_shortest)
    }

    pub fn why(&self, run: &mut Run<'_>) -> Result<Why> {
        let is_shortest = self.prepare(run)?;
        explain::why(&mut self.game.borrow_mut(), is_shortest, &run.budget)
    }
}

/// The configuration that `subject` names in `model`. Generated names will avoid `others`.
pub fn configuration(model: &dyn Model, subject: &Subject, others: &[Name]) -> Result<Configuration> {
    let state = subject.state.as_ref().map_or_else(|| Ok(model.initial()), |written| model.state(written))?;
    Ok(Configuration::new(model, state, subject.history.iter().map(|word| Name::new(&word.text)), others))
}
