//! Which reduction applies at each node of a formula.

use crate::logic::{Action, Kind, Nnf, NodeId, Slot};
use crate::player::Player;

/// How the solved game treats a node.
#[derive(Clone, Copy, PartialEq)]
pub enum Treatment {
    /// By the paper's rule.
    Plain,
    /// It has no modality or binder, so it is evaluated on the spot.
    Settled,
    /// A junction with such a part.
    Guarded,
    /// A quantifier whose variable is never read, or И: there is nothing to choose.
    Forced,
    /// A quantifier whose name is read off the steps of the modalities below it.
    Fused,
    /// Likewise, but several moves may come first, during which the variable is open.
    Deferred,
}

pub fn treatments(nnf: &Nnf) -> Vec<Treatment> {
    let mut treatments: Vec<Treatment> = Vec::with_capacity(nnf.nodes.len());
    for (id, node) in (0..).zip(&nnf.nodes) {
        let is_settled = |part: &NodeId| treatments[*part as usize] == Treatment::Settled;
        treatments.push(match &node.kind {
            Kind::Truth(_) | Kind::Compare { .. } | Kind::Unseen { .. } | Kind::State { .. } => {
                Treatment::Settled
            }
            Kind::Junction { parts, .. } if parts.iter().all(is_settled) => Treatment::Settled,
            Kind::Junction { parts, .. } if parts.iter().any(is_settled) => Treatment::Guarded,
            Kind::Pick { owner, .. } if owner.is_none() || !nnf.reads_its_variable(id) => Treatment::Forced,
            Kind::Pick { owner: Some(owner), range, body, .. }
                if range.as_ref().is_none_or(|range| range.has_every_value)
                    && is_read_off_a_step(nnf, &treatments, *body, node.depth, *owner) =>
            {
                Treatment::Fused
            }
            _ => Treatment::Plain,
        });
    }
    treatments
}

/// Whether, below `id`, the first use of `slot` is always on the label of a step that `owner` chooses, with no
/// choice of the opponent's on the way.
fn is_read_off_a_step(nnf: &Nnf, treatments: &[Treatment], id: NodeId, slot: Slot, owner: Player) -> bool {
    let node = nnf.node(id);
    let below = |&part: &NodeId| is_read_off_a_step(nnf, treatments, part, slot, owner);
    match &node.kind {
        _ if node.live.binary_search(&slot).is_err() => true,
        kind if kind.owner() != Some(owner) => false,
        Kind::Junction { parts, .. } => parts.iter().all(below),
        Kind::Pick { body, .. } => treatments[id as usize] != Treatment::Plain && below(body),
        Kind::Modal { action, .. } => action.names().is_some_and(|names| names.contains(&Some(slot))),
        _ => false,
    }
}

/// Defers the quantifiers that would list names, wherever their owner can wait for a step to give one.
pub fn defer(nnf: &Nnf, treatments: &mut [Treatment]) {
    for (node, treatment) in nnf.nodes.iter().zip(treatments) {
        if let (Treatment::Plain, Kind::Pick { owner: Some(owner), range, body, .. }) =
            (*treatment, &node.kind)
            && range.as_ref().is_none_or(|range| range.has_every_value && range.has_a_constant())
            && can_wait_for_a_step(nnf, *body, node.depth, *owner)
        {
            *treatment = Treatment::Deferred;
        }
    }
}

/// As [`is_read_off_a_step`], but other steps and fixpoints may lie on the way.
fn can_wait_for_a_step(nnf: &Nnf, body: NodeId, slot: Slot, owner: Player) -> bool {
    let (mut ahead, mut met) = (vec![body], foldhash::HashSet::default());
    while let Some(id) = ahead.pop() {
        let node = nnf.node(id);
        match &node.kind {
            _ if node.live.binary_search(&slot).is_err() || !met.insert(id) => {}
            Kind::Call { fixpoint, arguments } if !arguments.contains(&slot) => {
                ahead.push(nnf.fixpoints[*fixpoint].node);
            }
            Kind::Unfold { body, .. } => ahead.push(*body),
            kind if kind.owner() != Some(owner) => return false,
            Kind::Modal { action, .. } if action.slots().contains(&slot) => {
                if !matches!(action, Action::Is(_)) {
                    return false;
                }
            }
            kind => ahead.extend(kind.parts()),
        }
    }
    true
}
