//! Drops the threads that can never act.
//!
//! A thread may act if it offers `tau` or a public channel, if a partner offers the other end of its
//! channel, or if a thread that may act knows that channel. Nobody will ever answer the others.

use super::components::Components;
use super::names::{Atom, PerAtom};
use super::sketch::{Sleeper, all_may_act};
use super::soup::Soup;
use crate::model::process::program::Program;

const NONE: u32 = u32::MAX;

/// What the offers on a channel include. With all three, two of them may meet.
const RECEIVER: u8 = 1;
const SENDER: u8 = 2;
const SIDE_BY_SIDE: u8 = 4;

#[derive(Clone, Copy)]
struct Channel {
    /// The last of its waiters, until they are woken.
    last: u32,
    has: u8,
}

const UNUSED: Channel = Channel { last: NONE, has: 0 };

/// An offer on a private channel.
struct Waiter {
    channel: Atom,
    part: u32,
    /// The one before it on that channel.
    previous: u32,
}

#[derive(Default)]
pub struct Collector {
    sleepers: Vec<Sleeper>,
    channels: PerAtom<Channel>,
    waiters: Vec<Waiter>,
    may_act: Vec<bool>,
    /// The threads that may act, in the order in which that was found.
    woken: Vec<u32>,
}

impl Default for Channel {
    fn default() -> Self {
        UNUSED
    }
}

impl Collector {
    /// Says whether it dropped any.
    pub fn collect(&mut self, program: &Program, components: &Components, soup: &mut Soup) -> bool {
        let threads = soup.parts.iter().map(|&part| (components[part.component].sketch, soup.names(part)));
        let is_plain = all_may_act(threads, program.spellings.len() as u32, &mut self.sleepers);
        debug_assert!(!is_plain || !self.search(program, components, soup));
        !is_plain && self.search(program, components, soup)
    }

    fn search(&mut self, program: &Program, components: &Components, soup: &mut Soup) -> bool {
        self.may_act.clear();
        self.may_act.extend(soup.parts.iter().map(|part| components[part.component].acts_alone));
        self.woken.clear();
        self.woken.extend((0..soup.parts.len() as u32).filter(|&part| self.may_act[part as usize]));
        self.channels.fit(soup.numbers().max(program.spellings.len() as u32), UNUSED);
        self.list_waiters(components, soup);
        for index in 0..self.waiters.len() {
            let channel = self.waiters[index].channel;
            if self.channels[channel].has == RECEIVER | SENDER | SIDE_BY_SIDE {
                self.wake(channel);
            }
        }
        let mut next = 0;
        while next < self.woken.len() && self.woken.len() < soup.parts.len() {
            soup.variables(components, soup.parts[self.woken[next] as usize])
                .for_each(|name| self.wake(name));
            next += 1;
        }
        self.waiters.drain(..).for_each(|waiter| self.channels[waiter.channel] = UNUSED);
        let has_garbage = self.woken.len() < soup.parts.len();
        if has_garbage {
            let mut verdicts = self.may_act.iter();
            soup.parts.retain(|_| verdicts.next() == Some(&true));
        }
        has_garbage
    }

    fn list_waiters(&mut self, components: &Components, soup: &Soup) {
        for (index, &part) in (0..).zip(&soup.parts) {
            for wait in &components[part.component].waits {
                let atom = soup.atom(part, wait.channel);
                let channel = &mut self.channels[atom];
                let has_company =
                    self.waiters.get(channel.last as usize).is_some_and(|last| last.part != index);
                channel.has |= if wait.receives { RECEIVER } else { SENDER };
                channel.has |= if has_company | wait.is_forked { SIDE_BY_SIDE } else { 0 };
                let previous = std::mem::replace(&mut channel.last, self.waiters.len() as u32);
                self.waiters.push(Waiter { channel: atom, part: index, previous });
            }
        }
    }

    #[inline]
    fn wake(&mut self, channel: Atom) {
        let mut next = std::mem::replace(&mut self.channels[channel].last, NONE);
        while let Some(waiter) = self.waiters.get(next as usize) {
            if !std::mem::replace(&mut self.may_act[waiter.part as usize], true) {
                self.woken.push(waiter.part);
            }
            next = waiter.previous;
        }
    }
}
