//! `minimise`.

use std::fmt::Write;

use fastrand::Rng;
use serde_json::json;

use crate::oracle::{Tally, one_of, seeds};
use crate::support::{assert_has, folder_with, json_in, text_in, transcript};

#[test]
fn the_screens_read_as_they_should() {
    let session = &mut fhml::Session::new();
    let models = "
        automaton clock { initial a; a -- tick --> b; b -- tau --> c; c -- tick --> d; d -- tau --> a; b -- ring('up) --> b }
        automaton cell { initial empty; empty -- put(any x) --> full(x); full(x) -- get(x) --> empty }
        process relay { initial $m. (a<b>. m<b> | m(x). c<x>) }
        process growing { R = tau. (a<a> | R); initial R }
        set max-process-states 100";
    json_in(session, models);
    let commands = "
        minimise clock
        minimize weakly clock hiding {ring} as weakly
        show weakly
        minimise weakly
        minimise weakly relay
        show relay_min
        minimise cell
        minimise growing
        minimise clok";
    insta::assert_snapshot!(transcript(session, commands));
}

#[test]
fn a_minimal_model_is_bisimilar_to_its_source_and_has_no_two_bisimilar_states() {
    let mut smaller = Tally::default();
    for seed in seeds(133, 120) {
        let (rng, session) = (&mut Rng::with_seed(seed), &mut fhml::Session::new());
        let (states, mut script) = (rng.usize(2..10), "automaton m { initial s0".to_owned());
        for source in (0..2 * states).map(|index| index % states) {
            let label = one_of(rng, &["a", "a", "b('c)", "tau", "tau"]);
            _ = write!(script, "; s{source} -- {label} --> s{}", rng.usize(..=states));
        }
        // The game alone judges, since the reductions share their classes with `minimise`.
        json_in(session, &format!("{script} }}; set reductions off"));
        let (how, relation) = one_of(rng, &[("", "~"), ("weakly", "~~")]);
        let made = json_in(session, &format!("minimise {how} m"));
        let classes = made["classes"].as_array().unwrap();
        assert_eq!((&made["model"], &made["states"]), (&json!("m_min"), &json!(classes.len())));
        let mut holds = |query: String| json_in(session, &format!("check {query}"))["verdict"] == "holds";
        assert!(holds(format!("m {relation} m_min")), "{script}");
        let names = Vec::from_iter(classes.iter().map(|class| class["state"].as_str().unwrap()));
        for (index, class) in classes.iter().enumerate() {
            for member in class["members"].as_array().unwrap().iter().map(|it| it.as_str().unwrap()) {
                assert!(holds(format!("m at {member} {relation} m_min at {}", names[index])), "{script}");
            }
            for other in &names[..index] {
                assert!(!holds(format!("m_min at {other} {relation} m_min at {}", names[index])), "{script}");
            }
        }
        smaller.count(made["states"] != made["reached"]);
    }
    smaller.assert_percent("smaller than the source", 15..=100);
}

#[test]
fn an_aldebaran_model_keeps_its_labels_and_can_be_saved_drawn_and_replayed() {
    let folder = folder_with(&[(
        "m.aut",
        "des (0,4,4)\n(0,\"put(1)|b\",1)\n(0,\"b|put(1)\",2)\n(1,tau,3)\n(2,tau,3)\n",
    )]);
    let [source, graph, picture, saved] =
        ["m.aut", "min.aut", "min.dot", "s.fhml"].map(|name| folder.path().join(name));
    let session = &mut fhml::Session::new();
    assert_eq!(json_in(session, &format!("load {source:?}; minimise weakly m"))["states"], 2);
    json_in(
        session,
        &format!("assert m ~~ m_min; save m_min {graph:?}; draw m_min {picture:?}; save {saved:?} tidy"),
    );
    assert_eq!(std::fs::read_to_string(graph).unwrap(), "des (0,1,2)\n(0,\"put(1)|b\",1)\n");
    let session = &mut fhml::Session::new();
    assert_eq!(json_in(session, &format!("replay {saved:?}"))["differences"], 0);
    assert_has(&text_in(session, "list"), "m_min  transition system with 2 states");
}
