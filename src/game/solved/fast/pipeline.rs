//! Hands items to a second stage, and takes them back in the same order.
//!
//! If there is a thread to spare, it runs the stage. On a busy machine that thread may be kept waiting, so the
//! first one runs the stage itself when it needs an item that the other has not taken up.

use std::hint::spin_loop;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{Builder, scope, yield_now};

const ALIVE: &str = "the second stage does not panic";
/// Waking a thread can take longer than an item does, so each looks so many times before it sleeps.
const LOOKS_FOR_WORK: usize = 100;
const LOOKS_FOR_A_RESULT: usize = 2_000;

/// The next item, or `None` if no more will come.
fn wait_for<T>(items: &Receiver<T>, looks: usize, pause: fn()) -> Option<T> {
    (0..looks).find_map(|_| items.try_recv().inspect_err(|_| pause()).ok()).or_else(|| items.recv().ok())
}

pub struct Pipeline<'a, T> {
    waiting: Sender<T>,
    /// Passes the oldest item that waits through the stage, if there is one.
    pass_one: &'a Mutex<dyn FnMut() + Send + 'a>,
    /// Tells the second thread of each item, if there is such a thread.
    bell: Option<Sender<()>>,
    done: Receiver<T>,
    in_flight: usize,
}

impl<T> Pipeline<'_, T> {
    /// How many items have been sent and not yet received, whether the stage is done with them or not.
    pub fn in_flight(&self) -> usize {
        self.in_flight
    }

    pub fn send(&mut self, item: T) {
        self.in_flight += 1;
        self.waiting.send(item).expect(ALIVE);
        match &self.bell {
            Some(bell) => bell.send(()).expect(ALIVE),
            // At once, while the item is in the cache.
            None => self.pass_one.lock().expect(ALIVE)(),
        }
    }

    /// Waits for the oldest item in flight.
    pub fn receive(&mut self) -> Option<T> {
        self.in_flight = self.in_flight.checked_sub(1)?;
        if let Ok(item) = self.done.try_recv() {
            return Some(item);
        }
        if let Ok(mut pass_one) = self.pass_one.try_lock() {
            pass_one();
        }
        // To yield here would give the core to another program, for many times as long as an item takes.
        Some(wait_for(&self.done, LOOKS_FOR_A_RESULT, spin_loop).expect(ALIVE))
    }
}

/// Lets `work` use a pipeline through `stage`. It must receive all that it sends.
pub fn with_pipeline<T: Send>(
    has_spare_thread: bool,
    mut stage: impl FnMut(&mut T) + Send,
    work: impl FnOnce(&mut Pipeline<'_, T>),
) {
    let ((waiting, sent), (finished, done), (bell, rung)) = (channel(), channel(), channel());
    let pass_one = &Mutex::new(move || {
        if let Ok(mut item) = sent.try_recv() {
            stage(&mut item);
            _ = finished.send(item);
        }
    });
    let serve = move || {
        while wait_for(&rung, LOOKS_FOR_WORK, yield_now).is_some() {
            pass_one.lock().expect(ALIVE)();
        }
    };
    scope(|scope| {
        let is_served = has_spare_thread && Builder::new().spawn_scoped(scope, serve).is_ok();
        work(&mut Pipeline { waiting, pass_one, bell: is_served.then_some(bell), done, in_flight: 0 });
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_pass_the_stage_and_come_back_in_order() {
        for has_spare_thread in [false, true] {
            let (mut random, mut passed, mut received) = (fastrand::Rng::with_seed(16), 0, Vec::new());
            let stage = |(_, turn): &mut (u32, u32)| (*turn, passed) = (passed, passed + 1);
            with_pipeline(has_spare_thread, stage, |pipeline| {
                for item in 0..5_000 {
                    pipeline.send((item, u32::MAX));
                    received.extend((0..random.u8(..3)).filter_map(|_| pipeline.receive()));
                }
                received.extend(std::iter::from_fn(|| pipeline.receive()));
            });
            assert!(received.into_iter().eq((0..5_000).map(|item| (item, item))));
        }
    }
}
