//! Two pieces of work at once.

use std::sync::Mutex;
use std::thread::{Builder, scope};

/// Does `here` on this thread and `there` on another, or afterwards if the system has no thread to give.
pub fn side_by_side<A, B: Send>(here: impl FnOnce() -> A, there: impl FnOnce() -> B + Send) -> (A, B) {
    let there = Mutex::new(Some(there));
    let take_up = || there.lock().ok()?.take().map(|there| there());
    scope(|scope| {
        let other = Builder::new().spawn_scoped(scope, take_up).ok();
        let first = here();
        let second = other.map_or_else(take_up, |other| other.join().ok().flatten());
        (first, second.expect("the work does not panic"))
    })
}
