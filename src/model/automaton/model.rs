//! An automaton as a [`Model`].

use std::fmt::Write;
use std::rc::Rc;

use super::rules::{Automaton, NumberedRule, Pattern, Site, register_count};
use super::{dead, expand};
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::limits::Budget;
use crate::model::hiding::hide;
use crate::model::{
    Alphabet, Arrow, Configuration, Location, Locations, Model, Orbit, Origin, Presentation, RegisterName,
    State, StepSink, Summary, Traits, Wait, WantedStep, unknown_location, written_names,
};
use crate::name::Name;
use crate::syntax::{Binder, StateTerm, Word, label, state_label};
use crate::words::{applied, joined};

impl Model for Automaton {
    fn constants(&self) -> &[Name] {
        &self.constants
    }

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn traits(&self) -> Traits {
        Traits {
            register_index: self.locations.values().map(|variables| variables.arity).max(),
            has_locally_fresh: self.binds(&[Binder::Any, Binder::New]),
            has_globally_fresh: self.binds(&[Binder::Fresh]),
        }
    }

    fn initial(&self) -> State {
        self.holding(self.initial.0, &self.initial.1)
    }

    fn register_count(&self, orbit: Orbit) -> usize {
        register_count(&self.pattern(orbit).values) as usize
    }

    fn holdings(&self, orbit: Orbit) -> Vec<Option<Origin>> {
        self.pattern(orbit).values.to_vec()
    }

    fn steps(&self, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<()> {
        expand::steps(self, orbit, budget, sink)
    }

    fn hiding(self: Rc<Self>, tags: &[Word], warnings: &mut Vec<Diagnostic>) -> Result<Rc<dyn Model>> {
        let binders = |rule: &NumberedRule| (rule.tag, rule.arguments.iter().map(|it| it.binder()).collect());
        let rules = self.rules.iter().map(binders).collect();
        hide(self, rules, tags, warnings)
    }

    fn without_dead_registers(&self, orbit: Orbit) -> Option<(Orbit, Vec<u32>)> {
        let Pattern { location, values } = self.pattern(orbit);
        let live = &self.live.get_or_init(|| dead::live_variables(self))[location as usize];
        if values.iter().zip(live).all(|(value, &live)| live || value.is_none()) {
            return None;
        }
        let (orbit, kept) =
            self.intern(location, values.iter().zip(live).map(|(value, &live)| value.filter(|_| live)));
        Some((orbit, kept.into_iter().filter_map(Origin::register).collect()))
    }
}

impl Automaton {
    pub fn arrow(&self, rule: usize) -> Arrow {
        let NumberedRule { written, source, target, tag, .. } = &self.rules[rule];
        let (caption, target) = (self.location_caption(Location(*source)), Location(*target));
        // The captions of the two states may not show what the rule means by its variables, or where they go.
        let source = Some(written.source.to_string()).filter(|source| *source != caption);
        let passed = self.location_variables(target).into_iter().zip(&written.target.arguments);
        let changed = passed.filter(|(variable, value)| *variable != value.to_string());
        let changed = changed.map(|(variable, value)| format!("{variable} := {value}"));
        let assignments = joined(changed.chain(written.updates.iter().map(ToString::to_string)), ", ");
        let lines = [
            source.map(|source| source + ":"),
            Some(written.action()),
            written.guard.as_ref().map(|guard| format!("when {guard}")),
            Some(assignments).filter(|assignments| !assignments.is_empty()),
        ];
        Arrow {
            label: joined(lines.into_iter().flatten(), "\n"),
            tag: *tag,
            target,
            written_at: Some(written.span),
        }
    }
}

impl Presentation for Automaton {
    fn state(&self, written: &StateTerm) -> Result<State> {
        let found = self.locations.get_full(&written.location.text);
        let (location, _, variables) = found.ok_or_else(|| unknown_location(self, &written.location))?;
        Ok(self.holding(location as u32, &written_names(written, variables.arity)?))
    }

    fn describe(&self, state: &State) -> String {
        let Pattern { location, values } = self.pattern(state.orbit);
        let name = |value: &Option<Origin>| value.as_ref()?.name(&self.constants, &state.registers, &[]);
        let values = values.iter().map(|value| name(value).map_or("_".to_owned(), Name::to_string));
        applied(state_label(self.name(location)), values)
    }

    fn register_name(&self, orbit: Orbit, register: usize) -> Option<RegisterName> {
        let Pattern { location, values } = self.pattern(orbit);
        let named = self.locations[location as usize].names.iter().zip(values.iter());
        let holders = named.filter(|(_, value)| **value == Some(Origin::Register(register as u32)));
        let names: Vec<_> = holders.map(|(name, _)| name.clone()).collect();
        (!names.is_empty()).then(|| RegisterName::Variables { has_others: names.len() < values.len(), names })
    }

    fn guarded_rules(&self, at: &Configuration, wanted: &WantedStep) -> Vec<Wait> {
        self.stopped_by_guards(at, wanted)
    }

    fn source(&self) -> Option<&Rc<Source>> {
        self.source.as_ref()
    }

    fn rule_span(&self, rule: u32) -> Option<Span> {
        Some(self.rules[rule as usize].written.span)
    }

    fn location(&self, orbit: Orbit) -> Location {
        Location(self.pattern(orbit).location)
    }

    fn locations(&self) -> Locations {
        Locations::Listed(self.locations.len())
    }

    fn location_name(&self, location: Location) -> String {
        self.name(location.0).to_owned()
    }

    fn location_caption(&self, location: Location) -> String {
        applied(state_label(self.name(location.0)), self.location_variables(location))
    }

    fn location_variables(&self, location: Location) -> Vec<String> {
        let Site { arity, names, .. } = &self.locations[location.0 as usize];
        (0..*arity)
            .map(|index| names.get(index).map_or(format!("x{}", index + 1), |name| name.to_string()))
            .collect()
    }

    fn arrows(&self, location: Location, _: &Budget) -> Result<Vec<Arrow>> {
        let arrow = |&rule: &u32| self.arrow(rule as usize);
        Ok(self.locations[location.0 as usize].outgoing.iter().map(arrow).collect())
    }

    fn summary(&self) -> Summary {
        Summary::Automaton { states: self.locations.len(), rules: self.rules.len() }
    }

    fn script(&self, name: &str) -> String {
        let initial = applied(state_label(self.name(self.initial.0)), &self.initial.1);
        let mut text = format!("automaton {} {{\n  initial {initial}\n", label(name));
        if !self.constants.is_empty() {
            _ = writeln!(text, "  constants {{{}}}", joined(&self.constants, ", "));
        }
        for (location, _) in
            (0..).zip(self.locations.values()).filter(|(_, variables)| variables.outgoing.is_empty())
        {
            _ = writeln!(text, "  state {}", self.location_caption(Location(location)));
        }
        for rule in &self.rules {
            _ = writeln!(text, "  {}", rule.written);
        }
        text + "}"
    }
}
