//! The rules of the product. Each is made of one agent's rule, or of the two rules of a message.

use super::agents::Agents;
use crate::model::automaton::{Condition, LabelPart, NumberedRule, Operand};
use crate::model::step::Tag;
use crate::syntax::Binder;

/// An agent, and the rule by which it moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AgentRule {
    pub agent: usize,
    pub rule: usize,
}

/// A rule of the product. Its variables are numbered: first the product's slots, then the label's binders.
pub struct JointRule {
    /// The one that moves alone, or the sender and then the receiver.
    pub movers: Vec<AgentRule>,
    pub tag: Tag,
    pub arguments: Vec<LabelPart>,
    pub guard: Option<Condition>,
    /// The slots that change. `None` empties one that the agent's next state does not use.
    pub writes: Vec<(usize, Option<Operand>)>,
}

impl AgentRule {
    pub fn rule(self, agents: &Agents) -> &NumberedRule {
        &agents.all[self.agent].automaton.rules[self.rule]
    }
}

/// What the operands of one mover's rule are in the product.
struct Translation<'a> {
    agents: &'a Agents,
    mover: AgentRule,
    binders: Vec<Operand>,
}

impl Translation<'_> {
    fn operand(&self, operand: Operand) -> Operand {
        let (agent, shared) = (&self.agents.all[self.mover.agent], self.agents.shared.len());
        let held = agent.automaton.locations[self.mover.rule(self.agents).source as usize].arity;
        let slot = |slot: usize| Operand::Variable(slot as u32);
        match operand {
            Operand::Constant(index) => {
                let found = self.agents.constants.get_index_of(&agent.automaton.constants[index as usize]);
                Operand::Constant(found.expect("an agent's constants are the system's") as u32)
            }
            Operand::Variable(index) => match index as usize {
                index if index < shared => slot(self.agents.first_shared() + index),
                index if index < shared + held => slot(agent.slots.start + index - shared),
                index => self.binders[index - shared - held],
            },
        }
    }

    fn argument(&self, place: usize) -> LabelPart {
        match self.mover.rule(self.agents).arguments[place] {
            LabelPart::Just(operand) => LabelPart::Just(self.operand(operand)),
            binding => binding,
        }
    }

    fn writes(&self) -> impl Iterator<Item = (usize, Option<Operand>)> {
        let rule = self.mover.rule(self.agents);
        let kept = rule.assignments.iter().map(|&operand| Some(self.operand(operand)));
        let own = self.agents.all[self.mover.agent].slots.clone().zip(kept.chain(std::iter::repeat(None)));
        let shared = rule.updates.iter().map(|&(variable, operand)| {
            (self.agents.first_shared() + variable as usize, Some(self.operand(operand)))
        });
        own.chain(shared).filter(|&(slot, value)| value != Some(Operand::Variable(slot as u32)))
    }
}

impl JointRule {
    /// `None` if no label can suit both rules.
    pub fn new(agents: &Agents, movers: Vec<AgentRule>, tag: Tag) -> Option<Self> {
        let mut sides =
            Vec::from_iter(movers.iter().map(|&mover| Translation { agents, mover, binders: Vec::new() }));
        let (mut arguments, mut conditions, mut variables) =
            (Vec::new(), Vec::new(), agents.slot_count() as u32);
        for place in 0..movers[0].rule(agents).arguments.len() {
            let first = sides[0].argument(place);
            let argument = sides
                .get(1)
                .map_or(Some(first), |other| both(first, other.argument(place), &mut conditions))?;
            let name = match argument {
                LabelPart::Just(operand) => operand,
                LabelPart::Bind(_) => {
                    variables += 1;
                    Operand::Variable(variables - 1)
                }
            };
            for side in &mut sides {
                if let LabelPart::Bind(_) = side.argument(place) {
                    side.binders.push(name);
                }
            }
            arguments.push(argument);
        }
        for side in &sides {
            let guard = side.mover.rule(agents).guard.as_ref();
            conditions.extend(guard.map(|guard| guard.mapped(&|operand| side.operand(operand))));
        }
        let guard = if conditions.len() > 1 { Some(Condition::All(conditions)) } else { conditions.pop() };
        let writes = sides.iter().flat_map(Translation::writes).collect();
        Some(Self { movers, tag, arguments, guard, writes })
    }
}

/// The argument that accepts just the names that these two do, under the `conditions` that it adds.
fn both(first: LabelPart, second: LabelPart, conditions: &mut Vec<Condition>) -> Option<LabelPart> {
    use LabelPart::{Bind, Just};
    match (first, second) {
        (Bind(Binder::Any), other) | (other, Bind(Binder::Any)) => Some(other),
        (Just(left), Just(right)) => {
            conditions.push(Condition::Equal(left, right));
            Some(first)
        }
        (Bind(Binder::New), Bind(binder)) | (Bind(binder), Bind(_)) => Some(Bind(binder)),
        // A name that is given is held, a constant or earlier on the label, so it is not new.
        (Just(_), Bind(_)) | (Bind(_), Just(_)) => None,
    }
}
