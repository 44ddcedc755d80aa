//! `stages`: the approximants of a fixpoint.

use serde_json::{Value, json};

use crate::oracle::{Case, Formula, Path, Scope, Tally, approximants, cases, seeds};
use crate::support::{assert_has, json_in, text, transcript};

const MODELS: &str = "
automaton line { initial a; a -- go --> b; b -- go --> c; b -- go --> stuck; c -- done --> c }
automaton cell { initial empty; empty -- put(any x) --> full(x); full(x) -- get(x) --> empty }
";

fn session() -> fhml::Session {
    let mut session = fhml::Session::new();
    session.run(MODELS).unwrap();
    session
}

/// The kind, the stable stage and the stage of each case.
fn summary(script: &str) -> Value {
    let table = json_in(&mut session(), script);
    let stages = table["states"].as_array().unwrap().iter().map(|row| row["stage"].clone());
    json!([table["kind"], table["stable_at"], Value::from_iter(stages)])
}

#[test]
fn the_screens() {
    let commands = "
        stages line |= mu X. <done> true || <go> X
        stages line |= nu X. <go> X
        stages line |= [_*] <_> true
        stages cell |= (mu X(y). <get(y)> true || <_> X(y))('k)
        stages line |= nu Z. mu Y. <done> Z || <go> Y
        stages of Y
        stages of W
        stages of Y 2
        stages line |= <go> true
        set ascii on
        stages of Z line |= nu Z. <_> true && [_] Z";
    insta::assert_snapshot!("screens", transcript(&mut session(), commands));
}

#[test]
fn the_stages_are_those_of_the_formula_as_written() {
    assert_eq!(summary("stages line |= mu X. <done> true || <go> X"), json!(["mu", 3, [3, 2, 1, null]]));
    assert_eq!(summary("stages line |= !(mu X. <done> true || <go> X)"), json!(["mu", 3, [3, 2, 1, null]]));
    assert_eq!(
        summary("stages line |= mu X. <done> true || <go . go> X"),
        json!(["mu", 2, [2, null, 1, null]])
    );
    // A repetition inside is worked out in full, and one outside is not the fixpoint that was written.
    assert_eq!(
        summary("stages line |= [_*] mu X. <done> true || <go+> X"),
        json!(["mu", 2, [2, 2, 1, null]])
    );
    assert_eq!(summary("stages line |= nu X. X"), json!(["nu", 0, [null, null, null, null]]));
    assert_eq!(summary("stages line |= mu X. true || X"), json!(["mu", 1, [1, 1, 1, 1]]));
}

#[test]
fn of_is_not_reserved() {
    assert_eq!(summary("automaton of { initial s }; stages of |= mu of. [_] of"), json!(["mu", 1, [1]]));
    assert_eq!(
        summary("automaton stages { initial s }; stages of of stages |= nu of. <_> of"),
        json!(["nu", 1, [1]])
    );
}

#[test]
fn a_long_table_is_cut_and_says_so() {
    let rules: String = (0..3_000).map(|state| format!("s{state} -- a --> s{}\n", state + 1)).collect();
    let screen = text(&format!("automaton m {{ initial s0\n{rules} }}\nstages m |= mu X. [a] X"));
    assert_has(&screen, "stages 13 to 2,997 are left out");
    assert_has(&screen, "stable at stage 3,001");
    assert!(screen.lines().count() < 30, "{screen}");
}

/// `mu R. <path> φ || <_> R`, or its dual, which few random formulas are as slow to become stable as.
fn gradual(seed: u64) -> Case {
    Case::new(seed, |generator| {
        let (path, goal) = (generator.path(1, &Scope::default()), generator.query().into());
        let (any, again, greatest) =
            (Path::Step(None, None), Formula::Call("R", vec![]).into(), seed.is_multiple_of(2));
        let body = match greatest {
            true => Formula::And(vec![Formula::Necessarily(path, goal), Formula::Necessarily(any, again)]),
            false => Formula::Or(vec![Formula::Possibly(path, goal), Formula::Possibly(any, again)]),
        };
        Formula::Fixpoint { greatest, variable: "R", parameters: vec![], body: body.into() }
    })
}

#[test]
fn every_stage_is_that_of_a_naive_iteration() {
    let (mut is_late, mut has_variables, mut is_inner) = <(Tally, Tally, Tally)>::default();
    for case in cases(16, 100).chain(seeds(18, 50).map(gradual)) {
        let fixpoints = approximants(&case.model, &case.start, &case.formula).unwrap_or_default();
        let sessions =
            fixpoints.iter().enumerate().flat_map(|it| [true, false].map(|reductions| (it, reductions)));
        for ((index, fixpoint), reductions) in sessions {
            let number =
                fixpoints[..=index].iter().filter(|other| other.variable == fixpoint.variable).count();
            let session = &mut case.session(reductions);
            let table = case
                .json(session, &format!("check {}; stages of {} {number}", case.query(), fixpoint.variable));
            assert_eq!(table["kind"], if fixpoint.greatest { "nu" } else { "mu" }, "{case}");
            let rows = table["states"].as_array().unwrap();
            let variables = rows[0]["formula_variables"].as_array().unwrap();
            let place = |variable: &Value| {
                let (variable, scope) = (variable.as_str().unwrap(), fixpoint.scope.iter().enumerate().rev());
                let mut alike = scope.filter(|(_, bound)| **bound == variable.trim_start_matches("outer_"));
                alike.nth(variable.matches("outer_").count()).unwrap().0
            };
            for (at, values, stage) in fixpoint.points.iter().take(25) {
                let values = Vec::from_iter(variables.iter().map(|variable| values[place(variable)]));
                let applying = rows.iter().filter(|row| case.applies(session, row, at, &values));
                let stages = Vec::from_iter(applying.map(|row| row["stage"].as_u64()));
                assert_eq!(stages, [*stage], "at {at:?} with {values:?}{case}\n{table:#}");
            }
            // No stage is skipped, so the last is the first that equals the next.
            let mut stages = Vec::from_iter(rows.iter().filter_map(|row| row["stage"].as_u64()));
            stages.sort_unstable();
            stages.dedup();
            assert_eq!(stages, Vec::from_iter(1..=table["stable_at"].as_u64().unwrap()), "{case}");
            is_late.count(stages.len() > 1);
            has_variables.count(!variables.is_empty());
            is_inner.count(table["outer"] != json!([]));
        }
    }
    is_late.assert_percent("two stages or more", 8..=100);
    has_variables.assert_percent("has variables", 10..=100);
    is_inner.assert_percent("uses an outer fixpoint", 10..=100);
}

#[test]
fn tab_offers_the_fixpoints_of_the_last_query() {
    let mut session = session();
    session.run("check line |= nu Outer. mu Inner. <done> Outer || <go> Inner").unwrap();
    assert_eq!(session.complete("stages of ").1, ["Inner", "Outer"]);
}
