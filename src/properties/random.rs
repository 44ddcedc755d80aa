//! Random models and formulas, as text. They lean towards what splits a state into cases.

use fastrand::Rng;

use crate::words::{applied, joined};

fn one_of<'a>(rng: &mut Rng, items: &[&'a str]) -> &'a str {
    items[rng.usize(..items.len())]
}

/// A definition of `m`. All its steps are `in` or `out` with two names, or in an FRA with one.
pub fn model(rng: &mut Rng, kind: u64) -> (String, usize) {
    match kind % 3 {
        0 => (fra(rng), 1),
        1 => (automaton(rng), 2),
        _ => (process(rng), 2),
    }
}

/// State n has the registers up to n.
fn fra(rng: &mut Rng) -> String {
    let mut items = vec!["initial q0; state q1 {1}; state q2 {1, 2}".to_owned()];
    for index in 0..rng.usize(3..8) {
        let source = index % 3;
        let target = if index < 2 { source + 1 } else { rng.usize(..=source) };
        let operation = match one_of(rng, &["", "*", "^"]) {
            mark if target > source => format!("{target}{}", if mark.is_empty() { "*" } else { mark }),
            "" if source > 0 => rng.usize(1..=source).to_string(),
            mark => format!("{}{}", rng.usize(1..=2), if mark.is_empty() { "^" } else { mark }),
        };
        items.push(format!("q{source} -- {}, {operation} --> q{target}", one_of(rng, &["in", "out"])));
    }
    format!("fra m {{ {} }}", items.join("; "))
}

/// State n has n variables, which are often dead or equal.
fn automaton(rng: &mut Rng) -> String {
    let binders = [&["fresh"][..], &["fresh", "any"], &["any", "new", "fresh"]][rng.usize(..3)];
    let constants: &[&str] = if rng.u8(..3) == 0 { &["'c"] } else { &[] };
    let mut items = vec!["initial q0".to_owned()];
    for index in 0..rng.usize(3..7) {
        let (source, target) = (index % 3, if index < 2 { index + 1 } else { rng.usize(..3) });
        let held = &["u", "v"][..source];
        let mut known = [held, constants].concat();
        let label = ["i", "j"].map(|variable| match known.is_empty() || rng.bool() {
            true => {
                known.push(variable);
                format!("{} {variable}", one_of(rng, binders))
            }
            false => one_of(rng, &known).to_owned(),
        });
        let kept = Vec::from_iter((0..target).map(|_| one_of(rng, &known)));
        let (from, to) = (applied(format!("q{source}"), held), applied(format!("q{target}"), kept));
        items.push(format!("{from} -- {} --> {to}", applied(one_of(rng, &["in", "out"]), label)));
    }
    format!("automaton m {{ {} }}", items.join("; "))
}

/// It has finitely many states, since only `initial` has a `|`.
fn process(rng: &mut Rng) -> String {
    let body = format!("{} + {}", thread(rng, vec!["'c", "u"], 2), thread(rng, vec!["'c", "u"], 3));
    format!("process m {{ P(u) = {body}; initial 'c(w). P(w){} }}", one_of(rng, &["", "", " | 'c<'c>. 0"]))
}

fn thread(rng: &mut Rng, mut known: Vec<&str>, length: usize) -> String {
    if length == 0 {
        return if rng.u8(..4) == 0 { "0".to_owned() } else { format!("P({})", one_of(rng, &known)) };
    }
    let (channel, other, bound) = (one_of(rng, &known), one_of(rng, &known), ["", "i", "j", "k"][length]);
    let (prefix, binds) = match rng.u8(..6) {
        0 | 1 => (format!("{channel}({bound})"), true),
        2 => (format!("${bound}. {channel}<{bound}>"), true),
        3 => (format!("[{channel} != {other}] {channel}<{other}>"), false),
        _ => (format!("{channel}<{other}>"), false),
    };
    known.extend(binds.then_some(bound));
    format!("{prefix}. {}", thread(rng, known, length - 1))
}

/// What a part of a formula may mention.
#[derive(Clone)]
struct InReach {
    terms: Vec<&'static str>,
    /// The recursion variables, each with whether it has a parameter.
    fixpoints: Vec<(&'static str, bool)>,
    arity: usize,
}

/// A formula for a model whose labels have `arity` names.
pub fn formula(rng: &mut Rng, arity: usize) -> String {
    let terms = [&["'p"][..], &["'p", "'c"], &["'p", "'q"]][rng.usize(..3)].to_vec();
    let size = rng.usize(1..6);
    let body = part(rng, size, &InReach { terms, fixpoints: Vec::new(), arity });
    match rng.u8(..4) {
        // The winner has to tell the cases of the body apart, wherever the opponent goes.
        0 => format!("[_*] ({body} || !{body})"),
        1 => format!("<_ . _*> {body}"),
        _ => body,
    }
}

fn part(rng: &mut Rng, size: usize, scope: &InReach) -> String {
    if size == 0 {
        return leaf(rng, scope);
    }
    let (mut inner, variable) = (scope.clone(), one_of(rng, &["x", "y"]));
    match rng.u8(..10) {
        0..3 => {
            inner.terms.extend([variable; 2]);
            let quantifier = one_of(rng, &["exists", "exists", "forall", "forall", "fresh"]);
            format!("({quantifier} {variable}. {})", part(rng, size - 1, &inner))
        }
        3..6 => format!("{} {}", modality(rng, scope), part(rng, size - 1, scope)),
        6 => {
            let (name, has_parameter) = (["X", "Y", "Z"][scope.fixpoints.len() % 3], rng.bool());
            inner.fixpoints.retain(|(outer, _)| *outer != name);
            inner.fixpoints.push((name, has_parameter));
            inner.terms.extend(has_parameter.then_some(variable));
            let head = applied(name, has_parameter.then_some(variable));
            let fixpoint = format!("({} {head}. {})", one_of(rng, &["mu", "nu"]), part(rng, size, &inner));
            applied(fixpoint, has_parameter.then(|| one_of(rng, &scope.terms)))
        }
        _ => format!(
            "({} {} {})",
            part(rng, size / 2, scope),
            one_of(rng, &["&&", "||"]),
            part(rng, size - 1, scope)
        ),
    }
}

fn leaf(rng: &mut Rng, scope: &InReach) -> String {
    let (left, right) = (one_of(rng, &scope.terms), one_of(rng, &scope.terms));
    match (rng.choice(&scope.fixpoints), rng.u8(..10)) {
        (Some(&(name, has_parameter)), 0..6) => {
            format!("{} {}", modality(rng, scope), applied(name, has_parameter.then_some(left)))
        }
        (_, 0 | 6) => format!("({left} {} {right})", one_of(rng, &["=", "!="])),
        (_, 1 | 7) => format!("{}#{left}", one_of(rng, &["", "!"])),
        (_, 2) => format!("(exists a, b. a != b && !#a && !#b && a != {left})"),
        _ if rng.bool() => format!("<{}> true", step(rng, scope)),
        _ => format!("[{}] false", step(rng, scope)),
    }
}

fn modality(rng: &mut Rng, scope: &InReach) -> String {
    let path = match rng.u8(..8) {
        0 => "_*".to_owned(),
        1..4 => "_".to_owned(),
        _ => step(rng, scope),
    };
    if rng.bool() { format!("<{path}>") } else { format!("[{path}]") }
}

fn step(rng: &mut Rng, scope: &InReach) -> String {
    let (tag, named) = (one_of(rng, &["in", "out"]), rng.usize(..scope.arity));
    let names = (0..scope.arity).map(|index| if index == named { one_of(rng, &scope.terms) } else { "_" });
    format!("{tag}({})", joined(names, ", "))
}
