//! Systems of agents, beside the verifier that Spin compiles for each. Compiling it is not timed.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::Bench;
use crate::Result;
use crate::process::{Run, measure, median};
use crate::product::{Question, typical_peak, typical_seconds};
use crate::report::{Report, Row, Target, memory, time};
use crate::workload::systems::{AgentSystem, cyclers, diners, relay};

/// A family, its size in a full run and in a quick one, how many times as fast as Spin it should be, and Spin's
/// option for a search stack that is just deep enough, since a deeper one would count as its memory.
type Work = (&'static str, fn(u32) -> AgentSystem, [u32; 2], f64, &'static str);

const WORK: [Work; 3] = [
    ("diners", diners, [11, 5], 2.0, "-m450000"),
    ("cyclers", cyclers, [15, 6], 2.0, "-m500000"),
    ("relay", relay, [7, 3], 200.0, "-m1200000"),
];

pub fn systems(bench: &Bench, report: &mut Report) {
    report.ratios();
    let size = |sizes: [u32; 2]| sizes[usize::from(bench.options.quick)];
    let cells = size([20, 8]);
    report.row(format!("relay {cells}, within the default limits"), || {
        let answers = bench.answers(&question(bench, &relay(cells))?, &[])?;
        let figures = format!("{}, {}", time(typical_seconds(&answers)), memory(typical_peak(&answers)));
        Ok(Row::met([figures, String::new(), String::new(), String::new(), String::new()]))
    });
    let Some(spin) = &bench.options.spin else { return report.skip_row("beside Spin", "--spin") };
    for (family, generate, sizes, speed_up, depth) in WORK {
        let (name, system) = (format!("{family} {}", size(sizes)), generate(size(sizes)));
        let (mut seconds, mut peaks) = (None, None);
        report.row(&name, || {
            let (question, verifier) =
                (question(bench, &system)?, compile(bench, spin, &system, &["-DNOREDUCE"], depth)?);
            let (ours, theirs) =
                bench.in_turns(|| Ok(question.ask(&[])?.run), || verify(&verifier, &question))?;
            let [ours, theirs] = [ours, theirs].map(|runs| {
                (median(runs.iter().map(|run| run.seconds)), median(runs.iter().map(|run| run.peak_bytes)))
            });
            (seconds, peaks) = (Some(ours.0), Some([ours.1, theirs.1]));
            Ok(Row::ratio(ours.0, "Spin", theirs.0, time, Target::AtLeast(speed_up)))
        });
        let Some((ours, [our_peak, their_peak])) = seconds.zip(peaks) else { continue };
        report.row(format!("{name}, memory"), || {
            Ok(Row::ratio(our_peak, "Spin", their_peak, memory, Target::AtMost(1.0)))
        });
        report.row(&name, || {
            let (question, verifier) =
                (question(bench, &system)?, compile(bench, spin, &system, &[], depth)?);
            let theirs = median(bench.repeat(|| Ok(verify(&verifier, &question)?.seconds))?);
            let (beside, ratio) =
                ("Spin with partial-order reduction".to_owned(), format!("{:.1}", theirs / ours));
            Ok(Row::met([time(ours), beside, time(theirs), ratio, String::new()]))
        });
    }
}

fn question(bench: &Bench, system: &AgentSystem) -> Result<Question> {
    let script = bench.folder().join("system.fhml");
    fs::write(&script, &system.script)?;
    Ok(Question::holding(script, system.formula))
}

/// The command that runs Spin's verifier for `system`.
fn compile(bench: &Bench, spin: &Path, system: &AgentSystem, flags: &[&str], depth: &str) -> Result<Command> {
    let folder = bench.folder();
    fs::write(folder.join("system.pml"), &system.promela)?;
    measure(Command::new(spin).current_dir(folder).args(["-a", "system.pml"]))?;
    measure(
        Command::new("gcc").current_dir(folder).args(["-O2", "-DSAFETY", "-o", "pan", "pan.c"]).args(flags),
    )?;
    let mut verifier = Command::new(folder.join("pan"));
    verifier.current_dir(folder).arg(depth);
    Ok(verifier)
}

fn verify(verifier: &Command, question: &Question) -> Result<Run> {
    let run = measure(verifier)?;
    if run.output.contains("too small") {
        return Err("Spin's search was cut short".into());
    }
    question.agrees("Spin", run.output.contains("errors: 0")).map(|()| run)
}
