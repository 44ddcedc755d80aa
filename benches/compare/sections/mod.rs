//! What is measured, and against which target.

mod checkers;
mod latency;
mod phases;
mod scale;

use std::path::Path;
use std::time::{Duration, Instant};

use clap::ValueEnum;
use tempfile::TempDir;

use crate::process::repeat;
use crate::product::{Answer, Question};
use crate::report::Report;
use crate::workload::{Family, Workload};
use crate::{Options, Result};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Section {
    RamC,
    Mcrl2,
    /// Oink confirms the winners of exported games
    Winners,
    /// Solving alone, beside Oink
    Solving,
    /// Building alone, beside a bare hash table
    Building,
    Scale,
    Latency,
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
                Section::Winners => phases::winners,
                Section::Solving => phases::solving,
                Section::Building => phases::building,
                Section::Scale => scale::scale,
                Section::Latency => latency::latency,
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
}

/// A pool's property, and beside it one that fails three steps from the start.
fn failing_early(pool: &Question) -> Question {
    pool.about(&format!("{} && [_* . start . use . stop] false", pool.formula), false)
}
