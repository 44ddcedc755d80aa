//! What the calls between definitions show: recursion without a guard, and where a process can grow.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Bfs, Reversed, Walker};

use super::program::{Node, Program};
use super::soup::Thread;
use crate::diagnostic::Diagnostic;
use crate::limits::MAX_PROCESS_SIZE;
use crate::words::{count, grouped};

/// The program's nodes, with the links of those that are `open`.
fn graph(program: &Program, open: impl Fn(&Node) -> bool) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();
    program.nodes.iter().for_each(|_| _ = graph.add_node(()));
    for (source, node) in (0..).zip(&program.nodes).filter(|(_, node)| open(node)) {
        graph.extend_with_edges(node.links.iter().map(|link| (source, link.node)));
    }
    graph
}

/// For each node, the number of its strongly connected component. No link leads to a higher number.
fn components(graph: &DiGraph<(), ()>) -> Vec<usize> {
    let mut numbers = vec![0; graph.node_count()];
    for (number, members) in kosaraju_scc(graph).into_iter().enumerate() {
        members.into_iter().for_each(|member| numbers[member.index()] = number);
    }
    numbers
}

/// Checks that unfolding any node as far as its first prefixes ends, and soon.
pub fn check_guards(program: &Program) -> Result<(), Diagnostic> {
    let component = components(&graph(program, |node| !node.is_prefix()));
    let mut open: Vec<_> = program.nodes.iter().enumerate().filter(|(_, node)| !node.is_prefix()).collect();
    let calls = open.iter().flat_map(|&(index, node)| node.links.iter().map(move |link| (index, node, link)));
    let looping = calls.filter(|(index, _, link)| {
        link.node < program.initial() && component[*index] == component[link.node as usize]
    });
    if let Some((_, node, call)) = looping.min_by_key(|(.., call)| call.span) {
        let [caller, callee] = [node.owner, call.node].map(|node| &program.definitions[node as usize]);
        let route = if caller == callee { String::new() } else { format!(", through `{callee}`,") };
        return Err(Diagnostic::new(format!(
            "unguarded recursion: `{caller}` calls itself{route} before any step"
        ))
        .at(call.span)
        .help("put a prefix such as `tau.` or `a(x).` before the call"));
    }
    open.sort_unstable_by_key(|&(index, _)| component[index]);
    let mut sizes = vec![1u64; program.nodes.len()];
    for (index, node) in open {
        sizes[index] += node.links.iter().map(|link| sizes[link.node as usize]).sum::<u64>();
        if sizes[index] > MAX_PROCESS_SIZE {
            let most = grouped(MAX_PROCESS_SIZE);
            let message =
                format!("this unfolds to more than {most} parts before any step, which is the limit");
            return Err(Diagnostic::limit(message).at(node.span));
        }
    }
    Ok(())
}

/// Whether a node is a `|` that one of its own parts can come back to.
fn spawns(program: &Program, component: &[usize], index: usize) -> bool {
    let node = &program.nodes[index];
    node.forks() && node.links.iter().any(|link| component[link.node as usize] == component[index])
}

pub fn may_grow(program: &Program) -> bool {
    let component = components(&graph(program, |_| true));
    (0..program.nodes.len()).any(|index| spawns(program, &component, index))
}

/// The error for a search that has passed `limit` states and come to the one with `threads`.
pub fn too_many_states(program: &Program, threads: &[Thread], limit: u64) -> Diagnostic {
    let amount = format!("more than {} (large ones count as several)", count(limit, "process state"));
    let raise = "raise the limit with `set max-process-states N` or `--max-process-states N`";
    match growing(program, threads) {
        Some(definition) => {
            let name = &program.definitions[definition as usize];
            Diagnostic::limit(format!("`{name}` keeps growing: the search needs {amount}"))
                .at(program.node(definition).span)
                .help(format!(
                    "each round of `{name}` can start another parallel part, so the states may never end; if they do, {raise}"
                ))
        }
        None => Diagnostic::limit(format!("the search needs {amount}"))
            .at(program.node(program.initial()).span)
            .help(format!("this process has finitely many; {raise}")),
    }
}

/// The definition that recurses through a `|` and is nearest behind the commonest of `threads`.
fn growing(program: &Program, threads: &[Thread]) -> Option<u32> {
    let graph = graph(program, |_| true);
    let component = components(&graph);
    let mut is_reached = vec![false; program.nodes.len()];
    let mut copies = vec![0; program.nodes.len()];
    threads.iter().for_each(|thread| copies[thread.node as usize] += 1);
    let mut forward = Bfs::new(&graph, NodeIndex::from(program.initial()));
    forward.stack.extend(threads.iter().map(|thread| NodeIndex::from(thread.node)));
    forward.iter(&graph).for_each(|node| is_reached[node.index()] = true);
    let is_culprit = |&index: &usize| is_reached[index] && spawns(program, &component, index);
    let commonest = NodeIndex::new((0..copies.len()).max_by_key(|&node| copies[node])?);
    let behind = Bfs::new(Reversed(&graph), commonest).iter(Reversed(&graph)).map(NodeIndex::index);
    behind.chain(0..program.nodes.len()).find(is_culprit).map(|index| program.nodes[index].owner)
}
