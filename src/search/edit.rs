//! Guessing blindly: a model at random, and a small change to a model.

use super::dice::Dice;
use super::sketch::{Datum, Intake, Sketch, SketchRule};
use super::vocabulary::Vocabulary;

pub struct Editor<'a> {
    pub vocabulary: &'a Vocabulary,
    pub dice: &'a mut Dice,
}

impl Editor<'_> {
    /// A model with up to `most` states.
    pub fn invent(&mut self, most: usize) -> Sketch {
        let mut sketch = Sketch::default();
        let registers = if self.dice.one_in(3) { self.register_count() } else { 0 };
        sketch.add_state(registers);
        sketch.start = self.names(registers);
        for _ in 0..self.dice.below(most) {
            self.add_branch(&mut sketch);
        }
        for _ in 0..self.dice.below(sketch.registers.len() + 3) {
            self.add_rule(&mut sketch);
        }
        sketch.tidied()
    }

    /// `sketch` with about one rule changed.
    pub fn change(&mut self, sketch: &Sketch) -> Sketch {
        let mut sketch = sketch.clone();
        match self.dice.below(if sketch.rules.is_empty() { 5 } else { 16 }) {
            0..=2 => self.add_rule(&mut sketch),
            3 => self.add_branch(&mut sketch),
            4 if self.vocabulary.names_matter && self.dice.one_in(2) => {
                sketch.constants.push(self.vocabulary.name(self.dice));
            }
            4 => return self.restart(sketch),
            5 => _ = sketch.rules.swap_remove(self.dice.below(sketch.rules.len())),
            6 | 7 => self.insert_step(&mut sketch),
            8 | 9 => self.unroll(&mut sketch),
            kind => {
                let index = self.dice.below(sketch.rules.len());
                let changed = self.changed_rule(&sketch, index);
                if kind < 12 { sketch.rules.push(changed) } else { sketch.rules[index] = changed }
            }
        }
        sketch.tidied()
    }

    fn register_count(&mut self) -> usize {
        if self.vocabulary.names_matter { self.dice.pick(&[0, 0, 1, 1, 1, 2]) } else { 0 }
    }

    fn names(&mut self, count: usize) -> Vec<usize> {
        (0..count).map(|_| self.vocabulary.name(self.dice)).collect()
    }

    /// A name that a rule can use, if its source holds `held` and its label has `places` so far.
    fn value(&mut self, held: usize, places: usize) -> Datum {
        let odds_against_constant = if self.vocabulary.written_names > 0 { 4 } else { 16 };
        match self.dice.below(held + places) {
            _ if held + places == 0 || self.dice.one_in(odds_against_constant) => {
                Datum::Constant(self.vocabulary.name(self.dice))
            }
            index if index < held => Datum::Held(index),
            index => Datum::Label(index - held),
        }
    }

    fn argument(&mut self, held: usize, place: usize) -> Intake {
        if !self.vocabulary.names_matter {
            return Intake::Any;
        }
        let has_names_at_hand = held + place + self.vocabulary.written_names > 0;
        if self.dice.one_in(if has_names_at_hand { 2 } else { 6 }) {
            return Intake::Just(self.value(held, place));
        }
        self.dice.pick(&[Intake::Any, Intake::New, Intake::Fresh])
    }

    pub fn rule(&mut self, sketch: &Sketch, source: usize, target: usize) -> SketchRule {
        let (held, (tag, arity)) = (sketch.registers[source], self.vocabulary.label(self.dice));
        let label = (0..arity).map(|place| self.argument(held, place)).collect();
        let kept = (0..sketch.registers[target]).map(|_| self.value(held, arity)).collect();
        SketchRule { source, tag, label, apart: None, target, kept }
    }

    fn add_rule(&mut self, sketch: &mut Sketch) {
        let [source, target] = [(); 2].map(|()| self.dice.below(sketch.registers.len()));
        sketch.rules.push(self.rule(sketch, source, target));
    }

    /// A step to a new dead end.
    fn add_branch(&mut self, sketch: &mut Sketch) {
        let states = sketch.registers.len();
        let source = if self.dice.one_in(2) { states - 1 } else { self.dice.below(states) };
        let target = sketch.add_state(self.register_count());
        sketch.rules.push(self.rule(sketch, source, target));
    }

    /// Starts at another state, or one step before the initial one.
    fn restart(&mut self, mut sketch: Sketch) -> Sketch {
        let state = self.dice.below(sketch.registers.len());
        if state == 0 {
            let before = sketch.add_state(0);
            sketch.rules.push(self.rule(&sketch, before, 0));
            return sketch.started_at(before, Vec::new());
        }
        sketch.started_at(state, self.names(sketch.registers[state]))
    }

    /// Makes one rule go to a new state that holds the same as its target. Gives the old target and the new.
    fn divert(&mut self, sketch: &mut Sketch) -> (usize, usize) {
        let index = self.dice.below(sketch.rules.len());
        let target = sketch.rules[index].target;
        sketch.rules[index].target = sketch.add_state(sketch.registers[target]);
        (target, sketch.rules[index].target)
    }

    fn insert_step(&mut self, sketch: &mut Sketch) {
        let (target, between) = self.divert(sketch);
        let kept = (0..sketch.registers[target]).map(Datum::Held).collect();
        sketch.rules.push(SketchRule { kept, ..self.rule(sketch, between, target) });
    }

    /// Copies a state and changes the copy, for a fault that only shows the second time round.
    fn unroll(&mut self, sketch: &mut Sketch) {
        let (original, copy) = self.divert(sketch);
        let first = sketch.rules.len();
        let rules = sketch.rules.iter().filter(|rule| rule.source == original);
        sketch.rules.extend(Vec::from_iter(rules.map(|rule| SketchRule { source: copy, ..rule.clone() })));
        let index = first + self.dice.below(sketch.rules.len() - first + 1);
        if index < sketch.rules.len() {
            sketch.rules[index] = self.changed_rule(sketch, index);
        }
    }

    fn changed_rule(&mut self, sketch: &Sketch, index: usize) -> SketchRule {
        let mut rule = sketch.rules[index].clone();
        let (held, arity) = (sketch.registers[rule.source], rule.label.len());
        let has_names = self.vocabulary.names_matter && arity > 0;
        let place = self.dice.below(arity);
        match self.dice.below(8) {
            0..=2 if has_names => rule.label[place] = self.argument(held, place),
            3 if has_names => {
                rule.label[place] = Intake::Any;
                rule.apart = Some([Datum::Label(place), self.value(held, place)]);
            }
            4 if !rule.kept.is_empty() => {
                let register = self.dice.below(rule.kept.len());
                rule.kept[register] = self.value(held, arity);
            }
            kind if kind % 2 == 0 => return self.rule(sketch, rule.source, rule.target),
            _ => {
                rule.target = self.dice.below(sketch.registers.len());
                rule.kept = (0..sketch.registers[rule.target]).map(|_| self.value(held, arity)).collect();
            }
        }
        rule
    }
}
