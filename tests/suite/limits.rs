//! Past a limit the refusal is clear, and large input below the limits is ordinary.

use std::fmt::Write;

use fhml::Session;

use crate::support::{json_in, run, text_in};

const LOOP: &str = "automaton m { initial s; s -- a(any x) --> s }\n";

#[track_caller]
fn exceeds(script: &str, cause: &str) {
    let error = Session::new().run(script).map(drop).expect_err(cause);
    assert!(error.is_limit() && error.to_string().contains(cause), "{error}");
    assert!(error.to_string().len() < 1000, "{error}");
}

/// Formulas, guards and processes that nest `depth` deep, each as a script that uses it.
fn nested(depth: usize) -> Vec<String> {
    let formulas = ["!!", "<a> ", "true => ", "nu X. ", "forall x. "];
    let mut scripts = Vec::from_iter(formulas.map(|layer| {
        format!("formula f = {}true", layer.repeat(if layer == "!!" { depth / 2 } else { depth }))
    }));
    scripts.push(format!("formula f = [a{}] true", "*".repeat(depth)));
    let definitions: String = (0..depth / 2).map(|_| "formula f = <a> f\n").collect();
    scripts.push(format!("formula f = true\n{definitions}"));
    let guard = "!!".repeat(depth / 2);
    scripts.push(format!(
        "automaton m {{ initial s; s -- a(any x) when {guard}x = x --> s }}; formula f = <a> true"
    ));
    scripts.push(format!("process m {{ initial {}0 }}; formula f = <tau> true", "tau. ".repeat(depth)));
    scripts
        .iter()
        .map(|script| format!("{LOOP}{script}\nshow m; show f; show nnf f; why m |= f; proof; stats"))
        .collect()
}

#[test]
fn nesting_is_limited() {
    for script in nested(1_990) {
        assert_eq!(json_in(&mut Session::new(), &script)["verdict"], "holds");
    }
    nested(100_000).iter().for_each(|script| exceeds(script, "2,000"));
}

#[test]
fn definitions_cannot_expand_without_bound() {
    exceeds(&format!("formula f = true\n{}", "formula f = f && f\n".repeat(60)), "1,000,000");
    let doubling: String = (0..60).map(|level| format!("P{level} = P{0} | P{0}\n", level + 1)).collect();
    exceeds(&format!("process p {{ {doubling} P60 = tau; initial P0 }}"), "1,000,000");
}

#[test]
fn a_process_has_one_allowance_for_all_its_definitions() {
    let sum = "0+".repeat(700_000);
    exceeds(&format!("process p {{ P = {sum}0; Q = {sum}0; R = {sum}0; initial P }}"), "words and symbols");
}

#[test]
fn files_are_limited_in_size_and_in_how_deep_they_load_each_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::File::create(path("huge")).unwrap().set_len((128 << 20) + 1).unwrap();
    exceeds(&format!("load {:?} as m", path("huge")), "larger than 128 MiB");

    for depth in 0..65 {
        let script = if depth == 0 { LOOP.to_owned() } else { format!("load \"{}\"", depth - 1) };
        std::fs::write(path(&depth.to_string()), script).unwrap();
    }
    let load = |depth: &str| run(folder.path(), &["-e", &format!("load \"{depth}\"; assert m |= true")], "");
    assert_eq!(load("63").code, 0);
    let refused = load("64");
    assert!(refused.code == 3 && refused.stderr.contains("more than 64 deep"), "{}", refused.stderr);
}

#[test]
fn a_huge_file_of_something_else_is_refused_for_its_first_line() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("table"), "1,2,3,4\n".repeat(600_000)).unwrap();
    let refused = run(folder.path(), &["-e", "load \"table\" as m"], "");
    assert!(refused.code == 2 && refused.stderr.contains("table:1:2"), "{}", refused.stderr);
}

/// Each of the commands must fit its answer on a screen or two.
fn explore(session: &mut Session, commands: &str) {
    for command in commands.split(';') {
        let screen = session.run(command).unwrap_or_else(|error| panic!("{error}"))[0].to_string();
        assert!((1..80).contains(&screen.lines().count()), "{command}\n{screen}");
    }
}

#[test]
fn twenty_thousand_conjuncts_are_ordinary() {
    let conjuncts: String = (0..20_000).map(|index| format!("<a('n{index})> true && ")).collect();
    let session = &mut Session::new();
    session
        .run(&format!("{LOOP}formula good = {conjuncts}true; formula bad = {conjuncts}[a] false"))
        .unwrap();
    assert_eq!(text_in(session, "check m |= good; check m |= bad"), "holds\nfails\n");
    assert_eq!(json_in(session, "why")["decided_at"], "false");
    explore(session, "why; proof; strategy; play; why m |= good; proof; states; play; hint; auto");
    assert_eq!(text_in(session, "show bad").matches("&&").count(), 20_000);
}

#[test]
fn a_chain_of_two_hundred_thousand_states_is_ordinary() {
    let mut script = "automaton m { initial q0\n".to_owned();
    (0..200_000).for_each(|state| writeln!(script, "q{state} -- a --> q{}", state + 1).unwrap());
    let session = &mut Session::new();
    assert_eq!(text_in(session, &(script + "}\ncheck m |= [_*] <_> true")), "fails\n");
    assert_eq!(json_in(session, "why")["trace"].as_array().unwrap().len(), 200_000);
    explore(session, "proof; strategy at q199999");
    assert_eq!(text_in(session, "show m").matches("-->").count(), 200_000);
}

#[test]
fn many_registers_and_many_transitions_are_ordinary() {
    let registers = Vec::from_iter((1..=50_000).map(|register| register.to_string())).join(", ");
    let states = format!("initial idle; state p {{{registers}}}; state q {{0, {registers}}}");
    let transitions = "p -- 0* --> q\n".repeat(50_000);
    let session = &mut Session::new();
    assert_eq!(
        text_in(session, &format!("fra m {{ {states}\n{transitions} }}; check m |= [_] false")),
        "holds\n"
    );
    let refused = text_in(session, &format!("fra m {{ {states}\n{transitions} p -- 1* --> q }}"));
    assert!(refused.contains("register 0 is available in `q`"), "{refused}");
}

#[test]
fn exploring_a_process_needs_no_higher_limit_than_checking_it() {
    let script = "process p { P = a(x). x<x>. P; initial P }; set max-process-states 8
        check p |= forall x. [_* . in(_, x)] <out(x, x)> true";
    let session = &mut Session::new();
    assert_eq!(json_in(session, script)["verdict"], "holds");
    explore(session, "why; proof; strategy; states; play; auto 50; simulate p; auto 50");
}

#[test]
fn a_process_that_gathers_names_meets_its_limit_whatever_the_formula() {
    for variables in ["x", "x, y, z", "u, v, x, y, z"] {
        let tests = variables.replace(", ", " = x || ") + " = x";
        exceeds(
            &format!(
                "process p {{ P = $x. a<x>. (x(y). 0 | P); initial P }}; set max-process-states 5000
                check p |= forall {variables}. [_*] (<_> true || <tau> ({tests}))"
            ),
            "`P` keeps growing",
        );
    }
}
