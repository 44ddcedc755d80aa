//! Makes one subterm of the operands of a `|` or `+` that are written alike, so that `T | T | T` has four
//! states and not eight. Other equal parts stay apart, since each step must point to its own prefix.

use super::program::{Kind, Operand, Program};
use crate::ordered::OrderedSet;

pub fn merge(program: &mut Program) {
    let definitions = program.initial() + 1;
    let mut distinct = OrderedSet::<(Kind, Vec<(u32, Vec<Operand>)>)>::default();
    // Equal for subterms that are written alike. Definitions aside, a subterm comes after its parts.
    let mut shapes: Vec<u32> = (0..definitions).collect();
    for subterm in &mut program.subterms[definitions as usize..] {
        let parts: Vec<_> = subterm
            .links
            .iter()
            .map(|link| (shapes[link.subterm as usize], link.arguments.clone()))
            .collect();
        if parts.len() > 1 {
            let mut first = foldhash::HashMap::default();
            for (link, part) in subterm.links.iter_mut().zip(&parts) {
                link.subterm = *first.entry(part).or_insert(link.subterm);
            }
        }
        shapes.push(definitions + distinct.insert_full((subterm.kind.clone(), parts)).0 as u32);
    }
}
