//! Numbers the symbolic steps of two models, without their targets, so that a graph can have them as labels.

use crate::compare::played::{Models, Side};
use crate::model::{Origin, Step};
use crate::ordered::OrderedSet;

/// A label with only constants has the same number in both models. One without names has the number of its tag.
#[derive(Default)]
pub struct LabelNumbers {
    keys: OrderedSet<Vec<u32>>,
    key: Vec<u32>,
    /// For each side, a step that has each number.
    steps: [Vec<Option<Box<Step>>>; 2],
    /// Whether some state holds a name.
    pub has_names: bool,
}

fn all_registers(held: usize) -> impl Iterator<Item = Origin> {
    (0..held as u32).map(Origin::Register)
}

impl LabelNumbers {
    /// The number of a step whose source has `held` registers. Only one that leaves each name in its register
    /// counts as silent.
    pub fn number(&mut self, models: &Models, side: Side, held: usize, step: &Step) -> u32 {
        let mut number = models.shared_tag(side, step.tag);
        let is_plain = held == 0 && step.new.is_empty();
        let is_silent =
            || Some(number) == models.silent && step.registers.iter().copied().eq(all_registers(held));
        self.has_names |= !is_plain;
        if !step.label.is_empty() || !is_plain && !is_silent() {
            self.key.clear();
            self.key.extend([number, held as u32, step.label.len() as u32, step.new.len() as u32]);
            self.key.extend(step.new.iter().map(|&freshness| freshness as u32));
            self.key.extend(step.label.iter().chain(&step.registers).map(|origin| match *origin {
                Origin::Constant(index) => 3 * models.constant(side, index),
                Origin::Register(index) => 3 * index + 1,
                Origin::New(index) => 3 * index + 2,
            }));
            let index = self.keys.get_index_of(&self.key);
            let index = index.unwrap_or_else(|| self.keys.insert_full(self.key.clone()).0);
            number = (models.tags().len() + index) as u32;
        }
        let steps = &mut self.steps[side as usize];
        if steps.len() <= number as usize {
            steps.resize(number as usize + 1, None);
        }
        steps[number as usize].get_or_insert_with(|| Box::new(step.clone()));
        number
    }

    /// Makes `step` the one that has `number`, but for its target.
    pub fn write(&self, side: Side, held: usize, number: u32, is_silent: bool, step: &mut Step) {
        let known = self.steps[side as usize][number as usize].as_ref().expect("this side has the label");
        step.tag = known.tag;
        step.label.clone_from(&known.label);
        step.new.clone_from(&known.new);
        step.registers.clone_from(&known.registers);
        if is_silent {
            step.registers.splice(.., all_registers(held));
        }
    }
}
