//! Oink, the collection of parity game solvers. Without `--workers` they are all sequential.

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use crate::Result;
use crate::process::{measure, measure_within, median};

/// These are usually quick, so they go first and set a tight time limit for the others.
const FAVOURITES: [&str; 4] = ["--zlk", "--tl", "--npp", "--fpj"];
const FIRST_LIMIT_SECONDS: f64 = 20.0;
const READING_SECONDS: u64 = 30;
const FINALISTS: usize = 4;

pub struct Oink<'a>(pub &'a Path);

pub struct Solution {
    pub vertices: f64,
    pub defender_wins: bool,
}

pub struct Fastest {
    pub options: String,
    pub seconds: f64,
    pub tried: usize,
}

impl Oink<'_> {
    /// Who wins vertex 0, by a solution that Oink has verified.
    pub fn solve(&self, game: &Path) -> Result<Solution> {
        let solution = game.with_extension("sol");
        let run = measure(Command::new(self.0).arg("--verify").arg(game).arg(&solution))?;
        let root = BufReader::new(File::open(solution)?).lines().nth(1).transpose()?.unwrap_or_default();
        let defender_wins = match root.split([' ', ';']).collect::<Vec<_>>()[..] {
            ["0", "0", ..] => true,
            ["0", "1", ..] => false,
            _ => return Err("Oink did not solve vertex 0".into()),
        };
        Ok(Solution { vertices: number_after(&run.output, "parity game with")?, defender_wins })
    }

    /// Runs every solver once with Oink's preprocessing and once without, and then the quickest few again.
    pub fn fastest(&self, game: &Path, runs: usize) -> Result<Fastest> {
        let bare = game.with_extension("bare.pg");
        drop_labels(game, &bare)?;
        let solvers = self.solvers()?;
        let mut best = FIRST_LIMIT_SECONDS;
        let mut finished = Vec::new();
        for options in solvers.iter().flat_map(|solver| [solver.clone(), format!("{solver} --no")]) {
            // One that runs out of time or crashes is not the fastest.
            if let Ok(seconds) = self.time(&bare, &options, best) {
                best = best.min(seconds);
                finished.push((seconds, options));
            }
        }
        finished.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut finals = Vec::new();
        for (_, options) in finished.into_iter().take(FINALISTS) {
            let times: Result<Vec<_>> = (0..runs).map(|_| self.time(&bare, &options, best)).collect();
            finals.extend(times.map(|times| (median(times), options)));
        }
        let winner = finals.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        let (seconds, options) = winner.ok_or("none of Oink's solvers finished")?;
        Ok(Fastest { options, seconds, tried: solvers.len() })
    }

    /// The option that chooses each solver.
    fn solvers(&self) -> Result<Vec<String>> {
        let list = measure(Command::new(self.0).arg("--solvers"))?.output;
        let names = list.lines().filter_map(|line| Some(line.strip_prefix("* ")?.split_once(':')?.0));
        let mut options: Vec<_> = names.map(|name| format!("--{name}")).collect();
        options
            .sort_by_key(|option| FAVOURITES.iter().position(|first| first == option).unwrap_or(usize::MAX));
        Ok(options)
    }

    /// Oink's own figure, which leaves out reading and sorting the game. It gives up well after `to_beat`.
    fn time(&self, game: &Path, options: &str, to_beat: f64) -> Result<f64> {
        let limit = (2.0 * to_beat) as u64 + 1;
        let mut command = Command::new(self.0);
        command.arg(game).args(["--timeout", &limit.to_string()]).args(options.split(' '));
        let run = measure_within(&command, Duration::from_secs(limit + READING_SECONDS))?;
        number_after(&run.output, "total solving time:")
    }
}

/// Labels only slow Oink's reading, which is done dozens of times.
fn drop_labels(game: &Path, bare: &Path) -> Result<()> {
    let mut bare = BufWriter::new(File::create(bare)?);
    for line in BufReader::new(File::open(game)?).lines() {
        let line = line?;
        match line.split_once('"') {
            Some((vertex, _)) => writeln!(bare, "{};", vertex.trim_end())?,
            None => writeln!(bare, "{line}")?,
        }
    }
    Ok(bare.flush()?)
}

fn number_after(output: &str, words: &str) -> Result<f64> {
    let number = output.split_once(words).and_then(|(_, rest)| rest.split_whitespace().next());
    Ok(number.ok_or(format!("Oink did not print \"{words}\""))?.parse()?)
}
