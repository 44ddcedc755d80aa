//! Weak comparisons, CCS, traces, `minimise`, recorded runs, and `why` on long and wide differences.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::json;

use super::Bench;
use crate::Result;
use crate::process::{measure, median};
use crate::product::FHML;
use crate::report::{Report, Row, Target, grouped, time};
use crate::workload::NO_DEADLOCK;
use crate::workload::silent::{BIT_PROTOCOLS, branches, chains, restarting_chain, scheduler, trail};

/// A family's name, its relation, and its two Aldebaran files for a size.
type Differing = (&'static str, &'static str, fn(u32) -> [String; 2]);

const DIFFERING: [Differing; 3] = [
    ("two chains", "~~", chains),
    ("a restarting chain", "~~", restarting_chain),
    ("branches", "~", branches),
];

const MISUSE: &str = "close(h) . (!open(h))* . use(h)";

pub fn silent(bench: &Bench, report: &mut Report) {
    report.ratios();
    let (cyclers, size) = if bench.options.quick { (4, 300) } else { (8, 30_000) };
    for (name, models) in [
        (format!("scheduler {cyclers}"), format!("ccs {{\n{}}}\n", scheduler(cyclers))),
        ("two bit protocols".to_owned(), BIT_PROTOCOLS.to_owned()),
    ] {
        report.row(format!("{name} ~~ its specification"), || {
            let [ours, exploring] =
                ["assert Impl ~~ Spec".to_owned(), format!("check Impl |= {NO_DEADLOCK}")];
            let commands = [ours, exploring].map(|query| fhml(bench, &format!("{models}{query}")));
            beside(bench, commands, "exploring it", 10.0)
        });
    }
    for (name, relation, files) in DIFFERING {
        report.row(format!("`why` for {name}, {}", grouped(size.into())), || {
            ["a.aut", "b.aut"]
                .iter()
                .zip(files(size))
                .try_for_each(|(file, text)| fs::write(bench.folder().join(file), text))?;
            let reading = "load \"a.aut\"; load \"b.aut\"";
            let ours = fhml(bench, &format!("{reading}; assert a !{relation} b; why"));
            beside(bench, [ours, fhml(bench, reading)], "reading them", 50.0)
        });
    }
    for (place, formula) in [
        ("outside", format!("forall h. [_* . {MISUSE}] false")),
        ("inside", format!("[_*] forall h. [{MISUSE}] false")),
    ] {
        report.row(format!("trail {}, with the quantifier {place} `[_*]`", grouped(size.into())), || {
            fs::write(bench.folder().join("trail.aut"), trail(size))?;
            let reading = "load \"trail.aut\"";
            let ours = fhml(bench, &format!("{reading}; assert trail |= {formula}"));
            beside(bench, [ours, fhml(bench, reading)], "reading it", 50.0)
        });
    }
    match &bench.options.caal {
        Some(caal) => beside_caal(bench, report, caal, cyclers),
        None => report.skip_row("beside CAAL", "--caal"),
    }
    match (&bench.options.onebit, &bench.options.mcrl2) {
        (Some(onebit), Some(programs)) => beside_mcrl2(bench, report, onebit, programs),
        (None, _) => report.skip_row("onebit: traces and `minimise`", "--onebit"),
        (_, None) => report.skip_row("onebit: traces and `minimise`", "--mcrl2"),
    }
}

fn beside_caal(bench: &Bench, report: &mut Report, caal: &Path, cyclers: u32) {
    let compare = |project: &Path| {
        let (ours, mut theirs) = (fhml(bench, &format!("load {project:?}")), Command::new(caal));
        theirs.arg(project);
        let (ours, theirs) = (bench.repeat(|| measure(&ours))?, measure(&theirs)?);
        let verdicts = |output: &str| Vec::from_iter(output.lines().map(|line| line.starts_with("holds")));
        if verdicts(&ours[0].output) != verdicts(&theirs.output) {
            return Err("CAAL's verdicts differ".into());
        }
        let ours = median(ours.iter().map(|run| run.seconds));
        Ok(Row::ratio(ours, "CAAL", theirs.seconds, time, Target::AtLeast(200.0)))
    };
    report.row(format!("scheduler {cyclers} ~~ its specification"), || {
        let options = json!({ "type": "weak", "firstProcess": "Impl", "secondProcess": "Spec" });
        let properties = [json!({ "className": "Bisimulation", "options": options })];
        let project = bench.folder().join("scheduler.caal");
        fs::write(&project, json!({ "ccs": scheduler(cyclers), "properties": properties }).to_string())?;
        compare(&project)
    });
    match &bench.options.prisoners {
        Some(project) => report.row("prisoners, all 11 properties", || compare(project)),
        None => report.skip_row("prisoners", "--prisoners"),
    }
}

/// Onebit's `c` steps are hidden. Each `minimise` writes its result, as `ltsconvert` does.
fn beside_mcrl2(bench: &Bench, report: &mut Report, onebit: &Path, programs: &Path) {
    let ours = |statements: &str| fhml(bench, &format!("load {onebit:?} as m hiding {{c}}; {statements}"));
    let theirs = |program: &str, flags: &[&str], second: &str| {
        let mut command = Command::new(programs.join(program));
        command.current_dir(bench.folder()).arg("--tau=c").args(flags).arg(onebit).arg(second);
        command
    };
    for (how, equivalence) in [("minimise", "bisim"), ("minimise weakly", "weak-bisim")] {
        let minimising = ours(&format!("{how} m; save m_min \"quotient.aut\" force"));
        let converting =
            theirs("ltsconvert", &["--in=aut", &format!("--equivalence={equivalence}")], "converted.aut");
        report
            .row(format!("onebit, `{how}`"), || beside(bench, [minimising, converting], "`ltsconvert`", 1.0));
    }
    let comparing =
        theirs("ltscompare", &["--in1=aut", "--in2=aut", "--equivalence=weak-trace"], "quotient.aut");
    report.row("onebit ~~ its quotient, by traces", || {
        let tracing = ours("load \"quotient.aut\"; assert m ~~ quotient by traces");
        beside(bench, [tracing, comparing], "`ltscompare`", 1.0)
    });
}

/// A failed `assert` makes it exit with 1, which `measure` reports.
fn fhml(bench: &Bench, statements: &str) -> Command {
    let mut command = Command::new(FHML);
    command.current_dir(bench.folder()).args(["-e", statements]);
    command
}

fn beside(bench: &Bench, [ours, theirs]: [Command; 2], other: &str, most: f64) -> Result<Row> {
    let (ours, theirs) = bench.in_turns(|| Ok(measure(&ours)?.seconds), || Ok(measure(&theirs)?.seconds))?;
    Ok(Row::ratio(median(ours), other, median(theirs), time, Target::AtMost(most)))
}
