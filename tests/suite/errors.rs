//! Bad input is underlined and explained, and changes nothing.

use fhml::Session;

use crate::support::{folder_with, run, text_in, transcript};

const DEFINITIONS: &str = "
    automaton door {
      initial idle
      idle    -- open(fresh k) --> busy(k)
      busy(k) -- close(k)      --> idle
      busy(k) -- knock         --> busy(k)
    }
    fra plain { initial q0; state q1 {1, 2}; q0 -- 1^ --> q0 }
    formula safe = [_*] <_> true
    formula never(k) = [_* . open(k)] false
";

const SYNTAX: &str = r#"
    chekc door |= safe
    check door safe
    check door |= <open>
    check door |= (safe && <open> true
    check door |= safe)
    check door |= safe & safe
    check door |= safe -> safe
    check door |= ~safe
    check door |= [true*] safe
    check door |= <open close> true
    check door |= <open(fresh k)> true
    check door |= forall k <open(k)> true
    check door |= froall k. safe
    check door |= mu X <open> X
    check door |= AG safe
    check door |= <!(open . close)> true
    check door |= <mu> true
    check door |/= safe
    check door history {a} |= safe
    safer = safe && safe
    load "door.xml
    fra m { initial q0; q0 -> q0 }
    fra m { initial q0; q0 -- a(x) --> q0 }
    automaton m { initial s; s -- a, 1^ --> s }
    automaton m { initial s; s -- a(any x) if x = x --> s }
"#;

const FORMULAS: &str = "
    check door |= <open(k)> true
    check door |= forall key. <open(kye)> true
    check door |= <open> X
    check door |= saef
    check door |= never
    check door |= forall k. safe(k)
    check door |= forall k. nu X(j = k). [open] X
    check door |= nu X(j). [open] X(j)
    check door |= nu X. !X
    check door |= mu X. <open> X => false
    check door |= forall k. k
    check door |= nu X. X = 'a
    formula safe(k, k) = true
    formula loop = <open> loop
";

const MODELS: &str = "
    check dor |= safe
    check safe |= door
    check door at bussy('a) |= safe
    check door at busy |= safe
    check door at busy(a) |= safe
    check plain at q1('a, 'a) |= safe
    fra plain { initial q0; q0 -- U, 1 --> q0 }
    fra plain { initial q0; state q1 {1, 2}; q0 -- S, 1^ --> q1 }
    fra plain { q0 -- 1^ --> q0 }
    fra plain { initial q0; initial q1 }
    automaton door { initial s; s -- a(x) --> s }
    automaton door { initial s; s -- a(any x) --> t(x); t -- b --> s }
    automaton door { initial s; s -- a(any x) --> t(y) }
    automaton door { initial s; t(x, x) -- a --> s }
";

const COMMANDS: &str = r#"
    move 9
    move part 1
    move open('a)
    reply 1
    eval <open(j)> true
    proof at 99
    strategy at bussy
    show dooor
    set max-position 5
    set reductions maybe
    draw door "door.png"
    load "no-such-file.xml" as door
"#;

fn session() -> Session {
    let mut session = Session::new();
    session.run(DEFINITIONS).unwrap();
    session
}

/// The errors for `commands`, given in the middle of a play, each of which must leave all as it was.
fn refusals(commands: &str) -> String {
    let everything = "list; show door; show plain; show safe; set; position; log; why";
    let session = &mut session();
    session.run("play attacker door |= [open] forall k. [close(k)] never(k)").unwrap();
    let before = text_in(session, everything);
    let refuse = |command: &str| {
        let error = session.run(command.trim()).expect_err(command);
        assert!(!error.is_limit() && error.to_string().contains('^'), "{error}");
        assert_eq!(text_in(session, everything), before, "{command}");
        format!("{error}\n\n")
    };
    commands.trim().lines().map(refuse).collect()
}

#[test]
fn mistakes_of_syntax() {
    insta::assert_snapshot!(refusals(SYNTAX));
}

#[test]
fn mistakes_in_formulas() {
    insta::assert_snapshot!(refusals(FORMULAS));
}

#[test]
fn mistakes_in_models_and_states() {
    insta::assert_snapshot!(refusals(MODELS));
}

#[test]
fn mistakes_in_commands() {
    insta::assert_snapshot!(refusals(COMMANDS));
}

#[test]
fn commands_out_of_turn_and_illegal_steps() {
    let commands = "
        why
        undo
        simulate door history {'old}
        hint
        move open('old)
        move close('a)
        move open('a, 'b)
        move open('k)
        move close('other)
        move close('k) --> busy('k)
        play defender door at busy('k) |= <close | open> true && <!close> true
        play defender door at busy('k) |= mu X. <!knock> true || <_> X
        2
        move 'other
    ";
    insta::assert_snapshot!(transcript(&mut session(), commands));
}

#[test]
fn a_step_that_the_model_never_has_gets_a_warning() {
    let commands = "
        check door |= [_* . opne] false
        check door |= forall k. [knock(k)] false
        check door |= [_(_, _)] false
        check plain |= [x] false
        check door |= [open . knock] safe
    ";
    insta::assert_snapshot!(transcript(&mut session(), commands));
}

#[test]
fn a_missing_or_malformed_file_changes_nothing() {
    let folder = folder_with(&[
        ("door.xml", "<register-automaton>\n  <states>\n</register-automaton>"),
        ("safe.fla", "nu X.\n  [open] X && && true"),
        ("half.fhml", "formula safe = false\nformula other = true\ncheck door |= <open> X"),
    ]);
    let mut errors = String::new();
    for load in ["\"dor.xml\" as door", "\"door.xml\" as door", "\"safe.fla\" as safe", "\"half.fhml\""] {
        let finished = run(folder.path(), &["-e", DEFINITIONS, "-e", &format!("load {load}")], "");
        assert_eq!(finished.code, 2);
        errors += &(finished.stderr + "\n");

        let look = "list; show safe; show door";
        let driven =
            run(folder.path(), &["--json"], &format!("{DEFINITIONS}\n{look}\nload {load}\n{look}\n"));
        let lines: Vec<&str> = driven.stdout.lines().collect();
        assert_eq!(lines[4..7], lines[lines.len() - 3..], "{load}");
        assert_eq!(driven.code, 2);
    }
    insta::assert_snapshot!(errors);
}

#[test]
fn a_limit_ends_the_check_and_says_how_to_raise_it() {
    let folder = tempfile::tempdir().unwrap();
    let ring: String = (0..5000).map(|state| format!("{state} -- a --> {}\n", (state + 1) % 5000)).collect();
    let mut errors = String::new();
    for limit in ["max-positions 100", "timeout 0.000001"] {
        let script =
            format!("automaton ring {{ initial 0\n{ring}}}\nset {limit}\ncheck ring |= [_*] <_> true\n");
        let finished = run(folder.path(), &[], &script);
        assert_eq!(finished.code, 3);
        errors += &(finished.stderr + "\n");
    }
    insta::assert_snapshot!(errors);
}
