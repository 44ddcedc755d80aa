//! `example` and `separate`.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Result};
use crate::game::Setup;
use crate::logic::Nnf;
use crate::model::Configuration;
use crate::outcome::{Example, Outcome};
use crate::search::{Objective, Search, Searched};
use crate::session::asked::{Asked, Decision, SolvedCheck};
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::{Formula, Spanned, Word, label};
use crate::words::unused;

impl Workspace {
    /// `stem`, or else the first of `stem2`, `stem3`, … that is no model's name.
    pub(super) fn free_model_name(&self, stem: &str) -> Rc<str> {
        unused(stem, 2, |name| self.models.contains_key(name)).into()
    }

    /// Looks for a model where `formula` holds or, with an `other`, where the two differ.
    pub fn find_model(
        &mut self,
        formula: &Spanned<Formula>,
        other: Option<&Spanned<Formula>>,
        name: Option<&Word>,
        run: &mut Run<'_>,
    ) -> Result<Outcome> {
        let read = |formula: &Spanned<Formula>| {
            let definition =
                Rc::new(self.formulas.check(Vec::new(), formula.value.clone(), &run.place.source)?);
            Ok::<_, Diagnostic>((Rc::new(Nnf::new(&definition, &[])?), definition.text(formula.span)))
        };
        let ((nnf, first), (other, second)) = (read(formula)?, other.map(read).transpose()?.unzip());
        // The session's own models are left out, so that the result depends on the formulas alone.
        let goal = Objective { formula: Rc::clone(&nnf), other, assumed: Vec::new() };
        let Searched { found, reach } = Search::new(goal).run(&run.budget)?;
        let mut example = Example { first, second, found: None, reach };
        if let Some(found) = found {
            let name = name.cloned().unwrap_or_else(|| Word {
                text: self.free_model_name(if example.second.is_some() { "separator" } else { "example" }),
                span: run.place.span,
            });
            let (model, names) = (Rc::clone(&found.model), Vec::from_iter(nnf.names.iter().cloned()));
            let start = Configuration::new(&*model, model.initial(), [], &names);
            let setup = Setup { model, nnf, start, reductions: self.settings.reductions };
            let decision = Decision::Check(SolvedCheck::solve(setup, run)?);
            let asked = Asked::new(decision, format!("{} |= {}", label(&name.text), example.first));
            // They would be of tags that a model so small can do without.
            run.warnings.clear();
            self.add_model(&name, Rc::clone(&found.model));
            self.last_query = Some(asked);
            example.found = Some((name.text, found));
        }
        Ok(Outcome::Example(Box::new(example)))
    }
}
