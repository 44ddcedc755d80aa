//! A `holds` that means nothing gets a warning, and no other does.

use crate::oracle::{Case, Formula, Path, Quantifier, Scope, Tally, holds, seeds};
use crate::support::{assert_has, folder_with, json_in, run, text};

const LIBRARY: &str = "automaton m {
  initial shelf
  shelf      -- borrow(any b)              --> out(b)
  out(b)     -- reserve(any r) when r != b --> held(b, r)
  held(b, r) -- return(b)                  --> waiting(r)
  waiting(r) -- borrow(r)                  --> out(r)
}";

/// The warnings of `check m |= formula`, which must be the same with reductions and without.
fn warnings(model: &str, formula: &str) -> Vec<String> {
    let [on, off] = ["on", "off"].map(|switch| {
        let script = format!("set reductions {switch}\n{model}\ncheck m |= {formula}");
        json_in(&mut fhml::Session::new(), &script)["warnings"].take()
    });
    assert_eq!(on, off, "{formula}");
    serde_json::from_value(on).unwrap()
}

#[track_caller]
fn assert_warns(model: &str, formula: &str, part: &str) {
    let warnings = warnings(model, formula);
    assert_eq!(warnings.len(), 1, "{formula}: {warnings:?}");
    assert_has(&warnings[0], part);
}

#[track_caller]
fn assert_silent(model: &str, formula: &str) {
    assert_eq!(warnings(model, formula), [""; 0], "{formula}");
}

#[test]
fn a_conclusion_that_no_run_reaches_is_pointed_at() {
    let formula = "[_*] forall r. [reserve(r) . return(r)] <borrow(r)> true";
    assert_warns(
        LIBRARY,
        formula,
        "`<borrow(r)> true` is never tested, because no run gets through `[reserve(r) . return(r)]`",
    );
    assert_has(&text(&format!("{LIBRARY}\ncheck m |= {formula}")), &format!(" {}\n", "^".repeat(41)));
    assert_warns(LIBRARY, "[borrow] [return] [reserve] <borrow> true", "gets through `[return]`");
    assert_warns(
        LIBRARY,
        "nu X. [_] X && [borrow . borrow] <return> true",
        "gets through `[borrow . borrow]`",
    );
    let folder = folder_with(&[("m.fhml", LIBRARY)]);
    let finished = run(folder.path(), &["check", "m.fhml", formula], "");
    assert_eq!(finished.code, 0);
    assert_has(&finished.stderr, "is never tested");
}

#[test]
fn a_box_that_forbids_or_is_tested_somewhere_is_no_alarm() {
    for formula in [
        "[_*] forall r. [reserve(r) . return(r)] false",
        "[_*] [borrow . borrow] [reserve] false",
        "[_*] forall r. [reserve(r) . return] <borrow(r)> true",
        "[return*] <borrow> true",
        "!<return> <borrow> true",
        "nu X. [return] X",
        "[return] <borrow> true && <reserve> true",
    ] {
        assert_silent(LIBRARY, formula);
    }
    assert_silent(&format!("{LIBRARY}; formula f = [reserve] <return> true"), "f && [borrow] f");
}

#[test]
fn a_variable_that_hides_a_tag_is_reported() {
    let model = "automaton m { initial s; s -- send(any x) --> t; t -- ack --> s }";
    assert_warns(model, "forall ack. [send(ack) . ack] false", "the variable `ack` hides the tag `ack`");
    assert_warns(model, "(nu X(ack). [_* . ack] false)('a)", "hides the tag");
    assert_silent(model, "forall ack. [send(ack) . \"ack\"] false");
    assert_silent(model, "forall ack. [send(ack) . ack()] false");
}

#[test]
fn a_channel_that_no_step_can_have_is_reported() {
    let model = "process m { initial request(x). reply<x> }";
    assert_warns(model, "[_* . out('repyl, _)] false", "no `out` step can have the channel `'repyl`");
    assert_has(&text(&format!("{model}; check m |= [_* . out('repyl, _)] false")), "did you mean `'reply`?");
    assert_warns(model, "[_* . in('reply, _)] false", "no `in` step can have the channel `'reply`");
    assert_silent(model, "[_* . out('reply, 'other)] false");
    // A name that is received may be any name.
    assert_silent("process m { initial request(x). x<x> }", "[_* . out('repyl, _)] false");
}

#[test]
fn a_box_is_reported_exactly_if_no_run_gets_through_it() {
    let mut is_reported = Tally::default();
    for seed in seeds(17, 300) {
        let mut path = Path::Step(None, None);
        let claim = |path: &Path, conclusion| {
            let anywhere = Path::Sequence(vec![Path::Star(Path::Step(None, None).into()), path.clone()]);
            Formula::Quantified(
                Quantifier::Forall,
                "k",
                Formula::Necessarily(anywhere, Box::new(conclusion)).into(),
            )
        };
        let case = Case::new(seed, |generator| {
            let scope = Scope::default().with(["k"]);
            path = Path::Sequence(vec![generator.path(1, &scope), generator.path(2, &scope)]);
            claim(
                &path,
                Formula::Possibly(Path::Star(Path::Step(None, None).into()), Formula::Truth(true).into()),
            )
        });
        let Some(has_no_run) = holds(&case.model, &case.start, &claim(&path, Formula::Truth(false))) else {
            continue;
        };
        for reductions in [true, false] {
            let warnings =
                case.json(&mut case.session(reductions), &format!("check {}", case.query()))["warnings"]
                    .take();
            let is_untested = warnings.to_string().contains("is never tested");
            // Another warning may have given the reason already.
            assert!(if has_no_run { warnings[0].is_string() } else { !is_untested }, "{case}\n{warnings}");
            is_reported.count(is_untested);
        }
    }
    is_reported.assert_percent("reported", 5..=70);
}

#[test]
fn explaining_a_query_whose_definitions_have_changed_says_so() {
    let defined = "automaton m { initial s; s -- put('a) --> t }; sort D = {'a, 'b}
        formula part = true; formula f = forall d: D. <put(d)> part";
    for (query, later, old) in [
        ("m |= f", "sort D = {'a}", Some("D")),
        ("m |= f", "formula f = true", Some("f")),
        ("m |= f", "automaton m { initial s }", Some("m")),
        ("m ~ m", "automaton m { initial s }", Some("m")),
        ("m |= f", "formula other = true", None),
        ("m |= f", "sort D = {'a}; check m |= f", None),
    ] {
        let shown = text(&format!("{defined}; check {query}; {later}; why"));
        assert_eq!(shown.split("about the old `").nth(1).map(|rest| &rest[..1]), old, "{shown}");
    }
}
