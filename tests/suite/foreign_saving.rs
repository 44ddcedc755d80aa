//! `save` as `.mcf` and `.aut`: what is written means the same, and what cannot be written is refused.

use crate::support::{assert_has, folder_with, run};

const BUFFER: &str = include_str!("../samples/buffer.aut");

/// Runs `script` beside the buffer, and gives its exit code, its complaints, and the file `written`.
fn saving(script: &str, written: &str) -> (i32, String, Option<String>) {
    let folder = folder_with(&[("m.aut", BUFFER)]);
    let output = run(folder.path(), &["-e", &format!("load \"m.aut\"\n{script}")], "");
    (output.code, output.stderr, std::fs::read_to_string(folder.path().join(written)).ok())
}

#[test]
fn a_formula_is_written_in_mcrl2s_syntax_with_its_meaning() {
    for (formula, written) in [
        ("[_*] <_> true", "[true*] <true> true"),
        (
            "[(!(tau | lose('true)))* . (tau | _ . _)+] false",
            "[(!(tau || lose(true)))* . ((tau + (true . true))+)] false",
        ),
        ("<_> mu X. [tau] X && <_> true", "<true> (mu X. ([tau] X && <true> true))"),
        (
            "<\"put(v1, 2)\"> true <=> calm",
            "(([put(v1, 2)] false || [tau] false) && (<tau> true || <put(v1, 2)> true))",
        ),
        (
            "exists v1: D. v1 != 'v1 && <put(v1, '0)> true",
            "form exists v1': D. (val(v1' != v1) && <put(v1', 0)> true);",
        ),
        ("nu X(b: Bool = 'true). [lose(b)] X('false)", "nu X(b: Bool = true). [lose(b)] X(false)"),
        ("mcf \"nu X(b: Bool = true). [lose(!b)] X(b)\"", "nu X(b: Bool = true). [lose(!b)] X(b)"),
        ("true && mcf \"<exists n: Nat. val(n < 1) && put(v2, n)> true\"", "val((n == 0))"),
    ] {
        let same = (0..4).map(|state| format!("assert m at {state} |= f <=> g\n"));
        let script = format!(
            "sort D = {{'v1, 'v2}}; formula calm = [tau] false; formula f = {formula}
            save f \"f.mcf\"; forget D; load \"f.mcf\" as g; sort D = {{'v1, 'v2}}\n{}",
            String::from_iter(same)
        );
        let (code, complaints, file) = saving(&script, "f.mcf");
        assert_eq!(code, 0, "{formula}\n{complaints}");
        assert_has(&file.unwrap(), written.strip_prefix("((").map_or(written, |it| &it[..it.len() - 1]));
    }
}

#[test]
fn a_formula_that_does_not_fit_is_refused_with_the_reason() {
    for (formula, reason) in [
        ("= fresh x. <get(x)> true", "history"),
        ("= #'a", "history"),
        ("= forall x. <get(x)> true", "each variable has a sort"),
        ("= <get(_)> true", "the `_` in `get(_)`"),
        ("= <get> true", "matches a step with any names"),
        ("= <'v1> true", "any tag"),
        ("= <\"two words\"> true", "not an action"),
        ("= <get('\"a b\")> true", "not a value"),
        ("(x) = <get(x)> true", "has parameters"),
    ] {
        let (code, complaints, file) = saving(&format!("formula f{formula}; save f \"f.mcf\""), "f.mcf");
        assert_eq!((code, file), (2, None), "{formula}");
        assert_has(&complaints, reason);
    }
}

#[test]
fn a_finite_model_is_written_as_an_aldebaran_file() {
    let lamp = "automaton a { initial off('l); off(x) -- on(x, '2) --> on(x); on(x) -- tau --> off(x); lost -- a --> lost }";
    let back = "save a \"a.aut\"; save a \"a.aut\"; load \"a.aut\" as b; assert a ~ b";
    let (code, _, file) = saving(&format!("{lamp}; {back}"), "a.aut");
    assert_eq!((code, &*file.unwrap()), (0, "des (0,2,2)\n(0,\"on(l, 2)\",1)\n(1,\"tau\",0)\n"));
    for model in
        ["load \"m.aut\" as a hiding {log}", "process a { P = c<d>. $k. (k<c> | k(x). x<x>); initial P }"]
    {
        assert_eq!(saving(&format!("{model}; {back}"), "a.aut").0, 0, "{model}");
    }
    assert_has(&saving(&format!("{lamp}; save a \"m.aut\""), "").1, "force");
}

#[test]
fn a_model_that_does_not_fit_is_refused_with_the_reason() {
    for (rule, reason) in [
        ("get(any x)", "the step `get` can take any of infinitely many names"),
        ("('a, 'b)", "without a tag"),
        ("\"put(1)\"", "would be read back"),
        ("\"a @ 1\"", "with a time"),
    ] {
        let script = format!("automaton a {{ initial s; s -- {rule} --> s }}; save a \"a.aut\"");
        let (code, complaints, file) = saving(&script, "a.aut");
        assert_eq!((code, file), (2, None), "{rule}");
        assert_has(&complaints, reason);
    }
    let endless = "set max-process-states 50; process a { P = tau. (P | c<c>); initial P }; save a \"a.aut\"";
    assert_eq!(saving(endless, "a.aut").0, 3);
}

#[test]
fn no_script_is_written_under_another_formats_ending() {
    for (what, file) in
        [("", "s.aut"), ("", "s.MCF"), ("m", "s.mcf"), ("f", "s.aut"), ("m", "s.xml"), ("f", "s.fla")]
    {
        let (code, complaints, written) =
            saving(&format!("formula f = true; save {what} \"{file}\" force"), file);
        assert_eq!((code, written), (2, None), "{what} {file}");
        assert_has(&complaints, "this would write a script");
    }
}
