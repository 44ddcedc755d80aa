//! Wrong evidence is rejected.

use std::rc::Rc;

use super::{Evaluator, Evidence};
use crate::compare::classes::{Classes, Graph};
use crate::compare::difference::{Claim, Difference};
use crate::compare::played::{Models, Pair, Point, Rules};
use crate::diagnostic::Source;
use crate::limits::Budget;
use crate::model::{Automaton, Model, Orbit};
use crate::syntax::{Command, Reader, Relation};

/// Two automata with these rules, at their state `s`.
fn game(rules: [&str; 2], relation: Relation) -> (Rules, Pair) {
    let models = rules.map(|rules| {
        let source = Source::new("", format!("automaton m {{ initial s; {rules} }}"));
        let Command::Automaton { name, items } = Reader::new(&source).next().unwrap().unwrap().command else {
            panic!()
        };
        Rc::new(Automaton::new(items, name.span).unwrap()) as Rc<dyn Model>
    });
    let points = models.each_ref().map(|model| Point { orbit: model.initial().orbit, registers: [].into() });
    (Rules::new(Models::new(models), relation), Pair { points, history: 0 })
}

fn is_confirmed(rules: &Rules, start: &Pair, pairs: Vec<(Pair, bool)>, classes: Option<Classes>) -> bool {
    let evidence =
        Evidence { rules: rules.clone(), pairs, is_generated: false, classes: classes.map(Rc::new) };
    evidence.confirm(start, &Budget::default()).is_ok()
}

#[test]
fn a_relation_must_have_the_start_and_an_answer_to_every_step() {
    let loops = ["s -- a(fresh x) --> s", "s -- a(new x) --> s"];
    let (rules, start) = game(loops, Relation::SIMULATED);
    assert!(is_confirmed(&rules, &start, vec![(start.clone(), true)], None));
    assert!(!is_confirmed(&rules, &start, vec![(start.clone(), false)], None));
    assert!(!is_confirmed(&rules, &start, Vec::new(), None));
    let (rules, start) = game(loops, Relation::BISIMILAR);
    assert!(!is_confirmed(&rules, &start, vec![(start.clone(), true)], None));
}

#[test]
fn weak_classes_are_no_evidence_for_a_strong_relation() {
    let budget = &Budget::default();
    for (relation, is_weak, expected) in [
        (Relation::WEAKLY_BISIMILAR, true, true),
        (Relation::BISIMILAR, true, false),
        (Relation::BISIMILAR, false, false),
    ] {
        let (rules, start) = game(["s -- a --> s", "s -- tau --> t; t -- a --> s"], relation);
        let mut classes =
            Classes::weak(Rc::new(Graph::of(&rules.models, &start, budget).unwrap().unwrap()), budget)
                .unwrap();
        classes.is_weak = is_weak;
        assert_eq!(is_confirmed(&rules, &start, Vec::new(), Some(classes)), expected);
    }
}

#[test]
fn a_formula_must_hold_on_the_left_and_fail_on_the_right() {
    let budget = &Budget::default();
    let (rules, start) = game(["s -- a --> s; s -- b --> s", "s -- a --> s"], Relation::BISIMILAR);
    assert_eq!(start.orbits(), [Orbit(0); 2]);
    let verdicts = rules.challenges(&start, budget).unwrap().into_iter().map(|challenge| {
        let claims =
            vec![Claim { pair: start.clone(), challenge, parts: Vec::new(), slowest: None, rounds: 1 }];
        Evaluator::confirm(&rules, &Difference { claims, root: 0 }, budget).is_ok()
    });
    assert_eq!(Vec::from_iter(verdicts), [false, true, false]);
}
