//! Markdown tables, printed a row at a time, and the tally of targets.

use crate::Result;

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
}

/// What was measured for one piece of work.
pub struct Row {
    cells: Vec<String>,
    is_met: bool,
}

impl Row {
    pub fn met(cells: impl Into<Vec<String>>) -> Self {
        Self { cells: cells.into(), is_met: true }
    }

    /// A row of the table of ratios. A figure that must be at least its target is how many times smaller ours is.
    pub fn ratio(ours: f64, beside: &str, theirs: f64, unit: fn(f64) -> String, target: Target) -> Self {
        let figure = if matches!(target, Target::AtLeast(_)) { theirs / ours } else { ours / theirs };
        Self::judged([unit(ours), beside.to_owned(), unit(theirs)], figure, target)
    }

    /// The cells, followed by the figure and its target.
    pub fn judged(cells: impl Into<Vec<String>>, figure: f64, target: Target) -> Self {
        let (is_met, sign, bound) = match target {
            Target::AtLeast(bound) => (figure >= bound, '≥', bound),
            Target::AtMost(bound) => (figure <= bound, '≤', bound),
        };
        let bound = if bound < 100.0 { bound.to_string() } else { grouped(bound) };
        let mut cells = cells.into();
        cells.extend([rounded(figure), format!("{sign} {bound}")]);
        Self { cells, is_met }
    }
}

#[derive(Default)]
pub struct Report {
    columns: usize,
    met: usize,
    missed: usize,
    faults: Vec<String>,
    title: String,
}

impl Report {
    /// Starts a table. It has `columns` between the work's name and the result.
    pub fn table(&mut self, title: &str, about: &str, columns: &[&str]) {
        (self.title, self.columns) = (title.to_owned(), columns.len());
        println!("\n## {title}\n\n{about}\n");
        println!("| work | {} | result |", columns.join(" | "));
        println!("| --- |{} --- |", " ---: |".repeat(columns.len()));
    }

    /// Starts the table that sections share, unless it is the one being printed.
    pub fn ratios(&mut self) {
        const TITLE: &str = "Ratios";
        if self.title != TITLE {
            let about =
                "With ≥, the ratio is the other's figure over fhml's. With ≤, it is fhml's over the other's.";
            self.table(TITLE, about, &["fhml", "beside", "which takes", "ratio", "target"]);
        }
    }

    /// A failure is kept for the end, so that the other rows are still measured.
    pub fn row(&mut self, work: impl ToString, measure: impl FnOnce() -> Result<Row>) {
        let work = work.to_string();
        match measure() {
            Ok(Row { cells, is_met: true }) => {
                self.met += 1;
                self.print(&work, cells, "met");
            }
            Ok(Row { cells, is_met: false }) => {
                self.missed += 1;
                self.print(&work, cells, "**missed**");
            }
            Err(error) => {
                self.faults.push(format!("{}, {work}: {error}", self.title));
                self.print(&work, Vec::new(), "**failed**");
            }
        }
    }

    pub fn skip_row(&self, work: &str, option: &str) {
        self.print(work, Vec::new(), &format!("skipped: no `{option}`"));
    }

    pub fn skip_table(&self, title: &str, option: &str) {
        println!("\n## {title}\n\nSkipped: no `{option}` was given.");
    }

    fn print(&self, work: &str, mut cells: Vec<String>, result: &str) {
        cells.resize(self.columns, String::new());
        println!("| {work} | {} | {result} |", cells.join(" | "));
    }

    pub fn finish(self, seconds: f64) -> Result<()> {
        let Self { met, missed, faults, .. } = self;
        println!("\n{met} met, {missed} missed, {} failed, in {}.", faults.len(), time(seconds));
        if faults.is_empty() { Ok(()) } else { Err(faults.join("\nerror: ").into()) }
    }
}

/// A whole number with commas.
pub fn grouped(number: f64) -> String {
    let mut text = format!("{number:.0}");
    for place in (1..text.len().saturating_sub(2)).rev().step_by(3) {
        text.insert(place, ',');
    }
    text
}

fn rounded(number: f64) -> String {
    match number {
        100.0.. => grouped(number),
        10.0.. => format!("{number:.1}"),
        0.1.. => format!("{number:.2}"),
        _ => format!("{number:.3}"),
    }
}

pub fn time(seconds: f64) -> String {
    let (scale, unit) = match seconds {
        1.0.. => (1.0, "s"),
        1e-3.. => (1e3, "ms"),
        1e-6.. => (1e6, "µs"),
        _ => (1e9, "ns"),
    };
    format!("{} {unit}", rounded(seconds * scale))
}

pub fn memory(bytes: f64) -> String {
    format!("{} MB", rounded(bytes / 1e6))
}
