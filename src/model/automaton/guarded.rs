//! The rules that only their guards keep from giving a step.

use std::rc::Rc;

use indexmap::IndexMap;

use super::rules::Automaton;
use crate::diagnostic::Place;
use crate::model::{Configuration, Hindrance, Model, Origin, Presentation, Wait, WantedStep};
use crate::name::Name;
use crate::syntax::{self, Argument, Binder, Term};

/// The variables of a rule whose values are known.
type Values = IndexMap<Rc<str>, Name>;

impl Automaton {
    /// There is no `wanted` step at `at`, so a rule that fits it must be stopped by its guard.
    pub(super) fn stopped_by_guards(&self, at: &Configuration, wanted: &WantedStep) -> Vec<Wait> {
        let (tag, names) = (wanted.tag.as_deref(), wanted.names.as_deref());
        let stopped = |&index: &u32| {
            let rule = &self.rules[index as usize];
            let (own_tag, guard) = (self.alphabet.text(rule.tag), rule.written.guard.as_ref()?);
            let mut values =
                self.fit(&rule.written, at, names).filter(|_| tag.is_none_or(|it| it == own_tag))?;
            values.retain(|variable, _| {
                guard.terms().iter().any(|it| it.name().is_none() && it.word().text == *variable)
            });
            let values = values.into_iter().map(|(variable, name)| (variable, name.to_string())).collect();
            Some(Wait {
                agent: "".into(),
                tag: own_tag.into(),
                action: rule.written.action(),
                rule: Place::new(self.source()?, rule.written.span),
                hindrance: Hindrance::Guard { text: guard.to_string(), values },
                awaited: Vec::new(),
            })
        };
        self.locations[self.location(at.state.orbit).0 as usize].outgoing.iter().filter_map(stopped).collect()
    }

    /// The values with which the label of `rule` has `names`, if it is sure to be able to.
    fn fit(&self, rule: &syntax::Rule, at: &Configuration, names: Option<&[Option<Name>]>) -> Option<Values> {
        let held = |(variable, value): (&Term, Option<Origin>)| {
            let name = value?.name(&self.constants, &at.state.registers, &[])?;
            Some((Rc::clone(&variable.word().text), name.clone()))
        };
        let held = rule.source.arguments.iter().zip(self.holdings(at.state.orbit)).filter_map(held);
        let mut values = Values::from_iter(held);
        let Some(names) = names else { return Some(values) };
        let fits = |(index, (argument, name)): (usize, (&Argument, &Option<Name>))| match (argument, name) {
            (_, None) => true,
            (Argument::Just(term), Some(name)) => {
                term.name().as_ref().or(values.get(&term.word().text)) == Some(name)
            }
            (Argument::Bind(binder, variable), Some(name)) => {
                values.extend(variable.iter().map(|variable| (Rc::clone(&variable.text), name.clone())));
                let is_new = !at.holds(self, name) && !names[..index].contains(&Some(name.clone()));
                match binder {
                    Binder::Any => true,
                    Binder::New => is_new,
                    Binder::Fresh => is_new && !at.history.contains(name),
                }
            }
        };
        let has_names =
            names.len() == rule.arguments.len() && rule.arguments.iter().zip(names).enumerate().all(fits);
        has_names.then_some(values)
    }
}
