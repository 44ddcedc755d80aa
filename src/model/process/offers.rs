//! The prefixes that threads offer, and what stays when some of them are taken.
//!
//! In `(a<x>. P | Q) + R`, taking `a<x>` keeps `Q` and discards `R`. So each `|` that is met on the way to a
//! prefix is recorded as a [`Fork`], and the prefix remembers which operand of the innermost one it is in: its
//! [`Seat`]. The threads of the state are the operands of fork 0. What stays after a step is the other operands
//! of the forks around the prefix. Choices need no record, since their other alternatives are discarded.

use std::ops::Range;

use super::meter::Meter;
use super::program::{Kind, Program};
use super::soup::{Soup, Thread, Value};
use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Silent,
    Input { channel: Value },
    Output { channel: Value, name: Value },
}

impl Action {
    /// The channel, if it is private, so that only a partner inside the process can use it.
    pub fn private_channel(self) -> Option<u32> {
        match self {
            Self::Input { channel: Value::Private(channel) }
            | Self::Output { channel: Value::Private(channel), .. } => Some(channel),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Offer {
    pub action: Action,
    pub prefix: Thread,
    /// The index of the state's thread that makes it.
    pub root: usize,
    pub seat: Seat,
}

#[derive(Clone, Copy, Default)]
pub struct Seat {
    fork: usize,
    part: usize,
}

struct Fork {
    parts: Range<usize>,
    /// In an earlier fork, unless this is the first.
    seat: Seat,
}

#[derive(Default)]
pub struct Offers {
    pub list: Vec<Offer>,
    forks: Vec<Fork>,
    parts: Vec<Thread>,
    /// What is still to be opened, with the next alternative if it is a choice.
    pending: Vec<(Thread, Seat, usize)>,
}

impl Offers {
    pub fn reset(&mut self, threads: &[Thread]) {
        self.list.clear();
        self.parts.splice(.., threads.iter().copied());
        self.forks.splice(.., [Fork { parts: 0..threads.len(), seat: Seat::default() }]);
    }

    /// Lists the offers of the thread at `root`, as written, and says whether one that is `enough` ended that.
    pub fn open(
        &mut self,
        program: &Program,
        soup: &mut Soup,
        root: usize,
        meter: &mut Meter<'_>,
        enough: impl Fn(Action) -> bool,
    ) -> Result<bool, Diagnostic> {
        self.pending.clear();
        self.pending.push((self.parts[root], Seat { fork: 0, part: root }, 0));
        while let Some((thread, seat, next)) = self.pending.pop() {
            meter.spend(2 + if next == 0 { thread.range().len() } else { 0 })?;
            let subterm = program.subterm(thread.subterm);
            let action = match subterm.kind {
                Kind::Silent => Action::Silent,
                Kind::Input { channel, .. } => Action::Input { channel: soup.value(thread, channel) },
                Kind::Output { channel, name } => {
                    Action::Output { channel: soup.value(thread, channel), name: soup.value(thread, name) }
                }
                Kind::Definition | Kind::Restrict(_) | Kind::Match { .. } => {
                    self.pending.extend(soup.enter(program, thread).map(|inner| (inner, seat, 0)));
                    continue;
                }
                Kind::Sum => {
                    if let Some(link) = subterm.links.get(next) {
                        self.pending
                            .extend([(thread, seat, next + 1), (soup.follow(thread, link, None), seat, 0)]);
                    }
                    continue;
                }
                Kind::Parallel => {
                    let (fork, first) = (self.forks.len(), self.parts.len());
                    self.parts.extend(subterm.links.iter().map(|link| soup.follow(thread, link, None)));
                    let parts = first..self.parts.len();
                    self.pending
                        .extend(parts.clone().rev().map(|part| (self.parts[part], Seat { fork, part }, 0)));
                    self.forks.push(Fork { parts, seat });
                    continue;
                }
            };
            if enough(action) {
                return Ok(true);
            }
            self.list.push(Offer { action, prefix: thread, root, seat });
        }
        Ok(false)
    }

    /// Climbs from two seats to the fork that they share, and shows each seat that it leaves.
    fn meet(&self, mut seats: [Seat; 2], mut leave: impl FnMut(Seat)) -> [Seat; 2] {
        while seats[0].fork != seats[1].fork {
            let deeper = &mut seats[usize::from(seats[1].fork > seats[0].fork)];
            leave(*deeper);
            *deeper = self.forks[deeper.fork].seat;
        }
        seats
    }

    /// Whether two offers are side by side, rather than alternatives.
    pub fn concur(&self, seats: [Seat; 2], meter: &mut Meter<'_>) -> Result<bool, Diagnostic> {
        let mut climbed = 1;
        let [first, second] = self.meet(seats, |_| climbed += 1);
        meter.spend(climbed)?;
        Ok(first.part != second.part)
    }

    /// Whether an offer is beside anything within its own thread.
    pub fn is_forked(offer: &Offer) -> bool {
        offer.seat.fork != 0
    }

    /// Adds all that stays beside the offers at `seats`, which concur or are the same.
    pub fn bystanders(&self, seats: [Seat; 2], threads: &mut Vec<Thread>) {
        let mut keep = |seat: Seat, other: Seat| {
            let parts = self.forks[seat.fork].parts.clone();
            threads.extend(
                parts.filter(|&part| part != seat.part && part != other.part).map(|part| self.parts[part]),
            );
        };
        let [mut seat, other] = self.meet(seats, |seat| keep(seat, seat));
        keep(seat, other);
        while seat.fork != 0 {
            seat = self.forks[seat.fork].seat;
            keep(seat, seat);
        }
    }
}
