//! All that statements change.

use std::rc::Rc;

use indexmap::IndexMap;

use super::asked::{Asked, SolvedCheck};
use super::course::Course;
use super::loaded::LoadedFile;
use super::record::{Defined, Record};
use super::settings::Settings;
use super::sheet::Exercises;
use super::topics::Topics;
use crate::diagnostic::{Diagnostic, Result};
use crate::import::NamedModel;
use crate::logic::{Definition, Library};
use crate::model::Model;
use crate::outcome::{Entry, Repairs, Spotlight, Verdict};
use crate::play::Activity;
use crate::syntax::{Keyword, Subject, Word, label};

/// It is cheap to copy, which is how a failed script is taken back.
#[derive(Clone, Default)]
pub struct Workspace {
    pub models: IndexMap<Rc<str>, NamedModel>,
    pub formulas: Library,
    pub exercises: Exercises,
    pub course: Course,
    pub settings: Settings,
    pub record: Record,
    pub spotlight: Option<Rc<Spotlight>>,
    /// Counts definitions, so that a repeated query can be known to mean the same.
    pub(super) revision: u64,
    /// What the running statement has defined, until it is recorded.
    pub(super) just_defined: Vec<Defined>,
    pub(super) last_query: Option<Asked>,
    /// What `repair` last listed, with the revision then and the names that its query uses.
    pub(super) last_repairs: Option<(Rc<Repairs>, u64, Vec<Rc<str>>)>,
    /// The formula that `why` last defined, which the next may replace.
    pub(super) difference: Option<Rc<Definition>>,
    pub(super) activity: Option<Activity>,
    pub(super) topics: Topics,
    pub(super) loaded: Vec<LoadedFile>,
}

impl Workspace {
    /// Every definition must be noted. `kind` is the command that makes such things; `automaton` for any model.
    pub(super) fn note_definition(&mut self, kind: Keyword, name: &Rc<str>) {
        self.revision += 1;
        self.topics.defined.insert_mut(Rc::clone(name), self.revision);
        if let Some(asked) = self.last_query.as_mut().filter(|asked| asked.uses.contains(name)) {
            asked.redefined = Some(Rc::clone(name));
        }
        self.just_defined.push(Defined { kind, name: Rc::clone(name) });
    }

    pub(super) fn add_model(&mut self, name: &Word, model: Rc<dyn Model>) -> Entry {
        self.note_definition(Keyword::Automaton, &name.text);
        self.models.insert(Rc::clone(&name.text), NamedModel::new(Rc::clone(&model)));
        Entry::Model(Rc::clone(&name.text), model)
    }

    /// Whether `name` now means another model than `model`.
    pub(super) fn has_replaced(&self, name: &str, model: &Rc<dyn Model>) -> bool {
        self.models.get(name).is_some_and(|now| !now.is(model))
    }

    pub fn model(&self, name: &Word) -> Result<&NamedModel> {
        self.models.get(&name.text).ok_or_else(|| {
            let error = Diagnostic::new(format!("there is no model `{}`", name.text)).at(name.span);
            match self.formulas.get(&name.text) {
                Some(_) => error.help(format!(
                    "`{}` is a formula; the model comes first, as in `check MODEL |= FORMULA`",
                    name.text
                )),
                None => error
                    .help(format!(
                        "define one with `fra`, `automaton`, `system` or `process`, or `load \"FILE\" as {}`",
                        label(&name.text)
                    ))
                    .suggest(&name.text, self.models.keys(), "models"),
            }
        })
    }

    /// The model that a query names, with what it hides.
    pub fn subject_model(&self, subject: &Subject, warnings: &mut Vec<Diagnostic>) -> Result<NamedModel> {
        let named = self.model(&subject.model)?;
        let Some(tags) = &subject.hidden else { return Ok(named.clone()) };
        named.hiding(tags, warnings).map_err(|it| if it.place().is_some() { it } else { it.at(subject.span) })
    }

    pub fn entries(&self) -> Vec<Entry> {
        let models =
            self.models.iter().map(|(name, named)| Entry::Model(Rc::clone(name), Rc::clone(&named.model)));
        let formulas = self.formulas.iter().map(|(_, formula)| Entry::Formula(Rc::clone(formula)));
        models.chain(self.sorts()).chain(formulas).collect()
    }

    fn sorts(&self) -> impl Iterator<Item = Entry> {
        self.formulas.sorts().map(|(name, values)| Entry::Sort(Rc::clone(name), Rc::clone(values)))
    }

    /// The model, the sort and the formula that are called `name`: at least one of them.
    pub fn entries_called(&self, name: &Word) -> Result<Vec<Entry>> {
        let (called, others): (Vec<_>, Vec<_>) =
            self.entries().into_iter().partition(|entry| *entry.name() == *name.text);
        if called.is_empty() {
            let error =
                Diagnostic::new(format!("there is no model or formula `{}`", name.text)).at(name.span);
            let kinds = if self.sorts().next().is_some() { "definitions" } else { "models and formulas" };
            return Err(error.help("nothing is defined yet").suggest(
                &name.text,
                others.iter().map(Entry::name),
                kinds,
            ));
        }
        Ok(called)
    }

    /// As [`Self::entries_called`], after the sorts that such a formula ranges over.
    pub fn entries_with_their_sorts(&self, name: &Word) -> Result<Vec<Entry>> {
        let used = self.formulas.get(&name.text).map(|it| Library::sorts_in(it)).unwrap_or_default();
        let is_wanted = |sort: &Entry| *sort.name() != *name.text && used.contains(&sort.name().into());
        Ok(self.sorts().filter(is_wanted).chain(self.entries_called(name)?).collect())
    }

    pub fn last_verdict(&self) -> Option<Verdict> {
        self.last_query.as_ref().map(Asked::verdict)
    }

    /// The last query, if it is of a formula.
    pub(super) fn last_check(&self) -> Option<&SolvedCheck> {
        self.last_query.as_ref()?.check().ok()
    }

    /// The word for the shell's prompt.
    pub fn prompt(&self) -> &'static str {
        self.activity.as_ref().map_or("fhml", Activity::prompt)
    }

    /// The model of the play or simulation that is going on.
    pub fn walked_model(&self) -> Option<Rc<dyn Model>> {
        self.activity.as_ref().map(|activity| activity.whereabouts().0)
    }
}
