//! Which names a process can use as channels, judged from its text alone.

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::program::{Kind, Operand, Program};
use crate::name::Name;

/// A name as one subterm speaks of it.
type Use = (u32, Operand);

/// The constants that can be the channel of a visible prefix, where `channel_of` gives the channel of those
/// prefixes that count. `None` if any name can: one that is received, or a private one that is sent.
pub fn channels(program: &Program, channel_of: impl Fn(Kind) -> Option<Operand>) -> Option<Vec<Name>> {
    let sent = sources(program, |kind| if let Kind::Output { name, .. } = kind { Some(name) } else { None });
    let mut constants = IndexSet::<u32, RandomState>::default();
    for source @ (subterm, operand) in sources(program, channel_of) {
        match (operand, program.subterm(subterm).kind) {
            (Operand::Constant(constant), _) => _ = constants.insert(constant),
            (Operand::Bound, Kind::Input { .. }) => return None,
            (Operand::Bound, _) if sent.contains(&source) => return None,
            _ => {}
        }
    }
    Some(constants.into_iter().map(|constant| Name::new(&program.constants[constant as usize])).collect())
}

/// The operands that `chosen` picks out, and all that are passed down to them.
fn sources(program: &Program, chosen: impl Fn(Kind) -> Option<Operand>) -> IndexSet<Use, RandomState> {
    let (mut sources, mut callers) = (IndexSet::default(), vec![Vec::new(); program.subterms.len()]);
    for (index, subterm) in (0..).zip(&program.subterms) {
        sources.extend(chosen(subterm.kind).map(|operand| (index, operand)));
        subterm.links.iter().for_each(|link| callers[link.subterm as usize].push((index, &link.arguments)));
    }
    let mut next = 0;
    while let Some(&(subterm, operand)) = sources.get_index(next) {
        if let Operand::Slot(slot) = operand {
            let passed = callers[subterm as usize].iter();
            sources.extend(passed.map(|&(caller, arguments)| (caller, arguments[slot as usize])));
        }
        next += 1;
    }
    sources
}
