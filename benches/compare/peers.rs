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
    /// Whether the property of a workload in `folder` holds, and what it cost to find out.
    pub fn check(&self, workload: Workload, folder: &Path) -> Result<(bool, Run)> {
        let file = |ending| workload.file(folder, ending);
        match *self {
            Self::RamC { home, python } => {
                let mut command = Command::new(python);
                command.current_dir(home).arg("run.py").args([file("xml"), file("fla")]);
                verdict(measure(&command)?, "Defender won: True", "Defender won: False")
            }
            Self::Mcrl2 { programs } if workload.family == Family::Mesh => {
                check_graph(programs, &file("aut"))
            }
            Self::Mcrl2 { programs } => {
                let linearise = tool(programs, "mcrl22lps", &[&file("mcrl2"), &file("lps")])?;
                let arguments = [Path::new("-f"), &file("mcf"), &file("lps"), &file("pbes")];
                let translate = tool(programs, "lps2pbes", &arguments)?;
                solve_equations(programs, &file("pbes"), &[linearise, translate])
            }
        }
    }
}

/// By mCRL2. Beside the `graph` lie its declarations, in `.acts`, and the formula, in `.mcf`.
pub fn check_graph(programs: &Path, graph: &Path) -> Result<(bool, Run)> {
    let [data, formula, equations] = ["acts", "mcf", "pbes"].map(|ending| graph.with_extension(ending));
    let arguments = [Path::new("-D"), &data, Path::new("-f"), &formula, graph, &equations];
    solve_equations(programs, &equations, &[tool(programs, "lts2pbes", &arguments)?])
}

/// The last stage, whose cost takes in that of the `earlier` ones.
fn solve_equations(programs: &Path, equations: &Path, earlier: &[Run]) -> Result<(bool, Run)> {
    let mut whole = tool(programs, "pbessolve", &[equations])?;
    for stage in earlier {
        whole.seconds += stage.seconds;
        whole.peak_bytes = whole.peak_bytes.max(stage.peak_bytes);
    }
    verdict(whole, "true", "false")
}

fn tool(programs: &Path, name: &str, arguments: &[&Path]) -> Result<Run> {
    measure(Command::new(programs.join(name)).args(arguments))
}

fn verdict(run: Run, yes: &str, no: &str) -> Result<(bool, Run)> {
    match run.output.lines().find(|&line| line == yes || line == no) {
        Some(verdict) => Ok((verdict == yes, run)),
        None => Err(format!("the peer gave no verdict: {}", run.output.trim()).into()),
    }
}
