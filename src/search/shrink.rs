//! Makes a model smaller and plainer for as long as it still shows what it was found for.

use super::sketch::{Datum, Intake, Sketch, SketchRule};
use super::vocabulary::Vocabulary;
use crate::diagnostic::Result;

/// Every change that shrinking keeps makes this smaller, so it ends.
pub fn size(sketch: &Sketch, vocabulary: &Vocabulary) -> [usize; 6] {
    let total = |of: fn(&SketchRule) -> usize| sketch.rules.iter().map(of).sum::<usize>();
    let names = sketch.registers.iter().sum::<usize>()
        + sketch.all_constants().len()
        + total(|rule| rule.label.len());
    let detail = total(|rule| {
        let of = |argument: &Intake| match argument {
            Intake::Any => 0,
            Intake::Fresh => 1,
            Intake::New => 2,
            Intake::Just(_) => 3,
        };
        rule.label.iter().map(of).sum::<usize>() + 4 * usize::from(rule.apart.is_some())
    });
    let unusual =
        sketch.rules.iter().filter(|rule| !vocabulary.usual.contains(&(rule.tag, rule.label.len())));
    [sketch.registers.len(), sketch.rules.len(), unusual.count(), names, detail, total(|rule| rule.tag)]
}

/// Shrinks until no single change leaves a model that `serves`.
pub fn shrink(
    mut sketch: Sketch,
    vocabulary: &Vocabulary,
    serves: &mut dyn FnMut(&Sketch) -> Result<bool>,
) -> Result<Sketch> {
    loop {
        let before = size(&sketch, vocabulary);
        let changes: [&dyn Fn() -> Vec<Sketch>; 5] = [
            &|| later_starts(&sketch, vocabulary),
            &|| without_a_rule(&sketch),
            &|| without_a_state(&sketch),
            &|| without_a_name(&sketch),
            &|| with_a_plainer_rule(&sketch, vocabulary),
        ];
        let mut better = None;
        for candidate in changes.iter().flat_map(|change| change()).map(Sketch::tidied) {
            if size(&candidate, vocabulary) < before && serves(&candidate)? {
                better = Some(candidate);
                break;
            }
        }
        match better {
            Some(better) => sketch = better,
            None => return Ok(sketch),
        }
    }
}

fn edited(sketch: &Sketch, edit: impl FnOnce(&mut Sketch)) -> Sketch {
    let mut copy = sketch.clone();
    edit(&mut copy);
    copy
}

fn later_starts(sketch: &Sketch, vocabulary: &Vocabulary) -> Vec<Sketch> {
    let spare_names = Vec::from_iter(vocabulary.spare_names());
    let start =
        |state: usize| Some(sketch.started_at(state, spare_names.get(..sketch.registers[state])?.to_vec()));
    (1..sketch.registers.len()).rev().filter_map(start).collect()
}

/// A constant that only the rule mentions may go with it, or stay.
fn without_a_rule(sketch: &Sketch) -> Vec<Sketch> {
    let without = |index| edited(sketch, |copy| _ = copy.rules.remove(index));
    let both = |copy: Sketch| [Sketch { constants: sketch.all_constants(), ..copy.clone() }, copy];
    (0..sketch.rules.len()).map(without).flat_map(both).collect()
}

/// The steps into a state are dropped, or go to another state, which may take over its rules too.
fn without_a_state(sketch: &Sketch) -> Vec<Sketch> {
    let mut smaller = Vec::new();
    for gone in 1..sketch.registers.len() {
        smaller.push(edited(sketch, |copy| copy.rules.retain(|rule| rule.target != gone)));
        for heir in (0..sketch.registers.len()).filter(|&heir| heir != gone) {
            let registers = sketch.registers[heir];
            if registers > sketch.registers[gone] {
                continue;
            }
            let mut copy = sketch.clone();
            for rule in copy.rules.iter_mut().filter(|rule| rule.target == gone) {
                rule.target = heir;
                rule.kept.truncate(registers);
            }
            smaller.push(copy.clone());
            if registers == sketch.registers[gone] {
                copy.rules.iter_mut().filter(|rule| rule.source == gone).for_each(|rule| rule.source = heir);
                smaller.push(copy);
            }
        }
    }
    smaller
}

fn without_a_name(sketch: &Sketch) -> Vec<Sketch> {
    let mut smaller = Vec::new();
    for (state, &registers) in sketch.registers.iter().enumerate() {
        for register in 0..registers {
            smaller.push(without_register(sketch, state, register));
        }
    }
    for constant in sketch.all_constants() {
        let mut copy = sketch.clone();
        copy.constants.retain(|&other| other != constant);
        copy.rules.iter_mut().for_each(|rule| loosen(rule, Datum::Constant(constant)));
        smaller.push(copy);
    }
    smaller
}

/// Lets `rule` take any name where its label has `value`, and drops a guard about it.
fn loosen(rule: &mut SketchRule, value: Datum) {
    rule.apart.take_if(|apart| apart.contains(&value));
    if let Some(place) = rule.label.iter().position(|argument| *argument == Intake::Just(value)) {
        rule.label[place] = Intake::Any;
        rule.replace(|other| if other == value { Datum::Label(place) } else { other });
    }
}

/// The register goes together with those that it is copied to.
fn without_register(sketch: &Sketch, state: usize, register: usize) -> Sketch {
    let mut copy = sketch.clone();
    let mut gone = vec![(state, register)];
    let mut next = 0;
    while let Some(&(state, register)) = gone.get(next) {
        for rule in copy.rules.iter_mut().filter(|rule| rule.source == state) {
            loosen(rule, Datum::Held(register));
            for (index, _) in
                rule.kept.iter().enumerate().filter(|(_, value)| **value == Datum::Held(register))
            {
                gone.extend((!gone.contains(&(rule.target, index))).then_some((rule.target, index)));
            }
        }
        next += 1;
    }
    gone.sort_unstable();
    for &(state, register) in gone.iter().rev() {
        copy.registers[state] -= 1;
        if state == 0 {
            copy.start.remove(register);
        }
        for rule in &mut copy.rules {
            if rule.target == state {
                rule.kept.remove(register);
            }
            if rule.source == state {
                rule.replace(|value| match value {
                    Datum::Held(index) if index > register => Datum::Held(index - 1),
                    _ => value,
                });
            }
        }
    }
    copy
}

fn with_a_plainer_rule(sketch: &Sketch, vocabulary: &Vocabulary) -> Vec<Sketch> {
    const LABELS_TRIED: usize = 8;
    let mut plainer = Vec::new();
    for (index, rule) in sketch.rules.iter().enumerate() {
        let mut edit = |edit: &dyn Fn(&mut SketchRule)| {
            plainer.push(edited(sketch, |copy| edit(&mut copy.rules[index])))
        };
        edit(&|rule| rule.apart = None);
        for place in 0..rule.label.len() {
            if rule.values().all(|value| value != Datum::Label(place)) {
                edit(&|rule| {
                    rule.label.remove(place);
                    rule.replace(|value| match value {
                        Datum::Label(later) if later > place => Datum::Label(later - 1),
                        _ => value,
                    });
                });
            }
            edit(&|rule| rule.label[place] = Intake::Any);
            edit(&|rule| rule.label[place] = Intake::Fresh);
        }
        // A label that the formulas have reads better than one that was made up.
        for &(tag, arity) in vocabulary.usual.iter().take(LABELS_TRIED) {
            if rule.values().all(|value| !matches!(value, Datum::Label(place) if place >= arity)) {
                edit(&|rule| {
                    rule.tag = tag;
                    rule.label.resize(arity, Intake::Any);
                });
            }
        }
    }
    plainer
}
