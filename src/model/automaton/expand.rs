//! The steps of an orbit: each rule, once for each way in which its `any` names can coincide with others.

use super::rules::{Automaton, Condition, LabelPart, Operand, register_count};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::{Freshness, Orbit, Origin, Step, StepSink};
use crate::syntax::Binder;

/// The room that an orbit takes, beside its values.
const WORDS_PER_ORBIT: usize = 16;

pub fn steps(automaton: &Automaton, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<()> {
    let pattern = automaton.pattern(orbit);
    let mut labelling = Labelling::new(&pattern.values, automaton.constants.len(), budget);
    for &index in &automaton.locations[pattern.location as usize].outgoing {
        let rule = &automaton.rules[index as usize];
        (labelling.step.tag, labelling.step.rule) = (rule.tag, index);
        labelling.each(&rule.arguments, rule.guard.as_ref(), &mut |labelling| {
            let values = rule.assignments.iter().map(|&operand| labelling.value(operand));
            let next_orbit = Orbit(automaton.orbits.borrow().len() as u32);
            (labelling.step.target, labelling.step.registers) = automaton.intern(rule.target, values);
            if labelling.step.target == next_orbit {
                budget.new_orbit(WORDS_PER_ORBIT + 2 * rule.assignments.len())?;
            }
            sink(&labelling.step)
        })?;
    }
    Ok(())
}

/// Finds the labels that a rule can have in one orbit. The rules of a system's product use it too.
pub struct Labelling<'a> {
    budget: &'a Budget,
    constants: u32,
    registers: u32,
    /// The values of the rule's variables so far.
    values: Vec<Option<Origin>>,
    pub step: Step,
}

/// Is called whenever the label is whole, and completes the step.
type LabelSink<'f, 'a> = dyn FnMut(&mut Labelling<'a>) -> Result<()> + 'f;

impl<'a> Labelling<'a> {
    /// For a state that has these `values`, in a model with so many `constants`.
    pub fn new(values: &[Option<Origin>], constants: usize, budget: &'a Budget) -> Self {
        let (constants, registers) = (constants as u32, register_count(values));
        Self { budget, constants, registers, values: values.to_vec(), step: Step::default() }
    }

    pub fn value(&self, operand: Operand) -> Option<Origin> {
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

    /// Completes the label of `self.step` in every way that the rule's `arguments` and `guard` allow.
    pub fn each(
        &mut self,
        arguments: &[LabelPart],
        guard: Option<&Condition>,
        found: &mut LabelSink<'_, 'a>,
    ) -> Result<()> {
        self.budget.tick()?;
        if guard.is_some_and(|guard| self.test(guard) == Some(false)) {
            return Ok(());
        }
        let Some(&argument) = arguments.get(self.step.label.len()) else { return found(self) };
        let mut put = |this: &mut Self, name: Origin| {
            let variables = this.values.len();
            this.values.extend(argument.binder().map(|_| Some(name)));
            this.step.label.push(name);
            this.each(arguments, guard, found)?;
            this.step.label.pop();
            this.values.truncate(variables);
            Ok(())
        };
        let binder = match argument {
            LabelPart::Just(operand) => {
                return put(self, self.value(operand).expect("a variable on a label is never forgotten"));
            }
            LabelPart::Bind(binder) => binder,
        };
        let earlier = self.step.new.len() as u32;
        self.step.new.push(if binder == Binder::Fresh { Freshness::Global } else { Freshness::Local });
        put(self, Origin::New(earlier))?;
        self.step.new.pop();
        if binder != Binder::Any {
            return Ok(());
        }
        if let Some(name) = guard.and_then(|guard| self.required(guard)) {
            return put(self, name);
        }
        let held = (0..self.registers).map(Origin::Register).chain((0..self.constants).map(Origin::Constant));
        held.chain((0..earlier).map(Origin::New)).try_for_each(|name| put(self, name))
    }
}
