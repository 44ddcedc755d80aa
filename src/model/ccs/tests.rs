//! The engine against a naive reading of the rules, which has no laws and keeps every operator.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use fastrand::Rng;

use super::Ccs;
use crate::diagnostic::Source;
use crate::limits::Budget;
use crate::model::{Configuration, Filter, Model, Presentation, Status, Transition};
use crate::syntax::ccs::parse_program;
use crate::syntax::{StateTerm, Word};

const LABELS: [&str; 3] = ["a", "b", "c"];

#[derive(Clone)]
enum Naive {
    Nil,
    Call(usize),
    Prefix(String, Rc<Naive>),
    Sum(Rc<Naive>, Rc<Naive>),
    Parallel(Rc<Naive>, Rc<Naive>),
    Restricted(Rc<Naive>, &'static str),
    Relabelled(Rc<Naive>, [(&'static str, &'static str); 2]),
}
use Naive::*;

/// Without a prefix above it, a term may call only the definitions below `callable`.
fn random(rng: &mut Rng, size: usize, callable: usize) -> Rc<Naive> {
    let [one, other, third] = [(); 3].map(|()| LABELS[rng.usize(..3)]);
    Rc::new(match rng.u8(..12) {
        0..9 if size == 0 && callable > 0 => Call(rng.usize(..callable)),
        _ if size == 0 => Nil,
        0..5 => {
            let action =
                [one.to_owned(), format!("'{one}"), one.to_owned(), format!("'{one}"), "tau".to_owned()];
            Prefix(action[rng.usize(..5)].clone(), random(rng, size - 1, 3))
        }
        5 | 6 => Sum(random(rng, size - 1, callable), random(rng, size / 2, callable)),
        7 | 8 => Parallel(random(rng, size - 1, callable), random(rng, size / 2, callable)),
        9 => Restricted(random(rng, size - 1, callable), one),
        _ => Relabelled(
            random(rng, size - 1, callable),
            [(one, other), ([other, "tau"][rng.usize(..2)], third)],
        ),
    })
}

fn text(term: &Naive) -> String {
    match term {
        Nil => "0".to_owned(),
        Call(index) => format!("P{index}"),
        Prefix(action, next) => format!("{action}.({})", text(next)),
        Sum(left, right) => format!("({}) + ({})", text(left), text(right)),
        Parallel(left, right) => format!("({}) | ({})", text(left), text(right)),
        Restricted(inner, label) => format!("({}) \\ {{{label}}}", text(inner)),
        Relabelled(inner, [(a, b), (c, d)]) => format!("({})[{a}/{b}, {c}/{d}]", text(inner)),
    }
}

fn steps(term: &Naive, bodies: &[Rc<Naive>]) -> Vec<(String, Rc<Naive>)> {
    match term {
        Nil => Vec::new(),
        Call(index) => steps(&bodies[*index], bodies),
        Prefix(action, next) => vec![(action.clone(), Rc::clone(next))],
        Sum(left, right) => [steps(left, bodies), steps(right, bodies)].concat(),
        Parallel(left, right) => {
            let (lefts, rights) = (steps(left, bodies), steps(right, bodies));
            let step = |action: &str, left: &Rc<Naive>, right: &Rc<Naive>| {
                (action.to_owned(), Parallel(left.clone(), right.clone()).into())
            };
            let mut all = Vec::from_iter(lefts.iter().map(|(action, left)| step(action, left, right)));
            for (second, right) in &rights {
                all.push(step(second, left, right));
                let partners = lefts
                    .iter()
                    .filter(|(first, _)| *first == format!("'{second}") || *second == format!("'{first}"));
                all.extend(partners.map(|(_, left)| step("tau", left, right)));
            }
            all
        }
        Restricted(inner, label) => {
            let allowed = steps(inner, bodies)
                .into_iter()
                .filter(|(action, _)| action.trim_start_matches('\'') != *label);
            allowed.map(|(action, next)| (action, Restricted(next, label).into())).collect()
        }
        Relabelled(inner, pairs) => {
            let renamed = |action: String| match pairs
                .iter()
                .find(|(_, old)| action.trim_start_matches('\'') == *old)
            {
                Some(("tau", _)) => "tau".to_owned(),
                Some((new, old)) => action.replace(old, new),
                None => action,
            };
            steps(inner, bodies)
                .into_iter()
                .map(|(action, next)| (renamed(action), Relabelled(next, *pairs).into()))
                .collect()
        }
    }
}

type Classes = HashMap<BTreeSet<(String, usize)>, usize>;

/// Equal for states that are bisimilar up to `depth`.
fn class<S>(state: &S, depth: usize, steps: &dyn Fn(&S) -> Vec<(String, S)>, classes: &mut Classes) -> usize {
    let ahead = if depth == 0 { Vec::new() } else { steps(state) };
    let signature =
        ahead.into_iter().map(|(action, next)| (action, class(&next, depth - 1, steps, classes))).collect();
    let number = classes.len();
    *classes.entry(signature).or_insert(number)
}

fn transitions(model: &Ccs, at: &Configuration) -> Vec<(String, Transition)> {
    let action = |taken: &Transition| match &taken.names[..] {
        [output] => output.to_string(),
        _ => model.alphabet().text(taken.step.tag).to_owned(),
    };
    let all = at.transitions(model, &Filter::default(), &Budget::default()).unwrap();
    all.into_iter().map(|taken| (action(&taken), taken)).collect()
}

fn programs(seed: u64) -> impl Iterator<Item = (Vec<Rc<Naive>>, String, Ccs)> {
    let rounds = std::env::var("FHML_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut rng = Rng::with_seed(seed);
    (0..150 * rounds).map(move |_| {
        let bodies = Vec::from_iter((0..3).map(|index| random(&mut rng, 3, index)));
        let program = String::from_iter(
            bodies.iter().enumerate().map(|(index, body)| format!("P{index} = {};\n", text(body))),
        );
        let (items, source) = (parse_program(&program).unwrap(), Source::new("", &*program));
        (bodies, program, Ccs::block(&items, &source, |_| None, &Budget::default()).unwrap().remove(2).1)
    })
}

#[test]
fn the_engine_agrees_with_the_naive_rules() {
    let mut classes = Classes::new();
    for (bodies, program, model) in programs(1) {
        let depth = if steps(&Call(2), &bodies).len() > 4 { 2 } else { 4 };
        let naive = class(&Rc::new(Call(2)), depth, &|term| steps(term, &bodies), &mut classes);
        let next = |at: &_| {
            transitions(&model, at).into_iter().map(|(action, taken)| (action, taken.target)).collect()
        };
        let start = Configuration::new(&model, model.initial(), [], &[]);
        assert_eq!(class(&start, depth, &next, &mut classes), naive, "{program}");
    }
    assert!(classes.len() > 100);
}

#[test]
fn a_state_reads_back_and_only_the_named_agents_move() {
    let (mut rng, budget) = (Rng::with_seed(3), Budget::default());
    for (_, program, model) in programs(2) {
        let mut at = Configuration::new(&model, model.initial(), [], &[]);
        let mut cast = model.cast(&at.state).unwrap();
        for _ in 0..6 {
            let written = StateTerm::new(Word::new(&model.describe(&at.state), <_>::default()), Vec::new());
            assert_eq!(model.state(&written).unwrap(), at.state, "{program}");
            let Some((_, taken)) = rng.choice(transitions(&model, &at)) else {
                let waits = cast.waits(&budget).unwrap();
                assert!(
                    waits.iter().all(|wait| wait.action != "tau" && !wait.awaited.contains(&wait.agent)),
                    "{program}"
                );
                break;
            };
            let followed = cast.follow(&taken, &budget).unwrap();
            for (before, after) in cast.members().iter().zip(followed.next.members()) {
                let moves = followed.movers.contains(&before.name);
                assert!(if moves { before.status == Status::Active } else { *before == after }, "{program}");
            }
            assert!(
                followed.rules.iter().all(|rule| rule.source.text[rule.span.end as usize..].starts_with('.'))
            );
            (at, cast) = (taken.target, followed.next);
        }
    }
}
