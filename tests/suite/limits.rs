//! Past a limit the refusal is clear, and large input below the limits is ordinary.

use std::fmt::Write;

use fhml::Session;

use crate::support::{assert_has, folder_with, json_in, run, text_in};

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
    let folder = folder_with(&[("table", &"1,2,3,4\n".repeat(600_000))]);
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

#[test]
fn a_process_of_two_hundred_thousand_states_is_within_the_default_limit() {
    let chain: String = (0..200_000).map(|state| format!("P{state} = tau. P{}\n", state + 1)).collect();
    let script = format!("process p {{ {chain} P200000 = 0; initial P0 }}; check p |= [_*] <_> true");
    assert_eq!(json_in(&mut Session::new(), &script)["verdict"], "fails");
}

#[test]
fn twenty_thousand_names_are_ordinary() {
    let (folder, session) = (tempfile::tempdir().unwrap(), &mut Session::new());
    let rules: String =
        (0..20_000).map(|n| format!("q{n} -- a(any x) when x = 'n{n} --> q{}\n", n + 1)).collect();
    let script = format!("automaton m {{ initial q0\n{rules} }}; check m |= [_*] <_> true");
    assert_eq!(json_in(session, &script)["verdict"], "fails");
    session.run(&format!("export game {:?}", folder.path().join("game"))).unwrap();
    assert_has(&std::fs::read_to_string(folder.path().join("game")).unwrap(), "q20000 |=");

    let boxes: String = (0..20_000).map(|n| format!("[a('n{n})] false || ")).collect();
    assert_eq!(json_in(session, &format!("{LOOP}check m |= {boxes}false"))["verdict"], "fails");
    explore(session, "strategy");
}

#[test]
fn a_long_path_is_cut_short_with_a_mark() {
    let session = &mut Session::new();
    let proof = json_in(session, &format!("{LOOP}check m |= [{}a] false; proof 2", "a . ".repeat(500)));
    assert_has(&proof.to_string(), "a . a ...] false");
    let nested = format!("check m |= [{}a{}] false; strategy", "(".repeat(1_000), ")+".repeat(1_000));
    assert_has(&text_in(session, &nested), "Attacker");
}

#[test]
fn an_automaton_pays_for_its_states_as_well_as_its_steps() {
    let held = Vec::from_iter((0..8).map(|index| format!("x{index}"))).join(", ");
    let (label, wide) = (held.replace('x', "any x"), [&*held; 50].join(", "));
    exceeds(
        &format!(
            "set max-positions 1000; automaton m {{ initial s; s -- a({label}) --> t({wide}) }}; check m |= [a] <a> true"
        ),
        "more than 4 MB of memory for the model's states",
    );
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_a_limit_and_the_session_goes_on() {
    let rules: String = (0..24_000).map(|n| format!("q{} -- a --> q{}\n", n / 12, n * 7 % 1999)).collect();
    let parts = "(mu Y. <a> Y || [a] X) && ".repeat(2_000);
    let script =
        format!("automaton m {{ initial q0\n{rules} }}\ncheck m |= nu X. {parts}true\ncheck m |= <a> true\n");
    let folder = folder_with(&[("script", &script)]);
    let capped = ["-c", "ulimit -v 300000; exec \"$0\" --json < script", env!("CARGO_BIN_EXE_fhml")];
    let output = std::process::Command::new("sh").args(capped).current_dir(&folder).output().unwrap();
    let replies = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(3), "{replies}");
    assert_has(&replies, "more memory than the system allows");
    assert_has(replies.lines().last().unwrap(), "\"holds\"");
}

/// Each cap is met at another point: reading the file, making the model, the game, or where a thread would start.
#[cfg(target_os = "linux")]
#[test]
fn a_large_graph_gets_a_verdict_or_meets_the_limit_however_little_memory_there_is() {
    let steps: String = (0..900_000).map(|n| format!("({},a,{})\n", n / 3, n * 7 % 300_000)).collect();
    let folder = folder_with(&[("m.aut", &format!("des (0,900000,300000)\n{steps}"))]);
    let codes = (100..=300).step_by(20).map(|megabytes| {
        let command = format!("ulimit -v {megabytes}000; exec \"$0\" check m.aut '[_*] <_> true'");
        let mut shell = std::process::Command::new("sh");
        shell
            .args(["-c", &command, env!("CARGO_BIN_EXE_fhml")])
            .current_dir(&folder)
            .env("RUST_BACKTRACE", "0");
        shell.output().unwrap().status.code()
    });
    let mut codes = Vec::from_iter(codes);
    codes.dedup();
    assert_eq!(codes, [Some(3), Some(0)]);
}
