//! Guessing models in which something happens late: an answer that checks only the first few rounds, or allows
//! only so many steps in between, agrees with the solution on every small model.

use super::edit::Editor;
use super::sketch::{Datum, Intake, Sketch, SketchRule};

/// Enough for eight rounds of three steps, and some more.
const LONGEST_WALK: usize = 30;

impl Editor<'_> {
    /// One run of `model` alone, with a few constants for all its names, so that they come back by chance.
    pub fn one_run(&mut self, model: &Sketch) -> Sketch {
        let names = Vec::from_iter((0..2 + self.dice.below(2)).map(|_| self.vocabulary.name(self.dice)));
        let (mut run, mut held) = (Sketch { registers: vec![0], ..Sketch::default() }, model.start.clone());
        let length = 2 + self.dice.below(9);
        for rule in self.walk(model, length) {
            let mut label: Vec<usize> = Vec::new();
            let name = |value, label: &[usize]| match value {
                Datum::Held(index) => held[index],
                Datum::Label(place) => label[place],
                Datum::Constant(name) => name,
            };
            for argument in &rule.label {
                let new = names.iter().copied().filter(|it| !held.contains(it) && !label.contains(it));
                let new = Vec::from_iter(new);
                label.push(match argument {
                    Intake::Just(value) => name(*value, &label),
                    _ => self.dice.pick(if new.is_empty() { &names } else { &new }),
                });
            }
            held = rule.kept.iter().map(|&value| name(value, &label)).collect();
            let label = label.into_iter().map(|name| Intake::Just(Datum::Constant(name))).collect();
            let (source, target) = (run.registers.len() - 1, run.add_state(0));
            run.rules.push(SketchRule {
                source,
                tag: rule.tag,
                label,
                apart: None,
                target,
                kept: Vec::new(),
            });
        }
        if let Some(last) = run.rules.last_mut().filter(|_| self.dice.one_in(2)) {
            last.target = self.dice.below(last.target);
        }
        run.tidied()
    }

    /// Behaves as `first` does along one long walk, and from there on as `then`.
    pub fn late(&mut self, first: &Sketch, then: &Sketch) -> Option<Sketch> {
        let length = 1 + self.dice.below(LONGEST_WALK);
        let walk = self.walk(first, length);
        let end = walk.last()?.target;
        let fits = |state: &usize| then.registers[*state] == first.registers[end];
        let fitting = Vec::from_iter((0..then.registers.len()).filter(fits));
        let is_same_state = fitting.contains(&end) && !self.dice.one_in(3);
        let entry = if is_same_state { end } else { *fitting.get(self.dice.below(fitting.len()))? };

        // The states of `then` come first, then those of `first`, and last those of the walk.
        let (mut sketch, offset) = (then.clone(), then.registers.len());
        let moved =
            |rule: &SketchRule, source| SketchRule { source, target: offset + rule.target, ..rule.clone() };
        sketch.registers.extend(&first.registers);
        sketch.constants.extend(&first.constants);
        sketch.rules.extend(first.rules.iter().map(|rule| moved(rule, offset + rule.source)));
        let (start, may_stray) = (sketch.registers.len(), self.dice.one_in(2));
        for (index, &step) in walk.iter().enumerate() {
            let source = sketch.add_state(first.registers[step.source]);
            let target = if index + 1 == walk.len() { entry } else { source + 1 };
            for rule in first.rules.iter().filter(|rule| rule.source == step.source) {
                // Such rules are often one rule of the user's, with its names told apart.
                if (rule.tag, rule.target) == (step.tag, step.target) {
                    sketch.rules.push(SketchRule { source, target, ..rule.clone() });
                } else if may_stray {
                    sketch.rules.push(moved(rule, source));
                }
            }
        }
        Some(sketch.started_at(start, first.start.clone()))
    }

    /// `sketch` with one step put in many times over.
    pub fn stretched(&mut self, sketch: &Sketch) -> Option<Sketch> {
        let (mut sketch, times) = (sketch.clone(), 2 + self.dice.below(LONGEST_WALK / 2));
        let index = self.dice.below(sketch.rules.len());
        let end = sketch.rules.get(index)?.target;
        let held = sketch.registers[end];
        let step = SketchRule { kept: (0..held).map(Datum::Held).collect(), ..self.rule(&sketch, end, end) };
        sketch.rules[index].target = sketch.registers.len();
        for left in (0..times).rev() {
            let source = sketch.add_state(held);
            sketch.rules.push(SketchRule {
                source,
                target: if left == 0 { end } else { source + 1 },
                ..step.clone()
            });
        }
        Some(sketch.tidied())
    }

    /// Up to `length` rules that can be taken one after another. It tends to repeat itself.
    fn walk<'a>(&mut self, model: &'a Sketch, length: usize) -> Vec<&'a SketchRule> {
        let (mut walk, whim): (Vec<&SketchRule>, _) = (Vec::new(), self.dice.pick(&[1, 8, 1000]));
        let mut state = 0;
        while walk.len() < length {
            let rules = Vec::from_iter(model.rules.iter().filter(|rule| rule.source == state));
            let habit = walk.iter().rfind(|rule| rule.source == state).filter(|_| !self.dice.one_in(whim));
            let Some(&rule) = habit.or_else(|| rules.get(self.dice.below(rules.len()))) else { break };
            state = rule.target;
            walk.push(rule);
        }
        walk
    }
}
