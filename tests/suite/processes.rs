//! π-calculus processes: the `process` block, and pifra's and RABiT's files.

use std::path::Path;

use crate::support::{Finished, folder_with, run, text};

/// Runs `script` beside a file `model` that holds `content`.
fn with_file(content: &str, script: &str) -> Finished {
    let folder = folder_with(&[("model", content)]);
    run(folder.path(), &["-e", script], "")
}

#[track_caller]
fn passes(content: &str, script: &str) -> Finished {
    let finished = with_file(content, script);
    assert_eq!(finished.code, 0, "{script}\n{}{}", finished.stdout, finished.stderr);
    finished
}

#[track_caller]
fn satisfies(items: &str, formula: &str) {
    passes("", &format!("process p {{ {items} }}\nassert p |= {formula}"));
}

#[test]
fn the_examples_pass() {
    for example in ["buffer", "leak"] {
        let script = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("sessions/{example}.fhml"));
        let finished = run(tempfile::tempdir().unwrap().path(), &[script.to_str().unwrap()], "");
        assert_eq!((finished.code, finished.stderr.as_str()), (0, ""), "{}", finished.stdout);
    }
}

/// Never change this file. Saved sessions hold states as text, down to the order of parts and private names.
#[test]
fn a_saved_session_on_processes_still_replays() {
    let folder = folder_with(&[("old.fhml", include_str!("../frozen/processes-1.fhml"))]);
    let finished = run(folder.path(), &["replay", "old.fhml"], "");
    assert_eq!(finished.code, 0, "{}{}", finished.stdout, finished.stderr);
    assert!(finished.stdout.contains("compared 243 results: no differences"));
}

#[test]
fn every_spelling_means_the_same() {
    let shown = |items: &str| text(&format!("process p {{ {items} }}; show p"));
    let expected = "process p {\n  P = tau. $x. $y. 'a(z). [z != x] 'a<y>. 0 + (P1 | tau. 0)\n  P1 = 0\n  initial P\n}\n";
    for items in [
        "P = tau.$x.$y.a(z).[z!=x]a<y>.0 + (P1 | tau.0); P1 = 0; initial P",
        "P() = _t. new x, y. 'a(z). [z # x] a'<y> + P1() | tau\n initial P()\n P1 = (0)",
        "P = τ. νx. νy.\n a(z) // a comment\n . [z ≠ x]\n a⟨y⟩\n + P1 |\n tau\n P1 = 0\n initial\n P",
    ] {
        assert_eq!(shown(items), expected, "{items}");
    }
}

#[test]
fn the_words_of_formulas_are_free_in_a_process() {
    satisfies(
        "not = mu(fresh). and<fresh>. true<7>\n initial not",
        "<in('mu, 1) . out('and, 1) . out('true, 7)> true",
    );
}

#[test]
fn private_names_differ_from_all_others_until_they_are_sent() {
    satisfies("initial $k. a(x). [x = k] b<b>", "[in . out] false");
    satisfies("initial $k. a(x). [x != k] b<b>", "[in] <out> true");
    satisfies("initial $k. a<k>. a(x). [x = k] b<b>", "forall x, y. [out(_, x) . in(_, y) . out] x = y");
    satisfies("initial a(x). $k. a<k>", "[in] forall k. <out(_, k)> true => #k");
    satisfies(
        "initial $m. ($k. m<k>. k(x). b<x> | m(y). y<a>)",
        "[!tau] false && <tau . tau . out('b, 'a)> true",
    );
}

#[test]
fn all_the_names_of_a_message_pass_in_one_step() {
    satisfies("initial a(x, y). b<y, x>", "forall x, y. <in('a, x, y) . out('b, y, x)> true");
    satisfies("initial tau | $c. (c<> | c(). tau)", "<tau . tau . tau> [_] false");
    satisfies("initial tau. tau", "<tau . tau> [_] false");
    satisfies("initial a(). b<>", "<in('a) . out('b)> true && [in('a, _)] false");
    satisfies("initial $c. (c<a, b> | c(x, y). x<y>)", "<tau . out('a, 'b)> true");
    satisfies("initial $c. (c<a, b> | c(x). x<x> | c(). a<a>)", "[_] false");
    satisfies("initial $k, l. a<k, l, k>. l<k>", "fresh k, l. <out('a, k, l, k) . out(l, k)> true");
    satisfies("initial $k, l. a<k, l, k>", "forall x, y, z. [out(_, x, y, z)] (x = z && x != y)");
}

#[test]
fn only_a_channel_with_different_numbers_of_names_is_warned_of() {
    let warns = |items: &str| passes("", &format!("process p {{ {items} }}")).stderr.contains("carries");
    assert!(warns("initial a<> | a(x). 0") && warns("P(c) = c<c, c>; initial a(x). (x<> | P(x))"));
    assert!(!warns("P(c) = c<>; Q(c) = c<a, a>; initial $c. P(c) | $c. Q(c) | a(x). x(y, z). 0"));
    assert!(passes("a<b, b>.0 | a(x).0", "load \"model\" as p").stderr.contains("carries"));
}

#[test]
fn an_input_of_very_many_names_meets_a_limit() {
    let variables = Vec::from_iter((0..40).map(|index| format!("x{index}"))).join(", ");
    let script =
        format!("process p {{ initial a({variables}). 0 }}; set max-positions 1000; check p |= [_] false");
    assert_eq!(with_file("", &script).code, 3);
}

#[test]
fn a_revealed_name_is_spelt_as_in_the_rest_of_the_run() {
    let script = "process p { S = tau. $r. (W(r) | a<r> | S); W(r) = r(). W(r); initial S }
        why p |= [tau . out . tau . out] false";
    assert!(passes("", script).stdout.contains("(reveals r_2)"));
}

#[test]
fn a_restriction_does_not_capture_the_constants_of_a_definition() {
    satisfies("P = a<a>; initial $a. (P | a(x). b<b>)", "<out('a, 'a)> true && [_* . out('b, _)] false");
    satisfies("Unused = z<z>; initial 0", "!#'z && #'y");
}

#[test]
fn alternatives_do_not_talk_to_each_other() {
    satisfies("initial a<a> + a(x). 0", "[tau] false");
    satisfies("P = a<a> + a(x). 0; initial P | P", "<tau> [_] false");
    satisfies("initial (a<a> | a(x). b<x>) + c<c>", "<tau> (<out('b, 'a)> true && [out('c, _)] false)");
}

#[test]
fn a_query_can_start_at_a_call() {
    let script = "process p { P(x, y) = [x = y] x<a>; initial 0 }
        assert p at P('q, 'q) |= <out('q, 'a)> true
        assert p at P('a, 'a) |= <out('a, 'a)> true
        assert p at P('q, 'r) |= [_] false && !#'r";
    passes("", script);
}

#[test]
fn each_tool_has_its_own_precedence_and_a_warning_says_which() {
    let query = |sign| format!("load \"model\" as p; assert p {sign} <out('a, _) . out('c, _)> true");
    assert!(passes("a'<a>.0 | b'<b>.0 + c'<c>.0", &query("|=")).stderr.contains("as in pifra"));
    assert!(passes("a<a>.0 | b<b>.0 + c<c>.0", &query("|/=")).stderr.contains("as in RABiT"));
    assert_eq!(passes("a<a>.0 | (b<b>.0 + c<c>.0)", &query("|=")).stderr, "");
}

#[test]
fn a_file_may_hold_a_test_or_no_main_process() {
    let definitions = "A(i,o)=i(x).o<x>.A(i,o)\nB(i)=_t.B(i)\n";
    passes(definitions, "load \"model\" as p; assert p |= <in('i, 1) . out('o, 1)> true");
    let script = "load \"model\" as p, q; load \"model\" as first
        assert p |= <in('a, _)> true; assert first |= <in('a, _)> true; assert q |= <tau> #'a";
    passes(&format!("{definitions}TEST A(a,b) WITH B(c)"), script);
}

#[test]
fn a_file_reserves_no_words_and_is_shown_as_a_block_that_loads_back() {
    let file = "new(tau, 1) = tau(initial). 1'<initial>. new(tau, 1) | mu'<mu>.0 + tau.0\n$_t. (_t'<a>.0 | _t(x).new(tau, x))";
    let query = "assert p |= <tau . in('tau, 7) . out('a, 7) . out('mu, 'mu) . tau> true
        assert p |= [tau . tau . out('mu, _)] false";
    let shown = passes(file, &format!("load \"model\" as p; {query}; show p")).stdout;
    passes("", &format!("{}{query}", &shown[shown.find("process p {").unwrap()..]));
}

#[test]
fn an_infinite_process_gets_a_verdict_or_meets_its_limit() {
    let (file, load) = ("Echo(x) = x<x>.0\nServer = a(x).(Echo(x) | Server)\nServer", "load \"model\" as p");
    passes(file, &format!("{load}; assert p |= fresh x. <_* . out(x, x) . out(x, x)> true"));
    let finished = with_file(file, &format!("{load}; set max-process-states 500; check p |= [_*] <_> true"));
    assert_eq!(finished.code, 3);
    for part in ["`Server` keeps growing", "model:2:1", "set max-process-states N", "--max-process-states N"]
    {
        assert!(finished.stderr.contains(part), "{}", finished.stderr);
    }
}

#[test]
fn no_two_states_of_a_picture_have_the_same_caption() {
    let script = "process p {
        Fork(u) = u(r). r(z). Fork(u); Phil(l, r) = $a. l<a>. $b. r<b>. eat<>. a<a>. b<b>. Phil(l, r)
        initial $f, g, h. (Fork(f) | Fork(g) | Fork(h) | Phil(f, g) | Phil(g, h) | Phil(h, f))
    }; draw p \"p.dot\"";
    let folder = folder_with(&[]);
    assert_eq!(run(folder.path(), &["-e", script], "").code, 0);
    let dot = std::fs::read_to_string(folder.path().join("p.dot")).unwrap();
    let nodes = dot.lines().filter(|line| line.contains("Fork(") && !line.contains("->"));
    let captions =
        Vec::from_iter(nodes.map(|line| line.split(['[', ']']).nth(1).unwrap().split(", shape").next()));
    assert!(captions.len() >= 10, "{dot}");
    assert_eq!(std::collections::BTreeSet::from_iter(&captions).len(), captions.len(), "{dot}");
}

#[test]
fn mistakes_are_explained() {
    let blocks = [
        "P = a(x). 0 | P; initial P",
        "P = [a = b] Q; Q = $x. (tau + P); initial 0",
        "Cell(i) = i(x). Cel(i); initial Cell(a)",
        "Cell(i, o) = i(x). Cell(i); initial 0",
        "P = 0; P = tau; initial P",
        "P(x, x) = 0; initial 0",
        "P = 0",
        "P = 0; P",
        "initial 0; initial tau",
        "initial a(x)",
        "initial a(x) b<x>",
        "initial a(x, x). 0",
        "initial a(x, y)",
        "Cell(i, o) = 0; initial Cell(a, b). a<b>",
        "Ask(c) = $r. c<r>. r(x). 0; initial $c. (Ask(c) | c(back). back<a, b>)",
        "initial a('b). 0",
        "initial a<new>",
        "initial !a(x). 0",
        "initial (a<b> | tau",
        "initial a(_). a<_>",
    ];
    let mut screens: Vec<String> =
        blocks.iter().map(|items| with_file("", &format!("process p {{ {items} }}")).stderr).collect();
    for file in ["P = a(x).[x=a.0\nP", "P = tau.P\nP\nP | P", "P = tau.P\nTEST P"] {
        screens.push(with_file(file, "load \"model\" as p").stderr);
    }
    screens.push(with_file("", "process p { Cell(i) = 0; initial 0 }; check p at Cell |= true").stderr);
    insta::assert_snapshot!(screens.join("\n"));
}
