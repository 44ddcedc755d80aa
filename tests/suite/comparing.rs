//! Comparisons as a user meets them: the screens, the command line, and models that are hard to compare.

use std::fmt::Write;

use serde_json::json;

use crate::support::{assert_has, folder_with, json_in, run, text, text_in, transcript};

const MODELS: &str = "
    automaton issuer { initial start; start -- ticket(fresh x) --> after(x); after(y) -- ticket(fresh x) --> after(x) }
    automaton desk { initial start; start -- ticket(new x) --> after(x); after(y) -- ticket(new x) --> after(x) }
    automaton late { initial idle; idle -- coin --> paid; paid -- tea --> idle; paid -- coffee --> idle }
    automaton early { initial idle; idle -- coin --> t; idle -- coin --> c; t -- tea --> idle; c -- coffee --> idle }
    automaton queue {
        initial empty; empty -- put(any x) --> half(x); half(x) -- put(new y) --> full(x, y)
        full(x, y) -- get(x) --> half(y); half(x) -- get(x) --> empty
    }
    automaton line {
        initial none; none -- put(any x) --> one(x); one(x) -- put(new y) --> two(y, x)
        two(y, x) -- get(x) --> one(y); one(x) -- get(x) --> none
    }
    process cells { C(i, o) = i(x). o<x>. C(i, o); initial $m. (C(a, m) | C(m, b)) }
    process both { C(i, o) = i(x). o<x>. C(i, o); initial C(a, b) | C(a, b) }
";

fn session() -> fhml::Session {
    let mut session = fhml::Session::new();
    session.run(MODELS).unwrap();
    session
}

#[test]
fn the_screens_read_as_they_should() {
    let commands = "
        why issuer ~ desk
        stats
        why late <~ early
        proof
        why queue ∼ line
        strategy at full
        why cells ≈ both
        assert desk at after('a) history {'b} ≲ issuer at after('a)
        play defender late <~ early
        hint
        move coin --> c
        undo
        play issuer ~ desk
        move 1
        play attacker issuer ~ desk
        move ticket('p)
        move desk: ticket('p)
        move left: ticket('p)
        move tap: ticket('q)
        hint
        auto 2
        log";
    insta::assert_snapshot!(transcript(&mut session(), commands));
}

#[test]
fn mistakes_are_explained() {
    let commands = "
        check late ~
        check late !~ early
        check late = early
        check late ~ erly
        check late ~ early at tea
        check early <~ late
        states
        proof at 9
        strategy at nowhere
        play attacker
        move late: coin
        play defender late ~ early
        move tea
        simulate late
        move late: coin";
    insta::assert_snapshot!(transcript(&mut session(), commands));
}

#[test]
fn the_difference_never_replaces_a_users_formula() {
    let session = &mut session();
    assert_eq!(json_in(session, "why late ~ early")["name"], "difference");
    assert_eq!(json_in(session, "why issuer ~ desk")["name"], "difference");
    assert_eq!(json_in(session, "check desk |= difference")["verdict"], "fails");
    let why = json_in(session, "formula difference = true; why desk history {'k} ~ issuer");
    assert_eq!(
        (&why["name"], &why["history"], &why["depth"]),
        (&json!("difference2"), &json!(["k"]), &json!(1))
    );
    assert_has(&text_in(session, "show difference"), "= true");
    let verdicts =
        [0, 1].map(|side| json_in(session, &format!("check {}", why["queries"][side].as_str().unwrap())));
    assert_eq!(verdicts.map(|it| it["verdict"].clone()), ["holds", "fails"]);
}

#[test]
fn a_variable_of_the_formula_hides_no_tag() {
    let script =
        "automaton a { initial s; s -- put(fresh n) --> t(n); t(n) -- x --> u(n); u(n) -- get(n) --> s }
        automaton b { initial s; s -- put(fresh n) --> t; t -- x --> u; u -- get(fresh n) --> s }
        why a <~ b";
    assert_has(
        json_in(&mut fhml::Session::new(), script)["formula"].as_str().unwrap(),
        "fresh y. <put(y) . x . ",
    );
}

/// Six names that can be put in any order that `shuffles` generate, and `extra` rules.
fn wheel(name: &str, shuffles: &[&str], extra: &str) -> String {
    let state = "s(a, b, c, d, e, f)";
    let rules = String::from_iter(shuffles.iter().map(|order| format!("{state} -- turn --> s({order});")));
    let reads =
        String::from_iter("abcdef".chars().map(|held| format!("{state} -- has({held}) --> {state};")));
    format!("automaton {name} {{ initial s('a, 'b, 'c, 'd, 'e, 'f); {rules} {reads} {extra} }}\n")
}

#[test]
fn symmetries_spare_most_matchings_and_hide_no_difference() {
    let session = &mut fhml::Session::new();
    let mut script = String::new();
    for (name, start) in [("m", 0), ("n", 1)] {
        let mut rules = String::new();
        for (tag, register) in (0..12).flat_map(|tag| (1..=12).map(move |register| (tag, register))) {
            _ = write!(rules, "q -- t{tag}, {register} --> q;");
        }
        (0..12).for_each(|tag| _ = write!(rules, "q -- t{tag}, {}* --> q;", (tag + start) % 12 + 1));
        _ = writeln!(
            script,
            "fra {name} {{ initial q; state q {{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}}; {rules} }}"
        );
    }
    json_in(session, &format!("{script}set max-positions 20000"));
    for relation in ["~", "<~"] {
        let stats = json_in(session, &format!("stats m {relation} n"));
        assert_eq!((&stats["verdict"], &stats["generated"]), (&json!("holds"), &json!(true)));
    }

    let marked = |order: &str| {
        format!(
            "s(a, b, c, d, e, f) -- mix --> s({order}); s(a, b, c, d, e, f) -- stir --> s(b, c, d, e, f, a)"
        )
    };
    let (swap, other_swap) = ("b, a, c, d, e, f", "a, b, c, e, d, f");
    let stats = json_in(
        session,
        &(wheel("m", &[], &marked(swap)) + &wheel("n", &[], &marked(other_swap)) + "stats m ~ n"),
    );
    assert!(stats["verdict"] == "holds" && stats["confirmed_pairs"].as_u64() < Some(60), "{stats}");
    // Only after a long way does the order come to light.
    let mut tail = "s(a, b, c, d, e, f) -- go --> t0(a);".to_owned();
    (0..12).for_each(|step| _ = write!(tail, "t{step}(a) -- go --> t{}(a);", step + 1));
    let models = [("m", swap), ("n", other_swap)]
        .map(|(name, it)| wheel(name, &[], &format!("{tail} t12(a) -- has(a) --> end; {}", marked(it))));
    assert_eq!(json_in(session, &(models.concat() + "why m ~ n"))["depth"], 15);
    let models = [("m", swap), ("n", other_swap)].map(|(name, it)| {
        wheel(name, &[it, "b, c, d, e, f, a"], &format!("{tail} t12(a) -- has(a) --> end"))
    });
    assert_eq!(json_in(session, &(models.concat() + "check m ~ n"))["verdict"], "fails");
}

#[test]
fn a_very_long_difference_still_gets_its_verdict() {
    let chain = |length: usize| {
        let steps = String::from_iter((0..length).map(|state| format!("({state},\"a\",{})\n", state + 1)));
        format!("des (0,{length},{})\n{steps}", length + 1)
    };
    let folder = folder_with(&[("long.aut", &chain(30_001)), ("short.aut", &chain(30_000))]);
    let finished = run(folder.path(), &["compare", "long.aut", "short.aut"], "");
    assert_eq!(finished.code, 1, "{}", finished.stderr);
    assert_has(&finished.stdout, "too large");
}

/// `why a RELATION b`, for two lists of transitions.
fn why_of_graphs(relation: &str, graphs: [Vec<(usize, String, usize)>; 2]) -> serde_json::Value {
    let [a, b] =
        graphs.map(|arcs| String::from_iter(arcs.iter().map(|(s, l, t)| format!("; {s} -- {l} --> {t}"))));
    let script = format!(
        "automaton a {{ labels aldebaran; initial 0{a} }}; automaton b {{ labels aldebaran; initial 0{b} }}"
    );
    json_in(&mut fhml::Session::new(), &format!("{script}; why a {relation} b"))
}

#[test]
fn a_long_chain_of_silent_steps_costs_rounds_but_no_modalities() {
    const LENGTH: usize = 3_000;
    let chain = |more: Vec<(usize, &str, usize)>| {
        let silent = (0..LENGTH).map(|state| (state, "tau", state + 1));
        Vec::from_iter(silent.chain(more).map(|(source, label, target)| (source, label.to_owned(), target)))
    };
    let ending = |label| chain(vec![(LENGTH, label, LENGTH + 1)]);
    let restarts = chain((0..LENGTH).map(|state| (state, "a", 0)).collect());
    for (graphs, formula) in [
        ([ending("a"), Vec::new()], "<tau* . a . tau*> true"),
        ([ending("a"), ending("b")], "<tau* . a . tau*> true"),
        ([restarts, vec![(0, "a".to_owned(), 0)]], "<tau*> [tau* . a . tau*] false"),
    ] {
        let why = why_of_graphs("~~", graphs);
        assert_eq!(
            [&why["formula"], &why["depth"], &why["least"]],
            [&json!(formula), &json!(LENGTH + 1), &json!(true)]
        );
    }
}

#[test]
fn one_more_branch_is_told_by_its_own_path() {
    let branches = |count: usize| {
        Vec::from_iter(
            (1..=count).flat_map(|it| [(0, "a".to_owned(), it), (it, format!("b{it}"), count + 1)]),
        )
    };
    assert_eq!(why_of_graphs("~", [branches(3_000), branches(3_001)])["formula"], "[a . b3001] false");
    assert_eq!(why_of_graphs("~", [branches(3_001), branches(3_000)])["formula"], "<a . b3001> true");
}

#[test]
fn on_an_infinite_process_a_difference_is_found_or_a_limit_is_met() {
    let session = &mut fhml::Session::new();
    let script = "set max-process-states 3000
        process m { R = a(x). (b<x> | R); initial R }
        process n { R = a(x). (b<x> | S); S = a(x). (b<x> | T); T = a(x). T; initial R }
        process busy { R = tau. (a<a> | R); initial R + b<b> }
        process idle { R = a<a>. R; initial R }";
    json_in(session, script);
    assert_eq!(json_in(session, "why m ~ n")["depth"], 4);
    assert_eq!(json_in(session, "why busy ~~ idle")["depth"], 1);
    assert_has(&text_in(session, "check m ~ m"), "max-process-states");
}

#[test]
fn the_command_line_gives_the_verdict_as_its_exit_code() {
    let folder = folder_with(&[
        ("spec.aut", "des (0,1,2)\n(0,\"a\",1)\n"),
        ("slow.aut", "des (0,2,3)\n(0,\"tau\",1)\n(1,\"a\",2)\n"),
        ("same", "A(a) = a(x).A(a)\nB(a) = a(x).a(y).B(a)\nTEST A(a) WITH B(a)"),
        ("other", "A(a) = a(x).A(a)\nB(a) = a(x).a(y).0\nTEST B(a) WITH A(a)"),
    ]);
    let compare = |arguments: &str| {
        run(folder.path(), &Vec::from_iter(["compare"].into_iter().chain(arguments.split(' '))), "")
    };
    let codes = [
        "spec.aut slow.aut",
        "spec.aut slow.aut --weak",
        "same",
        "other",
        "other --simulated",
        "spec.aut",
        "spec.aut absent",
        "same --max-positions 1",
    ];
    assert_eq!(codes.map(|arguments| compare(arguments).code), [1, 0, 0, 1, 0, 2, 2, 3]);
    assert_eq!(compare("same").stdout, "holds\n");
    assert_has(&compare("spec.aut slow.aut").stdout, "This holds in spec and fails in slow:\n\n  <a> true\n");
    let json: serde_json::Value = serde_json::from_str(&compare("other --json").stdout).unwrap();
    assert_eq!(
        (&json["command"], &json["formula"], &json["depth"]),
        (&json!("compare"), &json!("[in('a, _) . in('a, _) . in('a, _)] false"), &json!(3))
    );
}

#[test]
fn every_picture_of_a_comparison_is_drawn() {
    let (folder, session) = (folder_with(&[]), &mut session());
    for (query, part) in [
        ("late <~ early", "paid"),
        ("queue ~ line", "two"),
        ("issuer ~ desk", "after"),
        ("cells ~~ both", "in"),
    ] {
        for what in ["why", "strategy", "game"] {
            let file = folder.path().join("picture.dot");
            json_in(session, &format!("check {query}; draw {what} {file:?} force"));
            assert_has(&std::fs::read_to_string(file).unwrap(), part);
        }
    }
}

#[test]
fn a_quoted_tag_is_not_compared_with_the_label_that_it_spells() {
    let models = "automaton x { labels aldebaran; initial 0; 0 -- \"put(1)\" --> 1 }
        automaton quoted { initial s; s -- \"put(1)\" --> t }
        automaton named { initial s; s -- put('1) --> t }";
    for pair in ["x ~ quoted", "quoted <~ x"] {
        assert_has(&text(&format!("{models}; why {pair}")), "write `put('1)` in `quoted`");
    }
    assert_has(&text(&format!("{models}; why x ~ named")), "x and named are bisimilar");
}

#[test]
fn explanations_say_what_they_assume_of_the_history() {
    let models = "automaton k { initial s; s -- a('k) --> s }
        automaton unseen { initial s; s -- a(fresh x) --> s }
        automaton all { initial s; s -- a(any x) --> s }";
    assert_has(&text(&format!("{models}; why k <~ unseen")), "history {'k}:");
    assert!(!text(&format!("{models}; why all <~ unseen")).contains("history"));
    assert_has(&text(&format!("{models}; check all ~ all; proof")), "an old name that neither holds behaves");
}
