//! The program's arguments, streams and exit codes.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::Value;

use crate::support::{Finished, assert_has, folder_with, json_in, program, run};

const FILES: &[(&str, &str)] = &[
    ("m.fhml", "fra m { initial q; q -- go, 1^ --> q }\n"),
    ("two.fhml", "fra m { initial q }\nfra n { initial q }\n"),
    ("model.aut", "des (0, 1, 2)\n(0, go, 1)\n"),
    ("property.fla", "[go] [go] false\n"),
    (".local/state/fhml/journals/ended.fhml", "// fhml session, format 1\nformula f = true\n//=\n"),
    ("deep/outer.fhml", "load \"../m.fhml\"\ncheck m |= true\n"),
];

fn fhml(arguments: &[&str], input: &str) -> Finished {
    run(folder_with(FILES).path(), arguments, input)
}

fn objects(finished: &Finished) -> Vec<Value> {
    finished.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn each_call_has_its_exit_code_and_says_why() {
    let grows = "process p { P = a(x). (x<a>. 0 | P); initial P }; check p |= [_*] <_> true";
    let calls: &[(&[&str], i32, &str)] = &[
        (&["--version"], 0, "fhml "),
        (&["--help"], 0, "Exit codes"),
        (&["-e", "check m |= false", "m.fhml"], 0, "fails"),
        (&["deep/outer.fhml"], 0, "holds"),
        (&["m.fhml", "-e", "quit; chekc", "-e", "chekc"], 0, ""),
        (&["m.fhml", "-e", "assert m |= false"], 1, "assertion failed"),
        (&["check", "model.aut", "property.fla"], 0, "holds"),
        (&["check", "model.aut", "<go . go> true"], 1, "fails"),
        (&["check", "m.fhml", "property.fla", "--json"], 1, r#""verdict":"fails""#),
        (&["--json", "check", "m.fhml", "true"], 0, r#""verdict":"holds""#),
        (&["check", "two.fhml", "true"], 2, "more than one model"),
        (&["check", "property.fla", "model.aut"], 2, "the model comes first"),
        (&["check", "model.aut", "proprety.fla"], 2, "did you mean `property.fla`?"),
        (&["check", "model.aut", "<go>"], 2, "<formula>:1:"),
        (&["model.aut"], 2, "is a model, not a script"),
        (&["missing.fhml"], 2, "there is no file"),
        (&["--max-positions", "0"], 2, "above zero"),
        (&["--timeout", "-1"], 2, "number of seconds"),
        (&["--verbose"], 2, "--verbose"),
        (&["--max-positions", "1", "check", "m.fhml", "<go> <go> <go> <go> true"], 3, "--max-positions"),
        (&["--max-process-states", "50", "-e", grows], 3, "--max-process-states"),
        (&["--timeout", "0.001", "-e", grows], 3, "--timeout"),
    ];
    for (arguments, code, said) in calls {
        let finished = fhml(arguments, "");
        assert_eq!(finished.code, *code, "{arguments:?}\n{}", finished.stderr);
        assert_has(if *code < 2 { &finished.stdout } else { &finished.stderr }, said);
    }
}

#[test]
fn a_pipe_goes_on_after_a_failed_assert_and_stops_at_an_error() {
    let input = "assert m |= false\ncheck m |=\n true\nchekc\ncheck m |= false\n";
    let finished = fhml(&["-i", "m.fhml"], input);
    assert_eq!(finished.code, 2);
    assert!(finished.stdout.ends_with("\nholds\n"), "{}", finished.stdout);
    assert_has(&finished.stderr, "<stdin>:4:1");
    assert_eq!(fhml(&[], "formula f =").code, 2);
}

#[test]
fn a_json_pipe_goes_on_and_exits_with_the_highest_code() {
    let finished = fhml(&["--json", "-i", "m.fhml"], "check n |= true\nassert m |= false\n");
    let [_, error, assertion] = &objects(&finished)[..] else { panic!("{}", finished.stdout) };
    assert_eq!((&error["error"]["line"], &error["error"]["column"]), (&1.into(), &7.into()));
    assert_eq!(assertion["passed"], false);
    assert_eq!((finished.code, &*finished.stderr), (2, ""));
}

#[test]
fn a_program_can_wait_for_each_answer_and_hang_up_at_any_time() {
    let folder = folder_with(FILES);
    let mut command = program(folder.path());
    command.arg("--json").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    for (statement, answer) in [("fra m { initial q }", r#""models":["m"]"#), ("check m |= true", "holds")] {
        writeln!(input, "{statement}").unwrap();
        let mut line = String::new();
        output.read_line(&mut line).unwrap();
        assert_has(&line, answer);
    }
    drop(output);
    // Another test's child may hold the pipe open for a moment, so write until the program has gone.
    while writeln!(input, "list").is_ok() {}
    let finished = child.wait_with_output().unwrap();
    assert_eq!((finished.status.code(), finished.stderr), (Some(0), Vec::new()));
}

#[test]
fn flags_change_how_output_looks() {
    let shown = |flags: &[&str]| fhml(&[flags, &["m.fhml", "-e", "why m |= ∀x. [x] ⊥"]].concat(), "").stdout;
    for (flags, is_colored) in [
        (&[][..], false),
        (&["--color"], true),
        (&["--color", "always"], true),
        (&["--color", "never"], false),
        (&["--color=auto"], false),
    ] {
        assert_eq!(shown(flags).contains('\x1b'), is_colored, "{flags:?}");
    }
    assert!(!shown(&[]).is_ascii() && shown(&["--ascii"]).is_ascii());
    assert!(!shown(&["--json"]).contains("seconds") && shown(&["--json", "--timing"]).contains("seconds"));
}

#[test]
fn scripts_and_pipes_leave_nothing_in_the_home_folder() {
    let folder = folder_with(&[]);
    assert_eq!(run(folder.path(), &["-i", "-e", "formula f = true"], "list\n").code, 0);
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn every_example_in_the_help_runs() {
    let session = &mut fhml::Session::new();
    let index = json_in(session, "help");
    for topic in index["topics"].as_array().unwrap().iter().map(|topic| topic.as_str().unwrap()) {
        let help = json_in(session, &format!("help {topic}"));
        let finished = fhml(&["-e", help["example"].as_str().unwrap()], "");
        if topic == "continue" {
            // Only a person can leave a script, so `stepping.rs` tries this one.
            assert_has(&finished.stderr, "no script to continue");
        } else {
            assert_eq!((finished.code, &*finished.stderr), (0, ""), "help {topic}");
        }
    }
}
