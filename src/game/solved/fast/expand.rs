//! Lists the moves of a key.
//!
//! With reductions, one move covers a run of one player's choices that ends at a step of the model, a listed
//! name, a fixpoint or the opponent's turn. Without them, the orbits game is asked.

use std::cell::OnceCell;
use std::rc::Rc;

use super::instances::Instances;
use super::key::{Key, Successor, Target};
use super::plans::{Follower, Matched, Plan, PlannedMove, blank_plans};
use super::step_cache::{StepCache, Steps};
use super::stepping::{Crossing, Scratch, note_step};
use crate::diagnostic::Result;
use crate::game::setup::Setup;
use crate::game::solved::orbits::{OrbitPosition, OrbitRules};
use crate::game::solved::reductions::{Reductions, Treatment};
use crate::game::solved::value::Value;
use crate::limits::Budget;
use crate::logic::{Action, Kind, Nnf, NodeId, Slot};
use crate::model::{Configuration, Model};
use crate::name::Name;
use crate::ordered::OrderedSet;
use crate::player::Player;

/// It is aligned so that it shares no cache line with what the other thread writes.
#[repr(align(128))]
pub struct Expander {
    pub model: Rc<dyn Model>,
    pub reductions: Reductions,
    pub cache: StepCache,
    pub instances: Instances,
    /// For each modality that has come up, whether a step ever matched it.
    pub had_a_step: Vec<Option<bool>>,
    pub here: OrbitPosition,
    /// Where [`Self::expand`] adds its moves.
    pub successors: Vec<Successor>,
    scratch: Scratch,
    constants: OnceCell<OrderedSet<Name>>,
    /// By node; empty if the formula has no plans.
    plans: Vec<Option<Plan>>,
    /// The plan that is being recorded.
    recorded: Option<Vec<PlannedMove>>,
}

/// The slots of a sort's constants are never live, and so have their values once and for all.
fn first_values(Setup { model, nnf, .. }: &Setup, slots: usize) -> Vec<Value> {
    let mut values = vec![Value::UNBOUND; slots];
    for (constant, index) in model.constants().iter().zip(0..).take_while(|_| nnf.has_data) {
        if let Some(slot) = nnf.names.get_index_of(constant) {
            values[slot] = Value::constant(index);
        }
    }
    values
}

impl Expander {
    pub fn new(setup: &Setup) -> Self {
        let (cache, slots) = (StepCache::new(setup), setup.nnf.slot_count());
        let values = first_values(setup, slots);
        let unpacked = || OrbitPosition { values: values.clone(), ..OrbitPosition::default() };
        let reductions = Reductions::new(setup, cache.widest);
        Self {
            model: Rc::clone(&setup.model),
            instances: Instances::new(&setup.nnf, reductions.history),
            plans: blank_plans(&setup.nnf, &reductions),
            recorded: None,
            constants: OnceCell::new(),
            reductions,
            cache,
            had_a_step: vec![None; setup.nnf.nodes.len()],
            here: unpacked(),
            successors: Vec::new(),
            scratch: Scratch::new(unpacked()),
        }
    }

    /// Whether a process has turned out to hold more names than the well-bounding allowed for.
    pub fn is_outgrown(&self) -> bool {
        self.cache.widest > self.reductions.history.most_registers
    }

    /// Sets `self.here` to the orbit of a position with real names, which `name_in` gives for the `live` slots.
    pub fn enter<'n>(
        &mut self,
        configuration: &Configuration,
        live: &[Slot],
        name_in: impl Fn(Slot) -> &'n Name,
    ) {
        let Configuration { state, history, .. } = configuration;
        let (orbit, kept) = self.cache.reduced(state.orbit);
        let registers = kept.as_ref().map_or(state.registers.len(), Vec::len);
        let register = |name: &Name| {
            let index = state.registers.iter().position(|held| held == name)?;
            kept.as_ref().map_or(Some(index), |kept| kept.iter().position(|&kept| kept as usize == index))
        };
        let constants = self.constants.get_or_init(|| self.model.constants().iter().cloned().collect());
        let mut own = foldhash::HashMap::default();
        for &slot in live {
            let name = name_in(slot);
            let next = own.len() as u32;
            self.here.values[slot as usize] = match (constants.get_index_of(name), register(name)) {
                (Some(index), _) => Value::constant(index as u32),
                (None, Some(index)) => Value::register(index as u32),
                (None, None) => Value::own(
                    *own.entry(name).or_insert(next),
                    self.reductions.tracks_history && history.contains(name),
                ),
            };
        }
        self.cache.widest = self.cache.widest.max(registers);
        self.here.orbit = orbit;
        self.here.seen =
            self.reductions.history.capped((history.size() - constants.len()) as u32, registers as u32);
    }

    /// Sets `self.here` to `key`, and gives its node.
    #[inline(always)]
    pub fn unpack(&mut self, nnf: &Nnf, key: Key) -> NodeId {
        let (instance, values) = (key.instance(), &mut self.here.values[..]);
        let id = self.instances.node(instance);
        self.instances.unpack(instance, &nnf.node(id).live, |slot, value| values[slot as usize] = value);
        (self.here.orbit, self.here.seen) = (key.orbit(), self.instances.seen(instance));
        id
    }

    /// The position at `self.here` and the node `id`.
    pub fn key(&mut self, nnf: &Nnf, id: NodeId) -> Key {
        let key = self.instances.key(&self.here, id);
        self.without_spent(nnf, key)
    }

    /// Where a move to `self.here` and the node `id` arrives.
    pub fn target(&mut self, nnf: &Nnf, id: NodeId) -> Target {
        let target = self.instances.target(&mut self.here, nnf, &self.reductions, id);
        target.key().map_or(target, |key| Target::At(self.without_spent(nnf, key)))
    }

    fn without_spent(&mut self, nnf: &Nnf, key: Key) -> Key {
        if self.reductions.spent.is_none() {
            return key;
        }
        let id = self.unpack(nnf, key);
        let has_changed =
            self.reductions.spent.iter().any(|it| it.forget(&mut self.here, &nnf.node(id).live));
        if has_changed { self.instances.key(&self.here, id) } else { key }
    }

    pub fn has_move(&mut self, nnf: &Nnf, from: Key, to: Successor, budget: &Budget) -> Result<bool> {
        self.successors.clear();
        self.expand(nnf, from, budget)?;
        Ok(self.successors.contains(&to))
    }

    /// Adds the moves from `key` to `self.successors`, at least one, and returns who chooses among them.
    #[inline]
    pub fn expand(&mut self, nnf: &Nnf, key: Key, budget: &Budget) -> Result<Player> {
        let id = self.instances.node(key.instance());
        let plan = match self.plans.get(id as usize) {
            None if self.reductions.spent.is_some() => return self.work_out_and_forget(nnf, id, key, budget),
            None => return self.work_out(nnf, id, key, budget),
            Some(None) => return self.record_plan(nnf, id, key, budget),
            Some(Some(plan)) => plan,
        };
        let (owner, first) = (plan.owner, self.successors.len());
        let Self { reductions, cache, had_a_step, successors, .. } = self;
        Follower { nnf, reductions, had_a_step, successors, budget }.follow(plan, key.orbit(), cache)?;
        if plan.has_immediate_end || self.successors.len() == first {
            self.tidy(first, owner);
        }
        Ok(owner)
    }

    #[cold]
    fn record_plan(&mut self, nnf: &Nnf, id: NodeId, key: Key, budget: &Budget) -> Result<Player> {
        self.recorded = Some(Vec::new());
        let result = self.work_out(nnf, id, key, budget);
        let choices = self.recorded.take().unwrap_or_default();
        result.inspect(|&owner| self.plans[id as usize] = Some(Plan::new(owner, choices)))
    }

    fn work_out_and_forget(&mut self, nnf: &Nnf, id: NodeId, key: Key, budget: &Budget) -> Result<Player> {
        let first = self.successors.len();
        let owner = self.work_out(nnf, id, key, budget)?;
        for index in first..self.successors.len() {
            let successor = self.successors[index];
            let Target::At(key) = successor.target() else { continue };
            self.successors[index] =
                Successor::new(Target::At(self.without_spent(nnf, key)), successor.is_step());
        }
        Ok(owner)
    }

    /// [`Self::expand`] without a plan, where `id` is the node of `key`.
    fn work_out(&mut self, nnf: &Nnf, id: NodeId, key: Key, budget: &Budget) -> Result<Player> {
        let first = self.successors.len();
        self.unpack(nnf, key);
        let start = match nnf.node(id).kind {
            _ if !self.reductions.are_on => return self.by_the_paper(nnf, id, budget),
            Kind::Unfold { body, .. } => body,
            Kind::Truth(_) | Kind::Compare { .. } | Kind::Unseen { .. } | Kind::State { .. } => {
                return self.by_the_paper(nnf, id, budget);
            }
            _ => id,
        };
        let chooser =
            self.here.narrow(nnf, &self.reductions.inspector, &self.reductions.shortcuts, start).ok();
        let Some((node, owner)) = chooser.and_then(|node| Some((node, nnf.node(node).kind.owner()?))) else {
            self.offer(nnf, start);
            return Ok(Player::Defender);
        };
        (self.scratch.first_successor, self.scratch.has_immediate_end) = (first, false);
        self.gather(nnf, node, owner, budget)?;
        if self.scratch.has_immediate_end || self.successors.len() == first {
            self.tidy(first, owner);
        }
        Ok(owner)
    }

    /// Adds the moves of the orbits game at `self.here` and the node `id`.
    fn by_the_paper(&mut self, nnf: &Nnf, id: NodeId, budget: &Budget) -> Result<Player> {
        let Self { model, reductions, cache, instances, here, successors, .. } = self;
        let (first, is_step) = (successors.len(), matches!(nnf.node(id).kind, Kind::Modal { .. }));
        let steps = if is_step { cache.all_steps(here.orbit, budget)? } else { Vec::new() };
        let steps = steps.into_iter().map(|step| (step.tag, cache.shape(step), step.target));
        let rules = OrbitRules {
            nnf,
            model: &**model,
            inspector: &reductions.inspector,
            tags: &reductions.tags,
            history: reductions.history,
            budget,
        };
        let go = |there: &_, node| {
            successors.push(Successor::new(Target::At(instances.key(there, node)), is_step))
        };
        let owner = rules.moves(here, id, steps, go)?;
        let has_a_move = successors.len() > first;
        if is_step {
            note_step(&mut self.had_a_step[id as usize], has_a_move);
        }
        if !has_a_move {
            self.add(Target::Won(owner.opponent()));
        }
        budget.table_size(self.successors.len() * 4, "moves").map(|()| owner)
    }

    /// Keeps only an immediate win if there is one, and an immediate loss only if there is nothing else.
    fn tidy(&mut self, first: usize, owner: Player) {
        let [win, loss] = [owner, owner.opponent()].map(|winner| Successor::new(Target::Won(winner), false));
        let wins = self.successors[first..].contains(&win);
        self.successors.extract_if(first.., |successor| wins || *successor == loss).for_each(drop);
        if self.successors.len() == first {
            self.successors.push(if wins { win } else { loss });
        }
    }

    #[inline]
    fn add(&mut self, target: Target) {
        self.scratch.has_immediate_end |= matches!(target, Target::Won(_));
        self.successors.push(Successor::new(target, false));
        if let Some(plan) = &mut self.recorded {
            plan.push(PlannedMove::Stay(Successor::new(target, false)));
        }
    }

    #[inline]
    fn offer(&mut self, nnf: &Nnf, id: NodeId) {
        let target = self.instances.target(&mut self.here, nnf, &self.reductions, id);
        self.add(target);
    }

    /// Adds the moves at a node that `owner` owns.
    fn gather(&mut self, nnf: &Nnf, id: NodeId, owner: Player, budget: &Budget) -> Result<()> {
        let node = nnf.node(id);
        match &node.kind {
            Kind::Junction { parts, .. } => {
                for &part in parts {
                    self.gather_through(nnf, part, owner, budget)?;
                }
                Ok(())
            }
            Kind::Pick { body, .. }
                if matches!(
                    self.reductions.treatments[id as usize],
                    Treatment::Fused | Treatment::Deferred
                ) =>
            {
                self.here.values[node.depth as usize] = Value::UNBOUND;
                self.gather_through(nnf, *body, owner, budget)
            }
            Kind::Pick { range: Some(range), body, .. } => range.slots.iter().try_for_each(|&slot| {
                self.here.values[node.depth as usize] = self.here.values[slot as usize];
                self.offer(nnf, *body);
                budget.tick()
            }),
            Kind::Pick { body, .. } => {
                let names = &mut self.scratch.names;
                self.here.own_values(&node.live, names);
                self.here.complete_choice(&*self.model, node.depth, self.reductions.tracks_history, names);
                for index in 0..self.scratch.names.len() {
                    budget.tick()?;
                    self.here.values[node.depth as usize] = self.scratch.names[index];
                    self.offer(nnf, *body);
                }
                Ok(())
            }
            Kind::Modal { action, body, .. } => self.cross(nnf, id, action, *body, budget),
            _ => unreachable!("only a node with an owner has moves to gather"),
        }
    }

    /// Adds the moves across the modality `id`.
    #[inline(never)]
    fn cross(&mut self, nnf: &Nnf, id: NodeId, action: &Action, body: NodeId, budget: &Budget) -> Result<()> {
        if let Some(plan) = &mut self.recorded {
            let target = self.instances.target(&mut self.here, nnf, &self.reductions, body);
            let matched = Matched::by(action, &self.reductions);
            plan.push(PlannedMove::Cross { modality: id, matched, to: Successor::new(target, true) });
        }
        self.cache.list(self.here.orbit, budget)?;
        let Self { reductions, cache, instances, here, successors, scratch, .. } = self;
        let mut crossing = Crossing {
            nnf,
            reductions,
            budget,
            instances,
            here,
            successors,
            scratch,
            live: &nnf.node(id).live,
            action,
            body,
            live_after: &nnf.node(body).live,
            found: false,
        };
        match cache.steps(crossing.here.orbit) {
            Steps::Kept(steps) => crossing.take_steps(cache, steps.iter().copied())?,
            Steps::InModel(steps) => crossing.take_steps(cache, steps)?,
        }
        let found = crossing.found;
        note_step(&mut self.had_a_step[id as usize], found);
        budget.table_size(self.successors.len() * 4, "moves")
    }

    /// Goes on gathering if `id` is still the owner's to choose, and else makes it a move.
    #[inline(always)]
    fn gather_through(&mut self, nnf: &Nnf, id: NodeId, owner: Player, budget: &Budget) -> Result<()> {
        let target = match self.here.narrow(nnf, &self.reductions.inspector, &self.reductions.shortcuts, id) {
            Ok(node) if nnf.node(node).kind.owner() == Some(owner) => {
                return match &nnf.node(node).kind {
                    Kind::Modal { action, body, .. } => self.cross(nnf, node, action, *body, budget),
                    _ => self.gather(nnf, node, owner, budget),
                };
            }
            Ok(node) => Target::At(self.instances.key(&self.here, node)),
            Err(winner) => Target::Won(winner),
        };
        self.add(target);
        Ok(())
    }
}
