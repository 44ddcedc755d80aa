//! Running the product from tests: in this process through the library, or as the real program.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

/// The text that `script` prints in a new session, followed by its error if it has one.
pub fn text(script: &str) -> String {
    text_in(&mut fhml::Session::new(), script)
}

pub fn text_in(session: &mut fhml::Session, script: &str) -> String {
    match session.run(script) {
        Ok(replies) => replies.iter().map(ToString::to_string).collect(),
        Err(error) => format!("{error}\n"),
    }
}

/// Each line of `commands` after a prompt, with what it prints or its error.
pub fn transcript(session: &mut fhml::Session, commands: &str) -> String {
    let commands = commands.lines().map(str::trim).filter(|command| !command.is_empty());
    commands.map(|command| format!("> {command}\n{}\n", text_in(session, command))).collect()
}

/// The JSON of the last statement of `script`, which must succeed.
#[track_caller]
pub fn json_in(session: &mut fhml::Session, script: &str) -> Value {
    let replies = session.run(script).unwrap_or_else(|error| panic!("{script}\n{error}"));
    serde_json::from_str(replies.last().unwrap().json()).unwrap()
}

pub struct Finished {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The program, set to run in `folder` and to keep its history and journals there.
pub fn program(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fhml"));
    command.current_dir(folder).env("HOME", folder).env_remove("XDG_STATE_HOME").env_remove("NO_COLOR");
    command
}

/// Runs the program in `folder` with `input` on its standard input.
pub fn run(folder: &Path, arguments: &[&str], input: &str) -> Finished {
    let mut command = program(folder);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_owned());
    let writer = std::thread::spawn(move || stdin.write_all(input.as_bytes()));
    let output = child.wait_with_output().unwrap();
    // The program may stop reading at an error.
    _ = writer.join().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Finished {
        code: output.status.code().expect("killed by a signal"),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

/// A folder of its own with these files in it.
pub fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
