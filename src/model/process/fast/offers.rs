//! The prefixes that threads offer, and what stays when some of them are taken.
//!
//! In `(a<x>. P | Q) + R`, taking `a<x>` keeps `Q` and discards `R`. So each `|` that is met on the way to a
//! prefix is recorded as a [`Fork`], and the prefix remembers which operand of the innermost one it is in: its
//! [`Seat`]. What stays of the thread after a step is the other operands
//! of the forks around the prefix. Choices need no record, since their other alternatives are discarded.

use std::ops::Range;

use super::meter::Meter;
use super::names::{Atom, Source, Value};
use super::threads::{Thread, Threads};
use crate::diagnostic::Diagnostic;
use crate::model::process::program::{Kind, Program};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Silent,
    Input { channel: Value },
    Output { channel: Value, name: Value },
}

impl Action {
    /// The channel, if it is private, so that only a partner inside the process can use it.
    pub fn private_channel(self) -> Option<Value> {
        match self {
            Self::Input { channel } | Self::Output { channel, .. } if !channel.atom.is_public() => {
                Some(channel)
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Offer {
    pub action: Action,
    pub prefix: Thread,
    pub seat: Seat,
}

/// As much of an offer as it takes to find its partners.
#[derive(Clone, Copy)]
pub struct Port {
    /// Any fixed name, if it is silent.
    pub channel: Atom,
    pub receives: bool,
    pub sends: bool,
    pub needs_no_partner: bool,
}

impl Port {
    pub fn of(action: Action) -> Self {
        Self {
            channel: match action {
                Action::Input { channel } | Action::Output { channel, .. } => channel.atom,
                Action::Silent => Atom::default(),
            },
            receives: matches!(action, Action::Input { .. }),
            sends: matches!(action, Action::Output { .. }),
            needs_no_partner: action.private_channel().is_none(),
        }
    }
}

/// An offer on a private channel, which waits for a partner.
#[derive(Clone, Copy)]
pub struct Wait {
    pub channel: Source,
    pub receives: bool,
    pub is_forked: bool,
}

/// An operand of a fork. Forks count from 1; the default seat is that of a prefix in no fork.
#[derive(Clone, Copy, Default)]
pub struct Seat {
    fork: u32,
    part: u32,
}

impl Seat {
    /// Whether a prefix here is beside anything within its own thread.
    pub fn is_forked(self) -> bool {
        self.fork != 0
    }
}

#[derive(Clone)]
struct Fork {
    parts: Range<u32>,
    /// In an earlier fork, or in none.
    seat: Seat,
}

#[derive(Clone, Default)]
pub struct Offers {
    pub list: Vec<Offer>,
    forks: Vec<Fork>,
    parts: Vec<Thread>,
    /// What is still to be opened, with the next alternative if it is a choice.
    pending: Vec<(Thread, Seat, usize)>,
}

impl Offers {
    pub fn clear(&mut self) {
        self.list.clear();
        self.forks.clear();
        self.parts.clear();
    }

    fn fork(&self, seat: Seat) -> &Fork {
        &self.forks[seat.fork as usize - 1]
    }

    /// Adds the offers of `thread`, as written, and says whether one that is `enough` ended that.
    pub fn open(
        &mut self,
        program: &Program,
        threads: &mut Threads,
        thread: Thread,
        meter: &mut Meter<'_>,
        enough: impl Fn(Action) -> bool,
    ) -> Result<bool, Diagnostic> {
        self.pending.clear();
        self.pending.push((thread, Seat::default(), 0));
        while let Some((thread, seat, next)) = self.pending.pop() {
            meter.spend(2 + if next == 0 { thread.range().len() } else { 0 })?;
            meter.hold(2 * threads.values.len())?;
            let subterm = program.subterm(thread.subterm);
            let action = match subterm.kind {
                Kind::Silent => Action::Silent,
                Kind::Input { channel, .. } => Action::Input { channel: threads.value(thread, channel) },
                Kind::Output { channel, ref names } => Action::Output {
                    channel: threads.value(thread, channel),
                    name: threads.value(thread, names[0]),
                },
                Kind::Definition | Kind::Restrict(_) | Kind::Match { .. } => {
                    self.pending.extend(threads.enter(program, thread).map(|inner| (inner, seat, 0)));
                    continue;
                }
                Kind::Sum => {
                    if let Some(link) = subterm.links.get(next) {
                        self.pending.extend([
                            (thread, seat, next + 1),
                            (threads.follow(thread, link, None), seat, 0),
                        ]);
                    }
                    continue;
                }
                Kind::Parallel => {
                    let (fork, first) = (self.forks.len() as u32 + 1, self.parts.len() as u32);
                    self.parts.extend(subterm.links.iter().map(|link| threads.follow(thread, link, None)));
                    let parts = first..self.parts.len() as u32;
                    self.pending.extend(
                        parts.clone().rev().map(|part| (self.parts[part as usize], Seat { fork, part }, 0)),
                    );
                    self.forks.push(Fork { parts, seat });
                    continue;
                }
            };
            if enough(action) {
                return Ok(true);
            }
            self.list.push(Offer { action, prefix: thread, seat });
        }
        Ok(false)
    }

    /// Climbs from two seats to the fork that they share, and shows each seat that it leaves.
    fn meet(&self, mut seats: [Seat; 2], mut leave: impl FnMut(Seat)) -> [Seat; 2] {
        while seats[0].fork != seats[1].fork {
            let deeper = &mut seats[usize::from(seats[1].fork > seats[0].fork)];
            leave(*deeper);
            *deeper = self.fork(*deeper).seat;
        }
        seats
    }

    /// Whether two offers of one thread are side by side, rather than alternatives.
    pub fn concur(&self, seats: [Seat; 2], meter: &mut Meter<'_>) -> Result<bool, Diagnostic> {
        let mut climbed = 1;
        let [first, second] = self.meet(seats, |_| climbed += 1);
        meter.spend(climbed)?;
        Ok(first.part != second.part)
    }

    /// Adds all that stays of a thread beside its offers at `seats`, which concur or are the same.
    pub fn bystanders(&self, seats: [Seat; 2], threads: &mut Vec<Thread>) {
        let mut keep = |seat: Seat, other: Seat| {
            let parts = self.fork(seat).parts.clone().filter(|&part| part != seat.part && part != other.part);
            threads.extend(parts.map(|part| self.parts[part as usize]));
        };
        let [mut seat, mut other] = self.meet(seats, |seat| keep(seat, seat));
        while seat.is_forked() {
            keep(seat, other);
            seat = self.fork(seat).seat;
            other = seat;
        }
    }
}
