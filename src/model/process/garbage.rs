//! Drops the threads that can never act.
//!
//! A thread may act if it offers `tau` or a public channel, if a partner offers the other end of its
//! channel, or if a thread that may act knows that channel. Nobody will ever answer the others.

use super::meter::Meter;
use super::offers::{Action, Offer, Offers};
use super::program::Program;
use super::soup::{Soup, Value};
use crate::diagnostic::Diagnostic;

#[derive(Default)]
pub struct Collector {
    /// The offers of the threads that use private channels only, by channel.
    waiting: Offers,
    may_act: Vec<bool>,
    /// The threads that may act, and have not yet woken the channels that they know.
    woken: Vec<usize>,
    /// For each name, by [`Soup::index`], whether a thread that may act knows it.
    is_awake: Vec<bool>,
}

impl Collector {
    pub fn collect(
        &mut self,
        program: &Program,
        soup: &mut Soup,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        let Self { waiting, may_act, woken, is_awake } = self;
        let channel = |offer: &Offer| offer.action.private_channel();
        waiting.reset(&soup.threads);
        may_act.clear();
        for root in 0..soup.threads.len() {
            may_act
                .push(waiting.open(program, soup, root, meter, |action| action.private_channel().is_none())?);
        }
        if !may_act.contains(&false) {
            return Ok(());
        }
        waiting.list.retain(|offer| !may_act[offer.root]);
        waiting.list.sort_unstable_by_key(channel);
        for offers in waiting.list.chunk_by(|a, b| channel(a) == channel(b)).filter(|offers| may_meet(offers))
        {
            offers.iter().for_each(|offer| may_act[offer.root] = true);
        }
        woken.extend((0..may_act.len()).filter(|&root| may_act[root]));
        soup.reset(is_awake, false);
        while let Some(root) = woken.pop() {
            for &name in soup.names(soup.threads[root]) {
                let (Value::Private(known), Some(index)) = (name, soup.index(name)) else { continue };
                if std::mem::replace(&mut is_awake[index], true) {
                    continue;
                }
                let first = waiting.list.partition_point(|offer| channel(offer) < Some(known));
                for offer in waiting.list[first..].iter().take_while(|offer| channel(offer) == Some(known)) {
                    if !std::mem::replace(&mut may_act[offer.root], true) {
                        woken.push(offer.root);
                    }
                }
            }
        }
        let mut verdicts = may_act.iter();
        soup.threads.retain(|_| verdicts.next() == Some(&true));
        Ok(())
    }
}

/// Whether some offers on one channel may include a sender and a receiver side by side.
fn may_meet(offers: &[Offer]) -> bool {
    let receives = |offer: &Offer| matches!(offer.action, Action::Input { .. });
    offers.iter().any(receives)
        && !offers.iter().all(receives)
        && offers.iter().any(|offer| offer.root != offers[0].root || Offers::is_forked(offer))
}
