//! Two pieces of work at once.

use std::sync::Mutex;
use std::thread::{Builder, scope};

/// Does `here` on this thread and `there` on another, or afterwards if no other has taken it up by then.
pub fn side_by_side<A, B: Send>(here: impl FnOnce() -> A, there: impl FnOnce() -> B + Send) -> (A, B) {
    let there = Mutex::new(Some(there));
    let take_up = || {
        let work = there.lock().ok()?.take()?;
        Some(work())
    };
    scope(|scope| {
        let other = Builder::new().spawn_scoped(scope, take_up).ok();
        let first = here();
        let second = take_up().or_else(|| other?.join().ok()?);
        (first, second.expect("the work does not panic"))
    })
}
