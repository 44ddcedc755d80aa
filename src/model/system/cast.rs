//! The agents of a system in one state: who takes a step, and who waits for what. It reads the plain product.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::fast::PackedProduct;
use super::moves::{AgentRule, JointRule};
use super::product::{Departure, Product, Tuple};
use crate::diagnostic::{Place, Result, Source};
use crate::limits::Budget;
use crate::model::automaton::{NumberedRule, Operand};
use crate::model::hiding::is_private;
use crate::model::{
    Cast, Followed, Freshness, Hindrance, Member, Origin, State, Status, Step, Tag, Transition, Wait,
};
use crate::syntax::{Argument, End, Term, label, state_label};
use crate::words::{applied, joined};

#[derive(Clone)]
pub struct SystemCast {
    pub product: Rc<Product>,
    pub packed: Rc<PackedProduct>,
    pub source: Rc<Source>,
    pub state: State,
}

impl SystemCast {
    fn spelt(&self, value: Option<Origin>) -> String {
        let name = value.and_then(|value| value.name(&self.product.constants, &self.state.registers, &[]));
        name.map_or("_".to_owned(), ToString::to_string)
    }

    fn rule(&self, mover: AgentRule) -> &NumberedRule {
        mover.rule(&self.product.agents)
    }

    fn name(&self, agent: usize) -> Rc<str> {
        Rc::clone(&self.product.agents.all[agent].name)
    }

    fn place(&self, mover: AgentRule) -> Place {
        Place::new(&self.source, self.rule(mover).written.span)
    }

    /// The rules that start where `agent` is.
    fn rules_of(&self, agent: usize, tuple: &Tuple) -> impl Iterator<Item = AgentRule> {
        let location = &self.product.agents.all[agent].automaton.locations[tuple.locations[agent] as usize];
        location.outgoing.iter().map(move |&rule| AgentRule { agent, rule: rule as usize })
    }

    /// Whether `rule` gives a step. Only a rule that holds a private name can put it on a label.
    fn fires(&self, rule: &JointRule, tuple: &Tuple, budget: &Budget) -> Result<bool> {
        let is_private = |name: &Origin| matches!(*name, Origin::Register(it) if is_private(&self.state.registers[it as usize]));
        let mut fires = false;
        Departure::new(&self.product, tuple, budget).by(rule, 0, &mut |step, _| {
            let mut label = step.label.iter().zip(&rule.arguments);
            fires |= !label.any(|(name, it)| it.binder().is_some() && is_private(name));
            Ok(())
        })?;
        Ok(fires)
    }

    /// Whether the guard of `mover` lets it take some label, which a partner may give it.
    fn is_willing(&self, mover: AgentRule, tuple: &Tuple, budget: &Budget) -> Result<bool> {
        let alone = JointRule::new(&self.product.agents, vec![mover], Tag::default());
        let (alone, mut is_willing) = (alone.expect("one rule suits itself"), false);
        Departure::new(&self.product, tuple, budget).by(&alone, 0, &mut |_, _| {
            is_willing = true;
            Ok(())
        })?;
        Ok(is_willing)
    }

    /// The value of a variable of `mover`, unless its label binds it.
    fn value(&self, mover: AgentRule, variable: &Term, tuple: &Tuple) -> Option<String> {
        let (agents, Term::Variable(word)) = (&self.product.agents, variable) else { return None };
        let own = self.rule(mover).written.source.arguments.iter().position(|held| held == variable);
        let shared = || Some(agents.first_shared() + agents.shared.get_index_of(&word.text)?);
        let slot = own.map(|index| agents.all[mover.agent].slots.start + index).or_else(shared)?;
        Some(self.spelt(tuple.values[slot]))
    }

    /// `deliver!('a)`, `answer?(any m)`.
    fn action(&self, mover: AgentRule, tuple: &Tuple) -> String {
        let written = &self.rule(mover).written;
        written.action_with(written.arguments.iter().map(|argument| {
            let held =
                if let Argument::Just(term) = argument { self.value(mover, term, tuple) } else { None };
            held.unwrap_or_else(|| argument.to_string())
        }))
    }

    /// The other agents that can come to a rule that `helps`.
    fn helpers(&self, waiting: usize, tuple: &Tuple, helps: impl Fn(&NumberedRule) -> bool) -> Vec<Rc<str>> {
        let can_help = |&agent: &usize| {
            let automaton = &self.product.agents.all[agent].automaton;
            let (mut reached, mut done) = (IndexSet::from([tuple.locations[agent]]), 0);
            while let Some(&location) = reached.get_index(done) {
                let outgoing = &automaton.locations[location as usize].outgoing;
                let rules = outgoing.iter().map(|&rule| &automaton.rules[rule as usize]);
                if rules.clone().any(&helps) {
                    return true;
                }
                reached.extend(rules.map(|rule| rule.target));
                done += 1;
            }
            false
        };
        let others = (0..tuple.locations.len()).filter(|&agent| agent != waiting);
        others.filter(can_help).map(|it| self.name(it)).collect()
    }

    fn stopped_by_guard(&self, mover: AgentRule, tuple: &Tuple) -> (Hindrance, Vec<Rc<str>>) {
        let (rule, mut values, mut read) = (self.rule(mover), IndexMap::new(), Vec::new());
        for term in rule.written.guard.iter().flat_map(|guard| guard.terms()) {
            values.extend(self.value(mover, term, tuple).map(|value| (Rc::clone(&term.word().text), value)));
        }
        rule.guard.iter().for_each(|guard| guard.each_operand(&mut |operand| read.push(operand)));
        let assigns =
            |other: &NumberedRule| other.updates.iter().any(|&(it, _)| read.contains(&Operand::Variable(it)));
        let hindrance =
            Hindrance::Guard { text: joined(&rule.written.guard, ""), values: values.into_iter().collect() };
        (hindrance, self.helpers(mover.agent, tuple, assigns))
    }

    /// Why `mover` gives no step, and who could change that.
    fn hindrance(
        &self,
        mover: AgentRule,
        tuple: &Tuple,
        budget: &Budget,
    ) -> Result<(Hindrance, Vec<Rc<str>>)> {
        let written = &self.rule(mover).written;
        let end = match written.end {
            Some(end) if self.is_willing(mover, tuple, budget)? => end,
            _ => return Ok(self.stopped_by_guard(mover, tuple)),
        };
        let is_other_end = |other: &NumberedRule| {
            let other = &other.written;
            other.end == Some(end.other())
                && other.tag == written.tag
                && other.arguments.len() == written.arguments.len()
        };
        let spelt = |term: &Term| term.name().map(|name| name.to_string());
        let can_agree = |pair: (&Argument, &Argument)| match pair {
            (Argument::Just(own), Argument::Just(other)) => {
                let own = spelt(own).or_else(|| self.value(mover, own, tuple));
                own.zip(spelt(other)).is_none_or(|(own, other)| own == other)
            }
            _ => true,
        };
        let could_meet = |other: &NumberedRule| {
            is_other_end(other) && written.arguments.iter().zip(&other.written.arguments).all(can_agree)
        };
        let awaited = self.helpers(mover.agent, tuple, could_meet);
        let is_meant = |agent: usize| awaited.is_empty() || awaited.contains(&self.name(agent));
        let others = (0..tuple.locations.len()).filter(|&agent| agent != mover.agent && is_meant(agent));
        for other in others.flat_map(|agent| self.rules_of(agent, tuple)) {
            if is_other_end(self.rule(other)) && self.is_willing(other, tuple, budget)? {
                let guard = self.rule(other).written.guard.iter().map(|guard| format!(" when {guard}"));
                let action = self.action(other, tuple) + &joined(guard, "");
                return Ok((Hindrance::Mismatch { partner: self.name(other.agent), action }, awaited));
            }
        }
        let absent = if end == End::Sender { Hindrance::NoReceiver } else { Hindrance::NoSender };
        Ok((absent(label(written.tag_text())), awaited))
    }

    /// Whether `step` gives all the transitions that `taken` does. Its target is not looked at.
    fn covers(&self, step: &Step, taken: &Step) -> bool {
        let alphabet = &self.product.alphabet;
        alphabet.text(step.tag) == alphabet.text(taken.tag)
            && (&step.label, &step.registers) == (&taken.label, &taken.registers)
            && step.new.iter().zip(&taken.new).all(|(own, other)| own == other || *own == Freshness::Local)
    }
}

impl Cast for SystemCast {
    fn members(&self) -> Vec<Member> {
        let (agents, Tuple { locations, values }) =
            (&self.product.agents, self.packed.tuple(self.state.orbit));
        let own = agents.all.iter().zip(locations).map(|(agent, location)| {
            let variables = &agent.automaton.locations[location as usize];
            let held = values[agent.slots.clone()][..variables.arity].iter().map(|&value| self.spelt(value));
            Member {
                name: Rc::clone(&agent.name),
                state: applied(state_label(agent.automaton.name(location)), held),
                status: if variables.outgoing.is_empty() { Status::Finished } else { Status::Active },
            }
        });
        let shared = agents.shared.iter().zip(&values[agents.first_shared()..]).map(|(name, &value)| {
            Member { name: Rc::clone(name), state: self.spelt(value), status: Status::Variable }
        });
        own.chain(shared).collect()
    }

    fn private_names(&self) -> Vec<String> {
        self.state.registers.iter().filter(|name| is_private(name)).map(ToString::to_string).collect()
    }

    fn follow(&self, transition: &Transition, budget: &Budget) -> Result<Followed> {
        let (taken, rules) = (&*transition.step, &self.product.rules);
        let (movers, reached) = (&rules[taken.rule as usize].movers, self.packed.tuple(taken.target));
        let mut all = movers.clone();
        self.product.steps(&self.packed.tuple(self.state.orbit), budget, &mut |step, target| {
            if *target == reached && self.covers(step, taken) {
                let others =
                    Vec::from_iter(rules[step.rule as usize].movers.iter().filter(|it| !all.contains(it)));
                all.extend(others);
            }
            Ok(())
        })?;
        let message = match self.product.alphabet.text(taken.tag) {
            "" => format!("({})", joined(&transition.names, ", ")),
            tag => applied(label(tag), &transition.names),
        };
        Ok(Followed {
            movers: movers.iter().map(|mover| self.name(mover.agent)).collect(),
            message,
            rules: all.into_iter().map(|mover| self.place(mover)).collect(),
            next: Rc::new(Self { state: transition.target.state.clone(), ..self.clone() }),
        })
    }

    fn waits(&self, budget: &Budget) -> Result<Vec<Wait>> {
        let (tuple, mut moving) =
            (self.packed.tuple(self.state.orbit), foldhash::HashSet::<AgentRule>::default());
        for rule in self.product.rules_at(&tuple.locations).map(|rule| &self.product.rules[rule as usize]) {
            if self.fires(rule, &tuple, budget)? {
                moving.extend(&rule.movers);
            }
        }
        let movers = (0..tuple.locations.len()).flat_map(|agent| self.rules_of(agent, &tuple));
        let wait = |mover: AgentRule| {
            let (hindrance, awaited) = self.hindrance(mover, &tuple, budget)?;
            let (tag, action) = (self.rule(mover).written.tag_text().into(), self.action(mover, &tuple));
            Ok(Wait {
                agent: self.name(mover.agent),
                tag,
                action,
                rule: self.place(mover),
                hindrance,
                awaited,
            })
        };
        movers.filter(|mover| !moving.contains(mover)).map(wait).collect()
    }
}
