//! Large games: that they finish, and their time and memory for each move.

use std::path::Path;

use super::{Bench, Sizes};
use crate::Result;
use crate::product::{Question, typical, typical_peak, typical_seconds};
use crate::report::{Report, Row, Target, grouped, memory, time};
use crate::workload::Family::{Fair, Mesh, Pool, Queue, Stack};
use crate::workload::Workload;

const LARGE: [Sizes; 5] =
    [(Stack, 1_000, 100), (Queue, 100, 20), (Pool, 12, 8), (Fair, 10, 7), (Mesh, 1_000_000, 10_000)];
/// A queue, since a mesh with ten million positions would pass the limit on a file's size.
const LARGEST: Sizes = (Queue, 400, 40);
const NO_DEADLOCK: &str = "[_*] <_> true";

struct Game {
    name: String,
    workload: Option<Workload>,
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
            workload: None,
            question,
            positions: typical(&answers, "check", "positions")?,
            moves: typical(&answers, "check", "moves")?,
            check_seconds: typical(&answers, "check", "seconds")?,
            whole_seconds: typical_seconds(&answers),
            peak_bytes: typical_peak(&answers),
        })
    }

    fn generated(bench: &Bench, workload: Workload) -> Result<Self> {
        let game = Self::measure(bench, &workload.to_string(), bench.question(workload)?)?;
        Ok(Self { workload: Some(workload), ..game })
    }

    fn loaded(bench: &Bench, name: &str, file: &Path) -> Result<Self> {
        std::fs::copy(file, bench.folder().join(name))?;
        let script = bench.folder().join(format!("{name}.fhml"));
        std::fs::write(&script, format!("load \"{name}\" as m\n"))?;
        Self::measure(bench, name, Question::holding(script, NO_DEADLOCK))
    }

    fn seconds_per_move(&self) -> f64 {
        self.check_seconds / self.moves
    }
}

pub fn scale(bench: &Bench, report: &mut Report) {
    let games = finishing(bench, report);
    time_per_move(bench, report, &games);
    peak_memory(bench, report, &games);
}

fn finishing(bench: &Bench, report: &mut Report) -> Vec<Game> {
    report.table(
        "Scale",
        &format!("Each must finish under the default limits. The files are asked `{NO_DEADLOCK}`."),
        &["whole process", "the check", "moves", "positions", "target"],
    );
    let mut games = Vec::new();
    let mut row = |game: Game, least_positions: Option<f64>| {
        let mut cells = vec![time(game.whole_seconds), time(game.check_seconds), grouped(game.moves)];
        let positions = game.positions;
        games.push(game);
        if let Some(least) = least_positions {
            return Row::judged(cells, positions, Target::AtLeast(least));
        }
        cells.extend([grouped(positions), "finishes".to_owned()]);
        Row::met(cells)
    };
    for workload in LARGE.map(|sizes| bench.sized(sizes)) {
        report.row(workload, || Ok(row(Game::generated(bench, workload)?, None)));
    }
    let largest = bench.sized(LARGEST);
    report.row(largest, || Ok(row(Game::generated(bench, largest)?, Some(1e7))));
    for (name, option, file) in
        [("fifo7.xml", "--fifo7", &bench.options.fifo7), ("CPT_50", "--cpt50", &bench.options.cpt50)]
    {
        match file {
            Some(file) => report.row(name, || Ok(row(Game::loaded(bench, name, file)?, None))),
            None => report.skip_row(name, option),
        }
    }
    games
}

fn time_per_move(bench: &Bench, report: &mut Report, games: &[Game]) {
    report.table(
        "Time per move",
        "The check alone (building, solving and confirming), beside the game of its family that is nearest \
         to a hundredth of its moves. The files have no family.",
        &["a move", "smaller game", "its moves", "a move", "ratio", "target"],
    );
    for game in games {
        report.row(&game.name, || {
            let large = game.seconds_per_move();
            let Some(workload) = game.workload else { return Ok(Row::unjudged([time(large)])) };
            let smaller = Game::generated(bench, nearest(bench, workload, game.moves / 100.0)?)?;
            let small = smaller.seconds_per_move();
            let cells = [time(large), smaller.name, grouped(smaller.moves), time(small)];
            Ok(Row::judged(cells, large / small, Target::AtMost(3.0)))
        });
    }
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

fn peak_memory(bench: &Bench, report: &mut Report, games: &[Game]) {
    report.table(
        "Peak memory",
        "The model's own is the peak of `check m |= true`. Beyond it, 64 bytes a position and 12 a move are \
         allowed.",
        &["peak", "the model's own", "beyond it", "allowed", "ratio", "target"],
    );
    for game in games {
        report.row(&game.name, || {
            let model = typical_peak(&bench.answers(&game.question.about("true", true), &[])?);
            let beyond = (game.peak_bytes - model).max(0.0);
            let allowed = 64.0 * game.positions + 12.0 * game.moves;
            let cells = [game.peak_bytes, model, beyond, allowed].map(memory);
            Ok(Row::judged(cells, beyond / allowed, Target::AtMost(1.0)))
        });
    }
}
