//! Whole comparisons, beside RABiT and mCRL2's `ltscompare`. All the pairs are bisimilar.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::Bench;
use crate::Result;
use crate::process::{measure, median};
use crate::product::FHML;
use crate::report::{Report, Row, Target, time};
use crate::workload::pairs::{flower, process_stack, shuffled_automaton, shuffled_graph};

/// Two of RABiT's examples, and how many times as fast fhml should be.
const EXAMPLES: [(&str, &str, f64); 4] = [
    ("ST_199", "TS_199", 50.0),
    ("LST_100", "LST_100", 50.0),
    ("CPT_50", "CPT_50", 200.0),
    ("CLI_50", "CLI_50", 200.0),
];

pub fn comparing(bench: &Bench, report: &mut Report) {
    report.ratios();
    match &bench.options.rabit {
        Some(home) => rabit(bench, report, home),
        None => report.skip_row("beside RABiT", "--rabit"),
    }
    match (&bench.options.onebit, &bench.options.mcrl2) {
        (Some(onebit), Some(programs)) => ltscompare(bench, report, onebit, programs),
        (None, _) => report.skip_row("onebit ~ itself", "--onebit"),
        (_, None) => report.skip_row("onebit ~ itself", "--mcrl2"),
    }
}

/// The comparisons that have no peer here.
pub fn large_comparisons(bench: &Bench, report: &mut Report) {
    report.table("Large comparisons", "Each must finish under the default limits.", &["whole process"]);
    let mut row = |work: String, texts: Result<[String; 2]>| {
        report.row(work, || Ok(Row::met([time(seconds(bench, &written(bench, texts?)?)?)])));
    };
    for petals in [10, 30] {
        row(format!("the two flowers of {petals}"), Ok([flower(petals, 0), flower(petals, 1)]));
    }
    row("π stack 20 ~ itself".to_owned(), Ok([process_stack(20), process_stack(20)]));
    if let Some(onebit) = &bench.options.onebit {
        for (work, copy) in copies("itself", shuffled_graph) {
            row(format!("onebit ~ {work}"), with_copy(onebit, onebit, copy));
        }
    }
}

type Copying = fn(&str) -> Result<String>;

/// The second model as it is, and shuffled, so that no answer comes from the two being spelt alike.
fn copies(name: &str, shuffled: Copying) -> [(String, Copying); 2] {
    [(name.to_owned(), |text| Ok(text.to_owned())), (format!("{name}, shuffled"), shuffled)]
}

fn with_copy(left: &Path, right: &Path, copy: Copying) -> Result<[String; 2]> {
    Ok([fs::read_to_string(left)?, copy(&fs::read_to_string(right)?)?])
}

fn written(bench: &Bench, texts: [String; 2]) -> Result<[PathBuf; 2]> {
    let files = ["left.txt", "right.txt"].map(|name| bench.folder().join(name));
    files.iter().zip(texts).try_for_each(|(file, text)| fs::write(file, text))?;
    Ok(files)
}

/// Exit code 0, which `measure` asks for, means that they are bisimilar.
fn seconds(bench: &Bench, files: &[PathBuf; 2]) -> Result<f64> {
    Ok(median(bench.repeat(|| Ok(measure(Command::new(FHML).arg("compare").args(files))?.seconds))?))
}

/// A peer must print `yes`.
fn peer_seconds(bench: &Bench, command: &Command, yes: &str) -> Result<f64> {
    let once = || match measure(command)? {
        run if run.output.contains(yes) => Ok(run.seconds),
        run => Err(format!("WRONG VERDICT: the peer says {}", run.output.trim()).into()),
    };
    Ok(median(bench.repeat(once)?))
}

/// RABiT is timed on the files as they are.
fn rabit(bench: &Bench, report: &mut Report, home: &Path) {
    let python = bench.options.python.as_deref().unwrap_or(Path::new("python3"));
    let file = |name: &str| home.join("examples").join(name.replace('_', "/_"));
    for (left, right, speed_up) in &EXAMPLES[..if bench.options.quick { 1 } else { EXAMPLES.len() }] {
        let mut command = Command::new(python);
        command.current_dir(home).args(["rabit.py", "-g"]).args([file(left), file(right)]);
        let theirs = peer_seconds(bench, &command, "Result: True").map_err(|error| error.to_string());
        for (work, copy) in copies(right, shuffled_automaton) {
            report.row(format!("{left} ~ {work}"), || {
                let ours = seconds(bench, &written(bench, with_copy(&file(left), &file(right), copy)?)?)?;
                Ok(Row::ratio(ours, "RABiT", theirs.clone()?, time, Target::AtLeast(*speed_up)))
            });
        }
    }
}

fn ltscompare(bench: &Bench, report: &mut Report, onebit: &Path, programs: &Path) {
    for (work, copy) in copies("itself", shuffled_graph) {
        report.row(format!("onebit ~ {work}"), || {
            let files = written(bench, with_copy(onebit, onebit, copy)?)?;
            let mut command = Command::new(programs.join("ltscompare"));
            command.args(["--equivalence=bisim", "--in1=aut", "--in2=aut"]).args(&files);
            let theirs = peer_seconds(bench, &command, "true")?;
            Ok(Row::ratio(seconds(bench, &files)?, "`ltscompare`", theirs, time, Target::AtMost(1.0)))
        });
    }
}
