//! Whole checks, beside RAM-C and mCRL2.

use std::fs;
use std::path::Path;

use super::{Bench, Sizes};
use crate::Result;
use crate::peers::{Peer, check_graph};
use crate::process::{Run, median};
use crate::product::{Question, typical_seconds};
use crate::report::{Report, Row, Target, time};
use crate::workload::Family::{Mesh, Pool, Queue, Stack, Vault};
use crate::workload::MCRL2_NO_DEADLOCK;

const ONEBIT_ACTIONS: &str = "sort D = struct dat0 | dat1;\nact ra, sb, rc, sd: D;\n  i_lost;\n";

pub fn ram_c(bench: &Bench, report: &mut Report) {
    report.ratios();
    let Some(home) = &bench.options.ram_c else { return report.skip_row("beside RAM-C", "--ram-c") };
    let python = bench.options.python.as_deref().unwrap_or(Path::new("python3"));
    let work = [(Stack, 8, 3), (Vault, 12, 3), (Pool, 4, 2)].map(|sizes| (sizes, 5_000.0));
    generated(bench, report, "RAM-C", &Peer::RamC { home, python }, &work);
}

pub fn mcrl2(bench: &Bench, report: &mut Report) {
    report.ratios();
    let Some(programs) = &bench.options.mcrl2 else { return report.skip_row("beside mCRL2", "--mcrl2") };
    let work = [((Stack, 6, 3), 2_000.0), ((Queue, 5, 3), 2_000.0), ((Mesh, 30_000, 1_000), 100.0)];
    generated(bench, report, "mCRL2", &Peer::Mcrl2 { programs }, &work);
    let Some(file) = &bench.options.onebit else { return report.skip_row("onebit", "--onebit") };
    report.row("onebit", || {
        let (question, graph) = (bench.loaded("onebit.aut", file)?, bench.folder().join("onebit.aut"));
        fs::write(graph.with_extension("acts"), ONEBIT_ACTIONS)?;
        fs::write(graph.with_extension("mcf"), MCRL2_NO_DEADLOCK)?;
        beside(bench, &question, "mCRL2", || check_graph(programs, &graph), 60.0)
    });
}

fn generated(bench: &Bench, report: &mut Report, name: &str, peer: &Peer, work: &[(Sizes, f64)]) {
    for &(sizes, speed_up) in work {
        let workload = bench.sized(sizes);
        report.row(workload, || {
            let question = bench.question(workload)?;
            workload.write_for_peers(bench.folder())?;
            beside(bench, &question, name, || peer.check(workload, bench.folder()), speed_up)
        });
    }
}

fn beside(
    bench: &Bench,
    question: &Question,
    name: &str,
    check: impl Fn() -> Result<(bool, Run)>,
    speed_up: f64,
) -> Result<Row> {
    // A peer takes so much longer that fhml gets several runs in each of its turns.
    let ours = || Ok(typical_seconds(&bench.answers(question, &[])?));
    let theirs = || {
        let (holds, run) = check()?;
        question.agrees(name, holds).map(|()| run.seconds)
    };
    let (ours, theirs) = bench.in_turns(ours, theirs)?;
    Ok(Row::ratio(median(ours), name, median(theirs), time, Target::AtLeast(speed_up)))
}
