//! What each node depends on: the slots that it can still read, and its free recursion variables.

use super::nnf::{Kind, Nnf};
use super::slot::Slot;
use crate::diagnostic::Diagnostic;

/// Bounds the total size of the sets below, which can be quadratic in a formula with thousands of names.
const MAX_ENTRIES: usize = 100_000_000;

/// Sets the live slots of each node, and gives the fixpoints whose variables are free in each.
pub fn analyse(nnf: &mut Nnf) -> Result<Vec<Vec<u32>>, Diagnostic> {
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
        let mut parts = node.kind.parts();
        match &node.kind {
            Kind::Compare { left, right, .. } => slots.extend([left, right]),
            Kind::Unseen { slot, .. } => slots.push(*slot),
            Kind::Pick { range: Some(range), .. } => slots.extend(&range.kept),
            Kind::Modal { action, .. } => slots = action.slots(),
            Kind::Call { fixpoint, arguments } => {
                slots.extend(arguments);
                let unfold = &nnf.fixpoints[*fixpoint].node;
                let is_entry = (*unfold as usize) < id;
                if is_entry { parts = std::slice::from_ref(unfold) } else { fixpoints.push(*fixpoint as u32) }
            }
            _ => {}
        }
        for &part in parts {
            slots.extend(nnf.node(part).live.iter().filter(|&&slot| slot < node.depth));
            fixpoints.extend(&free[part as usize]);
        }
        if let Kind::Unfold { fixpoint, .. } = node.kind {
            fixpoints.retain(|&other| other as usize != fixpoint);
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
