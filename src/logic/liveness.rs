//! What each node depends on: the slots that it can still read, and its free recursion variables.

use super::nnf::{EquationPlace, Fixpoint, Kind, Nnf};
use super::slot::Slot;
use crate::diagnostic::{Diagnostic, Result};

/// Bounds the total size of the sets below, which can be quadratic in a formula with thousands of names.
const MAX_ENTRIES: usize = 100_000_000;

/// Sets the live slots of each node, and gives the fixpoints whose variables are free in each.
pub fn analyse(nnf: &mut Nnf) -> Result<Vec<Vec<u32>>> {
    let mut entries = 0;
    let mut settle = |mut set: Vec<u32>| {
        set.sort();
        set.dedup();
        set.shrink_to_fit();
        entries += set.len();
        if entries > MAX_ENTRIES {
            let error = Diagnostic::limit("this formula keeps too many names in use at once");
            return Err(error.help("check its parts one at a time"));
        }
        Ok(set)
    };

    // From the leaves up: the slots read directly, and the fixpoints called from inside but bound outside.
    let mut free: Vec<Vec<u32>> = Vec::with_capacity(nnf.nodes.len());
    for id in 0..nnf.nodes.len() {
        let node = &nnf.nodes[id];
        let (mut slots, mut fixpoints) = (Vec::new(), Vec::new());
        match &node.kind {
            Kind::Compare { left, right, .. } => slots.extend([left, right]),
            Kind::Unseen { slot, .. } => slots.push(*slot),
            Kind::State { probe, .. } => slots = probe.slots(),
            Kind::Pick { range: Some(range), .. } => slots.extend(&range.kept),
            Kind::Modal { action, .. } => slots = action.slots(),
            Kind::Call { fixpoint, arguments } => {
                slots.extend(arguments);
                let Fixpoint { node: unfold, first_parameter, ref equation, .. } = nnf.fixpoints[*fixpoint];
                if unfold as usize > id {
                    // The innermost of a cycle of equations stands for them all.
                    fixpoints.push(equation.as_ref().map_or(*fixpoint, |it| it.cycle.end - 1) as u32);
                } else {
                    slots.extend(nnf.node(unfold).live.iter().filter(|&&slot| slot < first_parameter));
                    fixpoints.extend(free[unfold as usize].iter().filter(|_| equation.is_none()));
                }
            }
            _ => {}
        }
        for &part in node.kind.parts() {
            slots.extend(nnf.node(part).live.iter().filter(|&&slot| slot < node.depth));
            fixpoints.extend(&free[part as usize]);
        }
        if let Kind::Unfold { fixpoint, .. } = node.kind {
            fixpoints.retain(|&other| other as usize != fixpoint);
            // Each equation of a cycle reaches all the names in it, and counts as inside the one before.
            if let Some(EquationPlace { cycle, .. }) = &nnf.fixpoints[fixpoint].equation {
                let body = |it: &Fixpoint| nnf.node(it.node).kind.parts()[0];
                let others = match nnf.fixpoints[fixpoint + 1..cycle.end].first() {
                    Some(inner) => vec![inner.node],
                    None => nnf.fixpoints[cycle.clone()].iter().map(body).collect(),
                };
                let reached = others.iter().flat_map(|&other| nnf.node(other).live.iter());
                slots.extend(reached.filter(|&&slot| (slot as usize) < nnf.names.len()));
                fixpoints = Vec::from_iter((fixpoint > cycle.start).then(|| fixpoint as u32 - 1));
            }
        }
        nnf.nodes[id].live = settle(slots)?.into();
        free.push(settle(fixpoints)?);
    }

    // From the root down: a call can also read whatever its fixpoint reads of the slots outside it.
    let mut outside: Vec<Vec<Slot>> = vec![Vec::new(); nnf.fixpoints.len()];
    for (node, free) in nnf.nodes.iter_mut().zip(&free).rev() {
        if free.iter().any(|&fixpoint| !outside[fixpoint as usize].is_empty()) {
            let reached = free.iter().flat_map(|&fixpoint| &outside[fixpoint as usize]);
            node.live = settle(node.live.iter().chain(reached).copied().collect())?.into();
        }
        if let Kind::Unfold { fixpoint, .. } = node.kind {
            let first_parameter = nnf.fixpoints[fixpoint].first_parameter;
            outside[fixpoint] = node.live.iter().copied().filter(|&slot| slot < first_parameter).collect();
        }
    }
    Ok(free)
}
