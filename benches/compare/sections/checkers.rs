//! Whole checks, beside RAM-C and mCRL2.

use std::path::Path;

use super::{Bench, Sizes};
use crate::peers::Peer;
use crate::process::median;
use crate::product::{typical_peak, typical_seconds};
use crate::report::{Report, Row, Target, memory, time};
use crate::workload::Family::{Mesh, Pool, Queue, Stack, Vault};

pub fn ram_c(bench: &Bench, report: &mut Report) {
    let Some(home) = &bench.options.ram_c else { return report.skip_table("Beside RAM-C", "--ram-c") };
    let python = bench.options.python.as_deref().unwrap_or(Path::new("python3"));
    let work = [(Stack, 8, 3), (Vault, 12, 3), (Pool, 4, 2)].map(|sizes| (sizes, 5_000.0));
    beside(bench, report, &Peer::RamC { home, python }, &work);
}

pub fn mcrl2(bench: &Bench, report: &mut Report) {
    let Some(programs) = &bench.options.mcrl2 else { return report.skip_table("Beside mCRL2", "--mcrl2") };
    let work = [((Stack, 6, 3), 2_000.0), ((Queue, 5, 3), 2_000.0), ((Mesh, 30_000, 1_000), 30.0)];
    beside(bench, report, &Peer::Mcrl2 { programs }, &work);
}

fn beside(bench: &Bench, report: &mut Report, peer: &Peer, work: &[(Sizes, f64)]) {
    let name = peer.name();
    report.table(
        &format!("Beside {name}"),
        "Whole processes, from the files to the same verdict.",
        &[name, "its peak", "fhml", "its peak", "times as fast", "target"],
    );
    for &(sizes, speed_up) in work {
        let workload = bench.sized(sizes);
        report.row(workload, || {
            let question = bench.question(workload)?;
            workload.write_for_peers(bench.folder())?;
            let ours = bench.answers(&question, &[])?;
            let theirs = bench.repeat(|| {
                let (holds, run) = peer.check(workload, bench.folder())?;
                question.agrees(name, holds).map(|()| run)
            })?;
            let their_seconds = median(theirs.iter().map(|run| run.seconds));
            let their_peak = median(theirs.iter().map(|run| run.peak_bytes));
            let (seconds, peak) = (typical_seconds(&ours), typical_peak(&ours));
            let cells = [time(their_seconds), memory(their_peak), time(seconds), memory(peak)];
            Ok(Row::judged(cells, their_seconds / seconds, Target::AtLeast(speed_up)))
        });
    }
}
