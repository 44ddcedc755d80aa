//! Drops the threads that can never act.
//!
//! A thread may act if it offers `tau` or a public channel, if a partner offers the other end of its
//! channel, or if a thread that may act knows that channel. Nobody will ever answer the others.

use super::components::Components;
use super::garbage_filter::{Sleeper, all_may_act};
use super::names::{Atom, PerAtom};
use super::state::FlatState;
use crate::model::process::program::Program;

const NONE: u32 = u32::MAX;

/// Flags for a channel: it has an input, an output, and two offers that are not alternatives. With all three, a
/// message may pass on it.
const RECEIVER: u8 = 1;
const SENDER: u8 = 2;
const SIDE_BY_SIDE: u8 = 4;

#[derive(Clone, Copy)]
struct Channel {
    /// The head of its linked list of waiters, which is emptied when they are found able to act.
    last: u32,
    has: u8,
}

const UNUSED: Channel = Channel { last: NONE, has: 0 };

/// An offer on a private channel.
struct Waiter {
    channel: Atom,
    thread: u32,
    /// The next in that channel's list.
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
    pub fn collect(&mut self, program: &Program, components: &Components, state: &mut FlatState) -> bool {
        let threads = state
            .threads
            .iter()
            .map(|&thread| (components[thread.component].channel_bits, state.names(thread)));
        let is_plain = all_may_act(threads, program.spellings.len() as u32, &mut self.sleepers);
        debug_assert!(!is_plain || !self.search(program, components, state));
        !is_plain && self.search(program, components, state)
    }

    fn search(&mut self, program: &Program, components: &Components, state: &mut FlatState) -> bool {
        self.may_act.clear();
        self.may_act.extend(state.threads.iter().map(|thread| components[thread.component].acts_alone));
        self.woken.clear();
        self.woken.extend((0..state.threads.len() as u32).filter(|&thread| self.may_act[thread as usize]));
        self.channels.fit(state.numbers().max(program.spellings.len() as u32), UNUSED);
        self.list_waiters(components, state);
        for index in 0..self.waiters.len() {
            let channel = self.waiters[index].channel;
            if self.channels[channel].has == RECEIVER | SENDER | SIDE_BY_SIDE {
                self.wake(channel);
            }
        }
        let mut next = 0;
        while next < self.woken.len() && self.woken.len() < state.threads.len() {
            state
                .variables(components, state.threads[self.woken[next] as usize])
                .for_each(|name| self.wake(name));
            next += 1;
        }
        self.waiters.drain(..).for_each(|waiter| self.channels[waiter.channel] = UNUSED);
        let has_garbage = self.woken.len() < state.threads.len();
        if has_garbage {
            let mut verdicts = self.may_act.iter();
            state.threads.retain(|_| verdicts.next() == Some(&true));
        }
        has_garbage
    }

    fn list_waiters(&mut self, components: &Components, state: &FlatState) {
        for (index, &thread) in (0..).zip(&state.threads) {
            for wait in &components[thread.component].waits {
                let atom = state.atom(thread, wait.channel);
                let channel = &mut self.channels[atom];
                let has_company =
                    self.waiters.get(channel.last as usize).is_some_and(|last| last.thread != index);
                channel.has |= if wait.receives { RECEIVER } else { SENDER };
                channel.has |= if has_company | wait.is_forked { SIDE_BY_SIDE } else { 0 };
                let previous = std::mem::replace(&mut channel.last, self.waiters.len() as u32);
                self.waiters.push(Waiter { channel: atom, thread: index, previous });
            }
        }
    }

    #[inline]
    fn wake(&mut self, channel: Atom) {
        let mut next = std::mem::replace(&mut self.channels[channel].last, NONE);
        while let Some(waiter) = self.waiters.get(next as usize) {
            if !std::mem::replace(&mut self.may_act[waiter.thread as usize], true) {
                self.woken.push(waiter.thread);
            }
            next = waiter.previous;
        }
    }
}
