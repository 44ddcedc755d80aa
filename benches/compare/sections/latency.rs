//! What a user waits for at the prompt.

use std::process::Command;

use super::{Bench, failing_early};
use crate::Result;
use crate::process::{measure, median};
use crate::product::{FHML, typical};
use crate::report::{Report, Row, Target, grouped, time};
use crate::workload::Family::{Fair, Mesh, Pool, Queue, Stack};
use crate::workload::Workload;

pub fn latency(bench: &Bench, report: &mut Report) {
    report.table(
        "Latency",
        "A failure three steps from the root counts as found early if it takes at most a tenth of the game.",
        &["fhml", "beside", "which takes", "ratio", "target"],
    );
    report.row("start-up", || start_up(bench));
    let pool = bench.sized((Pool, 14, 10));
    report.row(format!("{pool}, failing early"), || early_failure(bench, pool));
    let work = [(Stack, 1_000, 100), (Queue, 100, 20), (Pool, 12, 7), (Fair, 10, 6), (Mesh, 300_000, 10_000)];
    for workload in work.map(|sizes| bench.sized(sizes)) {
        report.row(format!("{workload}, first `why`"), || first_why(bench, workload));
    }
}

fn start_up(bench: &Bench) -> Result<Row> {
    let (source, empty) = (bench.folder().join("empty.rs"), bench.folder().join("empty"));
    std::fs::write(&source, "fn main() {}\n")?;
    measure(Command::new("rustc").arg("-O").arg(&source).arg("-o").arg(&empty))?;
    // In turns, so that the machine's changing load falls on both alike.
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..if bench.options.quick { 21 } else { 201 } {
        ours.push(measure(Command::new(FHML).args(["-e", ""]))?.seconds);
        theirs.push(measure(&Command::new(&empty))?.seconds);
    }
    let (ours, theirs) = (median(ours), median(theirs));
    let cells = [time(ours), "an empty Rust program".to_owned(), time(theirs)];
    Ok(Row::judged(cells, ours / theirs, Target::AtMost(3.0)))
}

fn early_failure(bench: &Bench, pool: Workload) -> Result<Row> {
    let question = bench.question(pool)?;
    let early = failing_early(&question).ask(&[])?.number("check", "positions")?;
    let full = question.ask(&[])?.number("check", "positions")?;
    let positions = |count| format!("{} positions", grouped(count));
    let cells = [positions(early), "the full game".to_owned(), positions(full)];
    Ok(Row::judged(cells, early / full, Target::AtMost(0.1)))
}

fn first_why(bench: &Bench, workload: Workload) -> Result<Row> {
    let answers = bench.answers(&bench.question(workload)?, &["why"])?;
    let (why, check) = (typical(&answers, "why", "seconds")?, typical(&answers, "check", "seconds")?);
    Ok(Row::judged([time(why), "its check".to_owned(), time(check)], why / check, Target::AtMost(1.0)))
}
