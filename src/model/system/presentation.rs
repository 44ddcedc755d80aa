//! A system's states and steps, in the user's words. A state reads `(client.trying('a), server.ready, last = 0)`.

use std::rc::Rc;

use super::agents::Agent;
use super::cast::SystemCast;
use super::explored::{Holding, System};
use super::moves::AgentRule;
use super::product::Tuple;
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::limits::Budget;
use crate::model::written::written_name;
use crate::model::{
    Arrow, Cast, Factor, Holder, Location, Locations, Orbit, Origin, Presentation, RegisterName, State,
    Summary, system_state, written_names,
};
use crate::syntax::{MemberTerm, StateTerm, Word, label, state_label};
use crate::words::joined;

impl System {
    fn location_of(&self, locations: Vec<u32>) -> Location {
        Location(self.locations.borrow_mut().insert_full(locations).0 as u32)
    }

    fn states_at(&self, location: Location) -> Vec<u32> {
        self.locations.borrow()[location.0 as usize].clone()
    }

    fn cast_at(&self, state: &State) -> SystemCast {
        let (product, packed) = (Rc::clone(&self.product), Rc::clone(&self.packed));
        SystemCast { product, packed, source: Rc::clone(&self.source), state: state.clone() }
    }

    /// What `written` does not mention is as at the start. Unless it `needs_names`, a state may leave out its own.
    fn written_holding(&self, written: &StateTerm, needs_names: bool) -> Result<Holding> {
        let (agents, (mut locations, mut names)) = (&self.product.agents, self.first_holding());
        if written.members.is_empty() {
            let example = self.describe(&self.holding((locations, names)));
            return Err(Diagnostic::new("a state of a system says where its agents are, in brackets")
                .at(written.location.span)
                .help(format!("the first is `{example}`; what you leave out is as it is there")));
        }
        let mut mentioned = foldhash::HashSet::default();
        for member in &written.members {
            let (MemberTerm::Agent(name, _) | MemberTerm::Variable(name, _)) = member;
            if !mentioned.insert(name) {
                return Err(Diagnostic::new(format!("`{}` is here twice", name.text))
                    .at(name.span)
                    .help("keep one"));
            }
            match member {
                MemberTerm::Variable(_, value) => {
                    let variable = agents.shared.get_index_of(&name.text);
                    let variable =
                        variable.ok_or_else(|| unknown(name, "shared variable", &agents.shared))?;
                    names[agents.first_shared() + variable] = Some(written_name(value)?);
                }
                MemberTerm::Agent(_, state) => {
                    let index = agents.all.iter().position(|agent| agent.name == name.text);
                    let index =
                        index.ok_or_else(|| unknown(name, "agent", agents.all.iter().map(|it| &it.name)))?;
                    let (agent, place) = (&agents.all[index], &state.location);
                    let states = &agent.automaton.locations;
                    let (location, _, variables) = states.get_full(&place.text).ok_or_else(|| {
                        let error = Diagnostic::new(format!("`{}` has no state `{}`", name.text, place.text));
                        error.at(place.span).suggest(&place.text, states.keys(), "states")
                    })?;
                    let arity = if needs_names || !state.arguments.is_empty() { variables.arity } else { 0 };
                    let mut held = written_names(state, arity)?.into_iter();
                    names[agent.slots.clone()].fill_with(|| held.next());
                    locations[index] = location as u32;
                }
            }
        }
        Ok((locations, names))
    }

    /// The label of a mover's own arrow, after its name.
    fn mover_label(&self, mover: AgentRule) -> String {
        let agent = &self.product.agents.all[mover.agent];
        format!("{}: {}", agent.name, agent.automaton.arrow(mover.rule).label)
    }
}

fn unknown<S: AsRef<str>>(word: &Word, kind: &str, known: impl IntoIterator<Item = S>) -> Diagnostic {
    let error = Diagnostic::new(format!("this system has no {kind} `{}`", word.text));
    error.at(word.span).suggest(&word.text, known, &format!("{kind}s"))
}

impl Presentation for System {
    fn cast(&self, start: &State) -> Option<Rc<dyn Cast>> {
        Some(Rc::new(self.cast_at(start)))
    }

    fn state(&self, written: &StateTerm) -> Result<State> {
        Ok(self.holding(self.written_holding(written, true)?))
    }

    fn written_location(&self, written: &StateTerm) -> Result<Location> {
        Ok(self.location_of(self.written_holding(written, false)?.0))
    }

    fn describe(&self, state: &State) -> String {
        system_state(&self.cast_at(state).members())
    }

    fn register_name(&self, orbit: Orbit, register: usize) -> Option<RegisterName> {
        let Tuple { locations, values } = self.packed.tuple(orbit);
        let (names, others): (Vec<_>, Vec<_>) = (self.product.agents.holders(&locations))
            .partition(|&(slot, _)| values[slot] == Some(Origin::Register(register as u32)));
        let names = names.into_iter().map(|(_, name)| name).collect();
        Some(RegisterName::Variables { names, has_others: !others.is_empty() })
    }

    fn holders(&self, location: Location) -> Vec<Holder> {
        let states = self.states_at(location);
        self.product.agents.holders(&states).map(|(_, name)| Holder::Variable(name)).collect()
    }

    fn source(&self) -> Option<&Rc<Source>> {
        Some(&self.source)
    }

    fn rule_span(&self, rule: u32) -> Option<Span> {
        Some(self.product.rules[rule as usize].movers[0].rule(&self.product.agents).written.span)
    }

    fn location(&self, orbit: Orbit) -> Location {
        self.location_of(self.packed.tuple(orbit).locations)
    }

    fn locations(&self) -> Locations {
        Locations::Product
    }

    fn location_name(&self, location: Location) -> String {
        let states = self.product.agents.all.iter().zip(self.states_at(location));
        let states = states
            .map(|(agent, state)| format!("{}.{}", agent.name, state_label(agent.automaton.name(state))));
        format!("({})", joined(states, ", "))
    }

    fn location_caption(&self, location: Location) -> String {
        let states = self.product.agents.all.iter().zip(self.states_at(location));
        joined(states.map(|(agent, state)| agent.automaton.location_caption(Location(state))), ", ")
    }

    /// A rule that the guards never let a run take is left out, where that is known.
    fn arrows(&self, location: Location, budget: &Budget) -> Result<Vec<Arrow>> {
        let source = self.states_at(location);
        let taken = self.taken(&source, budget)?;
        let arrow = |number: u32| {
            let (rule, mut target) = (&self.product.rules[number as usize], source.clone());
            rule.movers.iter().for_each(|it| target[it.agent] = it.rule(&self.product.agents).target);
            Arrow {
                label: joined(rule.movers.iter().map(|&mover| self.mover_label(mover)), "\n"),
                tag: rule.tag,
                target: self.location_of(target),
                written_at: self.rule_span(number),
            }
        };
        let rules =
            self.product.rules_at(&source).filter(|rule| taken.is_none_or(|taken| taken.contains(rule)));
        Ok(rules.map(arrow).collect())
    }

    fn factors(&self, location: Location) -> Vec<Factor> {
        let factor = |(agent, state): (&Agent, u32)| Factor {
            name: Rc::clone(&agent.name),
            automaton: agent.automaton.clone(),
            initial: Location(agent.automaton.initial.0),
            location: Location(state),
        };
        self.product.agents.all.iter().zip(self.states_at(location)).map(factor).collect()
    }

    fn reason_for_size(&self, budget: &Budget) -> Option<String> {
        self.growth(budget)
    }

    fn summary(&self) -> Summary {
        Summary::System { agents: self.product.agents.all.len(), variables: self.product.agents.shared.len() }
    }

    fn script(&self, name: &str) -> String {
        format!("system {} {{\n  {}\n}}", label(name), joined(&self.items, "\n  "))
    }
}
