//! Holds the packed product to the plain one.

use std::rc::Rc;

use fastrand::Rng;

use super::PackedProduct;
use crate::diagnostic::{Source, Span};
use crate::limits::Budget;
use crate::model::system::agents::Agents;
use crate::model::system::product::{Product, Tuple};
use crate::model::{Orbit, Origin};
use crate::syntax::{Command, Reader};
use crate::words::{applied, joined};

/// Most hold only constants, as the remembered steps need. Some are too wide for one word.
fn random_system(rng: &mut Rng) -> String {
    let (agents, variables, binds) = (rng.usize(1..=4), [2, 3, 24][rng.usize(..3)], rng.u8(..3) == 0);
    let rule = |rng: &mut Rng, source: usize| {
        let mut known =
            Vec::from_iter(["u", "v"][..source].iter().chain(&["0", "1"]).map(|it| it.to_string()));
        known.extend([0, rng.usize(..variables)].map(|index| format!("g{index}")));
        let (tag, target) = (["a", "m!", "m?"][rng.usize(..3)], rng.usize(..3));
        let mut argument = known[rng.usize(..known.len())].clone();
        if tag == "m?" || binds && rng.bool() {
            argument =
                format!("{} x", if tag == "m?" { "any" } else { ["any", "new", "fresh"][rng.usize(..3)] });
            known.push("x".to_owned());
        }
        let [guards, assigns] = [rng.u8(..3) == 0, tag != "m?" && rng.bool()];
        let assigned = rng.usize(..variables);
        let mut term = || known[rng.usize(..known.len())].clone();
        let guard = if guards { format!("when {} != {}", term(), term()) } else { String::new() };
        let update = if assigns { format!("do g{assigned} := {}", term()) } else { String::new() };
        let target = applied(format!("s{target}"), (0..target).map(|_| term()));
        format!(
            "{} -- {tag}({argument}) {guard} {update} --> {target}",
            applied(format!("s{source}"), &["u", "v"][..source])
        )
    };
    let agent = |index| {
        format!("agent p{index} {{ initial s0; {} }}", joined((0..6).map(|it| rule(rng, it % 3)), "; "))
    };
    let shared = joined((0..variables).map(|index| format!("g{index} = 0")), ", ");
    format!("system m {{ var {shared}\n{}\n}}", joined((0..agents).map(agent), "\n"))
}

#[test]
fn packed_states_have_the_plain_steps_in_the_same_order() {
    let rounds = std::env::var("FHML_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let (budget, mut steps_by_kind) = (Budget::default(), [0; 2]);
    for seed in 0..60 * rounds {
        let text = random_system(&mut Rng::with_seed(seed));
        let statement = Reader::new(&Source::new("", &*text)).next().unwrap().unwrap();
        let Command::System { items, .. } = statement.command else { unreachable!() };
        let agents = Agents::new(&items, Span::default(), &mut Vec::new()).unwrap();
        let mut values = vec![None; agents.first_shared()];
        values.resize(agents.slot_count(), Some(Origin::Constant(0)));
        let first = Tuple { locations: vec![0; agents.all.len()], values };
        let product = Rc::new(Product::new(agents, &mut Vec::new()).unwrap());
        let packed = PackedProduct::new(&product);
        let mut numbers = foldhash::HashMap::from_iter([(first.clone(), packed.orbit(&first))]);
        for orbit in (0..100).map(Orbit).take_while(|orbit| (orbit.0 as usize) < packed.count()) {
            let (mut plain, mut fast) = (Vec::new(), Vec::new());
            let listed = product.steps(&packed.tuple(orbit), &budget, &mut |step, target| {
                let next = Orbit(numbers.len() as u32);
                step.target = *numbers.entry(target.clone()).or_insert(next);
                plain.push((step.clone(), target.clone(), step.registers.len()));
                Ok(())
            });
            listed.unwrap();
            let listed = packed.steps(orbit, &budget, &mut |step| {
                fast.push((step.clone(), packed.tuple(step.target), packed.register_count(step.target)));
                Ok(())
            });
            listed.unwrap();
            assert_eq!(fast, plain, "{text}");
            steps_by_kind[packed.register_count(orbit).min(1)] += plain.len();
        }
    }
    assert!(steps_by_kind.iter().all(|&steps| steps > 1000), "{steps_by_kind:?}");
}
