//! The README and the pages in `docs/` show what the shell really does.
//!
//! Each page gets one shell on a terminal. A code block with prompts is typed into it, and must show exactly what
//! comes back. One that starts with `$ fhml ARGUMENTS` begins a new shell, or is all that the command prints.
//! A block marked `fhml` is a script that must run, and one marked `fhml NAME` is a file for later blocks.
//! `FHML_UPDATE_DOCS=1` writes the real output into the pages.

use std::path::{Path, PathBuf};

use crate::support::{folder_with, run};
use crate::terminal::Terminal;

const PROMPTS: [&str; 4] = ["fhml> ", "attacker> ", "defender> ", "simulate> "];

fn typed(line: &str) -> Option<&str> {
    PROMPTS.iter().find_map(|prompt| line.strip_prefix(prompt))
}

/// A running shell, in a folder that has the project's `sessions`.
struct Shell {
    folder: tempfile::TempDir,
    terminal: Option<Terminal>,
    prompt: String,
}

impl Shell {
    fn new(project: &Path) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(project.join("sessions"), folder.path().join("sessions")).unwrap();
        Self { folder, terminal: None, prompt: String::new() }
    }

    /// The lines of `shown` before its prompt.
    fn answer(&mut self, shown: &str) -> String {
        // The terminal gives each byte as a character.
        let shown = String::from_utf8(shown.chars().map(|byte| byte as u8).collect()).unwrap();
        let (answer, prompt) = shown.split_at(shown.rfind('\n').map_or(0, |end| end + 1));
        self.prompt = PROMPTS.iter().find(|known| prompt.ends_with(*known)).unwrap().to_string();
        answer.strip_prefix('\n').unwrap_or(answer).to_owned()
    }

    fn start(&mut self, arguments: &[&str]) -> String {
        let shown = self.terminal.insert(Terminal::start(self.folder.path(), arguments)).prompt();
        self.answer(&shown)
    }

    fn command_line(&mut self, line: &str) -> String {
        let pieces = line.split('\'').enumerate();
        let words =
            pieces.flat_map(
                |(index, piece)| {
                    if index % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
                },
            );
        let arguments: Vec<&str> = words.collect();
        if arguments.is_empty() || arguments.contains(&"-i") {
            return self.start(&arguments);
        }
        let finished = run(self.folder.path(), &arguments, "");
        finished.stderr + &finished.stdout
    }

    /// The statement after its prompt, and the answer.
    fn enter(&mut self, statement: &str) -> (String, String) {
        if self.terminal.is_none() {
            self.start(&[]);
        }
        let shown = self.terminal.as_mut().unwrap().paste(statement);
        (format!("{}{statement}\n", self.prompt), self.answer(&shown))
    }

    /// What `block` should be, going by the commands in it.
    fn transcript(&mut self, mut block: &str) -> String {
        let mut real = String::new();
        while let Some(line) = block.lines().next() {
            let (entered, answer) = if let Some(arguments) = line.strip_prefix("$ fhml") {
                (format!("{line}\n"), self.command_line(arguments))
            } else {
                let start = line.len() - typed(line).unwrap_or_else(|| panic!("no prompt in `{line}`")).len();
                let ends = block.match_indices('\n').map(|(end, _)| &block[start..end]);
                self.enter(ends.into_iter().find(|text| is_complete(text)).unwrap())
            };
            block = after_lines(block, entered.lines().count());
            // An answer may hold prompts of its own, as that of `help` does.
            let mut echoes = answer.lines().filter_map(typed).count();
            let is_answer = |line: &&str| match typed(line) {
                Some(_) => echoes.checked_sub(1).map(|left| echoes = left).is_some(),
                None => !line.starts_with("$ fhml"),
            };
            let written: Vec<&str> = block.lines().take_while(is_answer).collect();
            real.extend([&entered, answer.as_str()]);
            if written.last() == Some(&"") && !real.ends_with("\n\n") {
                real.push('\n');
            }
            block = after_lines(block, written.len());
        }
        real
    }

    /// The page as it should be.
    fn page(&mut self, text: &str) -> String {
        let parts = text.split("```").enumerate().map(|(index, part)| match part.split_once('\n') {
            Some((mark, content)) if index % 2 == 1 && mark.starts_with("fhml ") => {
                std::fs::write(self.folder.path().join(&mark["fhml ".len()..]), content).unwrap();
                part.to_owned()
            }
            Some(("fhml", script)) if index % 2 == 1 => {
                let (_, answer) = self.enter(script.trim_end());
                assert!(
                    !answer.contains("error: ") && !answer.contains("assertion failed"),
                    "{script}{answer}"
                );
                part.to_owned()
            }
            Some((language, block))
                if index % 2 == 1 && (block.starts_with("$ fhml") || typed(block).is_some()) =>
            {
                format!("{language}\n{}", self.transcript(block))
            }
            Some((_, block)) if index % 2 == 1 && block.lines().any(|line| typed(line).is_some()) => {
                panic!("a transcript must start with a prompt or with `$ fhml`:\n{block}")
            }
            _ => part.to_owned(),
        });
        parts.collect::<Vec<_>>().join("```")
    }
}

fn is_complete(statement: &str) -> bool {
    [('{', '}'), ('(', ')')]
        .iter()
        .all(|&(open, close)| statement.matches(open).count() <= statement.matches(close).count())
}

fn after_lines(text: &str, lines: usize) -> &str {
    &text[text.split_inclusive('\n').take(lines).map(str::len).sum()..]
}

fn pages(project: &Path) -> Vec<PathBuf> {
    let docs = project.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.chain([project.join("README.md")]);
    pages.filter(|path| path.extension().is_some_and(|ending| ending == "md")).collect()
}

#[test]
fn every_transcript_is_what_the_shell_shows() {
    let (project, mut prompts) = (Path::new(env!("CARGO_MANIFEST_DIR")), 0);
    for path in pages(project) {
        let written = std::fs::read_to_string(&path).unwrap();
        let real = Shell::new(project).page(&written);
        prompts += real.lines().filter_map(typed).count();
        if std::env::var_os("FHML_UPDATE_DOCS").is_some() {
            std::fs::write(&path, real).unwrap();
            continue;
        }
        for (number, (written, real)) in (1..).zip(written.split('\n').zip(real.split('\n'))) {
            assert_eq!(written, real, "{}:{number}; FHML_UPDATE_DOCS=1 rewrites it", path.display());
        }
    }
    assert!(prompts > 20, "{prompts}");
}

#[test]
fn the_manual_names_every_field_of_json() {
    fn fields(value: &serde_json::Value) -> Vec<String> {
        let inner = value.as_object().into_iter().flatten().flat_map(|(field, value)| {
            let is_a_map = ["variables", "settings"].contains(&field.as_str());
            [field.clone()].into_iter().chain(if is_a_map { Vec::new() } else { fields(value) })
        });
        inner.chain(value.as_array().into_iter().flatten().flat_map(fields)).collect()
    }
    let script =
        "set timing on; fra m { initial q; q -- 1^ --> q }; formula f = exists x. <x> true; list; show f
        assert m |= f; stats; why; proof; strategy; states; stages m |= nu X. <_> X; play defender; hint; auto; log; stop; help why
        draw m \"m.svg\"; exercise e \"Step.\" { holds on m }; exercise; answer false; load \"empty\"
        save \"s.fhml\"; replay \"s.fhml\"; example <a> true; separate true, false
        why m ~ m; proof; stats; why m ~ example; proof; play; stop; tutorial list; tutorial 1; undo\n";
    let folder = folder_with(&[("empty", "")]);
    let printed = run(folder.path(), &["--json"], script).stdout;
    assert_eq!(printed.matches("\"error\"").count(), 1, "{printed}");
    let texts = pages(Path::new(env!("CARGO_MANIFEST_DIR")))
        .into_iter()
        .map(|path| std::fs::read_to_string(path).unwrap());
    let on_json =
        String::from_iter(texts.filter_map(|text| Some(text.split_once("# JSON\n")?.1.replace('"', ""))));
    let is_named =
        |field: &str| [format!("`{field}`"), format!("`{{{field}:")].iter().any(|it| on_json.contains(it));
    let all = printed.lines().flat_map(|line| fields(&serde_json::from_str(line).unwrap()));
    assert_eq!(Vec::from_iter(all.filter(|field| !is_named(field))), [""; 0]);
}
