//! The prefixes that threads offer, and what stays when some of them are taken.
//!
//! In `(a<x>. P | Q) + R`, taking `a<x>` keeps `Q` and discards `R`. So each `|` that is met on the way to a
//! prefix is recorded as a [`Fork`], and the prefix remembers its [`Branch`] of the innermost one. What stays after
//! a step is the other branches of the forks around the prefix. Choices need no record, since their other
//! alternatives are discarded.

use std::ops::Range;

use super::closures::{Closure, Closures};
use super::meter::Meter;
use super::names::{Atom, NameSource, SpeltAtom};
use crate::diagnostic::Result;
use crate::model::process::program::{Kind, Program};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OfferAction {
    Silent,
    Input { channel: SpeltAtom },
    Output { channel: SpeltAtom },
}

impl OfferAction {
    /// The channel, if it is private, so that only a partner inside the process can use it.
    pub fn private_channel(self) -> Option<SpeltAtom> {
        match self {
            Self::Input { channel } | Self::Output { channel } if !channel.atom.is_public() => Some(channel),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Offer {
    pub action: OfferAction,
    pub prefix: Closure,
    pub branch: Branch,
}

/// As much of an offer as it takes to find its partners.
#[derive(Clone, Copy)]
pub struct OfferEnd {
    /// Any fixed name, if it is silent.
    pub channel: Atom,
    pub receives: bool,
    pub sends: bool,
    pub needs_no_partner: bool,
}

impl OfferEnd {
    pub fn of(action: OfferAction) -> Self {
        Self {
            channel: match action {
                OfferAction::Input { channel } | OfferAction::Output { channel } => channel.atom,
                OfferAction::Silent => Atom::default(),
            },
            receives: matches!(action, OfferAction::Input { .. }),
            sends: matches!(action, OfferAction::Output { .. }),
            needs_no_partner: action.private_channel().is_none(),
        }
    }
}

/// An offer on a private channel, which waits for a partner.
#[derive(Clone, Copy)]
pub struct PrivateOffer {
    pub channel: NameSource,
    pub receives: bool,
    pub is_forked: bool,
}

/// An operand of a fork. Forks count from 1; the default branch is that of a prefix in no fork.
#[derive(Clone, Copy, Default)]
pub struct Branch {
    fork: u32,
    part: u32,
}

impl Branch {
    /// Whether a prefix here is beside anything within its own thread.
    pub fn is_forked(self) -> bool {
        self.fork != 0
    }
}

#[derive(Clone)]
struct Fork {
    parts: Range<u32>,
    /// In an earlier fork, or in none.
    branch: Branch,
}

#[derive(Clone, Default)]
pub struct Offers {
    pub list: Vec<Offer>,
    forks: Vec<Fork>,
    parts: Vec<Closure>,
    /// What is still to be opened, with the next alternative if it is a choice.
    pending: Vec<(Closure, Branch, usize)>,
}

impl Offers {
    pub fn clear(&mut self) {
        self.list.clear();
        self.forks.clear();
        self.parts.clear();
    }

    fn fork(&self, branch: Branch) -> &Fork {
        &self.forks[branch.fork as usize - 1]
    }

    /// Adds the offers of `closure` in the order of the text. It stops at one that is `enough`, and says if it did.
    pub fn open(
        &mut self,
        program: &Program,
        closures: &mut Closures,
        closure: Closure,
        meter: &mut Meter<'_>,
        enough: impl Fn(OfferAction) -> bool,
    ) -> Result<bool> {
        self.pending.clear();
        self.pending.push((closure, Branch::default(), 0));
        while let Some((closure, branch, next)) = self.pending.pop() {
            meter.spend(2 + if next == 0 { closure.range().len() } else { 0 })?;
            meter.hold(2 * closures.values.len())?;
            let subterm = program.subterm(closure.subterm);
            let action = match subterm.kind {
                Kind::Silent => OfferAction::Silent,
                Kind::Input { channel, .. } => {
                    OfferAction::Input { channel: closures.value(closure, channel) }
                }
                Kind::Output { channel, .. } => {
                    OfferAction::Output { channel: closures.value(closure, channel) }
                }
                Kind::Definition | Kind::Restrict(_) | Kind::Match { .. } => {
                    self.pending.extend(closures.enter(program, closure).map(|inner| (inner, branch, 0)));
                    continue;
                }
                Kind::Sum => {
                    if let Some(link) = subterm.links.get(next) {
                        self.pending.extend([
                            (closure, branch, next + 1),
                            (closures.follow(closure, link, &[]), branch, 0),
                        ]);
                    }
                    continue;
                }
                Kind::Parallel => {
                    let (fork, first) = (self.forks.len() as u32 + 1, self.parts.len() as u32);
                    self.parts.extend(subterm.links.iter().map(|link| closures.follow(closure, link, &[])));
                    let parts = first..self.parts.len() as u32;
                    self.pending.extend(
                        parts.clone().rev().map(|part| (self.parts[part as usize], Branch { fork, part }, 0)),
                    );
                    self.forks.push(Fork { parts, branch });
                    continue;
                }
            };
            if enough(action) {
                return Ok(true);
            }
            self.list.push(Offer { action, prefix: closure, branch });
        }
        Ok(false)
    }

    /// Climbs from two branches to the fork that they share, and shows each branch that it leaves.
    fn meet(&self, mut branches: [Branch; 2], mut leave: impl FnMut(Branch)) -> [Branch; 2] {
        while branches[0].fork != branches[1].fork {
            let deeper = &mut branches[usize::from(branches[1].fork > branches[0].fork)];
            leave(*deeper);
            *deeper = self.fork(*deeper).branch;
        }
        branches
    }

    /// Whether two offers of one thread are side by side, rather than alternatives.
    pub fn concur(&self, branches: [Branch; 2], meter: &mut Meter<'_>) -> Result<bool> {
        let mut climbed = 1;
        let [first, second] = self.meet(branches, |_| climbed += 1);
        meter.spend(climbed)?;
        Ok(first.part != second.part)
    }

    /// Adds all that stays of a thread beside its offers at `branches`, which concur or are the same.
    pub fn bystanders(&self, branches: [Branch; 2], closures: &mut Vec<Closure>) {
        let mut keep = |branch: Branch, other: Branch| {
            let parts =
                self.fork(branch).parts.clone().filter(|&part| part != branch.part && part != other.part);
            closures.extend(parts.map(|part| self.parts[part as usize]));
        };
        let [mut branch, mut other] = self.meet(branches, |branch| keep(branch, branch));
        while branch.is_forked() {
            keep(branch, other);
            branch = self.fork(branch).branch;
            other = branch;
        }
    }
}
