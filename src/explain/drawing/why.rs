//! The play that `why` tells, as a run of the model.

use petgraph::graph::{DiGraph, NodeIndex};

use super::state_node;
use crate::explain::{Row, Why};
use crate::picture::{Edge, Flow, Node, Picture};
use crate::words::{count, shortened};

pub fn why(query: &str, why: &Why) -> Picture {
    let mut graph = DiGraph::<Node, Edge>::new();
    let (mut loop_start, mut skipped, mut cut) = (None, None, None);
    let last_step = why.rows.iter().rposition(|row| matches!(row, Row::State { label: Some(_), .. }));
    for (index, row) in why.rows.iter().enumerate() {
        let last = NodeIndex::new(graph.node_count().saturating_sub(1));
        match row {
            Row::LoopStart => loop_start = Some(last),
            Row::Skipped(steps) => {
                skipped = Some(format!("{} left out, then", count(*steps, "step")));
                cut = Some("to the steps near the start, any loop and the end".to_owned());
            }
            Row::State { label: None, state, notes, .. } => {
                if graph.node_count() == 0 {
                    graph.add_node(state_node(vec![state.clone()]));
                }
                graph[last].lines.extend(notes.iter().map(|note| plain(note)));
            }
            Row::State { label: Some(label), state, notes, .. } => {
                let closing = loop_start.filter(|_| last_step == Some(index));
                let target = closing.unwrap_or_else(|| graph.add_node(state_node(vec![state.clone()])));
                let lines = skipped.take().into_iter().chain([label.clone()]).collect();
                let notes = notes.iter().map(|note| plain(note)).collect();
                graph.add_edge(last, target, Edge { lines, notes, is_bold: false });
            }
        }
    }
    graph.node_weights_mut().for_each(|node| node.winner = Some(why.ending.winner));
    let title = format!("Why this {}: {query}", why.ending.winner.verdict());
    Picture { title, flow: Flow::Down, graph, root: NodeIndex::new(0), notes: reasons(why), cut }
}

fn reasons(why: &Why) -> Vec<String> {
    let ending = &why.ending;
    let part = shortened(&ending.focus.definition.text(ending.focus.span), 70);
    let outcome = match ending.caption.starts_with("true") || ending.caption.starts_with("false") {
        true => format!("{part} is {}.", plain(&ending.caption)),
        false => format!("In the end {}.", plain(&ending.caption)),
    };
    let others = format!("This is one play: {} loses the others too.", ending.winner.opponent());
    let remarks = ending.remarks.iter().map(|remark| plain(remark));
    [outcome].into_iter().chain(remarks).chain(why.has_other_stories.then_some(others)).collect()
}

/// Without the marks that set code apart on the screen.
fn plain(prose: &str) -> String {
    prose.replace('`', "")
}
