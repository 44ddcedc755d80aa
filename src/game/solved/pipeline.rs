//! Hands items to a second stage, and takes them back in the same order. The stage runs on a thread of its own
//! if there is one to spare, and else as each item is sent.

use std::iter::from_fn;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{Builder, scope, yield_now};

const ALIVE: &str = "the second stage outlasts its pipeline";

/// The next item, or `None` if no more will come. Waking a thread can take longer than an item does, so it
/// looks a number of times before it sleeps.
fn wait_for<T>(items: &Receiver<T>) -> Option<T> {
    const LOOKS: usize = 100;
    (0..LOOKS).find_map(|_| items.try_recv().inspect_err(|_| yield_now()).ok()).or_else(|| items.recv().ok())
}

pub struct Pipeline<'a, T> {
    send: &'a dyn Fn(T),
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
        (self.send)(item);
    }

    /// Waits for the oldest item in flight.
    pub fn receive(&mut self) -> Option<T> {
        self.in_flight = self.in_flight.checked_sub(1)?;
        Some(wait_for(&self.done).expect(ALIVE))
    }
}

/// Lets `work` use a pipeline through `stage`. It must receive all that it sends.
pub fn with_pipeline<T: Send>(
    has_spare_thread: bool,
    stage: impl FnMut(&mut T) + Send,
    work: impl FnOnce(&mut Pipeline<'_, T>),
) {
    let stage = Mutex::new(stage);
    let pass = &|mut item: T, done: &Sender<T>| {
        stage.lock().expect(ALIVE)(&mut item);
        _ = done.send(item);
    };
    scope(|scope| {
        let ((sender, sent), (finished, done)) = (channel(), channel());
        let serve = move || from_fn(|| wait_for(&sent)).for_each(|item| pass(item, &finished));
        if has_spare_thread && Builder::new().spawn_scoped(scope, serve).is_ok() {
            work(&mut Pipeline { send: &|item| sender.send(item).expect(ALIVE), done, in_flight: 0 });
        } else {
            let (finished, done) = channel();
            work(&mut Pipeline { send: &|item| pass(item, &finished), done, in_flight: 0 });
        }
    });
}
