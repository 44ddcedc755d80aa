//! The meaning of a system: the states and steps of its product, plainly.

use super::agents::Agents;
use super::messages;
use super::moves::{AgentRule, JointRule};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::model::alphabet::Alphabet;
use crate::model::automaton::Labelling;
use crate::model::step::{Origin, Step};
use crate::name::Name;

pub struct Product {
    pub agents: Agents,
    pub constants: Vec<Name>,
    pub alphabet: Alphabet,
    pub rules: Vec<JointRule>,
    /// For each state of each agent, the rules in which it moves alone or sends.
    pub outgoing: Vec<Vec<Vec<u32>>>,
}

/// An orbit of the product. Registers are numbered by first occurrence; `None` is an empty or forgotten slot.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tuple {
    /// The state of each agent.
    pub locations: Vec<u32>,
    pub values: Vec<Option<Origin>>,
}

/// Receives a step, which lacks its target's number, and that target.
pub type TupleSink<'a> = dyn FnMut(&mut Step, &Tuple) -> Result<()> + 'a;

impl Product {
    pub fn new(mut agents: Agents, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let (mut alphabet, mut rules) = (Alphabet::default(), Vec::new());
        let mut outgoing =
            Vec::from_iter(agents.all.iter().map(|it| vec![Vec::new(); it.automaton.locations.len()]));
        for movers in messages::movers(&mut agents, warnings)? {
            let (first, rule) = (movers[0], movers[0].rule(&agents));
            // Each set of movers spells a tag in its own way, which is how a formula can tell who moves.
            let spelling = movers.iter().fold(0, |number, it| number * (agents.all.len() + 1) + it.agent + 1);
            let bare = alphabet.insert(rule.written.tag_text(), rule.arguments.len());
            let tag = alphabet.insert_respelling(bare, spelling, rule.arguments.len());
            if let Some(joint) = JointRule::new(&agents, movers, tag) {
                outgoing[first.agent][rule.source as usize].push(rules.len() as u32);
                rules.push(joint);
            }
        }
        Ok(Self { constants: agents.constants.iter().cloned().collect(), agents, alphabet, rules, outgoing })
    }

    /// The rules whose agents are all at their sources.
    pub fn rules_at<'a>(&'a self, locations: &'a [u32]) -> impl Iterator<Item = u32> {
        let is_there = |mover: &AgentRule| locations[mover.agent] == mover.rule(&self.agents).source;
        let begun =
            self.outgoing.iter().zip(locations).flat_map(|(rules, &location)| &rules[location as usize]);
        begun.copied().filter(move |&rule| self.rules[rule as usize].movers.iter().all(is_there))
    }

    pub fn steps(&self, source: &Tuple, budget: &Budget, sink: &mut TupleSink<'_>) -> Result<()> {
        let mut departure = Departure::new(self, source, budget);
        self.rules_at(&source.locations)
            .try_for_each(|rule| departure.by(&self.rules[rule as usize], rule, sink))
    }
}

/// The steps from one orbit, a rule at a time.
pub struct Departure<'a> {
    agents: &'a Agents,
    source: &'a Tuple,
    labelling: Labelling<'a>,
    target: Tuple,
}

impl<'a> Departure<'a> {
    pub fn new(product: &'a Product, source: &'a Tuple, budget: &'a Budget) -> Self {
        let labelling = Labelling::new(&source.values, product.constants.len(), budget);
        Self { agents: &product.agents, source, labelling, target: Tuple::default() }
    }

    /// The steps by `rule`, which has this `number`. All that it writes is read from the source.
    pub fn by(&mut self, rule: &JointRule, number: u32, sink: &mut TupleSink<'_>) -> Result<()> {
        let Self { agents, source, labelling, target } = self;
        (labelling.step.tag, labelling.step.rule) = (rule.tag, number);
        labelling.each(&rule.arguments, rule.guard.as_ref(), &mut |labelling| {
            target.locations.clone_from(&source.locations);
            target.values.clone_from(&source.values);
            for mover in &rule.movers {
                target.locations[mover.agent] = mover.rule(agents).target;
            }
            for &(slot, operand) in &rule.writes {
                target.values[slot] = operand.and_then(|operand| labelling.value(operand));
            }
            target.renumber(&mut labelling.step.registers);
            sink(&mut labelling.step, target)
        })
    }
}

impl Tuple {
    /// Gives a register to each value that is no constant, and lists what each of the `registers` was.
    pub fn renumber(&mut self, registers: &mut Vec<Origin>) {
        registers.clear();
        for value in self.values.iter_mut().flatten().filter(|value| !matches!(value, Origin::Constant(_))) {
            let register = registers.iter().position(|earlier| earlier == value).unwrap_or_else(|| {
                registers.push(*value);
                registers.len() - 1
            });
            *value = Origin::Register(register as u32);
        }
    }
}
