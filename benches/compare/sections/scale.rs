//! Large games: that they finish, and their time and memory for each move, and what a second core gains.

use super::{Bench, Sizes};
use crate::Result;
use crate::product::{Question, typical, typical_peak, typical_seconds};
use crate::report::{Report, Row, Target, grouped, memory, time};
use crate::workload::Family::{Fair, Mesh, Pool, Queue, Stack};
use crate::workload::{NO_DEADLOCK, Workload};

const LARGE: [Sizes; 5] =
    [(Stack, 1_000, 100), (Queue, 100, 20), (Pool, 12, 8), (Fair, 10, 7), (Mesh, 1_000_000, 10_000)];
/// A queue, since a mesh with ten million positions would pass the limit on a file's size.
const LARGEST: Sizes = (Queue, 400, 40);
/// The memory of a game with fewer moves is hidden by that of reading its model.
const FEWEST_MOVES_TO_WEIGH: f64 = 1e6;

struct Game {
    name: String,
    question: Question,
    positions: f64,
    moves: f64,
    check_seconds: f64,
    whole_seconds: f64,
    peak_bytes: f64,
}

impl Game {
    fn measure(bench: &Bench, name: &str, question: Question) -> Result<Self> {
        let answers = bench.answers(&question, &[])?;
        Ok(Self {
            name: name.to_owned(),
            question,
            positions: typical(&answers, "check", "positions")?,
            moves: typical(&answers, "check", "moves")?,
            check_seconds: typical(&answers, "check", "seconds")?,
            whole_seconds: typical_seconds(&answers),
            peak_bytes: typical_peak(&answers),
        })
    }

    fn generated(bench: &Bench, workload: Workload) -> Result<Self> {
        Self::measure(bench, &workload.to_string(), bench.question(workload)?)
    }

    fn seconds_per_move(&self) -> f64 {
        self.check_seconds / self.moves
    }

    fn row(&self) -> Row {
        Row::met([
            grouped(self.positions),
            grouped(self.moves),
            time(self.whole_seconds),
            memory(self.peak_bytes),
        ])
    }
}

pub fn cores(bench: &Bench, report: &mut Report) {
    report.ratios();
    let workload = bench.sized(LARGEST);
    report.row(format!("{workload}, on two cores"), || {
        let question = bench.question(workload)?;
        bench.time_beside(&question.on_cores("0,1"), "on one", &question.on_cores("0"), Target::AtLeast(1.5))
    });
}

pub fn scale(bench: &Bench, report: &mut Report) {
    report.ratios();
    let mut games = Vec::new();
    for workload in LARGE.into_iter().chain([LARGEST]).map(|sizes| bench.sized(sizes)) {
        report.row(format!("{workload}, a move"), || {
            games.push(Game::generated(bench, workload)?);
            time_per_move(bench, workload, &games[games.len() - 1])
        });
    }
    for game in games.iter().filter(|game| game.moves >= FEWEST_MOVES_TO_WEIGH) {
        report.row(format!("{}, the game's memory", game.name), || game_memory(bench, game));
    }
    report.table(
        "Scale",
        &format!("Each must finish under the default limits. The files are asked `{NO_DEADLOCK}`."),
        &["positions", "moves", "whole process", "peak"],
    );
    games.iter().for_each(|game| report.row(&game.name, || Ok(game.row())));
    for (name, option, file) in
        [("fifo7.xml", "--fifo7", &bench.options.fifo7), ("CPT_50", "--cpt50", &bench.options.cpt50)]
    {
        match file {
            Some(file) => {
                report.row(name, || Ok(Game::measure(bench, name, bench.loaded(name, file)?)?.row()))
            }
            None => report.skip_row(name, option),
        }
    }
}

/// The check alone, beside the game of its family that is nearest to a hundredth of its moves.
fn time_per_move(bench: &Bench, workload: Workload, game: &Game) -> Result<Row> {
    let smaller = Game::generated(bench, nearest(bench, workload, game.moves / 100.0)?)?;
    Ok(Row::ratio(
        game.seconds_per_move(),
        &smaller.name,
        smaller.seconds_per_move(),
        time,
        Target::AtMost(3.0),
    ))
}

/// The workload below `large` whose game has nearest to `wanted` moves, as a ratio.
fn nearest(bench: &Bench, large: Workload, wanted: f64) -> Result<Workload> {
    let (mut low, mut high) = (0, large.size);
    let mut best = (f64::INFINITY, large);
    while high - low > 1 && best.0 > 0.02 {
        // Doubling before halving keeps every trial small.
        let trial = large.family.of(low.midpoint(high).min(2 * low + 1));
        let moves = bench.question(trial)?.ask(&[])?.number("check", "moves")?;
        let distance = (moves / wanted).ln().abs();
        if distance < best.0 {
            best = (distance, trial);
        }
        if moves < wanted { low = trial.size } else { high = trial.size }
    }
    Ok(best.1)
}

/// The peak beyond that of `check m |= true`.
fn game_memory(bench: &Bench, game: &Game) -> Result<Row> {
    let model = typical_peak(&bench.answers(&game.question.about("true", true), &[])?);
    let (beyond, allowed) = ((game.peak_bytes - model).max(0.0), 64.0 * game.positions + 12.0 * game.moves);
    Ok(Row::ratio(beyond, "64 bytes a position and 12 a move", allowed, memory, Target::AtMost(1.0)))
}
