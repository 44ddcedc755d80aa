//! A formula that holds on the left and fails on the right, with its equal parts shared, and a play that shows it.

use super::played::{Atom, Challenge, JointLabel, Pair, Side};

/// On the left, a diamond over the conjunction of the parts. On the right, a box over their disjunction.
#[derive(Clone)]
pub struct Distinction {
    pub side: Side,
    pub label: JointLabel,
    /// The label's names that are not in this history are bound by `fresh`.
    pub history: Atom,
    /// Other claims, which between them refute every answer.
    pub parts: Vec<usize>,
}

/// A round, as far as Attacker has played it. Defender's answer is in the pair of the next.
#[derive(Clone)]
pub struct Attack {
    pub pair: Pair,
    pub challenge: Challenge,
}

pub struct Difference {
    pub claims: Vec<Distinction>,
    pub root: usize,
    /// The play in which Defender holds out longest. In a strong game, its length is the modal depth.
    pub play: Vec<Attack>,
}

impl Difference {
    /// The formula which says that only `side` has this trace, with no play yet.
    pub fn of_trace(side: Side, trace: Vec<JointLabel>, mut history: Atom) -> Self {
        let length = trace.len();
        let claims = (1..).zip(trace).map(|(next, label)| {
            let after = label.extend(history);
            let parts = Vec::from_iter((next < length).then_some(next));
            Distinction { side, history: std::mem::replace(&mut history, after), label, parts }
        });
        Self { claims: claims.collect(), root: 0, play: Vec::new() }
    }
}
