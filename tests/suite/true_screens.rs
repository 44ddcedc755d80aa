//! Screens that could be taken to say what is not so.

use crate::support::{Finished, assert_has, folder_with, run};

const FILES: &[(&str, &str)] = &[
    ("slow.aut", "des (0,2,3)\n(0,tau,1)\n(0,ring,2)"),
    ("quick.aut", "des (0,1,2)\n(0,ring,1)"),
    ("tea.aut", "des (0,1,2)\n(0,\"pour(tea)\",1)"),
];

fn shell(script: &str) -> Finished {
    run(folder_with(FILES).path(), &["-e", script], "")
}

const ASKING: &str = "automaton m { initial s; s -- req --> t; t -- ack --> s }";

#[test]
fn an_assertion_is_echoed_as_it_was_typed() {
    let script =
        "load \"slow.aut\" as a; load \"quick.aut\" as b; assert a !~ b; assert a ≁ b; assert b !<~ a";
    let output = shell(script);
    assert_has(&output.stdout, "ok  a !~ b\nok  a ≁ b\n");
    assert_has(&(output.stdout + &output.stderr), "the comparison holds\n  b !<~ a");
}

#[test]
fn repeated_silence_and_our_own_formulas_get_no_warning() {
    let load = "load \"slow.aut\"; load \"quick.aut\"; load \"tea.aut\"";
    for query in [
        "why slow ~~ quick; check quick |= difference",
        "why tea ~ quick; check quick |= difference",
        "check quick |= <(tau | ring)* . ring . tau*> true",
    ] {
        assert_eq!(shell(&format!("{load}; {query}")).stderr, "", "{query}");
    }
    assert_has(&shell(&format!("{load}; check quick |= <tau> true")).stderr, "never uses the tag `tau`");
}

#[test]
fn a_box_before_an_implication_gets_its_reading() {
    let output = shell(&format!("{ASKING}; why m |= [_*] <req> true => false"));
    assert_has(&output.stderr, "`([_*] <req> true) => false`");
    assert_has(&output.stderr, "`[_*] (<req> true => false)`");
    assert_has(&output.stdout, "That part is on the left of `=>`");
    for formula in [
        "([_*] <req> true) => false",
        "[_*] (<req> true => true)",
        "[ack] false => true",
        "[_*] <req> true <=> false",
    ] {
        assert_eq!(shell(&format!("{ASKING}; check m |= {formula}")).stderr, "", "{formula}");
    }
}

#[test]
fn a_name_that_no_label_has_gets_a_warning() {
    let complaints = |formula| shell(&format!("load \"tea.aut\"; check tea |= {formula}")).stderr;
    assert_has(&complaints("[pour('tee)] false"), "no label has the name `'tee`");
    assert_has(&complaints("[pour('tee)] false"), "did you mean `'tea`?");
    assert_has(&complaints("forall x. <pour(x)> true => #x"), "is a constant, so `#` and `fresh`");
    assert_has(&complaints("fresh x. [pour(x)] false"), "is a constant");
    assert_eq!(complaints("[pour('tea)] false"), "");
    assert_eq!(shell("automaton m { initial s; s -- a(any x) --> s }; check m |= [a('b)] false").stderr, "");
}

#[test]
fn a_channel_that_is_written_as_a_tag_gets_its_spelling() {
    let complaints =
        |formula| shell(&format!("process p {{ initial job(x). exec<x> }}; check p |= {formula}")).stderr;
    assert_has(&complaints("forall n. [_* . exec(n)] false"), "write `out('exec, n)`\n");
    assert_has(&complaints("<job> true"), "write `in('job, _)`\n");
}

#[test]
fn a_file_is_named_for_what_it_is_or_not_guessed_at() {
    for (file, text, name) in [
        ("e.jsonl", "{\"event\": \"open\"}\n{\"event\": \"use\"}", "JSON Lines"),
        ("e.log", "{\"event\": \"open\"}\n{\"event\": \"use\"}", "JSON Lines"),
        ("e.csv", "move,from,to\nopen,0,1", "CSV"),
        ("e.csv", "from,label,to\n0,open,1", "CSV"),
        ("p.pi", "free c.\nquery attacker:s.\nprocess out(c, s)", "ProVerif"),
        ("p.pi", "run print!\"hello\"\nload x", "not a π-process as pifra"),
        ("p.pi", "process Main (c) is c ! 1 end", "not a π-process as pifra"),
    ] {
        let output = run(folder_with(&[(file, text)]).path(), &["-e", &format!("load \"{file}\" as m")], "");
        assert_has(&output.stderr, name);
        assert!(!output.stderr.contains("CAAL") && !output.stderr.contains("script"), "{}", output.stderr);
    }
}

#[test]
fn set_tells_a_default_limit_from_a_chosen_one() {
    assert_has(&shell("set max-process-states").stdout, "300000  (default");
    assert_has(&shell("set max-process-states 300000").stdout, "300000  (bounds every process)");
}

#[test]
fn tikz_has_the_letters_of_europe() {
    let folder = folder_with(&[("m.aut", "des (0,2,2)\n(0,\"wyłącz\",1)\n(1,\"erő\",0)")]);
    run(folder.path(), &["-e", "load \"m.aut\"; draw m \"m.tex\"; check m ~ m at 1; draw why \"w.tex\""], "");
    let [model, why] =
        ["m.tex", "w.tex"].map(|file| std::fs::read_to_string(folder.path().join(file)).unwrap());
    [r"\l}", r"\k{a}", r"\H{o}"].iter().for_each(|letter| assert_has(&model, letter));
    assert_has(&why, r"\sim");
    assert!(!(model + &why).contains("U+"));
}

#[test]
fn a_private_name_cannot_be_named() {
    let model = "process p { initial $secret, decoy. (c<decoy> | $k. (k<secret> | k(x). 0)) }";
    for formula in ["[_* . out('c, 'secret)] false", "forall x. [out('c, x)] x != 'secret"] {
        assert_has(
            &shell(&format!("{model}; check p |= {formula}")).stderr,
            "cannot name the private `secret`",
        );
    }
    assert_has(&shell(&format!("{model}; check p |= [k] false")).stderr, "`k` is a private channel");
    for (sent, code) in [("decoy", 0), ("secret", 1)] {
        let observed = format!("$secret, decoy. (c<{sent}> | c(x). [x = secret] leak<x>)");
        let script = format!("process p {{ initial {observed} }}; assert p |= [_* . out('leak, _)] false");
        assert_eq!(shell(&script).code, code, "{sent}");
    }
}

#[test]
fn a_binder_that_misses_its_name_gets_a_warning() {
    let complaints = |items| shell(&format!("process p {{ {items} }}")).stderr;
    assert_has(
        &complaints("M = coin(x). M; S = tau. M; initial $coin. (S | coin<a>)"),
        "does not reach into `S`",
    );
    assert_has(&complaints("Q = b<x>; initial a(x). Q"), "this input does not reach into `Q`");
    assert_has(&complaints("initial $a. 'a<x>. 0"), "does not bind `'a`");
    for items in ["M(coin) = coin(x). M(coin); initial $coin. M(coin)", "M = a<a>; initial M | $a. b<a>"] {
        assert_eq!(complaints(items), "", "{items}");
    }
}

#[test]
fn a_process_that_forks_and_joins_is_not_said_to_grow() {
    let limit = |items| {
        shell(&format!(
            "set max-process-states 30; process p {{ {items} }}; check p |= [_*] true && [_*] <_> true"
        ))
        .stderr
    };
    let joining =
        limit("P(o) = $d. (o<o>. o<d>. d<d> | o<a>. d<d> | d(x). d(y). P(o)); initial P(b) | P(c) | P(e)");
    assert_has(&joining, "fhml cannot tell whether");
    assert!(!joining.contains("growing"), "{joining}");
    assert_has(&limit("P = tau. (P | a<a>); initial P"), "`P` keeps growing");
}

#[test]
fn a_condition_on_a_variable_of_the_state_is_an_equation() {
    let model =
        "automaton m { initial s('idle); s(p) -- set(any q) --> s(q); s(p) -- go when p = 'wait --> s(p) }";
    assert_has(&shell(&format!("{model}; states m |= <go> true")).stdout, "when p = 'wait");
}

#[test]
fn two_states_of_one_model_are_called_by_their_names_on_the_screen_alone() {
    let model = "automaton m { initial P; P -- a --> Q; P -- a --> P; Q -- a --> R }";
    let script = format!(
        "{model}; why m at P ~ m at Q; play attacker; hint; move left: a --> Q; undo; move P: a --> Q; log"
    );
    let screen = shell(&script).stdout;
    ["P and Q are not bisimilar", "P: a --> Q"].iter().for_each(|part| assert_has(&screen, part));
    let json = run(folder_with(&[]).path(), &["--json", "-e", &script], "");
    assert_eq!(json.code, 0, "{}", json.stdout);
    [r#""models":["left","right"]"#, r#""text":"left: a --> Q""#, "you step in left"]
        .iter()
        .for_each(|part| assert_has(&json.stdout, part));
    assert!(!json.stdout.contains("P: ") && !json.stdout.contains("P and Q"), "{}", json.stdout);
}
