//! Fits a formula to its model, which gives the values of its sorts and the meaning of a whole label in quotes.

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::IndexSet;

use super::probing;
use super::setup::Setup;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::logic::{ArgumentPlace, Signature};
use crate::model::{Origin, Tag};
use crate::name::Name;
use crate::syntax::{Notation, Word, actions_of_tag};
use crate::words::joined;

impl Setup {
    /// Every game is played on a fitted setup. Most formulas fit as they are.
    pub fn fitted(mut self, budget: &Budget) -> Result<Self> {
        let alphabet = self.model.alphabet();
        let is_respelt = |tag: &Rc<str>| alphabet.has_data() || alphabet.respellings(tag).next().is_some();
        self.refuse_listed_actions()?;
        let depends_on_model =
            self.nnf.has_data || self.nnf.reads_the_model.is_some() || self.nnf.tags.iter().any(is_respelt);
        if depends_on_model && !self.nnf.is_fitted {
            self.nnf = Rc::new(self.nnf.fitted(&Fitting { setup: &self, budget })?);
            self.nnf.names.iter().for_each(|name| self.start.reserve(name));
        }
        Ok(self)
    }

    /// CAAL's `<a, 'b>` lists two actions. Here it is a step `a` with a name, which no process of CCS has.
    fn refuse_listed_actions(&self) -> Result<()> {
        let mut mentions = self.nnf.mentions.iter().filter(|_| self.model.notation() == Notation::Textbook);
        let Some(mention) = mentions.find(|it| it.tag.is_some() && it.arity > Some(0)) else { return Ok(()) };
        let written = mention.place.text();
        let actions = written.trim_end_matches(')').split([',', '(']).map(str::trim);
        let error = Diagnostic::new(format!("`{written}` is one step with names, which CCS does not have"));
        Err(error
            .help(format!("for any of several actions, write `{}`", joined(actions, " | ")))
            .during(&mention.place))
    }
}

struct Fitting<'a> {
    setup: &'a Setup,
    budget: &'a Budget,
}

impl Fitting<'_> {
    /// Visits each label of the model's file, or else that of each step that can be reached.
    fn labels(&self, mut visit: impl FnMut(Tag, &[Origin])) -> Result<()> {
        let Setup { model, start, .. } = self.setup;
        if self.lists_its_labels() {
            model.alphabet().whole_labels().for_each(|(_, label)| visit(label.tag, &label.names));
            return Ok(());
        }
        let (mut orbits, mut done) = (IndexSet::from([start.state.orbit, model.initial().orbit]), 0);
        while let Some(&orbit) = orbits.get_index(done) {
            self.budget.table_size(orbits.len(), "states")?;
            model.steps(orbit, self.budget, &mut |step| {
                visit(step.tag, &step.label);
                orbits.insert(step.target);
                self.budget.tick()
            })?;
            done += 1;
        }
        Ok(())
    }
}

/// The indices of a label's names that are at one of `places`, also inside a multi-action.
fn indices(tag: &str, arity: usize, places: &IndexSet<ArgumentPlace>) -> Vec<usize> {
    let (mut found, mut first) = (Vec::new(), 0);
    let mut add = |tag: &str, arity: usize, first: usize| {
        let fits = |place: &&ArgumentPlace| {
            place.arity == arity && place.tag.as_deref().is_none_or(|own| own == tag)
        };
        found.extend(places.iter().filter(fits).map(|place| first + place.index));
    };
    add(tag, arity, 0);
    for (tag, arity) in actions_of_tag(tag, arity) {
        add(tag, arity, first);
        first += arity;
    }
    found
}

impl Signature for Fitting<'_> {
    fn constants(&self) -> &[Name] {
        self.setup.model.constants()
    }

    fn all_names(&self) -> Option<Vec<Name>> {
        let Setup { model, start, .. } = self.setup;
        let takes_names = model.traits().has_locally_fresh || model.traits().has_globally_fresh;
        (!takes_names && start.state.registers.is_empty()).then(|| start.history.iter().cloned().collect())
    }

    fn whole_label(&self, text: &str) -> Option<(Rc<str>, Vec<Name>)> {
        let (model, alphabet) = (&self.setup.model, self.setup.model.alphabet());
        let label = alphabet.whole_label(text)?;
        Some((alphabet.key(label.tag).into(), label.constants(model.constants())))
    }

    fn respellings(&self, tag: &str) -> Vec<Rc<str>> {
        let alphabet = self.setup.model.alphabet();
        alphabet.respellings(tag).map(|tag| alphabet.key(tag).into()).collect()
    }

    fn agent_state(
        &self,
        agent: Option<&Word>,
        state: &Word,
        arity: Option<usize>,
    ) -> Result<(usize, usize)> {
        probing::agent_state(&self.setup.inspector(), agent, state, arity)
    }

    fn shared_variable(&self, variable: &Word) -> Result<usize> {
        probing::shared_variable(self.setup.inspector().inspection(), variable)
    }

    fn tags_by(&self, agent: &Word) -> Result<Vec<Rc<str>>> {
        let inspector = self.setup.inspector();
        let tags = inspector.inspection().tags_by(probing::agent(inspector.inspection(), agent)?);
        Ok(tags.into_iter().map(|tag| self.setup.model.alphabet().key(tag).into()).collect())
    }

    fn lists_its_labels(&self) -> bool {
        self.setup.model.alphabet().has_data()
    }

    fn values(&self, places: &IndexSet<ArgumentPlace>) -> Result<Option<Vec<Name>>> {
        let (alphabet, mut known) = (self.setup.model.alphabet(), foldhash::HashMap::default());
        let mut origins = BTreeSet::new();
        self.labels(|tag, names| {
            let at = known
                .entry((tag, names.len()))
                .or_insert_with(|| indices(alphabet.text(tag), names.len(), places));
            origins.extend(at.iter().map(|&index| names[index]));
        })?;
        let constant = |origin: Origin| origin.name(self.constants(), &[], &[]).cloned();
        Ok(origins.into_iter().map(constant).collect::<Option<BTreeSet<Name>>>().map(Vec::from_iter))
    }
}
