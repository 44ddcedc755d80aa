//! Checks a `system` block, and makes an automaton of each agent that runs.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::copies::Surroundings;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_SYSTEM_SIZE;
use crate::model::automaton::Automaton;
use crate::model::{Location, Presentation};
use crate::name::Name;
use crate::syntax::{AutomatonItem, SystemItem, Term, Word, too_large_system};
use crate::words::{applied, count};

pub struct Agent {
    pub name: Rc<str>,
    /// Its rules number the shared variables first.
    pub automaton: Rc<Automaton>,
    /// Its slots among the values of the product: as many as its widest state has variables.
    pub slots: std::ops::Range<usize>,
}

/// The parts of a system. The values of the product are the agents' slots, and then the shared variables.
#[derive(Default)]
pub struct Agents {
    pub all: Vec<Agent>,
    pub shared: IndexSet<Rc<str>>,
    pub first_values: Vec<Word>,
    /// Every name that is written in the system.
    pub constants: IndexSet<Name>,
    size: usize,
}

impl Agents {
    /// Checks the items of the system whose name is at `span`.
    pub fn new(items: &[SystemItem], span: Span, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let (mut agents, mut written) = (Self::default(), IndexMap::new());
        for item in items {
            match item {
                SystemItem::Variables(variables) => variables.iter().try_for_each(|it| agents.declare(it))?,
                SystemItem::Agent { name, .. } | SystemItem::Copy { name, .. } => {
                    if written.insert(&*name.text, item).is_some() {
                        return Err(taken(name, "an agent or a pattern"));
                    }
                }
            }
        }
        let mut copied = IndexSet::new();
        for &item in written.values() {
            match item {
                SystemItem::Agent { name, parameters: None, items } => agents.add(name, &[], &[], items)?,
                SystemItem::Copy { name, pattern, arguments } => {
                    let (parameters, items) = pattern_called(pattern, arguments.len(), &written)?;
                    agents.add(name, parameters, arguments, items)?;
                    copied.insert(&pattern.text);
                }
                _ => {}
            }
        }
        for &item in written.values() {
            if let SystemItem::Agent { name, parameters: Some(parameters), items } = item
                && !copied.contains(&name.text)
            {
                agents.check_unused(name, parameters, items)?;
                let example = applied(&name.text, parameters.iter().map(|_| "..."));
                let warning =
                    Diagnostic::new(format!("the pattern `{}` has no copy, so it never runs", name.text));
                warnings.push(warning.at(name.span).help(format!("make one with `agent a = {example}`")));
            }
        }
        if written.is_empty() {
            return Err(Diagnostic::new("this system has no agent")
                .at(span)
                .help("add one such as `agent p { initial idle }`; `help system` has an example"));
        }
        Ok(agents)
    }

    /// The slot of the first shared variable.
    pub fn first_shared(&self) -> usize {
        self.all.last().map_or(0, |agent| agent.slots.end)
    }

    pub fn slot_count(&self) -> usize {
        self.first_shared() + self.shared.len()
    }

    /// Each slot that is in use at `locations`, with what the user calls it: `client.n`, `turn`.
    pub fn holders(&self, locations: &[u32]) -> impl Iterator<Item = (usize, Rc<str>)> {
        let own = self.all.iter().zip(locations).flat_map(|(agent, &location)| {
            let variables = agent.automaton.location_variables(Location(location));
            agent.slots.clone().zip(variables.into_iter().map(|it| format!("{}.{it}", agent.name).into()))
        });
        own.chain((self.first_shared()..).zip(self.shared.iter().cloned()))
    }

    fn declare(&mut self, (variable, value): &(Word, Word)) -> Result<()> {
        if !self.shared.insert(Rc::clone(&variable.text)) {
            return Err(taken(variable, "a shared variable"));
        }
        self.constants.insert(Name::new(&value.text));
        self.first_values.push(value.clone());
        Ok(())
    }

    fn add(
        &mut self,
        name: &Word,
        parameters: &[Word],
        arguments: &[Term],
        items: &[AutomatonItem],
    ) -> Result<()> {
        if self.shared.contains(&name.text) {
            return Err(taken(name, "a shared variable"));
        }
        for argument in arguments {
            match argument.name() {
                Some(constant) => _ = self.constants.insert(constant),
                None if self.shared.contains(&argument.word().text) => {}
                None => {
                    return Err(Diagnostic::new(format!("there is no shared variable `{argument}`"))
                        .at(argument.word().span)
                        .help(format!(
                            "declare it with `var {argument} = 0`, or write `'{argument}` for a name"
                        )));
                }
            }
        }
        let automaton = Rc::new(self.automaton(name, parameters, arguments, items)?);
        let first = self.first_shared();
        let width = automaton.locations.values().map(|variables| variables.arity).max().unwrap_or(0);
        self.all.push(Agent { name: Rc::clone(&name.text), automaton, slots: first..first + width });
        Ok(())
    }

    /// A pattern with no copy is checked as if each parameter were a shared variable.
    fn check_unused(&mut self, name: &Word, parameters: &[Word], items: &[AutomatonItem]) -> Result<()> {
        let declared = self.shared.len();
        self.shared.extend(parameters.iter().map(|parameter| Rc::clone(&parameter.text)));
        let arguments = Vec::from_iter(parameters.iter().cloned().map(Term::Variable));
        self.automaton(name, parameters, &arguments, items)?;
        self.shared.truncate(declared);
        Ok(())
    }

    fn automaton(
        &mut self,
        agent: &Word,
        parameters: &[Word],
        arguments: &[Term],
        items: &[AutomatonItem],
    ) -> Result<Automaton> {
        let mut bound = foldhash::HashMap::default();
        for (parameter, argument) in parameters.iter().zip(arguments) {
            if bound.insert(&parameter.text, argument).is_some() {
                return Err(taken(parameter, "a parameter"));
            }
        }
        self.spend(items.iter().map(|item| item.to_string().len()).sum(), agent.span)?;
        let surroundings =
            Surroundings { agent, arguments: bound, shared: &self.shared, values: &self.first_values };
        let items = items.iter().map(|item| surroundings.copy(item)).collect::<Result<Vec<_>, _>>()?;
        let automaton = Automaton::agent(items, agent.span, &self.shared)?;
        let is_unused_pattern = self.shared.len() != self.first_values.len();
        let held = automaton.initial.1.iter().filter(|name| !(is_unused_pattern && name.text().is_empty()));
        self.constants.extend(automaton.constants.iter().chain(held).cloned());
        Ok(automaton)
    }

    /// Counts text that the system stands for without spelling it out.
    pub fn spend(&mut self, size: usize, span: Span) -> Result<()> {
        self.size += size;
        if self.size <= MAX_SYSTEM_SIZE { Ok(()) } else { Err(too_large_system(span)) }
    }
}

fn taken(word: &Word, kind: &str) -> Diagnostic {
    Diagnostic::new(format!("there is already {kind} called `{}`", word.text))
        .at(word.span)
        .help("choose another name")
}

/// The parameters and items of `pattern`, which is given `arity` arguments.
fn pattern_called<'a>(
    pattern: &Word,
    arity: usize,
    written: &IndexMap<&str, &'a SystemItem>,
) -> Result<(&'a [Word], &'a [AutomatonItem])> {
    let Some(SystemItem::Agent { parameters, items, .. }) = written.get(&*pattern.text) else {
        let patterns = written.iter().filter(|(_, item)| matches!(item, SystemItem::Agent { .. }));
        return Err(Diagnostic::new(format!("there is no pattern `{}`", pattern.text))
            .at(pattern.span)
            .help(format!("define it with `agent {}(x) {{ ... }}`", pattern.text))
            .suggest(&pattern.text, patterns.map(|(name, _)| name), "patterns"));
    };
    let parameters = parameters.as_deref().unwrap_or_default();
    if parameters.len() != arity {
        let message =
            format!("`{}` takes {}, not {arity}", pattern.text, count(parameters.len(), "argument"));
        let header = applied(&pattern.text, parameters.iter().map(|parameter| &parameter.text));
        return Err(Diagnostic::new(message).at(pattern.span).help(format!("it is defined as `{header}`")));
    }
    Ok((parameters, items))
}
