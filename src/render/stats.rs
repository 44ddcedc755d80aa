//! The paper's measures beside the game that was built.

use std::time::Duration;

use super::text::Text;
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
    let title = Text::code(screen.formula(&verdict.title));
    screen.table("", [vec![Text::verdict(verdict.winner), title]]);
    let history = match (stats.tracks_history, stats.counts_history) {
        _ if !stats.reductions => ("counted", "up to N + 1 names, as in the paper"),
        (false, _) => ("dropped", "no globally fresh step or `#` can notice it"),
        (true, false) => ("tracked", "only whether each variable's name has been seen"),
        (true, true) => ("counted", "old names, as far as a quantifier could tell"),
    };
    let met = if stats.register_index_is_partial { ", among those met" } else { "" };
    let held = format!("the most names that a state holds{met}");
    let bound = magnitude(measures.log_position_bound(stats.orbits, *register_index));
    let built = match effort.stopped_early {
        true => "of the solver's game, until the verdict was sure",
        false => "the whole of the solver's game",
    };
    let mut rows = vec![
        ("size", grouped(measures.size), "of the negation-free form"),
        ("bounding depth", grouped(measures.bounding_depth), "the most variables bound at once"),
        (
            "alternation depth",
            grouped(measures.alternation_depth),
            "how far least and greatest fixpoints interlock",
        ),
        ("support", grouped(measures.support), "the names written in the formula"),
        ("register index", grouped(*register_index), &held),
        ("grade N", grouped(measures.grade(*register_index)), "support + bounding depth + register index"),
        ("state orbits", grouped(stats.orbits), "states up to renaming, as far as they are known"),
        ("bound on positions", bound, "the paper's, for these measures"),
        ("positions", grouped(effort.positions), built),
        ("moves", grouped(effort.moves), "`draw game` counts the game as played instead"),
        ("history", history.0.to_owned(), history.1),
        match stats.reductions {
            true => ("reductions", "on".to_owned(), "`set reductions off` solves the paper's game"),
            false => ("reductions", "off".to_owned(), "`set reductions on` solves a smaller game"),
        },
    ];
    if screen.look.timing {
        rows.extend([
            ("building", milliseconds(effort.building), ""),
            ("trying", milliseconds(effort.trying), "to stop early, on parts of the game"),
            ("solving", milliseconds(effort.solving), ""),
            ("confirming", milliseconds(effort.confirming), ""),
        ]);
    }
    figures(screen, &rows);
}

/// A table whose rows are a name, a figure that is set flush right, and a note.
pub fn figures(screen: &mut Screen, rows: &[(&str, String, &str)]) {
    let widest = rows.iter().map(|(_, value, _)| value.len()).max().unwrap_or(0);
    let row = |(name, value, note): &(&str, String, &str)| {
        vec![
            Text::from(*name),
            Text::styled(Style::Strong, format!("{value:>widest$}")),
            (Style::Faint, note).into(),
        ]
    };
    screen.table("  ", rows.iter().map(row));
}
