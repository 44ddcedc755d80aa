//! From numbered names back to the user's: states, labels and what stands in a step's way.

use super::played::{Atom, Challenge, JointLabel, Pair, Point, Rules, Side};
use crate::diagnostic::Result;
use crate::explain::{self, Narrator, ShownState, ShownStep};
use crate::limits::Budget;
use crate::model::State;
use crate::name::Name;

/// What each atom of a history is called.
#[derive(Clone)]
pub struct Names {
    names: Vec<Name>,
    /// Whether names that are made up are shown as variables.
    are_variables: bool,
}

/// How a name stands to the side that takes it without holding it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Novelty {
    NeverSeen,
    HeldByTheOther,
    /// In the history, and held by neither.
    Old,
}

/// A step of one side, with real names.
#[derive(Clone)]
pub struct Move {
    pub side: Side,
    pub step: ShownStep,
    /// The names on a challenge's label that its side did not hold.
    pub taken: Vec<(Name, Novelty)>,
    /// Whether it is an answer that takes silent steps, or stays put.
    pub is_weak: bool,
    /// The steps of such an answer one by one, once it has been narrated.
    pub path: Vec<ShownStep>,
}

impl Move {
    /// Adds who makes the move, and by which silent steps. `narrator` stands where it starts.
    pub fn narrate(&mut self, mut narrator: Narrator, budget: &Budget) -> Result<()> {
        if self.is_weak || narrator.has_agents() {
            let path = narrator.retrace(&self.step, self.is_weak, budget)?;
            self.path = narrator.tell(&mut self.step, &path, budget)?;
            self.path.retain(|_| self.is_weak);
        }
        Ok(())
    }
}

/// Why a side has no answer.
#[derive(Clone)]
pub enum Obstacle {
    /// No step has the tag.
    NoSuchStep,
    /// A step would do, if this name had never been seen.
    NeedsUnseen(Name),
    /// A step would do, if the side did not hold this name.
    NeedsUnheld(Name),
    /// The steps with the tag have these labels.
    OtherNames(Vec<explain::Label>),
}

/// `x`, `y`, `z`, `u`, `v`, `w`, `x1` and so on.
pub fn variable(index: usize) -> String {
    let letter = ["x", "y", "z", "u", "v", "w"][index % 6];
    if index < 6 { letter.to_owned() } else { format!("{letter}{}", index / 6) }
}

impl Names {
    pub fn real(names: Vec<Name>) -> Self {
        Self { names, are_variables: false }
    }

    /// The constants, and variables in order for what `pair` holds, for `label`, and for the rest of the history.
    pub fn variables(rules: &Rules, pair: &Pair, label: &[Atom]) -> Self {
        let held = pair.points.iter().flat_map(|point| &point.registers);
        let atoms =
            (0..rules.models.constant_count()).chain(held.chain(label).copied()).chain(0..pair.history);
        let order = indexmap::IndexSet::<Atom>::from_iter(atoms);
        let constants = rules.models.constants.iter().cloned().collect();
        let in_order = Self { names: constants, are_variables: true }.up_to(order.len() as Atom);
        let names = (0..order.len() as Atom).filter_map(|atom| order.get_index_of(&atom));
        Self { names: names.map(|index| in_order.names[index].clone()).collect(), are_variables: true }
    }

    pub fn all(&self) -> &[Name] {
        &self.names
    }

    pub fn of(&self, atom: Atom) -> &Name {
        &self.names[atom as usize]
    }

    /// The atom of `name`, which joins the history if it is not there.
    fn atom(&mut self, name: &Name) -> Atom {
        self.names.iter().position(|known| known == name).unwrap_or_else(|| {
            self.names.push(name.clone());
            self.names.len() - 1
        }) as Atom
    }

    pub fn numbered(&mut self, tag: u32, names: &[Name]) -> JointLabel {
        JointLabel { tag, atoms: names.iter().map(|name| self.atom(name)).collect() }
    }

    pub fn point(&mut self, state: &State) -> Point {
        Point { orbit: state.orbit, registers: state.registers.iter().map(|name| self.atom(name)).collect() }
    }

    /// With names made up for all the atoms below `history`.
    pub fn up_to(&self, history: Atom) -> Self {
        let missing = (history as usize).saturating_sub(self.names.len());
        let taken = foldhash::HashSet::from_iter(self.names.iter().filter(|_| missing > 0));
        let made = (0..).map(|index| match self.are_variables {
            true => Name::variable(&variable(index as usize)),
            false => Name::generated(index),
        });
        let names = self.names.iter().cloned().chain(made.filter(|name| !taken.contains(name)).take(missing));
        Self { names: names.collect(), are_variables: self.are_variables }
    }

    pub fn state(&self, point: &Point) -> State {
        let registers = point.registers.iter().map(|&atom| self.of(atom).clone()).collect();
        State { orbit: point.orbit, registers }
    }

    pub fn shown(&self, rules: &Rules, side: Side, point: &Point) -> ShownState {
        ShownState::of(&**rules.models.on(side), &self.state(point))
    }

    pub fn states(&self, rules: &Rules, pair: &Pair) -> [ShownState; 2] {
        Side::BOTH.map(|side| self.shown(rules, side, pair.on(side)))
    }

    pub fn label(&self, rules: &Rules, label: &JointLabel) -> explain::Label {
        let names = label.atoms.iter().map(|&atom| self.of(atom).clone()).collect();
        explain::Label { tag: rules.models.tags()[label.tag as usize].to_string(), names }
    }

    fn made(&self, rules: &Rules, pair: &Pair, Challenge { side, label, target }: &Challenge) -> Move {
        let source = rules.models.on(*side).location(pair.on(*side).orbit);
        let step = ShownStep::bare(source, self.label(rules, label), self.shown(rules, *side, target));
        Move { side: *side, step, taken: Vec::new(), is_weak: false, path: Vec::new() }
    }

    pub fn challenge(&self, rules: &Rules, pair: &Pair, challenge: &Challenge) -> Move {
        let Challenge { side, label, .. } = challenge;
        let holds =
            |side, atom| pair.on(side).registers.contains(&atom) || rules.models.is_constant_of(side, atom);
        let mut taken = Vec::new();
        for &atom in label.atoms.iter().filter(|&&atom| !holds(*side, atom)) {
            let novelty = match atom >= pair.history {
                true => Novelty::NeverSeen,
                false if holds(side.other(), atom) => Novelty::HeldByTheOther,
                false => Novelty::Old,
            };
            let entry = (self.of(atom).clone(), novelty);
            taken.extend((!taken.contains(&entry)).then_some(entry));
        }
        Move { taken, ..self.made(rules, pair, challenge) }
    }

    pub fn answer(
        &self,
        rules: &Rules,
        pair: &Pair,
        challenge: &Challenge,
        target: &Point,
        budget: &Budget,
    ) -> Move {
        let (side, label) = (challenge.side.other(), &challenge.label);
        let direct = || rules.targets(side, pair.on(side), label, pair.history, budget).unwrap_or_default();
        let is_weak = rules.relation.is_weak() && !direct().contains(target);
        Move { is_weak, ..self.made(rules, pair, &challenge.answer(target.clone())) }
    }

    /// Why `challenge` has no answer.
    pub fn obstacle(
        &self,
        rules: &Rules,
        pair: &Pair,
        challenge: &Challenge,
        budget: &Budget,
    ) -> Result<Obstacle> {
        const MOST_LABELS: usize = 16;
        let (side, label) = (challenge.side.other(), &challenge.label);
        let unseen = label.extend(pair.history);
        for &atom in label.atoms.iter().filter(|&&atom| atom < pair.history) {
            let atoms = label.atoms.iter().map(|&other| if other == atom { unseen } else { other }).collect();
            let changed = Challenge { label: JointLabel { tag: label.tag, atoms }, ..challenge.clone() };
            if !rules.answers(pair, &changed, budget)?.points.is_empty() {
                // With a longer history the replacement is an old name that nothing holds.
                let as_old =
                    rules.answers(&Pair { history: unseen + 1, ..pair.clone() }, &changed, budget)?;
                let is_held =
                    pair.on(side).registers.contains(&atom) || rules.models.is_constant_of(side, atom);
                if is_held && !as_old.points.is_empty() {
                    return Ok(Obstacle::NeedsUnheld(self.of(atom).clone()));
                } else if as_old.points.is_empty() && label.extend(pair.history) == pair.history {
                    return Ok(Obstacle::NeedsUnseen(self.of(atom).clone()));
                }
            }
        }
        let (mut points, mut steps) = (vec![pair.on(side).clone()], Vec::new());
        if rules.relation.is_weak() {
            points = rules.silently(side, points, budget)?.points;
        }
        for point in points {
            let from = Pair::new(side.arrange(point, pair.on(side.other()).clone()), unseen);
            for step in 0..rules.step_count(&from, side, budget)? {
                rules.add_challenges(&from, side, step, &mut steps, budget)?;
            }
            steps.retain(|step| step.label.tag == label.tag);
        }
        let names = self.up_to(unseen + rules.models.widest_label);
        let labels = indexmap::IndexSet::<_>::from_iter(steps.iter().map(|step| &step.label));
        let labels =
            Vec::from_iter(labels.into_iter().take(MOST_LABELS).map(|label| names.label(rules, label)));
        Ok(if labels.is_empty() { Obstacle::NoSuchStep } else { Obstacle::OtherNames(labels) })
    }
}
