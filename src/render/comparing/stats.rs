//! What a comparison cost, and how it was decided.

use serde_json::{Value, json};

use crate::compare::Measures;
use crate::outcome::Compared;
use crate::render::fields::merged;
use crate::render::screen::Screen;
use crate::render::stats::{figures, milliseconds};
use crate::render::text::Text;
use crate::words::{count, grouped};

pub fn show(screen: &mut Screen, compared: &Compared, measures: &Measures) {
    let effort = compared.verdict.effort;
    screen.table("", [vec![Text::verdict(compared.verdict.winner), Text::formula(&compared.verdict.title)]]);
    let is_by_traces = compared.relation.is_by_traces();
    let positions = match measures.classes {
        _ if is_by_traces => "the states that were written out, and the sets of them that were searched",
        Some(_) => "the states of both, and any pairs of them that were searched",
        None => "pairs of states up to renaming, as far as the search went",
    };
    let mut rows = vec![
        ("positions", grouped(effort.positions), positions),
        ("moves", grouped(effort.moves), "that were looked at"),
    ];
    let classes = measures.classes.map(grouped);
    rows.extend(classes.map(|total| ("classes", total, "of bisimilar states, in both models together")));
    let pairs = match (is_by_traces, measures.is_generated) {
        (true, _) => "states with their followers, each confirmed",
        (_, true) => "pairs, and all that follow by symmetry and transitivity, each confirmed",
        _ => "pairs, each confirmed",
    };
    rows.extend(measures.pairs.filter(|&total| total > 0).map(|total| ("relation", grouped(total), pairs)));
    let (history, note) = match (measures.minds_history, measures.history_counted_to) {
        (false, _) => ("dropped", "no globally fresh step can notice it".to_owned()),
        (true, 0) => ("tracked", "only whether a name has been seen".to_owned()),
        (true, most) => ("counted", format!("up to {}", count(most, "name"))),
    };
    rows.push(("history", history.to_owned(), &note));
    if screen.look.timing {
        let phases = [("solving", effort.building), ("confirming", effort.confirming)];
        rows.extend(phases.map(|(phase, duration)| (phase, milliseconds(duration), "")));
    }
    figures(screen, &rows);
}

pub fn json(compared: &Compared, measures: &Measures, timing: bool) -> Value {
    let effort = compared.verdict.effort;
    let fields = json!({
        "classes": measures.classes,
        "confirmed_pairs": measures.pairs,
        "generated": measures.is_generated,
        "history_matters": measures.minds_history,
        "history_counted_to": measures.history_counted_to,
    });
    let times = json!({ "seconds_solving": effort.building.as_secs_f64(), "seconds_confirming": effort.confirming.as_secs_f64() });
    merged(fields, if timing { times } else { Value::Null })
}
