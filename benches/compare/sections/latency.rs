//! What a user waits for at the prompt.

use std::process::Command;

use super::{Bench, failing_early};
use crate::Result;
use crate::process::measure;
use crate::product::typical;
use crate::report::{Report, Row, Target, grouped, time};
use crate::workload::Family::{Fair, Mesh, Pool, Queue, Stack};
use crate::workload::Workload;

pub fn latency(bench: &Bench, report: &mut Report) {
    report.ratios();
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
    bench.start_up_beside("an empty Rust program", &Command::new(&empty), Target::AtMost(3.0))
}

fn early_failure(bench: &Bench, pool: Workload) -> Result<Row> {
    let question = bench.question(pool)?;
    let early = failing_early(&question).ask(&[])?.number("check", "positions")?;
    let full = question.ask(&[])?.number("check", "positions")?;
    let positions = |count| format!("{} positions", grouped(count));
    Ok(Row::ratio(early, "the whole game", full, positions, Target::AtMost(0.1)))
}

fn first_why(bench: &Bench, workload: Workload) -> Result<Row> {
    let answers = bench.answers(&bench.question(workload)?, &["why"])?;
    let (why, check) = (typical(&answers, "why", "seconds")?, typical(&answers, "check", "seconds")?);
    Ok(Row::ratio(why, "its check", check, time, Target::AtMost(1.0)))
}
