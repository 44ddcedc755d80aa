//! What it costs to find a π-process's states, beside reading them from a file.

use super::Bench;
use crate::report::{Report, Target};
use crate::workload::Family::Philosophers;

pub fn processes(bench: &Bench, report: &mut Report) {
    report.ratios();
    let workload = bench.sized((Philosophers, 10, 5));
    report.row(workload, || {
        let process = bench.question(workload)?;
        workload.write_for_peers(bench.folder())?;
        let graph = bench.loaded("graph.aut", &workload.file(bench.folder(), "aut"))?;
        let [ours, theirs] = [&process, &graph].map(|question| question.ask(&[])?.number("check", "moves"));
        if ours? != theirs? {
            return Err("the process and its graph give different games".into());
        }
        bench.time_beside(&process, "its graph as `.aut`", &graph, Target::AtMost(4.0))
    });
}
