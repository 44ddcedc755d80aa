//! Random π-processes with finitely many states: nothing recurs inside a `|`.

use fastrand::Rng;

use super::one_of;

/// Binders share these with the free names, so that channels meet and shadow each other often.
const WORDS: [&str; 3] = ["a", "b", "x"];

/// The statement that defines `m`.
pub fn process(rng: &mut Rng) -> String {
    let [first, second] = [(); 2].map(|()| prefixed(rng, 2, true));
    let (left, right) = (prefixed(rng, 1, true), prefixed(rng, 1, false));
    let main = match rng.u8(..4) {
        0 => format!("P(a, b) + {right}"),
        1 => format!("$b. (P(a, b) | {right})"),
        2 => format!("{left} | {right}"),
        _ => "P(a, b)".to_owned(),
    };
    format!("process m {{ P(x, b) = {first} + {second}; initial {main} }}\n")
}

fn prefixed(rng: &mut Rng, depth: u32, may_recur: bool) -> String {
    let [u, v] = [(); 2].map(|()| one_of(rng, &WORDS));
    let prefix = match rng.u8(..7) {
        0 => "tau".to_owned(),
        1..4 => format!("{u}({v})"),
        4 => format!("$x. {u}<x>"),
        _ => format!("{u}<{v}>"),
    };
    format!("{prefix}. {}", rest(rng, depth, may_recur))
}

fn rest(rng: &mut Rng, depth: u32, may_recur: bool) -> String {
    let [u, v] = [(); 2].map(|()| one_of(rng, &WORDS));
    match rng.u8(..if depth == 0 { 3 } else { 7 }) {
        0 | 1 if may_recur => format!("P({u}, {v})"),
        0..3 => "0".to_owned(),
        3 => format!("[{u} {} {v}] {}", one_of(rng, &["=", "!="]), prefixed(rng, depth - 1, may_recur)),
        4 => format!("({} + {})", prefixed(rng, depth - 1, may_recur), prefixed(rng, depth - 1, may_recur)),
        _ => prefixed(rng, depth - 1, may_recur),
    }
}
