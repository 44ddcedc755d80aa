//! No command loses work, and a part of a session can be kept alone.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

use crate::support::{Finished, assert_has, folder_with, program, run};

const CELL: &str = "automaton m { initial s; s -- get(any x) --> t(x); t(x) -- put(x) --> s }";
const SAVED: &str = "// fhml session, format 1\nformula old = true\n";

fn after_check(folder: &Path, commands: &str) -> Finished {
    run(folder, &["-e", CELL, "-e", "check m |= [_*] <_> true", "-e", commands], "")
}

fn read(folder: &Path, file: &str) -> String {
    fs::read_to_string(folder.join(file)).unwrap()
}

#[test]
fn nothing_is_drawn_or_exported_over_a_script_or_a_model_without_force() {
    let files = [
        ("model.fhml", CELL),
        ("broken.fhml", "automaton {"),
        ("notes.svg", CELL),
        ("saved.dot", SAVED),
        ("graph.aut", "des (0, 1, 1)\n(0, a, 0)\n"),
    ];
    for (file, text) in files {
        let is_picture = file.ends_with(".svg") || file.ends_with(".dot");
        let commands = ["export game"].into_iter().chain(is_picture.then_some("draw m"));
        for command in commands {
            let folder = folder_with(&[(file, text)]);
            let refused = after_check(folder.path(), &format!("{command} {file:?}"));
            assert_eq!((refused.code, &*read(folder.path(), file)), (2, text), "{command} {file}");
            assert_has(&refused.stderr, "force");
            assert_eq!(after_check(folder.path(), &format!("{command} {file:?} force")).code, 0);
            assert_ne!(read(folder.path(), file), text);
        }
    }
}

#[test]
fn a_picture_or_a_game_replaces_an_earlier_one() {
    let twice = r#"draw m "m.svg"; draw m "m.dot"; draw m "m.tex"; export game "g.pg";"#.repeat(2);
    assert_eq!(after_check(folder_with(&[]).path(), &twice).stderr, "");
}

#[test]
fn saving_over_another_session_keeps_each_old_content() {
    let folder = folder_with(&[("s.fhml", SAVED)]);
    assert_has(&run(folder.path(), &["-e", "save \"s.fhml\""], "").stdout, "s.fhml.bak");
    let empty = read(folder.path(), "s.fhml");
    assert_has(&after_check(folder.path(), "save \"s.fhml\"").stdout, "s.fhml.bak2");
    assert_eq!(
        (read(folder.path(), "s.fhml.bak"), read(folder.path(), "s.fhml.bak2")),
        (SAVED.into(), empty)
    );
}

#[test]
fn a_session_that_was_read_or_written_here_needs_no_backup() {
    let folder = folder_with(&[("s.fhml", SAVED)]);
    after_check(folder.path(), r#"replay "s.fhml"; save "s.fhml"; list; save "s.fhml""#);
    assert_has(&read(folder.path(), "s.fhml"), "formula old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn writing_to_standard_output_adds_to_a_log() {
    let folder = folder_with(&[("log", "earlier\n")]);
    let log = fs::OpenOptions::new().append(true).open(folder.path().join("log")).unwrap();
    let script = format!("{CELL}; check m |= true; export game \"/dev/stdout\"");
    assert!(program(folder.path()).args(["-e", &script]).stdout(log).status().unwrap().success());
    let log = read(folder.path(), "log");
    assert!(log.starts_with("earlier\n") && log.contains("holds") && log.contains("parity "), "{log}");
}

#[test]
fn saving_through_a_dangling_link_writes_its_target() {
    let folder = folder_with(&[]);
    symlink("target.fhml", folder.path().join("link.fhml")).unwrap();
    after_check(folder.path(), "save \"link.fhml\"");
    assert!(folder.path().join("link.fhml").is_symlink());
    assert_has(&read(folder.path(), "target.fhml"), CELL);
}

#[test]
fn an_empty_file_has_nothing_to_replay() {
    for text in ["", "// fhml session, format 1\n\n// Only words.\n"] {
        let shown = run(folder_with(&[("s.fhml", text)]).path(), &["replay", "s.fhml"], "").stdout;
        assert!(shown.contains("nothing to replay") && !shown.contains("no differences"), "{shown}");
    }
}

#[test]
fn one_definition_is_saved_so_that_it_stands_alone() {
    let folder = folder_with(&[]);
    after_check(
        folder.path(),
        r#"formula f = <get> true; formula g = f && f; save m "m.fhml"; save g "g.fhml""#,
    );
    assert!(!read(folder.path(), "m.fhml").contains("check"));
    assert_eq!(run(folder.path(), &["m.fhml", "g.fhml", "-e", "assert m |= g"], "").code, 0);
}

#[test]
fn a_tidy_session_has_no_dead_ends_and_replays() {
    let folder = folder_with(&[]);
    let session = r#"formula f = <put> true; check m |= f; formula f = <get> true; check m |= f
        formula spare = false; forget spare
        simulate m; move get('undone); undo; move get('kept)
        save "whole.fhml"; save "tidy.fhml" tidy"#;
    assert_eq!(after_check(folder.path(), session).stderr, "");
    let (whole, tidy) = (read(folder.path(), "whole.fhml"), read(folder.path(), "tidy.fhml"));
    for dead_end in ["<put>", "spare", "'undone", "//= fails"] {
        assert!(whole.contains(dead_end) && !tidy.contains(dead_end), "{dead_end}:\n{tidy}");
    }
    assert_has(&tidy, "formula f = <get> true\ncheck m |= f\n//= holds\nsimulate m\nmove get('kept)");
    for file in ["whole.fhml", "tidy.fhml"] {
        assert_has(&run(folder.path(), &["replay", file], "").stdout, "no differences");
    }
}

#[test]
fn a_path_written_on_windows_is_found_on_any_system() {
    let folder = folder_with(&[("models/cell.fhml", CELL)]);
    let script = r#"load "models\cell.fhml"; draw m ".\models\cell.svg""#;
    assert_eq!(run(folder.path(), &["-e", script], "").stderr, "");
    assert!(folder.path().join("models/cell.svg").exists());
}

#[test]
fn a_tidy_session_keeps_the_names_that_were_made_up() {
    for script in [
        "example <a> true; forget example; example <b> true; assert example |= <b> true",
        "automaton example { initial s }; example <a> true; forget example; assert example2 |= <a> true",
        "automaton a { initial s; s -- a --> t }; automaton b { initial s }; formula difference = false
         why a ~ b; forget difference; assert a |= difference2",
    ] {
        let folder = folder_with(&[]);
        assert_eq!(run(folder.path(), &["-e", &format!("{script}; save \"s.fhml\" tidy")], "").code, 0);
        assert_has(&run(folder.path(), &["replay", "s.fhml"], "").stdout, "no differences");
    }
}
