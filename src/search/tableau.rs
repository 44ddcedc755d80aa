//! Guessing with the formulas' help: builds a model by doing what they ask.
//!
//! A state is a set of claims. Each diamond among them gets a step, after which the boxes that match it must hold
//! too. Choices fall by chance, and are taken back at a contradiction. The treatment of `forall`, of loops and
//! of forgotten names is rough, which is harmless: the result is only a guess, and the game judges it.

use std::rc::Rc;

use super::claim::{Demand, Duty, EVERY, GuessedLabel, Id};
use super::dice::Dice;
use super::sketch::{Datum, Intake, Sketch, SketchRule};
use super::vocabulary::{Vocabulary, patterns};
use crate::logic::{Action, Kind};
use crate::player::Player;

const MOST_STATES: usize = 32;
const LABELS_TRIED: usize = 3;

pub struct Tableau<'a> {
    demands: &'a [Demand<'a>],
    vocabulary: &'a Vocabulary,
    dice: &'a mut Dice,
    /// How many more claims may be looked at.
    pub fuel: usize,
    sketch: Sketch,
    /// For each state, its claims up to renaming.
    keys: Vec<Vec<usize>>,
    /// The states on the way from the start to the one being built.
    path: Vec<usize>,
    most_held: usize,
    /// How a name is taken that the state does not hold.
    binder: Intake,
    next_name: Id,
    /// The made-up names that stand for all names.
    generic: Vec<Id>,
}

/// A state that is being built.
#[derive(Clone, Default)]
struct Agenda {
    held: Rc<[Id]>,
    todo: Vec<Duty>,
    /// Those that need a choice, which waits until the rest is done.
    choices: Vec<Duty>,
    unfolded: Vec<Duty>,
    diamonds: Vec<Duty>,
    boxes: Vec<Duty>,
}

impl<'a> Tableau<'a> {
    pub fn new(
        demands: &'a [Demand<'a>],
        vocabulary: &'a Vocabulary,
        dice: &'a mut Dice,
        fuel: usize,
    ) -> Self {
        // A name of the formulas that is not a constant starts outside the history.
        let constants = (0..vocabulary.written_names).filter(|_| !dice.one_in(4)).collect();
        Self {
            most_held: dice.pick(&[1, 2, 2, 3, 6]),
            binder: dice.pick(&[Intake::Fresh, Intake::Fresh, Intake::New, Intake::Any]),
            next_name: vocabulary.names.len(),
            sketch: Sketch { constants, ..Sketch::default() },
            keys: Vec::new(),
            path: Vec::new(),
            generic: Vec::new(),
            demands,
            vocabulary,
            dice,
            fuel,
        }
    }

    pub fn grow(&mut self) -> Option<Sketch> {
        let root = |(demand, Demand { nnf, values, .. }): (usize, &Demand<'_>)| Duty {
            demand,
            node: nnf.root,
            values: Rc::clone(values),
            renewed_at: 0,
            put_off_at: None,
        };
        self.state(self.demands.iter().enumerate().map(root).collect(), &[])?;
        Some(std::mem::take(&mut self.sketch).tidied())
    }

    fn kind(&self, claim: &Duty) -> &'a Kind {
        &self.demands[claim.demand].nnf.node(claim.node).kind
    }

    fn spend(&mut self) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        Some(())
    }

    fn is_constant(&self, name: Id) -> bool {
        self.sketch.constants.contains(&name)
    }

    fn make_name(&mut self) -> Id {
        self.next_name += 1;
        self.next_name - 1
    }

    /// The names that `claim` can tell from all others.
    fn known_names(&self, claim: &Duty, held: &[Id]) -> Vec<Id> {
        let mut names = Vec::from_iter(claim.names(self.demands).filter(|&name| name != EVERY));
        names.extend(held.iter().chain(&self.sketch.constants));
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Finds or builds a state for `claims`, and says which of the names `at_hand` it holds.
    fn state(&mut self, mut claims: Vec<Duty>, at_hand: &[Id]) -> Option<(usize, Vec<Id>)> {
        let demands = self.demands;
        claims.retain(|claim| {
            !matches!(*self.kind(claim), Kind::Truth(value) if Player::claiming(value) == demands[claim.demand].winner)
        });
        let mut held = Vec::new();
        // A claim about a name for which there is no room is given up.
        claims.retain(|claim| {
            claim.names(demands).filter(|name| at_hand.contains(name)).all(|name| {
                held.extend((!held.contains(&name) && held.len() < self.most_held).then_some(name));
                held.contains(&name)
            })
        });
        claims.sort_by_key(|claim| (claim.demand, claim.node));
        claims.dedup_by(|claim, other| claim.is_same(other, demands));
        let key = self.key(&claims, &held);
        if let Some(state) = self.keys.iter().rposition(|other| *other == key) {
            let depth = self.path.iter().position(|&other| other == state);
            match depth.is_some_and(|depth| claims.iter().any(|claim| claim.starves_from(depth))) {
                false if !self.dice.one_in(8) => return Some((state, held)),
                true if !self.dice.one_in(3) => return None,
                _ => {}
            }
        }
        if self.keys.len() == MOST_STATES {
            return None;
        }
        let state = self.sketch.add_state(held.len());
        self.keys.push(key);
        self.path.push(state);
        let built = self.settle(Agenda { held: held.as_slice().into(), todo: claims, ..Agenda::default() });
        self.path.pop();
        if built.is_none() {
            self.keys.truncate(state);
            self.sketch.registers.truncate(state);
        }
        built.map(|()| (state, held))
    }

    fn key(&self, claims: &[Duty], held: &[Id]) -> Vec<usize> {
        let (mut key, mut order) = (vec![held.len()], held.to_vec());
        for claim in claims {
            key.extend([claim.demand, claim.node as usize]);
            for name in claim.names(self.demands) {
                let is_fixed = name == EVERY || name < self.vocabulary.names.len() && !held.contains(&name);
                order.extend((!is_fixed && !order.contains(&name)).then_some(name));
                let position = order.iter().position(|&other| other == name);
                key.push(position.map_or(name, |position| self.vocabulary.names.len() + position));
            }
        }
        key
    }

    /// Takes the claims apart down to modalities, and then builds the steps.
    fn settle(&mut self, mut agenda: Agenda) -> Option<()> {
        while let Some(claim) = agenda.todo.pop() {
            self.spend()?;
            self.take_apart(claim, &mut agenda)?;
        }
        let Some(claim) = agenda.choices.pop() else {
            let (states, rules) = (self.keys.len(), self.sketch.rules.len());
            let built = agenda.diamonds.iter().try_for_each(|diamond| self.step(diamond, &agenda));
            if built.is_none() {
                self.keys.truncate(states);
                self.sketch.registers.truncate(states);
                self.sketch.rules.truncate(rules);
            }
            return built;
        };
        self.options(&claim, &agenda.held).into_iter().find_map(|(option, old_name)| {
            self.spend()?;
            let constants = self.sketch.constants.len();
            self.sketch.constants.extend(old_name);
            let built = self.settle(Agenda { todo: vec![option], ..agenda.clone() });
            if built.is_none() {
                self.sketch.constants.truncate(constants);
            }
            built
        })
    }

    /// The ways to go on from a disjunction or an `exists`, each with the name that it needs in the history.
    fn options(&mut self, claim: &Duty, held: &[Id]) -> Vec<(Duty, Option<Id>)> {
        let node = self.demands[claim.demand].nnf.node(claim.node);
        let Kind::Pick { body, .. } = node.kind else {
            let mut options = Vec::from_iter(node.kind.parts().iter().map(|&part| (claim.at(part), None)));
            self.dice.shuffle(&mut options);
            return options;
        };
        let mut names = Vec::from_iter(self.known_names(claim, held).into_iter().map(|name| (name, None)));
        let spare = self.vocabulary.spare_names().find(|&name| !self.is_constant(name));
        names.extend(spare.map(|name| (name, spare)));
        self.dice.shuffle(&mut names);
        let place = if self.dice.one_in(3) { self.dice.below(names.len() + 1) } else { 0 };
        names.insert(place, (self.make_name(), None));
        names.into_iter().map(|(name, old)| (claim.at(body).with(node.depth, name), old)).collect()
    }

    /// `None` at a contradiction.
    fn take_apart(&mut self, mut claim: Duty, agenda: &mut Agenda) -> Option<()> {
        let Demand { nnf, winner, .. } = self.demands[claim.demand];
        let node = nnf.node(claim.node);
        let is_ours = node.kind.owner() == Some(winner);
        let needs_names = is_ours || matches!(node.kind, Kind::Compare { .. } | Kind::Unseen { .. });
        if let Some(&slot) = node.live.iter().find(|&&slot| needs_names && claim.value(slot) == EVERY) {
            // One step that takes any name often serves for them all.
            let is_one_enough = matches!(node.kind, Kind::Modal { .. }) && !self.dice.one_in(3);
            let known = if is_one_enough { Vec::new() } else { self.known_names(&claim, &agenda.held) };
            let generic = self.make_name();
            self.generic.push(generic);
            agenda.todo.extend(known.into_iter().chain([generic]).map(|name| claim.with(slot, name)));
            return Some(());
        }
        let require = |truth: bool| (Player::claiming(truth) == winner).then_some(());
        match &node.kind {
            Kind::Truth(value) => require(*value)?,
            Kind::Compare { left, right, equal } => {
                require((claim.value(*left) == claim.value(*right)) == *equal)?
            }
            Kind::Unseen { slot, unseen } => {
                let name = claim.value(*slot);
                require((agenda.held.contains(&name) || self.is_constant(name)) != *unseen)?;
            }
            Kind::State { .. } => return None,
            Kind::Junction { .. } | Kind::Pick { .. } if is_ours => agenda.choices.push(claim),
            Kind::Junction { parts, .. } => agenda.todo.extend(parts.iter().map(|&part| claim.at(part))),
            Kind::Pick { owner, body, .. } => {
                let name = if owner.is_some() { EVERY } else { self.make_name() };
                agenda.todo.push(claim.at(*body).with(node.depth, name));
            }
            Kind::Modal { .. } => if is_ours { &mut agenda.diamonds } else { &mut agenda.boxes }.push(claim),
            Kind::Call { fixpoint, arguments } => {
                let (fixpoint, depth) = (&nnf.fixpoints[*fixpoint], self.path.len() - 1);
                if fixpoint.node < claim.node || fixpoint.favours == winner {
                    (claim.renewed_at, claim.put_off_at) = (depth, None);
                } else {
                    claim.put_off_at = Some(depth);
                }
                let pass = |called: Duty, (slot, &argument)| called.with(slot, claim.value(argument));
                agenda
                    .todo
                    .push((fixpoint.first_parameter..).zip(arguments).fold(claim.at(fixpoint.node), pass));
            }
            Kind::Unfold { body, .. } => {
                if !agenda.unfolded.iter().any(|other| claim.is_same(other, self.demands)) {
                    agenda.todo.push(claim.at(*body));
                    agenda.unfolded.push(claim);
                }
            }
        }
        Some(())
    }

    /// Adds a rule that meets `diamond`.
    fn step(&mut self, diamond: &Duty, agenda: &Agenda) -> Option<()> {
        let Kind::Modal { action, .. } = self.kind(diamond) else { return None };
        let is_open =
            patterns(action).iter().any(|pattern| pattern.tag.is_none()) || !matches!(action, Action::Is(_));
        let mut tries =
            if is_open || self.vocabulary.names_matter && self.dice.one_in(3) { LABELS_TRIED } else { 1 };
        for _ in 0..4 * LABELS_TRIED {
            self.spend()?;
            let label = self.label(diamond, action, &agenda.held);
            let Some(after) = self.after(diamond, &agenda.boxes, &label) else { continue };
            let mut at_hand = agenda.held.to_vec();
            at_hand.extend(label.names.iter().filter(|&&name| !self.is_constant(name)));
            if let Some((target, kept)) = self.state(after, &at_hand) {
                let rule = self.rule(&agenda.held, &label, target, &kept);
                self.sketch.rules.push(rule);
                return Some(());
            }
            tries = tries.checked_sub(1).filter(|&left| left > 0)?;
        }
        None
    }

    /// The claims after a step with `label`, unless `diamond` does not match it or a box forbids it.
    fn after(&self, diamond: &Duty, boxes: &[Duty], label: &GuessedLabel) -> Option<Vec<Duty>> {
        let mut after = Vec::new();
        for claim in [diamond].into_iter().chain(boxes) {
            if let Kind::Modal { action, body, .. } = self.kind(claim) {
                self.demands[claim.demand].follow(claim, action, *body, label, &mut after);
            }
            after.first()?;
        }
        let is_false = |claim: &Duty| matches!(*self.kind(claim), Kind::Truth(value) if Player::claiming(value) != self.demands[claim.demand].winner);
        (!after.iter().any(is_false)).then_some(after)
    }

    /// A label that `action` may well match.
    fn label(&mut self, diamond: &Duty, action: &Action, held: &[Id]) -> GuessedLabel {
        let (mut tag, mut arity) = self.vocabulary.label(self.dice);
        let mut slots: &[_] = &[];
        if !matches!(action, Action::Not(_)) {
            let pattern = self.dice.pick(&patterns(action));
            if let Some(own) = pattern.tag {
                tag = self.demands[diamond.demand].tags[own as usize];
                arity = self.vocabulary.arity(tag, self.dice);
            }
            if let Some(names) = &pattern.names {
                (slots, arity) = (names, names.len());
            }
        }
        let mut names = Vec::with_capacity(arity);
        for place in 0..arity {
            let name = match slots.get(place) {
                Some(&Some(slot)) => diamond.value(slot),
                _ if self.dice.one_in(3) => {
                    let known =
                        [self.known_names(diamond, held), names.clone(), vec![self.make_name()]].concat();
                    self.dice.pick(&known)
                }
                _ => self.make_name(),
            };
            names.push(name);
        }
        let is_new = |name: &Id| !held.contains(name) && !self.is_constant(*name);
        let stand_ins = self.generic.iter().filter(|name| is_new(name) && !names.contains(name));
        let stand_ins = if names.iter().all(is_new) { stand_ins.copied().collect() } else { Vec::new() };
        GuessedLabel { tag, names, stand_ins }
    }

    fn rule(&mut self, held: &[Id], label: &GuessedLabel, target: usize, kept: &[Id]) -> SketchRule {
        let value = |name: Id, places: usize| {
            let held = held.iter().position(|&other| other == name).map(Datum::Held);
            let earlier = label.names[..places].iter().position(|&other| other == name).map(Datum::Label);
            held.or(earlier).or(self.sketch.constants.contains(&name).then_some(Datum::Constant(name)))
        };
        let argument = |(place, &name): (usize, &Id)| match value(name, place) {
            Some(value) => Intake::Just(value),
            None if !self.vocabulary.names_matter => Intake::Any,
            None if self.generic.contains(&name) && !self.dice.one_in(4) => Intake::Any,
            None if self.dice.one_in(4) => self.dice.pick(&[Intake::Any, Intake::New, Intake::Fresh]),
            None => self.binder,
        };
        SketchRule {
            source: self.path[self.path.len() - 1],
            tag: label.tag,
            label: label.names.iter().enumerate().map(argument).collect(),
            apart: None,
            target,
            kept: kept.iter().filter_map(|&name| value(name, label.names.len())).collect(),
        }
    }
}
