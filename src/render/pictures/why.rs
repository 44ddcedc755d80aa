//! The picture of the play that `why` tells, as a run of the model.

use petgraph::graph::{DiGraph, NodeIndex};

use super::captions::{captioned, prose, title};
use super::chart::{add_chart, impasse_notes};
use crate::explain::drawing::{Coverage, Cut, Options, Unit};
use crate::explain::{Cause, Finish, Note, Row, ShownState, Why};
use crate::picture::{Bubble, Connector, Line, Picture, Shape, Tone};
use crate::render::ending;
use crate::render::notes::note;
use crate::words::{count, shortened};

pub fn why(query: &str, why: &Why, options: Options) -> (Picture, Coverage) {
    let mut graph = run(why, options);
    graph.node_weights_mut().for_each(|bubble| bubble.winner = Some(why.ending.winner));
    let cut = why.run.rows.iter().any(|row| matches!(row, Row::Skipped { .. })).then_some(Cut::Ends);
    let coverage = Coverage { unit: Unit::State, shown: graph.node_count(), folded: 0, cut };
    let (title, notes) = match options.unsolved {
        true => (title("A play of", query), Vec::new()),
        false => (title(&format!("Why this {}:", why.ending.winner.verdict()), query), reasons(why)),
    };
    let mut picture = Picture { notes, ..Picture::new(title, graph, NodeIndex::new(0)) };
    add_chart(&mut picture, &[("", &why.run)], options);
    (captioned(picture, &coverage, options), coverage)
}

fn run(why: &Why, options: Options) -> DiGraph<Bubble, Connector> {
    let bubble = |state: &ShownState| Bubble {
        state: Some(state.location.0),
        ..Bubble::new(Shape::State, vec![Line::math(&state.text)])
    };
    // The choices that are noted are the strategy's.
    let worded = |notes: &[Note]| {
        let shown = notes.iter().filter(|_| !options.unsolved);
        Vec::from_iter(shown.map(|it| prose(&note(it)).toned(Tone::Faint)))
    };
    let mut graph = DiGraph::<Bubble, Connector>::new();
    let (mut loop_start, mut skipped) = (None, None);
    let last_step = why.run.rows.iter().rposition(|row| matches!(row, Row::Step { .. }));
    for (index, row) in why.run.rows.iter().enumerate() {
        let last = NodeIndex::new(graph.node_count().saturating_sub(1));
        match row {
            Row::LoopStart => loop_start = Some(last),
            Row::Skipped { steps, .. } => {
                skipped = Some(Line::prose(&format!("{} left out, then", count(*steps, "step"))))
            }
            Row::Start { state, notes } => {
                if graph.node_count() == 0 {
                    graph.add_node(bubble(state));
                }
                graph[last].lines.extend(worded(notes));
            }
            Row::Step { step, notes, .. } => {
                let closing = loop_start.filter(|_| last_step == Some(index));
                let target = closing.unwrap_or_else(|| graph.add_node(bubble(&step.target)));
                let lines = skipped.take().into_iter().chain([Line::math(&step.label.to_string())]);
                graph.add_edge(
                    last,
                    target,
                    Connector { lines: lines.chain(worded(notes)).collect(), is_bold: false },
                );
            }
        }
    }
    graph
}

fn reasons(why: &Why) -> Vec<Line> {
    let (ending, caption) = (&why.ending, prose(&ending::caption(&why.ending)));
    let part = shortened(&ending.focus.text(), 70);
    let is_in_path = ending.story.is_none() && !part.contains(['<', '⟨', '[']);
    let opening = match &ending.finish {
        Finish::DeadEnd { dead_end, .. } if matches!(dead_end.cause, Cause::Literal) => {
            Line::prose("In the end ")
        }
        // A step of a path is no formula, and is neither true nor false.
        Finish::DeadEnd { dead_end, .. } if is_in_path && matches!(dead_end.cause, Cause::NoStep { .. }) => {
            Line::prose("The part from ") + Line::math(&part) + Line::prose(" on is ")
        }
        _ => Line::math(&part) + Line::prose(" is "),
    };
    let others = format!("This is one play: {} loses the others too.", ending.winner.opponent());
    let remarks = ending::remarks(ending, &why.run.impasse).into_iter().map(|remark| prose(&remark));
    let others = why.has_other_stories.then(|| Line::prose(&others));
    [opening + caption + Line::prose(".")]
        .into_iter()
        .chain(impasse_notes(&why.run.impasse))
        .chain(remarks)
        .chain(others)
        .collect()
}
