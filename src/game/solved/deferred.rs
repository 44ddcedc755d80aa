//! Finds the name that a deferred quantifier picks.
//!
//! The solved game leaves the variable open until a step has it, but a play needs its name at once. So the strategy
//! is followed ahead to that step. The positions on the way, with the name filled in, then get the same strategy.

use super::fast::{Batch, Key, Successor, Target};
use super::game::Game;
use super::reductions::Treatment;
use super::value::{Held, Value};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::logic::{Kind, NodeId, Slot};
use crate::model::Origin;
use crate::ordered::OrderedMap;
use crate::solve::{Edge, Vertex};

impl Game {
    /// Whether a quantifier has yet to pick its name at `vertex`.
    pub fn has_open_variable(&self, vertex: Vertex) -> bool {
        let live = &self.setup.nnf.node(self.node_of(vertex)).live;
        live.iter().any(|&slot| self.is_open(self.table.key(vertex), slot))
    }

    fn is_open(&self, key: Key, slot: Slot) -> bool {
        let (instances, mut is_open) = (&self.expander.instances, false);
        let live = &self.setup.nnf.node(instances.node(key.instance())).live;
        instances.unpack(key.instance(), live, |at, value| is_open |= at == slot && value == Value::UNBOUND);
        is_open
    }

    /// The decided `planned` move from the node `id`, with a name for the variable if `id` is a deferred quantifier.
    pub(in crate::game) fn with_name_picked(
        &mut self,
        id: NodeId,
        planned: Successor,
        budget: &Budget,
    ) -> Result<Successor> {
        let slot = self.setup.nnf.node(id).depth;
        let is_deferred = self.expander.reductions.treatments[id as usize] == Treatment::Deferred;
        let Some(first) = planned.target().key().filter(|&key| is_deferred && self.is_open(key, slot)) else {
            return Ok(planned);
        };
        let (mut way, mut ahead) = (OrderedMap::<Vertex, Edge>::default(), self.intern(first));
        self.decide(ahead, budget)?;
        let winner =
            self.solution.winner(ahead).filter(|&it| self.setup.nnf.node(id).kind.owner() == Some(it));
        while !way.contains_key(&ahead) && self.target(ahead).key().is_some_and(|key| self.is_open(key, slot))
        {
            let best = self.best_edge(ahead, budget)?;
            way.insert(ahead, best);
            ahead = best.vertex();
        }
        let (&last, &edge) = way.last().expect("the first position is on the way");
        let (name, mut batch) = (self.name_for(id, last, edge, budget)?, Batch::default());
        // Whoever wins by picking this name later also wins, by the same moves, if they pick it now.
        for (winner, (&open, &edge)) in winner.into_iter().cycle().zip(&way) {
            let steps = self.steps_from(open, budget)?;
            let [from, to] =
                [open, edge.vertex()].map(|vertex| match self.filled(self.target(vertex), slot, name) {
                    Target::At(key) => self.intern(key),
                    Target::Won(_) => vertex,
                });
            self.construction().close(from..from.plus(1), &mut batch, budget)?;
            self.solution.decide(from, winner, to);
            self.endings.iter_mut().for_each(|known| known.learn(from, steps, Edge::new(to, edge.is_step())));
        }
        Ok(Successor::new(self.filled(Target::At(first), slot, name), planned.is_step()))
    }

    /// A name for the quantifier `id` with which the move `edge` from `open` can be made.
    fn name_for(&mut self, id: NodeId, open: Vertex, edge: Edge, budget: &Budget) -> Result<Value> {
        let (node, here, key) = (self.setup.nnf.node(id), &self.expander.here, self.table.key(open));
        // Where no step asks for a name, any that the quantifier can pick will do.
        let mut names = match &node.kind {
            Kind::Pick { range: Some(range), .. } => {
                let is_constant =
                    |it: &Value| matches!(it.held(), Held::Constant(_)) && *it != Value::UNBOUND;
                Vec::from_iter(range.slots.iter().map(|&slot| here.value(slot)).find(is_constant))
            }
            _ => vec![here.unseen_name(node.depth)],
        };
        self.setup.model.steps(key.orbit(), budget, &mut |step| {
            let constants = step.label.iter().filter(|origin| matches!(origin, Origin::Constant(_)));
            names.extend(constants.map(|&origin| Value::from_origin(origin, &[])));
            Ok(())
        })?;
        let slot = node.depth;
        for &name in &names {
            let wanted = Successor::new(self.filled(self.target(edge.vertex()), slot, name), edge.is_step());
            if let Target::At(from) = self.filled(Target::At(key), slot, name)
                && self.expander.has_move(&self.setup.nnf, from, wanted, budget)?
            {
                return Ok(name);
            }
        }
        Err(Diagnostic::bug("no name fits the solver's move"))
    }

    /// `target` with `name` in `slot`, if that is open.
    fn filled(&mut self, target: Target, slot: Slot, name: Value) -> Target {
        let Some(key) = target.key().filter(|&key| self.is_open(key, slot)) else { return target };
        let id = self.expander.unpack(&self.setup.nnf, key);
        self.expander.here.values[slot as usize] = name;
        Target::At(self.expander.key(&self.setup.nnf, id))
    }
}
