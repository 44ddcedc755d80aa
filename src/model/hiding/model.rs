//! A model behind a veil, as a [`Model`].

use std::rc::Rc;

use indexmap::IndexSet;

use super::cast::VeiledCast;
use super::veil::{RuleLabels, Veil, private_name, public};
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::limits::Budget;
use crate::model::{
    Alphabet, Arrow, Cast, CellContent, Configuration, Factor, Holder, Inspection, Location, Locations,
    Model, NameCell, Orbit, Origin, Presentation, RegisterName, SILENT, State, StepSink, Summary, Tag,
    Traits, Wait, WantedStep,
};
use crate::name::Name;
use crate::syntax::{StateTerm, Term, Word};

struct Hidden(Rc<Veil>);

/// `model`, whose rules have these labels, with `tags` hidden.
pub fn hide(
    model: Rc<dyn Model>,
    rules: RuleLabels,
    tags: &[Word],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Rc<dyn Model>> {
    Ok(Rc::new(Hidden(Rc::new(Veil::new(model, rules, tags, warnings)?))))
}

impl Hidden {
    fn inner(&self) -> &dyn Model {
        &*self.0.inner
    }

    fn inspected(&self) -> &dyn Inspection {
        self.inner().inspection().expect("only a model that can be inspected passes that on")
    }

    /// A word without a quote mark stands for a private name.
    fn with_private_names(&self, written: &StateTerm) -> StateTerm {
        let (mut written, mut words) = (written.clone(), IndexSet::new());
        for term in written.terms_mut().filter(|term| term.name().is_none() && self.0.has_private_names()) {
            let (word, number) = (term.word(), words.insert_full(term.word().clone()).0 + 1);
            *term = Term::Name(Word { text: private_name(number).text().into(), span: word.span });
        }
        written
    }
}

impl Model for Hidden {
    fn constants(&self) -> &[Name] {
        self.inner().constants()
    }

    fn alphabet(&self) -> &Alphabet {
        &self.0.alphabet
    }

    fn traits(&self) -> Traits {
        self.inner().traits()
    }

    fn initial(&self) -> State {
        self.0.outside(&self.inner().initial())
    }

    fn register_count(&self, orbit: Orbit) -> usize {
        let (inner, private) = self.0.marked(orbit);
        self.inner().register_count(inner) - private.len()
    }

    fn holdings(&self, orbit: Orbit) -> Vec<Option<Origin>> {
        let (inner, private) = self.0.marked(orbit);
        let outside = |held| match held {
            Origin::Register(register) => {
                public(&private, register).map_or_else(Origin::New, Origin::Register)
            }
            constant => constant,
        };
        self.inner().holdings(inner).into_iter().map(|held| held.map(outside)).collect()
    }

    fn steps(&self, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<()> {
        self.0.steps(orbit, budget, |_, veiled| sink(&veiled.step))
    }

    fn without_dead_registers(&self, orbit: Orbit) -> Option<(Orbit, Vec<u32>)> {
        let (inner, private) = self.0.marked(orbit);
        let (inner, kept) = self.inner().without_dead_registers(inner)?;
        let still_private =
            (0..).zip(&kept).filter(|(_, it)| private.contains(it)).map(|(register, _)| register);
        let orbit = self.0.orbit(inner, &Vec::from_iter(still_private));
        Some((orbit, kept.into_iter().filter_map(|register| public(&private, register).ok()).collect()))
    }

    fn inspection(&self) -> Option<&dyn Inspection> {
        self.inner().inspection().map(|_| self as &dyn Inspection)
    }
}

impl Inspection for Hidden {
    fn agent_names(&self) -> Vec<Rc<str>> {
        self.inspected().agent_names()
    }

    fn shared_variables(&self) -> Vec<Rc<str>> {
        self.inspected().shared_variables()
    }

    fn states(&self, agent: usize) -> Vec<(Rc<str>, usize)> {
        self.inspected().states(agent)
    }

    fn state_of(&self, orbit: Orbit, agent: usize) -> usize {
        self.inspected().state_of(self.0.marked(orbit).0, agent)
    }

    fn content(&self, orbit: Orbit, cell: NameCell) -> CellContent {
        let (inner, private) = self.0.marked(orbit);
        match self.inspected().content(inner, cell) {
            CellContent::Public(Origin::Register(register)) => public(&private, register)
                .map_or_else(CellContent::Private, |register| {
                    CellContent::Public(Origin::Register(register))
                }),
            constant => constant,
        }
    }

    fn may_forget(&self, cell: NameCell) -> bool {
        self.inspected().may_forget(cell)
    }

    fn tags_by(&self, agent: usize) -> Vec<Tag> {
        self.inspected().tags_by(agent).into_iter().map(|tag| self.0.tags[tag.0 as usize].0).collect()
    }
}

impl Presentation for Hidden {
    fn cast(&self, start: &State) -> Option<Rc<dyn Cast>> {
        Some(Rc::new(VeiledCast::new(&self.0, start)?))
    }

    fn state(&self, written: &StateTerm) -> Result<State> {
        Ok(self.0.outside(&self.inner().state(&self.with_private_names(written))?))
    }

    fn written_location(&self, written: &StateTerm) -> Result<Location> {
        self.inner().written_location(&self.with_private_names(written))
    }

    fn describe(&self, state: &State) -> String {
        self.inner().describe(&self.0.inside(state))
    }

    fn register_name(&self, orbit: Orbit, register: usize) -> Option<RegisterName> {
        let (inner, private) = self.0.marked(orbit);
        self.inner().register_name(inner, (0..).filter(|it| !private.contains(it)).nth(register)? as usize)
    }

    fn holders(&self, location: Location) -> Vec<Holder> {
        self.inner().holders(location)
    }

    /// A hidden rule has neither its tag nor its names any more.
    fn guarded_rules(&self, at: &Configuration, wanted: &WantedStep) -> Vec<Wait> {
        let mut inside = at.clone();
        inside.state = self.0.inside(&at.state);
        let is_hidden =
            |text: &str| self.inner().alphabet().find(text).is_some_and(|it| self.0.tags[it.0 as usize].1);
        let mut rules = self.inner().guarded_rules(&inside, wanted);
        rules.retain(|rule| wanted.tag.is_none() && wanted.names.is_none() || !is_hidden(&rule.tag));
        rules
    }

    fn source(&self) -> Option<&Rc<Source>> {
        self.inner().source()
    }

    fn rule_span(&self, rule: u32) -> Option<Span> {
        self.inner().rule_span(rule)
    }

    fn location(&self, orbit: Orbit) -> Location {
        self.inner().location(self.0.marked(orbit).0)
    }

    fn locations(&self) -> Locations {
        self.inner().locations()
    }

    fn location_name(&self, location: Location) -> String {
        self.inner().location_name(location)
    }

    fn location_caption(&self, location: Location) -> String {
        self.inner().location_caption(location)
    }

    fn location_variables(&self, location: Location) -> Vec<String> {
        self.inner().location_variables(location)
    }

    /// A hidden arrow keeps its label, which says what happens to the names.
    fn arrows(&self, location: Location, budget: &Budget) -> Result<Vec<Arrow>> {
        let veiled = |arrow: Arrow| match self.0.tags[arrow.tag.0 as usize] {
            (tag, true) => Arrow { label: format!("{SILENT}, hiding {}", arrow.label), tag, ..arrow },
            (tag, false) => Arrow { tag, ..arrow },
        };
        Ok(self.inner().arrows(location, budget)?.into_iter().map(veiled).collect())
    }

    fn factors(&self, location: Location) -> Vec<Factor> {
        self.inner().factors(location)
    }

    fn summary(&self) -> Summary {
        self.inner().summary()
    }

    /// Only a query can hide, so this defines the model that it would name.
    fn script(&self, name: &str) -> String {
        self.inner().script(name)
    }
}
