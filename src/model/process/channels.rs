//! How a process can use names as channels, judged from its text alone.

use super::program::{Kind, Operand, Program};
use super::rules::{PiName, PiTerm};
use crate::name::Name;
use crate::ordered::OrderedSet;

/// A name as one subterm speaks of it.
pub type Use = (u32, Operand);

/// The names that can come to be the channel of an input, and of an output, without being passed in a message.
pub struct ChannelUses {
    inputs: OrderedSet<Use>,
    outputs: OrderedSet<Use>,
}

impl ChannelUses {
    pub fn new(program: &Program) -> Self {
        let [inputs, outputs] = ["in", "out"].map(|tag| sources(program, |kind| channel(kind, tag)));
        Self { inputs, outputs }
    }

    /// Whether `term` holds `name`, and can come to a prefix on it: an output if `sends`, or else an input.
    pub fn may_use(&self, term: &PiTerm, name: &PiName, sends: bool) -> bool {
        let uses = if sends { &self.outputs } else { &self.inputs };
        (0..)
            .zip(&*term.names)
            .any(|(slot, held)| held == name && uses.contains(&(term.subterm, Operand::Slot(slot))))
    }

    pub fn may_talk(&self, one: &PiTerm, other: &PiTerm) -> bool {
        let meet = |name, sends| self.may_use(one, name, sends) && self.may_use(other, name, !sends);
        one.names.iter().any(|name| meet(name, true) || meet(name, false))
    }
}

/// The channel of a prefix whose steps have `tag`, or nothing.
fn channel<'a>(kind: &'a Kind, tag: &str) -> &'a [Operand] {
    match (kind, tag) {
        (Kind::Input { channel, .. }, "in") | (Kind::Output { channel, .. }, "out") => {
            std::slice::from_ref(channel)
        }
        _ => &[],
    }
}

/// The constants that can be the channel of a visible step with `tag`. `None` if any name can: one that is
/// received, or a private one that is sent.
pub fn channels(program: &Program, tag: &str) -> Option<Vec<Name>> {
    let sent = sources(program, |kind| if let Kind::Output { names, .. } = kind { names } else { &[] });
    let mut constants = OrderedSet::<u32>::default();
    for source @ (subterm, operand) in sources(program, |kind| channel(kind, tag)) {
        match (operand, &program.subterm(subterm).kind) {
            (Operand::Constant(constant), _) => _ = constants.insert(constant),
            (Operand::Bound(_), Kind::Input { .. }) => return None,
            (Operand::Bound(_), _) if sent.contains(&source) => return None,
            _ => {}
        }
    }
    Some(constants.into_iter().map(|constant| Name::new(&program.constants[constant as usize])).collect())
}

/// The operands that `chosen` picks out, and all that are passed down to them.
fn sources(program: &Program, chosen: impl Fn(&Kind) -> &[Operand]) -> OrderedSet<Use> {
    let (mut sources, mut callers) = (OrderedSet::default(), vec![Vec::new(); program.subterms.len()]);
    for (index, subterm) in (0..).zip(&program.subterms) {
        sources.extend(chosen(&subterm.kind).iter().map(|&operand| (index, operand)));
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
