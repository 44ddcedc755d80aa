//! Branching bisimilarity, by the inductive signatures of Martens and Laveaux.
//!
//! A silent arc within a block may be inert. The signature of a vertex has each other arc's label with its target's
//! block, and for each such arc the signature of its target. If one of those targets can do all the rest as well,
//! then the arc to it is inert, and the vertex takes over its signature.

use super::graph::{StepGraph, make_set};
use super::partition::{Partition, entry};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::ordered::OrderedSet;

/// The label of an entry that has a signature in the place of a block. Such entries sort last.
const ONWARD: u32 = u32::MAX;

/// Each silent arc of `graph` must lead to a lower vertex.
pub fn partition(graph: &StepGraph, budget: &Budget) -> Result<Partition> {
    let (mut partition, reversed) = (Partition::whole(graph.len() as u32), graph.reversed(|_| true));
    let (mut pending, mut is_pending) = (Vec::from_iter(graph.vertices()), vec![true; graph.len()]);
    let (mut signatures, mut entries) = (vec![0; graph.len()], Vec::new());
    while !pending.is_empty() {
        let mut numbers = OrderedSet::<Box<[u64]>>::default();
        for &vertex in &pending {
            entries.clear();
            entries.extend(graph.arcs(vertex).iter().map(|arc| {
                let (target, block_of) = (arc.target as usize, &partition.block_of);
                match graph.is_silent(arc)
                    && block_of[target] == block_of[vertex as usize]
                    && is_pending[target]
                {
                    true => entry(ONWARD, signatures[target] as u32),
                    false => entry(arc.label, block_of[target]),
                }
            }));
            make_set(&mut entries);
            let number = inherited(&entries, &numbers).or_else(|| numbers.get_index_of(&entries[..]));
            signatures[vertex as usize] =
                number.unwrap_or_else(|| numbers.insert_full(entries[..].into()).0) as u64;
            partition.mark(vertex);
            budget.tick()?;
        }
        pending.drain(..).for_each(|vertex| is_pending[vertex as usize] = false);

        // A signature can change if the vertex or a target has moved, or if it leads silently to one that can.
        let mut add = |vertex: u32, pending: &mut Vec<u32>| {
            if !std::mem::replace(&mut is_pending[vertex as usize], true) {
                pending.push(vertex);
            }
        };
        for moved in partition.split(&signatures) {
            add(moved, &mut pending);
            reversed.arcs(moved).iter().for_each(|arc| add(arc.target, &mut pending));
        }
        for index in 0.. {
            let Some(&vertex) = pending.get(index) else { break };
            let is_beside =
                |source: &u32| partition.block_of[*source as usize] == partition.block_of[vertex as usize];
            reversed.silent_targets(vertex).filter(is_beside).for_each(|source| add(source, &mut pending));
        }
        pending.sort_unstable();
    }
    Ok(partition)
}

/// The signature that has all the other `entries`. Only the youngest can, since it must have the older ones.
fn inherited(entries: &[u64], numbers: &OrderedSet<Box<[u64]>>) -> Option<usize> {
    let (&last, others) = entries.split_last().filter(|(last, _)| **last >= entry(ONWARD, 0))?;
    let number = last as u32 as usize;
    others.iter().all(|other| numbers[number].binary_search(other).is_ok()).then_some(number)
}
