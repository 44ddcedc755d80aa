//! CCS at the prompt and in CAAL's files.

use serde_json::{Value, json};

use fhml::Session;

use crate::support::{assert_has, folder_with, json_in, run, text};

#[track_caller]
fn passes(script: &str) {
    let finished = run(folder_with(&[]).path(), &["-e", script], "");
    assert_eq!(finished.code, 0, "{}{}", finished.stdout, finished.stderr);
}

#[test]
fn restriction_and_relabelling_follow_the_textbook() {
    passes(
        r"ccs {
            In = go.0; Walled = In \ {go};            * a restriction reaches into a call }
            Late = (go.0 | 'to.0)[go/to];
            Loose = go.to.0 \ {go};
            Chained = (x.(go.0 + to.0))[to/go][up/to];
            Round = (go.Round)[to/go, go/to] \ {up};
            Quiet = (go.0 + 'go.0)[tau/go, up/go];
        }
        assert Walled |= [-] ff
        assert Late |= [tau] ff and <go> <'go> tt
        assert Loose |= <go> <to> tt
        assert Chained |= [x] ([go | to] ff and <up> tt)
        assert Round |= <(to . go)*> tt and [to . to] ff and [-*] <-> tt
        assert Quiet |= [!tau] ff and <tau> tt
        assert Late hiding {go} |= [!tau] ff and <tau . tau> tt",
    );
}

#[test]
fn a_later_block_builds_on_what_a_name_meant_then() {
    let mut session = fhml::Session::new();
    session.run("ccs { Go-1 = a.B; B = b.0; }; ccs { B = c.0; }; ccs { Both' = Go-1 | B; }").unwrap();
    let query = "check Both' |= <a . b . c> tt and [a . c . c] ff";
    assert_eq!(json_in(&mut session, query)["verdict"], "holds");
    let shown = json_in(&mut session, "show Both'")["text"].as_str().unwrap().to_owned();
    assert_has(&shown, "Go-1 = a.B';");
    assert_eq!(json_in(&mut fhml::Session::new(), &format!("{shown}\n{query}"))["verdict"], "holds");
}

#[test]
fn a_deadlock_names_its_agents_and_what_they_wait_for() {
    let script = r"ccs { L = 'a.b.L; R = a.c.R; S = (L | R | done.0) \ {a, b, c}; }; why S |= [-*] <-> tt";
    let why = json_in(&mut fhml::Session::new(), script);
    assert_eq!(why["agents"], json!(["L", "R", "S"]));
    let mut steps = why["rows"].as_array().unwrap().iter().map(|row| &row["step"]);
    assert!(steps.any(|step| step["agents"] == json!(["L", "R"]) && step["message"] == "a"), "{why}");
    let stuck =
        Vec::from_iter(why["stuck"].as_array().unwrap().iter().map(|it| (&it["agent"], &it["state"])));
    assert_eq!(json!(stuck), json!([["L", "b.L"], ["R", "c.R"]]));
}

#[test]
fn a_relabelled_agent_is_told_by_its_new_name_and_labels() {
    let program = r"ccs { C = c.c.0; Left = C[a/c]; S = (Left | 'a.'c.0) \ {a, c}; }";
    let why = json_in(&mut fhml::Session::new(), &format!("{program}; why S |= [-*] <-> tt"));
    assert_eq!((&why["agents"], &why["rows"][1]["step"]["message"]), (&json!(["Left", "S"]), &json!("a")));
    assert_has(&why["stuck"][0]["waits_for"].to_string(), "on a");
}

#[test]
fn an_output_stays_one_when_it_is_minimised_or_saved() {
    passes(
        r#"ccs { U = a.'a.'b.U; }; minimise U; save U "u.aut"; load "u.aut" as again
        assert again ~ U; assert again |= <a . 'a> tt
        assert U_min hiding {a} ~ U hiding {a}; assert again hiding {b} ~ U hiding {b}"#,
    );
}

#[test]
fn an_infinite_process_gets_a_verdict_from_a_part_or_ends_at_the_limit() {
    let counter = "ccs { C = up.(C | down.0); }; set max-process-states 500\n";
    passes(&format!("{counter}assert C |/= [-*] [down . down . down] ff"));
    assert_has(&text(&format!("{counter}check C |= [-*] <up> tt")), "calls itself inside a `|`");
}

#[test]
fn mistakes_and_other_dialects_are_named() {
    for (script, expected) in [
        ("ccs { P = 2.a.P; }", "timed CCS"),
        ("ccs { P = in(x).P; }", "CCS with values"),
        ("ccs { P = a.Q; }", "there is no CCS process `Q`"),
        ("ccs { P = a.0; P = b.0; }", "`P` is defined twice"),
        ("ccs { P = Q + a.0; Q = P | b.0; }", "`P` can come back to itself without an action"),
        ("ccs { P = 'tau.0; }", "`tau` has no output"),
        ("ccs { P = (a.0)[a/tau]; }", "`tau` cannot be relabelled"),
        ("ccs { P = a.0\n Q = b.0 }", "end the definition before this one with `;`"),
        ("ccs { p = a.0; }", "starts with a capital"),
        (r"ccs { P = a.0 \ L; }", "no set `L`"),
        ("ccs { P = a.0;", "never closed"),
        ("ccs { P = a.'b.0; }; check P |= <a, 'b> tt", "write `a | 'b`"),
    ] {
        assert_has(&text(script), expected);
    }
}

#[test]
fn deep_and_long_terms_do_not_overflow_the_stack() {
    passes(&format!("ccs {{ P = {}0; }}; show P; assert P |= <a*> [a] ff", "a.".repeat(20_000)));
    assert_has(&text(&format!("ccs {{ P = a.0{}; }}", "[b/a]".repeat(50_000))), "nests more than");
    let doubled = String::from_iter((1..40).map(|index| format!("P{index} = P{0} | P{0};", index - 1)));
    assert_has(&text(&format!("ccs {{ P0 = a.0; {doubled} }}")), "more than 1,000,000 agents");
}

fn project(properties: Value) -> String {
    let program = "* two machines\r\nagent M' = new.('x?.M' + y.M');\r\nN = new.'x?.N + new.y.N";
    json!({ "title": "", "ccs": program, "inputMode": "CCS", "properties": properties }).to_string()
}

fn formula(definitions: &str, top: &str) -> Value {
    json!({ "className": "HML", "options": { "process": "M'", "definitions": definitions, "topFormula": top } })
}

fn verdicts(output: &str) -> Vec<Value> {
    let objects = output.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    objects.filter(|object| object["command"] == "check").map(|object| object["verdict"].clone()).collect()
}

#[test]
fn a_project_is_checked_in_order_and_is_saved_without_its_file() {
    let relation = |kind: &str| json!({ "className": kind, "options": { "type": "strong", "firstProcess": "M'", "secondProcess": "N" } });
    let properties = json!([
        relation("Bisimulation"),
        relation("TraceEquivalence"),
        formula("X MAX= [-]X and Y; Y min= <y,'x?>T or <->Y; X min= F", "X;"),
        formula("", "[[new]]<y>ff;"),
    ]);
    let folder = folder_with(&[("p.caal", &project(properties))]);
    let finished = run(folder.path(), &["--json", "-e", r#"load "p.caal"; save "s.fhml""#], "");
    assert_eq!(verdicts(&finished.stdout), ["fails", "holds", "holds", "fails"], "{}", finished.stdout);
    std::fs::remove_file(folder.path().join("p.caal")).unwrap();
    assert_eq!(run(folder.path(), &["replay", "s.fhml"], "").code, 0);
}

#[test]
fn what_caal_gives_no_meaning_is_refused() {
    let properties =
        json!([formula("X max= Y; Y min= <new>X;", "X;"), formula("", "tt;"), formula("", "X;")]);
    let timed = project(json!([])).replace("\"CCS\"", "\"TCCS\"");
    let folder =
        folder_with(&[("p.caal", &project(properties)), ("t.caal", &timed), ("c.ccs", "P = a.0;\nQ = b.;")]);
    let load = |file: &str| run(folder.path(), &["--json", "-e", &format!("load \"{file}\"")], "");
    let finished = load("p.caal");
    assert_eq!((finished.code, verdicts(&finished.stdout)), (2, vec![json!("holds")]));
    assert_has(&finished.stdout, "2 of the properties");
    assert_has(&load("t.caal").stdout, "timed CCS");
    assert_has(&load("c.ccs").stdout, r#""line":2,"column":7"#);
}

#[test]
fn agents_keep_their_names_from_pair_to_pair() {
    let screen = text(
        "ccs { C = in.'out.C; Two = (C[c/out] | C[c/in]) \\ {c}; S = in.T; T = in.'out.T + 'out.S; }
        check Two ~~ S; proof",
    );
    assert_has(&screen, "C1: 'out.C   C2: C");
    assert_has(&screen, "tau c from C1 to C2");
}

#[test]
fn an_exercise_on_ccs_is_marked_on_ccs() {
    let sheet = "ccs { M = coin.'tea.M; N = coin.N + 'tea.N; }
        exercise only \"?\" { holds on M; fails on N; solution <coin> tt and [!coin] ff }
        exercise where \"?\" { predict states M |= <'tea> tt }";
    for (answer, result) in [
        ("only: <coin> tt and [!coin] ff and ['tea] ff", "right"),
        ("only: <coin> tt and ['tea] ff", "wrong"),
        ("where: {\"'tea.M\"}", "right"),
        ("where: {M}", "wrong"),
    ] {
        assert_eq!(
            json_in(&mut Session::new(), &format!("{sheet}\nanswer {answer}"))["result"],
            result,
            "{answer}"
        );
    }
}

#[test]
fn an_output_is_a_move_as_the_menu_spells_it() {
    assert_has(&text("ccs { A = 'a.'b.A; B = 'a.0; }; play attacker A ~ B; move A: 'a"), "A at 'b.A");
}
