//! The steps of an orbit: each rule, once for each way in which its `any` names can coincide with others.

use super::rules::{Argument, Automaton, Condition, Operand, Rule};
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::model::{Freshness, Orbit, Origin, Step, StepSink};
use crate::syntax::Binder;

/// The room that an orbit takes, beside its values.
const WORDS_PER_ORBIT: usize = 16;

pub fn steps(
    automaton: &Automaton,
    orbit: Orbit,
    budget: &Budget,
    sink: &mut StepSink<'_>,
) -> Result<(), Diagnostic> {
    let pattern = automaton.pattern(orbit);
    let registers = pattern.register_count();
    let mut expansion =
        Expansion { automaton, budget, registers, values: pattern.values.to_vec(), step: Step::default() };
    for &index in &automaton.locations[pattern.location as usize].outgoing {
        let rule = &automaton.rules[index as usize];
        (expansion.step.tag, expansion.step.rule) = (rule.tag, index);
        expansion.extend(rule, sink)?;
    }
    Ok(())
}

struct Expansion<'a> {
    automaton: &'a Automaton,
    budget: &'a Budget,
    registers: u32,
    /// The values of the rule's variables so far.
    values: Vec<Option<Origin>>,
    step: Step,
}

impl Expansion<'_> {
    fn value(&self, operand: Operand) -> Option<Origin> {
        match operand {
            Operand::Variable(variable) => self.values.get(variable as usize).copied().flatten(),
            Operand::Constant(constant) => Some(Origin::Constant(constant)),
        }
    }

    /// The truth of a guard, or `None` while it depends on names not yet chosen.
    fn test(&self, condition: &Condition) -> Option<bool> {
        let decided_by = |parts: &[Condition], decisive: bool| {
            let mut result = Some(!decisive);
            for part in parts {
                match self.test(part) {
                    Some(value) if value == decisive => return Some(decisive),
                    Some(_) => {}
                    None => result = None,
                }
            }
            result
        };
        match condition {
            Condition::Equal(left, right) => Some(self.value(*left)? == self.value(*right)?),
            Condition::Not(inner) => self.test(inner).map(|value| !value),
            Condition::All(parts) => decided_by(parts, false),
            Condition::Any(parts) => decided_by(parts, true),
        }
    }

    /// The one known name that `condition` allows for the next variable, if it says so outright.
    fn required(&self, condition: &Condition) -> Option<Origin> {
        let is_next =
            |operand| matches!(operand, Operand::Variable(index) if index as usize == self.values.len());
        match *condition {
            Condition::Equal(left, right) if is_next(left) => self.value(right),
            Condition::Equal(left, right) if is_next(right) => self.value(left),
            Condition::All(ref parts) => parts.iter().find_map(|part| self.required(part)),
            _ => None,
        }
    }

    /// Completes the label of `self.step` in every way.
    fn extend(&mut self, rule: &Rule, sink: &mut StepSink<'_>) -> Result<(), Diagnostic> {
        self.budget.tick()?;
        if rule.guard.as_ref().is_some_and(|guard| self.test(guard) == Some(false)) {
            return Ok(());
        }
        match rule.arguments.get(self.step.label.len()) {
            None => {
                let values = rule.assignments.iter().map(|&operand| self.value(operand));
                let next_orbit = Orbit(self.automaton.orbits.borrow().len() as u32);
                (self.step.target, self.step.registers) = self.automaton.intern(rule.target, values);
                if self.step.target == next_orbit {
                    self.budget.new_orbit(WORDS_PER_ORBIT + 2 * rule.assignments.len())?;
                }
                sink(&self.step)
            }
            Some(&Argument::Just(operand)) => {
                self.step.label.push(self.value(operand).expect("a variable on a label is never forgotten"));
                self.extend(rule, sink)?;
                self.step.label.pop();
                Ok(())
            }
            Some(&Argument::Bind(binder)) => {
                let earlier = self.step.new.len() as u32;
                self.step.new.push(if binder == Binder::Fresh {
                    Freshness::Global
                } else {
                    Freshness::Local
                });
                self.bind(Origin::New(earlier), rule, sink)?;
                self.step.new.pop();
                if binder != Binder::Any {
                    return Ok(());
                }
                if let Some(origin) = rule.guard.as_ref().and_then(|guard| self.required(guard)) {
                    return self.bind(origin, rule, sink);
                }
                let constants = (0..self.automaton.constants.len() as u32).map(Origin::Constant);
                let mut known = (0..self.registers)
                    .map(Origin::Register)
                    .chain(constants)
                    .chain((0..earlier).map(Origin::New));
                known.try_for_each(|origin| self.bind(origin, rule, sink))
            }
        }
    }

    fn bind(&mut self, origin: Origin, rule: &Rule, sink: &mut StepSink<'_>) -> Result<(), Diagnostic> {
        self.values.push(Some(origin));
        self.step.label.push(origin);
        self.extend(rule, sink)?;
        self.step.label.pop();
        self.values.pop();
        Ok(())
    }
}
