//! Building and solving, each on its own.

use std::path::PathBuf;

use super::{Bench, failing_early};
use crate::oink::{Oink, Solution};
use crate::process::median;
use crate::product::{Question, typical};
use crate::report::{Report, Row, Target, grouped, time};
use crate::workload::Family::{Fair, Mesh, Pool, Queue, Stack, Vault};
use crate::{Result, interning};

/// Exports the question's game, and fails unless Oink finds the same winner.
fn confirmed_game(bench: &Bench, oink: &Oink, question: &Question) -> Result<(PathBuf, Solution)> {
    let folder = tempfile::tempdir_in(bench.folder())?.keep();
    let game = folder.join("game.pg");
    question.ask(&[&format!("export game \"{}\"", game.display())])?;
    let solution = oink.solve(&game)?;
    question.agrees("Oink", solution.defender_wins)?;
    Ok((game, solution))
}

pub fn winners(bench: &Bench, report: &mut Report) {
    const TITLE: &str = "Winners confirmed by Oink";
    let Some(oink) = bench.options.oink.as_deref().map(Oink) else {
        return report.skip_table(TITLE, "--oink");
    };
    report.table(
        TITLE,
        "Oink solves each exported game, and must give its root to the same player.",
        &["winner", "vertices", "with reductions off"],
    );
    let mut confirm = |work: String, question: &dyn Fn() -> Result<Question>| {
        report.row(work, || {
            let question = question()?;
            let (_, reduced) = confirmed_game(bench, &oink, &question)?;
            let (_, plain) = confirmed_game(bench, &oink, &question.without_reductions())?;
            let winner = if reduced.defender_wins { "Defender" } else { "Attacker" };
            Ok(Row::met([winner.to_owned(), grouped(reduced.vertices), grouped(plain.vertices)]))
        });
    };
    for workload in [Stack.of(4), Vault.of(4), Pool.of(3), Fair.of(3), Queue.of(3), Mesh.of(2_000)] {
        confirm(workload.to_string(), &|| bench.question(workload));
        confirm(format!("{workload}, negated"), &|| {
            let question = bench.question(workload)?;
            Ok(question.about(&format!("!({})", question.formula), false))
        });
    }
    let pool = Pool.of(6);
    confirm(format!("{pool}, failing early"), &|| Ok(failing_early(&bench.question(pool)?)));
}

pub fn solving(bench: &Bench, report: &mut Report) {
    const TITLE: &str = "Solving alone";
    let Some(oink) = bench.options.oink.as_deref().map(Oink) else {
        return report.skip_table(TITLE, "--oink");
    };
    report.table(
        TITLE,
        "Each by its own timer, on a game whose winner Oink confirms. Oink's solvers run sequentially, and \
         are stopped after over twice the best time. Neither side's time includes confirming the strategy, nor \
         fhml's tries to stop early on parts of the game. fhml's includes reversing the edges; Oink's does not.",
        &[
            "positions",
            "exported",
            "solvers in time",
            "the best",
            "Oink",
            "fhml",
            "confirming",
            "trying",
            "fhml / Oink",
            "target",
        ],
    );
    for workload in [(Fair, 8, 3), (Mesh, 300_000, 100)].map(|sizes| bench.sized(sizes)) {
        report.row(workload, || {
            let question = bench.question(workload)?;
            let (game, solution) = confirmed_game(bench, &oink, &question)?;
            let best = oink.fastest(&game, if bench.options.quick { 1 } else { 3 })?;
            let answers = bench.answers(&question, &["stats"])?;
            let seconds = typical(&answers, "stats", "seconds_solving")?;
            let cells = [
                grouped(typical(&answers, "stats", "positions")?),
                grouped(solution.vertices),
                format!("{} of {}", best.finished, best.tried),
                format!("`{}`", best.options),
                time(best.seconds),
                time(seconds),
                time(typical(&answers, "stats", "seconds_confirming")?),
                time(typical(&answers, "stats", "seconds_trying")?),
            ];
            Ok(Row::judged(cells, seconds / best.seconds, Target::AtMost(1.0)))
        });
    }
}

pub fn building(bench: &Bench, report: &mut Report) {
    report.table(
        "Building alone",
        "Beside a bare loop that interns as many 8-byte keys in a growing hash table, with as many look-ups.",
        &["positions", "look-ups", "bare loop", "fhml", "fhml / loop", "target"],
    );
    let work =
        [(Stack, 1_000, 100), (Queue, 100, 20), (Pool, 12, 7), (Fair, 10, 6), (Mesh, 1_000_000, 10_000)];
    for workload in work.map(|sizes| bench.sized(sizes)) {
        report.row(workload, || {
            let answers = bench.answers(&bench.question(workload)?, &["stats"])?;
            let stat = |name| typical(&answers, "stats", name);
            let (keys, lookups, seconds) = (stat("positions")?, stat("lookups")?, stat("seconds_building")?);
            let bare = median(bench.repeat(|| interning::seconds(keys as u64, lookups as u64))?);
            let cells = [grouped(keys), grouped(lookups), time(bare), time(seconds)];
            Ok(Row::judged(cells, seconds / bare, Target::AtMost(3.0)))
        });
    }
}
