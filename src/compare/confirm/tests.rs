//! Wrong evidence is rejected.

use std::rc::Rc;

use super::{Evaluator, Evidence, confirm_inclusion};
use crate::compare::classes::{Classes, Exploration, Likeness};
use crate::compare::difference::Difference;
use crate::compare::played::{Models, Pair, Point, Rules, Side};
use crate::compare::traces::{TraceFinding, TraceSearch};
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
    (Rules::new(Models::new(models), relation), Pair::new(points, 0))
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
        let mut exploration = Exploration::new(&rules.models, &start, budget);
        assert!(exploration.advance(usize::MAX).unwrap());
        let mut classes = exploration.classes(Relation::WEAKLY_BISIMILAR, budget).unwrap();
        classes.refinement.likeness = if is_weak { Likeness::Weak } else { Likeness::Strong };
        assert_eq!(is_confirmed(&rules, &start, Vec::new(), Some(classes)), expected);
    }
}

#[test]
fn a_formula_must_hold_on_the_left_and_fail_on_the_right() {
    let budget = &Budget::default();
    let (rules, start) = game(["s -- a --> s; s -- b --> s", "s -- a --> s"], Relation::BISIMILAR);
    assert_eq!(start.orbits(), [Orbit(0); 2]);
    let verdicts = rules.challenges(&start, budget).unwrap().into_iter().map(|challenge| {
        let difference = Difference::of_trace(challenge.side, vec![challenge.label], 0);
        Evaluator::confirm(&rules, &start, &difference, budget).is_ok()
    });
    assert_eq!(Vec::from_iter(verdicts), [false, true, false]);
}

#[test]
fn an_inclusion_of_traces_must_cover_the_start_and_every_step() {
    let budget = &Budget::default();
    let models = [
        "s -- a --> t; t -- b --> s; t -- c --> s",
        "s -- a --> t; s -- a --> u; t -- b --> s; u -- c --> s",
    ];
    let (rules, start) = game(models, Relation::SIMULATED);
    let search = TraceSearch { rules: &rules, classes: None, most_work: usize::MAX, budget };
    let Ok(TraceFinding::Included(pursuits)) = search.run(&start, &[Side::Left], &mut Default::default())
    else {
        panic!()
    };
    assert!(confirm_inclusion(&rules, None, &pursuits, (&start, &[Side::Left]), budget).is_ok());
    assert!(confirm_inclusion(&rules, None, &pursuits, (&start, &Side::BOTH), budget).is_err());
    for wrong in
        ["s -- a --> t; t -- b --> s; t -- c --> s; s -- d --> s", "s -- a --> t; t -- b --> t; t -- c --> s"]
    {
        let (rules, _) = game([wrong, models[1]], Relation::SIMULATED);
        assert!(confirm_inclusion(&rules, None, &pursuits, (&start, &[Side::Left]), budget).is_err());
    }
}
