//! The other model checkers, each with its default options.

use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::process::{Run, measure};
use crate::workload::{Family, Workload};

pub enum Peer<'a> {
    RamC { home: &'a Path, python: &'a Path },
    Mcrl2 { programs: &'a Path },
}

impl Peer<'_> {
    pub fn name(&self) -> &'static str {
        match self {
            Self::RamC { .. } => "RAM-C",
            Self::Mcrl2 { .. } => "mCRL2",
        }
    }

    /// Whether the property of a workload in `folder` holds, and what it cost to find out.
    pub fn check(&self, workload: Workload, folder: &Path) -> Result<(bool, Run)> {
        let file = |ending| workload.file(folder, ending);
        let (run, yes, no) = match *self {
            Self::RamC { home, python } => {
                let mut command = Command::new(python);
                command.current_dir(home).arg("run.py").args([file("xml"), file("fla")]);
                (measure(&command)?, "Defender won: True", "Defender won: False")
            }
            Self::Mcrl2 { programs } => {
                let tool = |name: &str, arguments: &[&Path]| {
                    measure(Command::new(programs.join(name)).args(arguments))
                };
                let (formula, data, pbes) = (Path::new("-f"), Path::new("-D"), file("pbes"));
                let mut stages = Vec::new();
                if workload.family == Family::Mesh {
                    let arguments = [data, &file("acts"), formula, &file("mcf"), &file("aut"), &pbes];
                    stages.push(tool("lts2pbes", &arguments)?);
                } else {
                    stages.push(tool("mcrl22lps", &[&file("mcrl2"), &file("lps")])?);
                    stages.push(tool("lps2pbes", &[formula, &file("mcf"), &file("lps"), &pbes])?);
                }
                let mut whole = tool("pbessolve", &[&pbes])?;
                for stage in stages {
                    whole.seconds += stage.seconds;
                    whole.peak_bytes = whole.peak_bytes.max(stage.peak_bytes);
                }
                (whole, "true", "false")
            }
        };
        match run.output.lines().find(|&line| line == yes || line == no) {
            Some(verdict) => Ok((verdict == yes, run)),
            None => Err(format!("{} gave no verdict: {}", self.name(), run.output.trim()).into()),
        }
    }
}
