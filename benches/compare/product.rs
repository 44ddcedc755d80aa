//! Running fhml and reading its JSON.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::Result;
use crate::process::{Run, measure, median};

pub const FHML: &str = env!("CARGO_BIN_EXE_fhml");

/// A script that defines the model `m`, and a formula to check on it.
#[derive(Clone)]
pub struct Question {
    script: PathBuf,
    pub formula: String,
    holds: bool,
    program: PathBuf,
    /// Statements to run before the check.
    settings: String,
    /// The cores to run on, as `taskset` lists them, if not all.
    cores: Option<&'static str>,
}

impl Question {
    /// A question whose answer is known to be "holds".
    pub fn holding(script: PathBuf, formula: &str) -> Self {
        Self {
            script,
            formula: formula.to_owned(),
            holds: true,
            program: FHML.into(),
            settings: String::new(),
            cores: None,
        }
    }

    /// Another formula on the same model, with its known verdict.
    pub fn about(&self, formula: &str, holds: bool) -> Self {
        Self { formula: formula.to_owned(), holds, ..self.clone() }
    }

    /// The same after `set setting`.
    pub fn with(&self, setting: &str) -> Self {
        Self { settings: format!("{}set {setting}\n", self.settings), ..self.clone() }
    }

    /// The same for another build of fhml.
    pub fn put_to(&self, program: &Path) -> Self {
        Self { program: program.to_owned(), ..self.clone() }
    }

    pub fn on_cores(&self, cores: &'static str) -> Self {
        Self { cores: Some(cores), ..self.clone() }
    }

    /// Checks the formula and runs the `further` commands, in the script's folder.
    pub fn ask(&self, further: &[&str]) -> Result<Answer> {
        let commands = format!("{}check m |= {}\n{}", self.settings, self.formula, further.join("\n"));
        let mut command =
            Command::new(if self.cores.is_some() { Path::new("taskset") } else { &self.program });
        if let Some(cores) = self.cores {
            command.args(["--cpu-list", cores]).arg(&self.program);
        }
        command.current_dir(self.script.parent().unwrap_or(Path::new(".")));
        let run = measure(command.args(["--json", "--timing"]).arg(&self.script).arg("-e").arg(commands))?;
        let objects = run.output.lines().map(serde_json::from_str).collect::<serde_json::Result<_>>()?;
        let answer = Answer { run, objects };
        self.agrees("fhml", answer.field("check", "verdict")? == "holds")?;
        Ok(answer)
    }

    /// Every tool is held to the known verdict, and so to every other tool's.
    pub fn agrees(&self, tool: &str, holds: bool) -> Result<()> {
        if holds == self.holds {
            return Ok(());
        }
        Err(format!("WRONG VERDICT: {tool} says that it {}", if holds { "holds" } else { "fails" }).into())
    }
}

pub struct Answer {
    pub run: Run,
    objects: Vec<Value>,
}

impl Answer {
    fn field(&self, command: &str, name: &str) -> Result<&Value> {
        let object = self.objects.iter().find(|object| object["command"] == command);
        Ok(object.and_then(|object| object.get(name)).ok_or(format!("`{command}` gave no \"{name}\""))?)
    }

    pub fn number(&self, command: &str, name: &str) -> Result<f64> {
        Ok(self.field(command, name)?.as_f64().ok_or(format!("\"{name}\" is not a number"))?)
    }
}

/// The median of one of the answers' numbers.
pub fn typical(answers: &[Answer], command: &str, name: &str) -> Result<f64> {
    Ok(median(answers.iter().map(|answer| answer.number(command, name)).collect::<Result<Vec<_>>>()?))
}

pub fn typical_seconds(answers: &[Answer]) -> f64 {
    median(answers.iter().map(|answer| answer.run.seconds))
}

pub fn typical_peak(answers: &[Answer]) -> f64 {
    median(answers.iter().map(|answer| answer.run.peak_bytes))
}
