//! Transitions, straight from the models' own steps.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::compare::played::{Atom, JointLabel, Models, Pair, Point, Side};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::model::{Freshness, Orbit, Origin, Step};
use crate::ordered::OrderedMap;

pub fn rejected(flaw: &str) -> Diagnostic {
    Diagnostic::new(format!("no verdict: {flaw}"))
        .help("this is a bug in fhml, not in your input; please report it with the two models")
}

type ByTag = OrderedMap<u32, Vec<Step>>;

pub struct Steps {
    pub models: Rc<Models>,
    listed: foldhash::HashMap<(Side, Orbit), Rc<ByTag>>,
}

impl Steps {
    pub fn new(models: &Rc<Models>) -> Self {
        Self { models: Rc::clone(models), listed: Default::default() }
    }

    fn of(&mut self, side: Side, orbit: Orbit, budget: &Budget) -> Result<Rc<ByTag>> {
        budget.tick()?;
        if !self.listed.contains_key(&(side, orbit)) {
            let mut steps = ByTag::default();
            self.models.steps(side, orbit, budget, &mut |step| {
                steps.entry(self.models.shared_tag(side, step.tag)).or_default().push(step.clone());
                Ok(())
            })?;
            self.listed.insert((side, orbit), Rc::new(steps));
        }
        Ok(Rc::clone(&self.listed[&(side, orbit)]))
    }

    fn atoms(&self, side: Side, point: &Point, new: &[Atom], origins: &[Origin]) -> Vec<Atom> {
        let atom = |origin: &Origin| match *origin {
            Origin::Constant(index) => self.models.constant(side, index),
            Origin::Register(index) => point.registers[index as usize],
            Origin::New(index) => new[index as usize],
        };
        origins.iter().map(atom).collect()
    }

    fn target(&self, side: Side, point: &Point, new: &[Atom], step: &Step) -> Point {
        Point { orbit: step.target, registers: self.atoms(side, point, new, &step.registers).into() }
    }

    /// Every transition of `side`, but for the choice among names that nothing tells apart.
    pub fn transitions(
        &mut self,
        pair: &Pair,
        side: Side,
        budget: &Budget,
    ) -> Result<Vec<(JointLabel, Point)>> {
        let (point, mut transitions) = (pair.on(side), Vec::new());
        let other = pair.on(side.other()).registers.iter().chain(self.models.foreign(side));
        let is_free =
            |atom: &Atom| !point.registers.contains(atom) && !self.models.is_constant_of(side, *atom);
        let theirs = Vec::from_iter(other.copied().filter(is_free));
        let spare = (self.models.constant_count()..pair.history).filter(|&atom| !pair.holds(atom));
        let spare = Vec::from_iter(spare.take(if self.models.minds_history {
            self.models.widest_label as usize
        } else {
            0
        }));
        for (&tag, steps) in self.of(side, point.orbit, budget)?.iter() {
            for step in steps {
                let mut pending = vec![Vec::new()];
                while let Some(new) = pending.pop() {
                    budget.tick()?;
                    let Some(&freshness) = step.new.get(new.len()) else {
                        let label = JointLabel { tag, atoms: self.atoms(side, point, &new, &step.label) };
                        transitions.push((label, self.target(side, point, &new, step)));
                        continue;
                    };
                    let is_unused = |atom: &Atom| !new.contains(atom);
                    let old =
                        theirs.iter().copied().filter(is_unused).chain(spare.iter().copied().find(is_unused));
                    let atoms =
                        old.filter(|_| freshness == Freshness::Local).chain((pair.history..).find(is_unused));
                    pending.extend(atoms.map(|atom| [&new[..], &[atom]].concat()));
                }
            }
        }
        Ok(transitions)
    }

    /// Gives `visit` the target of each step with `label`, until it says that it has found what it wants.
    pub fn any_step(
        &mut self,
        (side, point): (Side, &Point),
        (label, history): (&JointLabel, Atom),
        budget: &Budget,
        visit: &mut dyn FnMut(Point) -> bool,
    ) -> Result<bool> {
        let is_held =
            |&atom: &Atom| point.registers.contains(&atom) || self.models.is_constant_of(side, atom);
        let is_held = Vec::from_iter(label.atoms.iter().map(is_held));
        let (steps, mut new) = (self.of(side, point.orbit, budget)?, Vec::new());
        for step in
            steps.get(&label.tag).into_iter().flatten().filter(|step| step.label.len() == is_held.len())
        {
            new.clear();
            new.resize(step.new.len(), Atom::MAX);
            let mut places = step.label.iter().zip(&label.atoms).zip(&is_held);
            let fits = places.all(|((&origin, &atom), &is_held)| match origin {
                Origin::Constant(index) => self.models.constant(side, index) == atom,
                Origin::Register(index) => point.registers[index as usize] == atom,
                Origin::New(index) if new[index as usize] != Atom::MAX => new[index as usize] == atom,
                Origin::New(index) => {
                    let is_distinct = !is_held && !new.contains(&atom);
                    new[index as usize] = atom;
                    is_distinct && (step.new[index as usize] == Freshness::Local || atom >= history)
                }
            });
            if fits && visit(self.target(side, point, &new, step)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a run that answers `label` leads to a state that is `wanted`. With a `reach`, the run is weak,
    /// and the result is `None` if so many states have been searched in vain.
    pub fn any_answer(
        &mut self,
        (side, point): (Side, &Point),
        (label, history): (&JointLabel, Atom),
        reach: Option<usize>,
        budget: &Budget,
        wanted: &mut dyn FnMut(&Point) -> bool,
    ) -> Result<Option<bool>> {
        let (Some(reach), Some(tau)) = (reach, self.models.silent) else {
            return self
                .any_step((side, point), (label, history), budget, &mut |target| wanted(&target))
                .map(Some);
        };
        let silent = JointLabel { tag: tau, atoms: Vec::new() };
        // Each state comes with whether the label is behind it.
        let start = (point.clone(), *label == silent);
        if start.1 && wanted(point) {
            return Ok(Some(true));
        }
        let (mut seen, mut pending) =
            (foldhash::HashSet::from_iter([start.clone()]), VecDeque::from([start]));
        for _ in 0..reach {
            let Some((point, is_past)) = pending.pop_front() else { break };
            for (next, is_past) in [(&silent, is_past)].into_iter().chain((!is_past).then_some((label, true)))
            {
                let mut visit = |target: Point| {
                    let is_new = seen.insert((target.clone(), is_past));
                    pending.extend(is_new.then(|| (target.clone(), is_past)));
                    is_new && is_past && wanted(&target)
                };
                if self.any_step((side, &point), (next, history), budget, &mut visit)? {
                    return Ok(Some(true));
                }
            }
        }
        Ok(pending.is_empty().then_some(false))
    }
}
