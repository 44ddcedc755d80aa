//! What is measured, and against which target.

mod baseline;
mod checkers;
mod comparing;
mod latency;
mod phases;
mod processes;
mod scale;
mod silent;
mod systems;

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use clap::ValueEnum;
use tempfile::TempDir;

use crate::process::{measure, median, repeat};
use crate::product::{Answer, FHML, Question, typical_seconds};
use crate::report::{Report, Row, Target, time};
use crate::workload::{Family, NO_DEADLOCK, Workload};
use crate::{Options, Result};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Section {
    RamC,
    Mcrl2,
    /// Bisimilarity, beside RABiT and `ltscompare`
    Comparing,
    /// Weak comparisons, CCS, traces, `minimise`, recorded runs, and `why` on long and wide differences
    Silent,
    /// Beside an earlier release of fhml
    Baseline,
    /// A π-process, beside its graph
    Processes,
    /// Systems of agents, beside Spin
    Systems,
    /// Solving alone, beside Oink
    Solving,
    /// Two cores, beside one
    Cores,
    Latency,
    Scale,
    LargeComparisons,
    /// Oink confirms the winners of exported games
    Winners,
}

/// A family, with its size in a full run and in a quick one.
type Sizes = (Family, u32, u32);

pub struct Bench {
    options: Options,
    scratch: TempDir,
}

impl Bench {
    pub fn new(options: Options) -> Result<Self> {
        Ok(Self { options, scratch: TempDir::new()? })
    }

    pub fn run(&self) -> Result<()> {
        let started = Instant::now();
        let mut report = Report::default();
        println!("# fhml {} on {} cores\n", env!("CARGO_PKG_VERSION"), std::thread::available_parallelism()?);
        println!("Figures are medians of up to 21 runs; slow work is run once.");
        if self.options.quick {
            println!("This is a quick run: the targets are meant for larger sizes.");
        }
        let only = &self.options.only;
        for section in Section::value_variants().iter().filter(|&each| only.is_empty() || only.contains(each))
        {
            let measure = match section {
                Section::RamC => checkers::ram_c,
                Section::Mcrl2 => checkers::mcrl2,
                Section::Comparing => comparing::comparing,
                Section::Silent => silent::silent,
                Section::LargeComparisons => comparing::large_comparisons,
                Section::Baseline => baseline::baseline,
                Section::Processes => processes::processes,
                Section::Systems => systems::systems,
                Section::Solving => phases::solving,
                Section::Cores => scale::cores,
                Section::Latency => latency::latency,
                Section::Scale => scale::scale,
                Section::Winners => phases::winners,
            };
            measure(self, &mut report);
        }
        report.finish(started.elapsed().as_secs_f64())
    }

    fn folder(&self) -> &Path {
        self.scratch.path()
    }

    fn sized(&self, (family, full, quick): Sizes) -> Workload {
        family.of(if self.options.quick { quick } else { full })
    }

    fn question(&self, workload: Workload) -> Result<Question> {
        workload.write_for_fhml(self.folder())
    }

    fn repeat<T>(&self, run: impl FnMut() -> Result<T>) -> Result<Vec<T>> {
        repeat(Duration::from_millis(if self.options.quick { 100 } else { 2_500 }), run)
    }

    fn answers(&self, question: &Question, further: &[&str]) -> Result<Vec<Answer>> {
        self.repeat(|| question.ask(further))
    }

    /// Runs two things in turns, so that the machine's changing load falls on both alike.
    fn in_turns<T>(
        &self,
        first: impl Fn() -> Result<T>,
        second: impl Fn() -> Result<T>,
    ) -> Result<(Vec<T>, Vec<T>)> {
        let time = Duration::from_millis(if self.options.quick { 100 } else { 30_000 });
        Ok(repeat(time, || Ok((first()?, second()?)))?.into_iter().unzip())
    }

    /// Whole processes for two questions.
    fn time_beside(&self, ours: &Question, beside: &str, theirs: &Question, target: Target) -> Result<Row> {
        let (ours, theirs) = self.in_turns(|| ours.ask(&[]), || theirs.ask(&[]))?;
        Ok(Row::ratio(typical_seconds(&ours), beside, typical_seconds(&theirs), time, target))
    }

    /// `fhml -e ""` beside another command.
    fn start_up_beside(&self, beside: &str, other: &Command, target: Target) -> Result<Row> {
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        for _ in 0..if self.options.quick { 21 } else { 201 } {
            ours.push(measure(Command::new(FHML).args(["-e", ""]))?.seconds);
            theirs.push(measure(other)?.seconds);
        }
        Ok(Row::ratio(median(ours), beside, median(theirs), time, target))
    }

    /// Asks for no deadlock in a model that is read from `file`. Its copy is called `name`.
    fn loaded(&self, name: &str, file: &Path) -> Result<Question> {
        std::fs::copy(file, self.folder().join(name))?;
        let script = self.folder().join(format!("{name}.fhml"));
        std::fs::write(&script, format!("load \"{name}\" as m\n"))?;
        Ok(Question::holding(script, NO_DEADLOCK))
    }
}

/// A pool's property, and beside it one that fails three steps from the start.
fn failing_early(pool: &Question) -> Question {
    pool.about(&format!("{} && [_* . start . use . stop] false", pool.formula), false)
}
