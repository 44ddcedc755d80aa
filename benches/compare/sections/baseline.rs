//! Whole checks, beside the release 1c3a577.

use std::path::Path;
use std::process::Command;

use super::Bench;
use crate::product::{Question, typical_peak, typical_seconds};
use crate::report::{Report, Row, Target, memory, time};
use crate::workload::Family::{Buffer, Fair, Pool, Queue, Stack};

const NAME: &str = "1c3a577";
/// Two runs of one program can differ by a tenth.
const NO_SLOWER: Target = Target::AtMost(1.1);

pub fn baseline(bench: &Bench, report: &mut Report) {
    report.ratios();
    let Some(program) = &bench.options.baseline else {
        return report.skip_row("beside the release", "--baseline");
    };
    buffer(bench, report, program);
    let beside =
        |question: Question| bench.time_beside(&question, NAME, &question.put_to(program), NO_SLOWER);
    for sizes in [(Stack, 1_000, 100), (Queue, 100, 20), (Pool, 12, 7), (Fair, 10, 6)] {
        let workload = bench.sized(sizes);
        report.row(workload, || beside(bench.question(workload)?));
    }
    report.row("start-up", || bench.start_up_beside(NAME, Command::new(program).args(["-e", ""]), NO_SLOWER));
}

/// The release needs its limit raised.
fn buffer(bench: &Bench, report: &mut Report, program: &Path) {
    let (workload, mut peaks) = (bench.sized((Buffer, 8, 4)), None);
    report.row(workload, || {
        let question = bench.question(workload)?;
        let old = question.put_to(program).with("max-process-states 1000000000");
        let (ours, theirs) = bench.in_turns(|| question.ask(&[]), || old.ask(&[]))?;
        peaks = Some((typical_peak(&ours), typical_peak(&theirs)));
        Ok(Row::ratio(typical_seconds(&ours), NAME, typical_seconds(&theirs), time, Target::AtLeast(3.0)))
    });
    if let Some((ours, theirs)) = peaks {
        let row = Row::ratio(ours, NAME, theirs, memory, Target::AtMost(0.5));
        report.row(format!("{workload}, peak memory"), || Ok(row));
    }
}
