//! The play that `why` tells, as a run of the model.

use petgraph::graph::{DiGraph, NodeIndex};

use super::text::Text;
use super::{ending, why};
use crate::explain::drawing::state_node;
use crate::explain::{Cause, DeadEnd, Finish, Note, Row, Why};
use crate::picture::{Edge, Flow, Node, Picture};
use crate::words::{count, shortened};

pub fn why_picture(query: &str, why: &Why) -> Picture {
    let mut graph = DiGraph::<Node, Edge>::new();
    let (mut loop_start, mut skipped, mut cut) = (None, None, None);
    let last_step = why.rows.iter().rposition(|row| matches!(row, Row::Step { .. }));
    for (index, row) in why.rows.iter().enumerate() {
        let last = NodeIndex::new(graph.node_count().saturating_sub(1));
        match row {
            Row::LoopStart => loop_start = Some(last),
            Row::Skipped(steps) => {
                skipped = Some(format!("{} left out, then", count(*steps, "step")));
                cut = Some("to the steps near the start, any loop and the end".to_owned());
            }
            Row::Start { state, notes } => {
                if graph.node_count() == 0 {
                    graph.add_node(state_node(vec![state.text.clone()]));
                }
                graph[last].lines.extend(notes.iter().map(note));
            }
            Row::Step { step, notes } => {
                let state = &step.target.text;
                let closing = loop_start.filter(|_| last_step == Some(index));
                let target = closing.unwrap_or_else(|| graph.add_node(state_node(vec![state.clone()])));
                let lines = skipped.take().into_iter().chain([step.label.to_string()]).collect();
                let notes = notes.iter().map(note).collect();
                graph.add_edge(last, target, Edge { lines, notes, is_bold: false });
            }
        }
    }
    graph.node_weights_mut().for_each(|node| node.winner = Some(why.ending.winner));
    let title = format!("Why this {}: {query}", why.ending.winner.verdict());
    Picture { title, flow: Flow::Down, graph, root: NodeIndex::new(0), notes: reasons(why), cut }
}

fn note(note: &Note) -> String {
    plain(why::note(note))
}

fn reasons(Why { ending, has_other_stories, .. }: &Why) -> Vec<String> {
    let (part, caption) = (shortened(&ending.focus.text(), 70), plain(ending::caption(ending)));
    let outcome = match ending.finish {
        Finish::DeadEnd { dead_end: DeadEnd { cause: Cause::Literal, .. }, .. } => {
            format!("In the end {caption}.")
        }
        _ => format!("{part} is {caption}."),
    };
    let others = format!("This is one play: {} loses the others too.", ending.winner.opponent());
    let remarks = ending::remarks(ending).into_iter().map(plain);
    [outcome].into_iter().chain(remarks).chain(has_other_stories.then_some(others)).collect()
}

/// Without the marks that set code apart on the screen.
fn plain(prose: Text) -> String {
    prose.to_string().replace('`', "")
}
