//! Other tools' files mean what they mean there, or get a warning, or are refused by name.

use crate::support::{assert_has, folder_with, run};

/// The exit code of `fhml check`, and all that it printed.
fn check(model: (&str, &str), formula: (&str, &str)) -> (i32, String) {
    let output = run(folder_with(&[model, formula]).path(), &["check", model.0, formula.0], "");
    (output.code, output.stdout + &output.stderr)
}

#[track_caller]
fn expect(model: &str, formula: (&str, &str), code: i32, warning: Option<&str>) {
    let (found, output) = check(("model", model), formula);
    assert_eq!(found, code, "{output}");
    assert_eq!(output.contains("warning"), warning.is_some(), "{output}");
    assert_has(&output, warning.unwrap_or_default());
}

fn one_step(tag: &str, register: &str) -> String {
    format!(
        "<register-automaton><states><state><id>p</id></state><state><id>q</id></state></states>
         <initial-state>p</initial-state><transitions><transition><from>p</from><input>{tag}</input>
         <op>GFresh</op><register>{register}</register><to>q</to></transition></transitions></register-automaton>"
    )
}

#[test]
fn a_quantifier_of_ram_c_ends_at_the_operator_of_its_brackets() {
    let model = one_step("A", "1");
    let formula = "Иs. (⟨A,s⟩ ⋀x. [A,x] [x ≠ x] ∧ ⟨A,s⟩ [s = s])";
    expect(&model, ("f.fla", formula), 0, Some("as in RAM-C"));
    expect(&model, ("f.txt", formula), 1, Some("in RAM-C it ends there"));
    expect(&model, ("f.FLA", r"(<A,1> \OR x. <A,x> [x = x] \or [1 = 1])"), 0, Some("as in RAM-C"));
    expect(&model, ("f.fla", "Иs. (⟨A,s⟩ (⋀x. [x = x]) ∧ ⟨A,s⟩ [s = s])"), 0, None);
    expect(&model, ("f.fla", "Иs. ((⋀x. [A,x] [x = x]) ∧ ⋁y. ⟨A,y⟩ [s = s])"), 0, None);
    expect(&model, ("f.fla", "<A> forall x. [A(x)] false && <A> true"), 1, None);
}

#[test]
fn ram_c_reserves_no_words() {
    expect(&one_step("*", "1"), ("f.fla", "⋁x. ⟨*,x⟩ [x = x]"), 0, None);
    expect(&one_step("A", "1"), ("f.fla", "⋁tt. ⟨A,tt⟩ [tt = tt]"), 0, None);
    expect(&one_step("mu", "1"), ("f", "(μ not(and). ⋁_. ⟨mu,_⟩ [_ = and])(-1)"), 0, None);
}

#[test]
fn a_formula_of_ram_c_is_shown_and_saved_with_its_meaning() {
    let formula = "Иtt. (⟨*,tt⟩ ⋀x. [*,x] [x ≠ x]\n ∧ ⟨*,tt⟩ [tt = tt])";
    let folder = folder_with(&[("m.xml", &one_step("*", "1")), ("f.fla", formula)]);
    let script = r#"load "m.xml"; load "f.fla"; assert m |= f; show f; save "s.fhml""#;
    let first = run(folder.path(), &["-e", script], "");
    assert_has(&first.stdout, "formula f = fla \"Иtt. (");
    std::fs::remove_file(folder.path().join("f.fla")).unwrap();
    assert_eq!((first.code, run(folder.path(), &["s.fhml"], "").code), (0, 0));
}

#[test]
fn steps_that_ram_c_would_not_match_get_a_warning() {
    expect(&one_step("A", "1"), ("f.fla", "⋀x. [x] [x ≠ x]"), 1, Some("in RAM-C only a step without a tag"));
    expect(&one_step("A", "1"), ("f.fla", "⋀x. [_,x] [x ≠ x]"), 1, Some("ordinary tag"));
    expect(&one_step("", "1"), ("f.fla", "⋀x. [x] [x ≠ x]"), 1, None);
    expect(&one_step("A", "1"), ("f.fla", "forall x. [x] false"), 1, None);
}

#[test]
fn registers_of_ram_c_may_be_any_text() {
    expect(&one_step("A", "r1"), ("f", "<A> true"), 0, None);
    expect(&one_step("A", "key"), ("f", "<A> true"), 0, Some("`key` is 1"));
    let both = "<register>1</register><register>01</register>";
    let model = format!(
        "<dra><states><state><id>p</id><available-registers>{both}</available-registers></state></states>
         <initial-state>p</initial-state><transitions>
         <transition><from>p</from><input>a</input><op>Read</op><register>1</register><to>p</to></transition>
         <transition><from>p</from><input>b</input><op>Read</op><register>01</register><to>p</to></transition>
         </transitions></dra>"
    );
    expect(&model, ("f", "exists x. <a(x) . b(x)> true"), 1, Some("`01` is 2"));
}

#[test]
fn ralib_assigns_what_an_output_shows() {
    let model = |first: &str| {
        format!(
            r#"<register-automaton><alphabet><inputs><symbol name="In"/></inputs>
            <outputs><symbol name="Out"><param name="p"/></symbol></outputs></alphabet>
            <globals><variable name="x">0</variable><variable name="y">1</variable><variable name="z">2</variable></globals>
            <locations><location name="a" initial="true"/><location name="b"/><location name="c"/><location name="d"/></locations>
            <transitions><transition from="a" to="b" symbol="In"/><transition from="c" to="d" symbol="In"/>
            <transition from="b" to="c" symbol="Out" params="x">
            <assignments><assign to="y">x</assign><assign to="x">{first}</assign></assignments></transition>
            <transition from="d" to="a" symbol="Out" params="y"/></transitions></register-automaton>"#
        )
    };
    expect(&model("__fresh__"), ("f", "fresh k. <In . Out(k) . In . Out(k)> true"), 0, None);
    expect(&model("z"), ("f", "<In . Out(2) . In . Out(2)> true"), 0, None);
    expect(&model("y"), ("f", "<In . Out(1) . In . Out(1)> true"), 0, None);
}

#[test]
fn a_prefix_or_a_match_that_reaches_further_in_its_tool_gets_a_warning() {
    for (process, warning) in [
        ("S(a,k) = a(x).([x=k] ok'<x>.0 + [x!=k] no'<x>.0)", Some("pifra lets")),
        ("S(a,k) = a(x).[x=k] ok'<x>.0 | no'<a>.0", Some("pifra lets")),
        ("S(a,k) = a(x).(([x=k] ok'<x>.0) + [x!=k] no'<x>.0)", None),
        ("S(a,k) = a(x).0 + k'<a>.0", None),
        ("A(a,b) = a(x).0 + b<b>.0", Some("RABiT's Python grammar")),
        ("A(a,b) = $x.a<x>.0 | b<b>.0", Some("RABiT's Python grammar")),
        ("A(a,b) = (a(x).0) + b<b>.0", None),
        ("A(a,b) = [a=b]a(x).0 + b<b>.0\nTEST A(a,b) WITH A(a,a)", None),
    ] {
        expect(process, ("f", "true"), 0, warning);
    }
}

#[test]
fn a_fixpoint_that_cadp_would_end_sooner_gets_a_warning() {
    let model = "des (0, 3, 3)\n(0, a, 1)\n(1, b, 2)\n(0, c, 0)";
    let formula = r#"mu X . (<"b"> true or <"a"> X) and <"c"> true"#;
    expect(model, ("f.mcl", formula), 1, Some("in CADP's MCL it ends there"));
    expect(model, ("f", formula), 1, Some("in CADP's MCL it ends there"));
    expect(model, ("f", r#"(mu X . (<"b"> true or <"a"> X)) and <"c"> true"#), 0, None);
    expect(model, ("f", r#"mu X. <"b"> true || <"a"> X"#), 0, None);
}

#[test]
fn a_format_that_is_not_read_is_refused_by_its_name_however_it_is_given() {
    for (text, name) in [
        ("Cell = get.'put.Cell;", "CAAL"),
        ("* A buffer\nset L = {a};\nagent Spec = (A | B) \\ L;", "CAAL"),
        ("Live max= <->tt and [-]Live;", "CAAL"),
        ("agent Cell(i,o) = i(x).'o<x>.Cell<i,o>", "MWB"),
        ("digraph g {\n s0 -> s1 [label=\"go / ok\"];\n}", "Graphviz"),
        ("b(2) Bool \"F\" \"T\"\n---\n0\n1\n---\n1 2 \"on\"\n", "FSM"),
        ("sort D = struct d1 | d2;\nact a: D;\nproc P = a(d1) . P;\ninit P;", "mcrl22lps"),
        ("parity 1;\n0 0 0 1;\n1 1 1 0;", "PGSolver"),
        ("active proctype P() { skip }", "Promela"),
        ("<!DOCTYPE html>\n<html><body>des</body></html>", "HTML"),
        ("{\"title\": \"Peterson\"}", "JSON"),
        ("{\\rtf1\\ansi answer a: true}", "rich text"),
        ("%PDF-1.7\n", "PDF"),
        ("PK\u{3}\u{4}\0\0word/document.xml", "Word"),
    ] {
        let folder = folder_with(&[("file", text), ("model", "des (0, 0, 1)")]);
        let ways: [&[&str]; 5] = [
            &["file"],
            &["check", "file", "true"],
            &["check", "model", "file"],
            &["-e", "load \"file\""],
            &["-e", "replay \"file\""],
        ];
        for arguments in ways {
            let output = run(folder.path(), arguments, "");
            assert_eq!(output.code, 2);
            assert_has(&output.stderr, name);
            assert_has(&output.stderr, "which fhml does not read");
        }
    }
}

#[test]
fn an_ending_names_the_format_only_of_a_file_that_cannot_be_read() {
    expect("des (0, 0, 1)", ("f.hml", "[_] ff"), 0, None);
    let (code, output) = check(("model", "des (0, 0, 1)"), ("f.hml", "X max= <<a>> X;"));
    assert_eq!(code, 2);
    assert_has(&output, "CAAL");
    let script =
        run(folder_with(&[("s", "automaton m { initial q }\nCell = get.'put.Cell;")]).path(), &["s"], "");
    assert_has(&script.stderr, "`Cell` is not a command");
}
