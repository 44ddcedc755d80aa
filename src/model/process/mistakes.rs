//! Warns of prefixes that are legal, but most likely not what was meant.
//!
//! Each name is followed from where it is made, through calls and messages, to the prefixes that may have it as
//! their channel. Matches and the order of steps are ignored, so the warnings may err towards saying too much.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use indexmap::{IndexMap, IndexSet};

use super::channels::Use;
use super::program::{Kind, Operand, Program};
use crate::diagnostic::{Diagnostic, Place, Source};
use crate::words::count;

const MOST_WARNINGS: usize = 5;
/// Following every name through every part can take quadratic time, so it stops after this much work.
const MOST_WORK: usize = 2_000_000;

/// An input or an output.
#[derive(Clone, Copy)]
struct End<'a> {
    subterm: u32,
    channel: Operand,
    arity: usize,
    /// `None` for an input.
    sent: Option<&'a [Operand]>,
}

fn end(program: &Program, subterm: u32) -> Option<End<'_>> {
    let (channel, arity, sent) = match &program.subterm(subterm).kind {
        Kind::Input { channel, variables } => (*channel, variables.len(), None),
        Kind::Output { channel, names } => (*channel, names.len(), Some(&**names)),
        _ => return None,
    };
    Some(End { subterm, channel, arity, sent })
}

pub fn warnings(program: &Program, source: &Rc<Source>) -> Vec<Diagnostic> {
    let ends = Vec::from_iter((0..program.subterms.len() as u32).filter_map(|subterm| end(program, subterm)));
    let place = |end: &End<'_>| Place::new(source, program.subterm(end.subterm).span);
    let calls = ends.iter().filter(|end| end.sent.is_none()).filter_map(|end| {
        let Operand::Constant(constant) = end.channel else { return None };
        let (definition, name) = program.definitions.get_full(&program.constants[constant as usize])?;
        let warning =
            Diagnostic::new(format!("this is an input on the channel `'{name}`, and no call of `{name}`"));
        let is_alike =
            program.parameters[definition].len() == end.arity && place(end).text().starts_with(&**name);
        is_alike.then(|| {
            warning.help("nothing can follow a call; for an input, write the quote mark").during(&place(end))
        })
    });
    let is_mixed = ends.iter().any(|end| end.arity != ends[0].arity);
    let mut said = HashSet::default();
    let clashes =
        if is_mixed { users(program) } else { IndexMap::new() }.into_values().filter_map(|mut users| {
            users.sort_by_key(|user| place(user).span);
            let (first, other) = (users[0], users.iter().find(|user| user.arity != users[0].arity)?);
            let message = format!(
                "this channel carries {} here, but {} in `{}` on line {}",
                count(other.arity, "name"),
                first.arity,
                place(&first).text(),
                place(&first).line()
            );
            let help = "an output and an input meet only if they have equally many names";
            said.insert(other.subterm).then(|| Diagnostic::new(message).help(help).during(&place(other)))
        });
    calls.chain(clashes).take(MOST_WARNINGS).collect()
}

/// For each constant, restriction and input variable, the prefixes that may have its name as their channel.
fn users(program: &Program) -> IndexMap<Use, Vec<End<'_>>> {
    // Where each name is passed on to, and which names have come to each place.
    let (mut flows, mut held) = (HashMap::<Use, Vec<Use>>::default(), HashMap::<Use, Vec<Use>>::default());
    let mut reached = IndexSet::<(Use, Use)>::new();
    for (index, subterm) in (0..).zip(&program.subterms) {
        for link in &subterm.links {
            for (slot, &argument) in (0..).zip(&link.arguments) {
                flows.entry((index, argument)).or_default().push((link.subterm, Operand::Slot(slot)));
            }
        }
        let own =
            end(program, index).into_iter().flat_map(|it| [&[it.channel], it.sent.unwrap_or(&[])].concat());
        for operand in own.chain(subterm.links.iter().flat_map(|link| link.arguments.clone())) {
            match operand {
                Operand::Constant(_) => _ = reached.insert(((index, operand), (0, operand))),
                Operand::Bound(_) => _ = reached.insert(((index, operand), (index, operand))),
                Operand::Slot(_) => {}
            }
        }
    }
    let (mut users, mut next, mut work) = (IndexMap::<Use, Vec<End<'_>>>::new(), 0, 0);
    while let Some(&(at, name)) = reached.get_index(next).filter(|_| work < MOST_WORK) {
        held.entry(at).or_default().push(name);
        let onward = flows.get(&at).map_or(&[][..], Vec::as_slice);
        reached.extend(onward.iter().map(|&to| (to, name)));
        (next, work) = (next + 1, work + 1 + onward.len());
        let Some(user) = end(program, at.0).filter(|user| user.channel == at.1) else { continue };
        let earlier = users.entry(name).or_default();
        work += earlier.len();
        for other in earlier.iter().filter(|other| other.arity == user.arity) {
            let (sender, sent, receiver) = match (user.sent, other.sent) {
                (Some(sent), None) => (user.subterm, sent, other.subterm),
                (None, Some(sent)) => (other.subterm, sent, user.subterm),
                _ => continue,
            };
            for (index, &operand) in (0..).zip(sent) {
                let (from, to) = ((sender, operand), (receiver, Operand::Bound(index)));
                flows.entry(from).or_default().push(to);
                let known = held.get(&from).map_or(&[][..], Vec::as_slice);
                reached.extend(known.iter().map(|&name| (to, name)));
                work += 1 + known.len();
            }
        }
        earlier.push(user);
    }
    users
}
