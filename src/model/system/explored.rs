//! A system with all that has been found out about it, and what a formula can read of its states.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use indexmap::IndexSet;

use super::agents::Agents;
use super::fast::PackedProduct;
use super::product::{Product, Tuple};
use crate::diagnostic::{Diagnostic, Place, Result, Source};
use crate::limits::Budget;
use crate::model::automaton::{Liveness, liveness};
use crate::model::{CellContent, Inspection, NameCell, Orbit, Origin, State, Tag};
use crate::name::Name;
use crate::syntax::SystemItem;

pub struct System {
    pub(super) items: Vec<SystemItem>,
    pub(super) source: Rc<Source>,
    pub(super) product: Rc<Product>,
    pub(super) packed: Rc<PackedProduct>,
    /// The states of the agents in each location that has been met.
    pub(super) locations: RefCell<IndexSet<Vec<u32>>>,
    /// See [`Self::taken`].
    taken: OnceCell<TakenRules>,
    live: Liveness,
    /// The agents that have a dead variable in some state, and the slots of the dead shared variables.
    dead: (Vec<usize>, Vec<usize>),
}

/// The rules that give a step, by the states of the agents.
type TakenRules = foldhash::HashMap<Vec<u32>, foldhash::HashSet<u32>>;

/// The state of each agent, and the name in each slot.
pub(super) type Holding = (Vec<u32>, Vec<Option<Name>>);

impl System {
    /// Checks the items of the system that has its name at `place`.
    pub fn new(items: &[SystemItem], place: &Place, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let product = Rc::new(Product::new(Agents::new(items, place.span, warnings)?, warnings)?);
        let agents = &product.agents;
        let live = liveness(&Vec::from_iter(agents.all.iter().map(|it| &*it.automaton)), agents.shared.len());
        let forgetful =
            (0..agents.all.len()).filter(|&agent| live.own[agent].iter().flatten().any(|live| !live));
        let unread = (agents.first_shared()..).zip(&live.shared).filter(|(_, live)| !**live);
        Ok(Self {
            dead: (forgetful.collect(), unread.map(|(slot, _)| slot).collect()),
            items: items.to_vec(),
            source: Rc::clone(&place.source),
            packed: Rc::new(PackedProduct::new(&product)),
            locations: RefCell::default(),
            taken: OnceCell::new(),
            live,
            product,
        })
    }

    /// Where the agents start, and what they and the shared variables hold there.
    pub(super) fn first_holding(&self) -> Holding {
        let (agents, mut names) = (&self.product.agents, Vec::new());
        for agent in &agents.all {
            names.extend(agent.automaton.initial.1.iter().cloned().map(Some));
            names.resize(agent.slots.end, None);
        }
        names.extend(agents.first_values.iter().map(|value| Some(Name::new(&value.text))));
        (agents.all.iter().map(|agent| agent.automaton.initial.0).collect(), names)
    }

    pub(super) fn holding(&self, (locations, names): Holding) -> State {
        let mut distinct = IndexSet::new();
        let mut origin = |name: Name| match self.product.agents.constants.get_index_of(&name) {
            Some(constant) => Origin::Constant(constant as u32),
            None => Origin::Register(distinct.insert_full(name).0 as u32),
        };
        let values = names.into_iter().map(|name| name.map(&mut origin)).collect();
        State {
            orbit: self.packed.orbit(&Tuple { locations, values }),
            registers: distinct.into_iter().collect(),
        }
    }

    /// The rules that runs really take where the agents are at `locations`, if the system is small enough to tell.
    pub(super) fn taken(
        &self,
        locations: &[u32],
        budget: &Budget,
    ) -> Result<Option<&foldhash::HashSet<u32>>> {
        const FEW_STEPS: usize = 20_000;
        if self.taken.get().is_none() {
            let first = self.packed.tuple(self.holding(self.first_holding()).orbit);
            let (mut met, mut done, mut steps) = (IndexSet::from([first]), 0, 0);
            let mut taken = TakenRules::default();
            while let Some(source) = met.get_index(done).filter(|_| steps < FEW_STEPS).cloned() {
                let rules = taken.entry(source.locations.clone()).or_default();
                self.product.steps(&source, budget, &mut |step, target| {
                    steps += 1 + target.values.len() / 64;
                    rules.insert(step.rule);
                    met.extend((steps < FEW_STEPS).then(|| target.clone()));
                    Ok(())
                })?;
                done += 1;
            }
            _ = self.taken.set(if steps < FEW_STEPS { taken } else { TakenRules::default() });
        }
        Ok(self.taken.get().and_then(|taken| taken.get(locations)))
    }

    /// The slots of `orbit` whose values no run can notice.
    pub(super) fn dead_slots(&self, orbit: Orbit) -> impl Iterator<Item = usize> {
        let own = self.dead.0.iter().flat_map(move |&agent| {
            let live = &self.live.own[agent][self.packed.location(orbit, agent) as usize];
            let slots = self.product.agents.all[agent].slots.clone();
            slots.zip(live).filter(|(_, live)| !**live).map(|(slot, _)| slot)
        });
        own.chain(self.dead.1.iter().copied())
    }
}

impl Inspection for System {
    fn agent_names(&self) -> Vec<Rc<str>> {
        self.product.agents.all.iter().map(|agent| Rc::clone(&agent.name)).collect()
    }

    fn shared_variables(&self) -> Vec<Rc<str>> {
        self.product.agents.shared.iter().cloned().collect()
    }

    fn states(&self, agent: usize) -> Vec<(Rc<str>, usize)> {
        let locations = &self.product.agents.all[agent].automaton.locations;
        locations.iter().map(|(name, variables)| (Rc::clone(name), variables.arity)).collect()
    }

    fn state_of(&self, orbit: Orbit, agent: usize) -> usize {
        self.packed.location(orbit, agent) as usize
    }

    fn content(&self, orbit: Orbit, cell: NameCell) -> CellContent {
        let slot = match cell {
            NameCell::Shared(variable) => self.product.agents.first_shared() + variable,
            NameCell::Held { agent, index, .. } => self.product.agents.all[agent].slots.start + index,
        };
        CellContent::Public(
            self.packed.value(orbit, slot).expect("a cell that a test reads is never forgotten"),
        )
    }

    fn may_forget(&self, cell: NameCell) -> bool {
        match cell {
            NameCell::Shared(variable) => !self.live.shared[variable],
            NameCell::Held { agent, state, index } => !self.live.own[agent][state][index],
        }
    }

    fn tags_by(&self, agent: usize) -> Vec<Tag> {
        let rules = self.product.rules.iter().filter(|rule| rule.movers.iter().any(|it| it.agent == agent));
        IndexSet::<Tag>::from_iter(rules.map(|rule| rule.tag)).into_iter().collect()
    }
}
