//! Labels with data, sorts, and mCRL2's formulas.

use crate::support::{Finished, assert_has, folder_with, run, text_in};

const BUFFER: &str = include_str!("../samples/buffer.aut");

fn on_buffer(commands: &str) -> Finished {
    run(folder_with(&[("m.aut", BUFFER)]).path(), &["-e", &format!("load \"m.aut\"\n{commands}")], "")
}

#[track_caller]
fn confirm(commands: &str) -> Finished {
    let output = on_buffer(commands);
    assert_eq!(output.code, 0, "{}{}", output.stdout, output.stderr);
    output
}

fn check(formula: &str) -> Finished {
    run(folder_with(&[("m.aut", BUFFER), ("f.MCF", formula)]).path(), &["check", "m.aut", "f.MCF"], "")
}

const FACTS: &str = r#"
    assert m |= <put> true && <put('v1, 2)> true && [put('v1, 0)] false && exists u. <put(u, _) . get(u)> true
    assert m |= <"put(v1, 2)"> true && ["put(v1,2)"] false && ["put"] false && <"put(v1, 2)" . "put"> true
    assert m at 1 |= [!(put | get)] false && !#'v1
    assert m at 2 |= [get] false && <"get(v2)|log(pair(1, 2))"> true
    assert m at 3 |= <PAY(5, '"-1")> true && [!(PAY | tau)] false
"#;

#[test]
fn a_label_has_a_tag_and_names_and_can_be_quoted_whole() {
    confirm(FACTS);
    let why = run(
        folder_with(&[("m", BUFFER)]).path(),
        &["--json", "-e", "load \"m\"; why m |= [put(_, 2)] false"],
        "",
    );
    assert_has(&why.stdout, r#""trace":[{"tag":"put(v1, 2)","names":[]}]"#);
    assert_has(&confirm("simulate m; move \"put(v1, 2)\"; move get('v1); log").stdout, "\"get(v1)\"");
}

#[test]
fn a_model_with_data_is_shown_and_saved_with_its_meaning() {
    let formula = "% No loss.\nforall d: D. [put(d, 2)] % of a value\n <get(d)> true";
    let folder = folder_with(&[("m.aut", BUFFER), ("f.mcf", formula)]);
    let script = r#"load "m.aut"; load "f.mcf"; sort D = {'v1, 'v3}; assert m |= f; play attacker; move 'v1
        save "all.fhml"; save "tidy.fhml" tidy"#;
    assert_eq!(run(folder.path(), &["-e", script], "").code, 0);
    ["m.aut", "f.mcf"].iter().for_each(|file| std::fs::remove_file(folder.path().join(file)).unwrap());
    for saved in ["all.fhml", "tidy.fhml"] {
        let again = run(folder.path(), &["-e", &format!("replay \"{saved}\"; show f; show D\n{FACTS}")], "");
        assert_eq!(again.code, 0, "{}", again.stderr);
        assert_has(&again.stdout, "formula f = mcf \"forall d: D. [put(d, 2)] <get(d)> true\"");
        assert_has(&again.stdout, "sort D = {'v1, 'v3}");
    }
}

#[test]
fn two_spellings_of_one_label_differ_only_in_quotes() {
    let folder = folder_with(&[("m", "des (0, 2, 3)\n(0, \"b|a(1)\", 1)\n(1, \"a(1) | b\", 2)")]);
    let script = r#"load "m"
        assert m |= mcf "<a(1)|b . b|a(1)> true && [a(1) + b] false"
        assert m |= <"b|a(1)" . "a(1) | b"> true && ["a(1) | b"] false && [_ . "b|a(1)"] false
        why m |= mcf "[(a(1)|b)*] <true> true""#;
    let output = run(folder.path(), &["-e", script], "");
    assert_eq!(output.code, 0, "{}", output.stderr);
    assert_has(&output.stdout, "\"a(1) | b\"");
}

#[test]
fn hiding_makes_steps_silent() {
    let output = confirm(
        r#"load "m.aut" as h hiding {put, log, lok}
        assert h |= <tau . get('v2)> true && [put] false && <tau . "get(v2)"> true"#,
    );
    assert_has(&output.stderr, "no step has the tag `lok`");
    let other = run(folder_with(&[("p", "a<b>.0")]).path(), &["-e", "load \"p\" hiding {out}"], "");
    assert_has(&other.stderr, "`hiding` is for Aldebaran files");
}

#[test]
fn formulas_are_grouped_and_mean_as_in_mcrl2() {
    for (formula, holds) in [
        ("<put(v1, 2).get(v1) + lose(true)> true", true),
        ("<put(v1, 2) || put(v2, 0) . lose(true)> true", true),
        ("<put(v1, 2) + put(v2, 0) . lose(true)> <tau> true", true),
        ("[put(v1, 2) + put(v2, 0) . lose(true)] <tau> true", false),
        ("<!put(v1, 2)* . tau+ . PAY(5, -1)> true", true),
        ("<put> true", false),
        ("[true* . !tau && !PAY(5, -1) . tau] <true> [false] false", true),
        ("<true* . log(pair(1,2))|get(v2)> true && [true* . get(v2)] false", true),
        ("<lock(v1)|lock(v2)> true && <lock(v2)|lock(v1)> true && [lock(v1)|lock(v1)] false", true),
        ("false => false => false", true),
        ("true || true && false", true),
        ("<exists d: D. put(d, 0) || put(d, 2) . get(v1)> true", true),
        ("[forall n: Nat. !put(v1, n)] [get(v1)] false", true),
        ("exists n: Nat. [exists d: D. val(d != v2) && put(d, n)] false && val(n == 2)", false),
        ("forall n: Nat. exists k: Pos. val(k != n && k != 2 && k != 5)", true),
        ("exists i: Int. forall n: Nat. val(i != n)", true),
        ("forall n: Nat. exists k: Pos. val(k == n)", false),
        ("nu X(b: Bool = false). val(!b) && [put(v1, 2)] X(!b)", false),
        ("mu X(b': Bool = true). val(b' == (1 == 2)) || <true> X(!b')", true),
        ("forall b: Bool. val(b) => <true* . lose(b || false)> true", true),
        ("sort D = struct v1 | v3; form exists d: D. [put(d, 2)] false && val(d != v3);", false),
    ] {
        let output = check(formula);
        assert_eq!(output.code, i32::from(!holds), "{formula}\n{}", output.stderr);
    }
}

#[test]
fn a_binder_covers_only_what_could_stand_in_its_place() {
    for (formula, holds, is_cut_short) in [
        ("!mu X. X || true", true, true),
        ("[get(v1)] forall b: Bool. true && false", false, true),
        ("<get(v1)> nu X. false => false", true, true),
        ("false && exists b: Bool. false || true", true, true),
        ("true || exists b: Bool. true => false", false, true),
        ("<!exists d: D. get(d) || true> true", true, true),
        ("val(false && forall b: Bool. b || true)", true, true),
        ("true && forall b: Bool. true && val(b)", false, false),
        ("false || forall b: Bool. val(b) || true && val(!b)", true, false),
        ("true => exists b: Bool. val(b) => val(!b)", true, false),
        ("forall b: Bool. mu X. val(b) => val(b) || X", true, false),
    ] {
        let output = check(formula);
        assert_eq!(output.code, i32::from(!holds), "{formula}\n{}", output.stderr);
        assert_eq!(output.stderr.contains("after it, as in mCRL2"), is_cut_short, "{formula}");
    }
    for formula in ["[true] forall d: D. [get(d)] false && <get(d)> true", "<true> mu X. false || <true> X"] {
        assert_has(&check(formula).stderr, "is not bound here: in mCRL2 its binder ends at the");
    }
}

#[test]
fn a_sort_is_a_definition_like_any_other() {
    let folder = folder_with(&[("m.aut", BUFFER)]);
    let script = r#"load "m.aut"; sort D = {'v1, 'v3} // of values
        sort E = {'e}; formula f = forall d: D. <put(d, _)> true
        list; save f "f.fhml"; forget D; assert m |= f; save "tidy.fhml" tidy"#;
    let output = run(folder.path(), &["--json", "-e", script], "");
    assert_eq!(output.code, 0, "{}", output.stdout);
    assert_has(&output.stdout, r#""formulas":["f"],"sorts":["D","E"]"#);
    let saved = std::fs::read_to_string(folder.path().join("f.fhml")).unwrap();
    assert_eq!(saved, "sort D = {'v1, 'v3}\nformula f = forall d: D. <put(d, _)> true\n");
    assert_eq!(run(folder.path(), &["-e", "replay \"tidy.fhml\""], "").code, 0);

    let mut session = fhml::Session::new();
    assert_has(&text_in(&mut session, "sort Door = {'a} // the front\nedit Door"), "// the front");
    for begun in ["show Do", "formula f = forall d: Do"] {
        assert_eq!(session.complete(begun).1, ["Door "]);
    }
}

#[test]
fn a_sort_is_declared_or_guessed_and_never_all_names() {
    let guessed = confirm("assert m |= forall d: D. <put(d, _)> true");
    assert_has(&guessed.stderr, "sort D = {'v1, 'v2}");
    let declared = confirm("formula f = forall d: D. <put(d, _)> true; sort D = {'v1, 'v3}; assert m |/= f");
    assert_eq!(declared.stderr, "");
    assert_has(&on_buffer("check m |= forall d: D. d = d").stderr, "`D` is not declared");
    assert_has(
        &on_buffer("sort D = {'v1}; play attacker m |= forall b: Bool. [lose(b)] false; move 'v1").stderr,
        "not of the sort",
    );
    let issuer = "automaton a { initial s; s -- t(fresh x) --> s }; sort K = {'k, 'l}";
    confirm(&format!("{issuer}; assert a |= exists x, y: K. <t(x) . t(y)> forall z: K. [t(z)] false"));
    assert_has(
        &on_buffer(&format!("{issuer}; check a |= forall n: Nat. <t(n)> true")).stderr,
        "not all constants",
    );
}

#[test]
fn what_is_outside_the_logic_is_refused_at_its_place() {
    for (formula, column, reason) in [
        ("forall n, k: Nat. val(n < k)", 23, "orders data"),
        ("nu X(n: Nat = 0). [put] X(n+1)", 28, "arithmetic"),
        ("forall n: Nat. [put(other(n))] false", 21, "applies `other` to the variable `n`"),
        ("<put(max(1, 2))> true", 6, "`max` is a function"),
        ("nu X(s: List(Nat) = []). [a] X(s)", 9, "lists"),
        ("[put @ 3] false", 6, "time"),
        ("sup n: Nat. <a> true", 1, "probability"),
        ("<a> val(1/2)", 10, "arithmetic"),
        ("val(ready)", 5, "only a function"),
        ("map N: Nat; eqn N = 1+1; form <put(N)> true;", 36, "`N` is a function"),
    ] {
        let output = check(formula);
        assert_eq!(output.code, 2, "{formula}");
        for part in [reason, "outside the logic", &format!("f.MCF:1:{column}\n")] {
            assert_has(&output.stderr, part);
        }
    }
    assert_has(&check("[put(N, 2)] false").stderr, "it may be a function");
    assert_has(&check("[(put . put) && put] false").stderr, "not to a regular formula");
    assert_has(&check("<put(v1> true").stderr, "never closed");
    assert_eq!(check(&format!("{}true", "!".repeat(100_000))).code, 3);
}

#[test]
fn an_explanation_points_into_the_formula_as_it_was_written() {
    let formula = "% Every value comes out.\nforall d': D. % all of them\n  [put(d', 0)] (mu X. [!get(d')] X && <true> true)";
    let folder = folder_with(&[("m.aut", BUFFER), ("f.mcf", formula)]);
    let script =
        r#"load "m.aut"; load "f.mcf"; sort D = {'v1, 'v2}; why m |= f; proof; states; strategy; play"#;
    let output = run(folder.path(), &["-e", script], "");
    insta::assert_snapshot!(output.stdout + &output.stderr);
}

#[test]
fn a_quotation_is_pointed_into_and_a_computed_argument_has_two_cases() {
    let formula = "nu X(full: Bool = false). [get(v1)] val(!full) && [put(v1, 2)] X(!full)";
    let output =
        confirm(&format!("why m |= mcf \"{formula}\"; proof; why m |= true && mcf \"[true] <tau> true\""));
    insta::assert_snapshot!(output.stdout);
}

#[test]
fn mcrl2s_notation_at_the_prompt_gets_our_spelling() {
    let output = on_buffer("check m |= [a.b + b.a]false");
    assert_has(&output.stderr, "a choice of steps is written `a | b`");
    assert_has(&output.stderr, "`mcf \"[a.b + b.a]false\"`");
    assert_has(&on_buffer("check m |= [!put && !get] false").stderr, "`!(a | b)`");
    assert_has(
        &confirm("check m |= [get|log] false").stderr,
        "the model has the label `get(v2)|log(pair(1, 2))`",
    );
}
