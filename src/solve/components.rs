//! Strongly connected components, by Gabow's path-based search, without recursion.

use super::{Arena, Vertex};
use crate::diagnostic::Result;
use crate::limits::Budget;

/// The search's one number per vertex, kept wherever the caller has room.
pub trait Numbering {
    /// `None` for a vertex outside the part to decompose; 0 until it is set.
    fn number(&mut self, vertex: Vertex) -> Option<&mut u32>;
}

const FINISHED: u32 = u32::MAX;

/// Reorders `vertices` so that each component is contiguous and after those that it can reach.
/// Returns the components' sizes.
pub fn sort_bottom_up(
    arena: &Arena,
    vertices: &mut [Vertex],
    numbering: &mut impl Numbering,
    budget: &Budget,
) -> Result<Vec<u32>> {
    let (mut sorted, mut sizes) = (Vec::with_capacity(vertices.len()), Vec::new());
    // A vertex on `unassigned` is numbered by its height there; `roots` holds the heights that start a component.
    let (mut unassigned, mut roots, mut path) = (Vec::new(), Vec::<u32>::new(), Vec::<(Vertex, u32)>::new());
    for &start in vertices.iter() {
        let mut arriving = Some(start);
        loop {
            if let Some(vertex) = arriving
                && let Some(number) = numbering.number(vertex)
            {
                if *number == 0 {
                    budget.tick()?;
                    unassigned.push(vertex);
                    *number = unassigned.len() as u32;
                    roots.push(*number);
                    path.push((vertex, 0));
                }
                while roots.pop_if(|root| *root > *number).is_some() {}
            }
            let Some((vertex, tried)) = path.last_mut() else { break };
            arriving = arena.edges(*vertex).get(*tried as usize).map(|edge| edge.vertex());
            *tried += 1;
            if arriving.is_none() {
                if let Some(root) = roots.pop_if(|root| unassigned[*root as usize - 1] == *vertex) {
                    sizes.push(unassigned.len() as u32 + 1 - root);
                    for member in unassigned.drain(root as usize - 1..) {
                        numbering.number(member).into_iter().for_each(|number| *number = FINISHED);
                        sorted.push(member);
                    }
                }
                path.pop();
            }
        }
    }
    vertices.copy_from_slice(&sorted);
    Ok(sizes)
}
