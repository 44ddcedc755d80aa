//! The paper's measures beside the game that was built.

use std::time::Duration;

use super::{Screen, Style};
use crate::outcome::Stats;
use crate::words::grouped;

pub fn milliseconds(duration: Duration) -> String {
    format!("{:.3} ms", duration.as_secs_f64() * 1e3)
}

/// The number whose decimal logarithm is `log`, in full while that is readable.
fn magnitude(log: f64) -> String {
    if log < 12.0 {
        grouped(10f64.powf(log).round() as u64)
    } else {
        format!("{:.1}e{}", 10f64.powf(log.fract()), log.trunc())
    }
}

pub fn show(screen: &mut Screen, stats: &Stats) {
    let Stats { verdict, measures, register_index, .. } = stats;
    let effort = verdict.effort;
    let title = screen.formula(&verdict.title);
    screen.table(
        "",
        [vec![(Style::Player(verdict.winner), verdict.winner.verdict().to_owned()), (Style::Code, title)]],
    );
    let history = match (stats.tracks_history, stats.counts_history) {
        _ if !stats.reductions => ("counted", "up to N + 1 names, as in the paper"),
        (false, _) => ("dropped", "no globally fresh step or `#` can notice it"),
        (true, false) => ("tracked", "only whether each variable's name has been seen"),
        (true, true) => ("counted", "old names, as far as a quantifier could tell"),
    };
    let met = if stats.register_index_is_partial { ", among those met" } else { "" };
    let mut rows = vec![
        ("size", grouped(measures.size), "of the negation-free form".to_owned()),
        ("bounding depth", grouped(measures.bounding_depth), "the most variables bound at once".to_owned()),
        (
            "alternation depth",
            grouped(measures.alternation_depth),
            "how far least and greatest fixpoints interlock".to_owned(),
        ),
        ("support", grouped(measures.support), "the names written in the formula".to_owned()),
        ("register index", grouped(*register_index), format!("the most names that a state holds{met}")),
        (
            "grade N",
            grouped(measures.grade(*register_index)),
            "support + bounding depth + register index".to_owned(),
        ),
        ("state orbits", grouped(stats.orbits), "states up to renaming, as far as they are known".to_owned()),
        (
            "bound on positions",
            magnitude(measures.log_position_bound(stats.orbits, *register_index)),
            "the paper's, for these measures".to_owned(),
        ),
        (
            "positions",
            grouped(effort.positions),
            match effort.stopped_early {
                true => "of the solver's game, until the verdict was sure".to_owned(),
                false => "the whole of the solver's game".to_owned(),
            },
        ),
        ("moves", grouped(effort.moves), "`draw game` counts the game as played instead".to_owned()),
        ("history", history.0.to_owned(), history.1.to_owned()),
        match stats.reductions {
            true => {
                ("reductions", "on".to_owned(), "`set reductions off` solves the paper's game".to_owned())
            }
            false => ("reductions", "off".to_owned(), "`set reductions on` solves a smaller game".to_owned()),
        },
    ];
    if screen.look.timing {
        let phases = [
            ("building", effort.building, ""),
            ("trying", effort.trying, "to stop early, on parts of the game"),
            ("solving", effort.solving, ""),
            ("confirming", effort.confirming, ""),
        ];
        rows.extend(phases.map(|(phase, duration, note)| (phase, milliseconds(duration), note.to_owned())));
    }
    figures(screen, rows);
}

/// A table whose rows are a name, a figure that is set flush right, and a note.
pub fn figures(screen: &mut Screen, rows: Vec<(&str, String, String)>) {
    let widest = rows.iter().map(|(_, value, _)| value.len()).max().unwrap_or(0);
    let row = |(name, value, note): (&str, String, String)| {
        vec![
            (Style::Plain, name.to_owned()),
            (Style::Strong, format!("{value:>widest$}")),
            (Style::Faint, note),
        ]
    };
    screen.table("  ", rows.into_iter().map(row));
}
