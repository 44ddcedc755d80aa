//! Beside Oink: the winners of exported games, and the time that solving alone takes.

use std::path::PathBuf;

use super::{Bench, failing_early};
use crate::Result;
use crate::oink::{Oink, Solution};
use crate::product::{Question, typical};
use crate::report::{Report, Row, Target, grouped, time};
use crate::workload::Family::{Fair, Mesh, Pool, Queue, Stack, Vault};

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
            let (_, plain) = confirmed_game(bench, &oink, &question.with("reductions off"))?;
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

/// Each by its own timer. Neither time includes confirming the strategy, nor fhml's tries to stop early.
pub fn solving(bench: &Bench, report: &mut Report) {
    report.ratios();
    for (sizes, target) in [((Fair, 8, 3), 1.0), ((Mesh, 300_000, 100), 0.5)] {
        let workload = bench.sized(sizes);
        let work = format!("{workload}, solving alone");
        let Some(oink) = bench.options.oink.as_deref().map(Oink) else {
            report.skip_row(&work, "--oink");
            continue;
        };
        report.row(work, || {
            let question = bench.question(workload)?;
            let (game, _) = confirmed_game(bench, &oink, &question)?;
            let best = oink.fastest(&game, if bench.options.quick { 1 } else { 5 })?;
            let seconds = typical(&bench.answers(&question, &["stats"])?, "stats", "seconds_solving")?;
            let beside = format!("Oink's best of {}, `{}`", best.tried, best.options);
            Ok(Row::ratio(seconds, &beside, best.seconds, time, Target::AtMost(target)))
        });
    }
}
