//! A query with its solved game, which later commands share and extend.

use std::cell::RefCell;
use std::rc::Rc;

use super::run::Run;
use crate::diagnostic::{Diagnostic, Source};
use crate::explain::{self, Proof, Why, vocabulary_warnings};
use crate::game::{Game, Setup};
use crate::model::{Configuration, Model};
use crate::name::Name;
use crate::outcome::Verdict;
use crate::syntax::Subject;

#[derive(Clone)]
pub struct Asked {
    pub game: Rc<RefCell<Game>>,
    /// `m |= f`, as written.
    pub title: String,
    /// The workspace's revision, if `title` is a query that can be asked again.
    pub revision: Option<u64>,
    pub file: Option<Rc<Source>>,
    /// The model, formulas and sorts that the query names, and one that has been redefined since.
    pub uses: Vec<Rc<str>>,
    pub redefined: Option<Rc<str>>,
    /// As far as it has been unfolded.
    pub proof: Rc<RefCell<Option<Proof>>>,
}

impl Asked {
    pub fn new(
        setup: Setup,
        title: String,
        file: Option<Rc<Source>>,
        run: &mut Run<'_>,
    ) -> Result<Self, Diagnostic> {
        let setup = setup.fitted(&run.budget)?;
        run.warnings.extend(vocabulary_warnings(&setup));
        let game = Rc::new(RefCell::new(Game::solve(setup, &run.budget)?));
        Ok(Self {
            game,
            title,
            revision: None,
            file,
            uses: Vec::new(),
            redefined: None,
            proof: Rc::default(),
        })
    }

    pub fn verdict(&self) -> Verdict {
        let game = self.game.borrow();
        Verdict {
            title: self.title.clone(),
            winner: game.winner(),
            effort: game.effort,
            asserted: None,
            is_comparison: false,
        }
    }

    /// Builds what the quickest strategy needs, and says whether it is known to be the quickest.
    /// Meeting a limit on the way is no failure, so what follows gets a budget of its own.
    pub fn prepare(&self, run: &mut Run<'_>) -> Result<bool, Diagnostic> {
        let is_shortest = self.game.borrow_mut().find_shortest(&run.budget)?;
        run.budget = run.budget.renewed();
        Ok(is_shortest)
    }

    pub fn why(&self, run: &mut Run<'_>) -> Result<Why, Diagnostic> {
        let is_shortest = self.prepare(run)?;
        explain::why(&mut self.game.borrow_mut(), is_shortest, &run.budget)
    }
}

/// The configuration that `subject` names in `model`. Generated names will avoid `others`.
pub fn configuration(
    model: &dyn Model,
    subject: &Subject,
    others: &[Name],
) -> Result<Configuration, Diagnostic> {
    let state = subject.state.as_ref().map_or_else(|| Ok(model.initial()), |written| model.state(written))?;
    Ok(Configuration::new(model, state, subject.history.iter().map(|word| Name::new(&word.text)), others))
}
