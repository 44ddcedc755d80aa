//! Fairness is a formula, so the game and its checker know nothing of it.
//!
//! `eventually(goal) fair {a1} strongly fair {a2}` stands for
//!
//! ```text
//! nu Run. goal || <_> true && [_] Run && mu Loop. goal || [_] Loop
//!   || (nu Unfair1. <a1> true && [a1] Loop && [_] (Loop || Unfair1))
//!   || (<a2> true && nu Unfair2. [a2] Loop && [_] (Loop || Unfair2))
//! ```
//!
//! Read it by where it fails. `Loop` fails in the largest set of states without the goal from which a run can go on
//! inside the set, and can meet each assumption there: a weak one by its step or by a state that lacks it, and a
//! strong one by its step, wherever that is possible. A component of that set which no step leaves has a fair loop,
//! and each fair loop is in the set. `Run` fails where such a loop or a deadlock can be reached without the goal.
//! So each assumption adds one small fixpoint, and the alternation depth stays 2.

use super::call::Call;
use crate::words::joined;

/// The prelude's formulas that can take assumptions.
pub const FAIR_PROPERTIES: [&str; 3] = ["eventually", "AF", "inevitably"];

/// The statement that defines what `call` means. Its paths are those of [`Call::all_paths`].
pub fn statement(call: &Call<'_>) -> String {
    let is_step_goal = !call.paths.is_empty();
    let (reached, other) = if is_step_goal { ("", "!goal") } else { ("goal || ", "_") };
    let unfair = (1..).zip(call.fairness).map(|(number, assumption)| {
        let taken = if is_step_goal { format!("!(goal | !a{number})") } else { format!("a{number}") };
        let (binder, possible) = (format!("nu Unfair{number}."), format!("<a{number}> true &&"));
        let never_taken = format!("[{taken}] Loop && [{other}] (Loop || Unfair{number})");
        let (first, second) = if assumption.is_strong { (possible, binder) } else { (binder, possible) };
        format!("({first} {second} {never_taken})")
    });
    let steps = joined((1..=call.fairness.len()).map(|number| format!("a{number}")), ", ");
    let head = if is_step_goal { format!("[goal, {steps}]") } else { format!("[{steps}](goal)") };
    format!(
        "formula {}{head} = nu Run. {reached}<_> true && [{other}] Run && mu Loop. {reached}[{other}] Loop || {}",
        call.callee.text,
        joined(unfair, " || ")
    )
}
