//! What the calls between definitions show: recursion without a guard, and where a process can grow.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Bfs, Reversed, Walker};

use super::program::{Kind, Program, Subterm};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::MAX_PROCESS_SIZE;
use crate::words::{count, grouped};

/// The program's subterms, with the links of those that are `open`.
fn graph(program: &Program, open: impl Fn(&Subterm) -> bool) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();
    program.subterms.iter().for_each(|_| _ = graph.add_node(()));
    for (source, subterm) in (0..).zip(&program.subterms).filter(|(_, subterm)| open(subterm)) {
        graph.extend_with_edges(subterm.links.iter().map(|link| (source, link.subterm)));
    }
    graph
}

/// For each subterm, the number of its group, whose members can all reach each other.
/// No link leads to a higher number.
fn groups(graph: &DiGraph<(), ()>) -> Vec<usize> {
    let mut numbers = vec![0; graph.node_count()];
    for (number, members) in kosaraju_scc(graph).into_iter().enumerate() {
        members.into_iter().for_each(|member| numbers[member.index()] = number);
    }
    numbers
}

/// Checks that unfolding any subterm as far as its first prefixes ends, and soon.
pub fn check_guards(program: &Program) -> Result<()> {
    let group = groups(&graph(program, |subterm| !subterm.is_prefix()));
    let mut open: Vec<_> =
        program.subterms.iter().enumerate().filter(|(_, subterm)| !subterm.is_prefix()).collect();
    let calls = open
        .iter()
        .flat_map(|&(index, subterm)| subterm.links.iter().map(move |link| (index, subterm, link)));
    let looping = calls.filter(|(index, _, link)| {
        link.subterm < program.initial() && group[*index] == group[link.subterm as usize]
    });
    if let Some((_, subterm, call)) = looping.min_by_key(|(.., call)| call.span) {
        let [caller, callee] =
            [subterm.owner, call.subterm].map(|subterm| &program.definitions[subterm as usize]);
        let route = if caller == callee { String::new() } else { format!(", through `{callee}`,") };
        return Err(Diagnostic::new(format!(
            "unguarded recursion: `{caller}` calls itself{route} before any step"
        ))
        .at(call.span)
        .help("put a prefix such as `tau.` or `a(x).` before the call"));
    }
    open.sort_unstable_by_key(|&(index, _)| group[index]);
    let mut sizes = vec![1u64; program.subterms.len()];
    for (index, subterm) in open {
        sizes[index] += subterm.links.iter().map(|link| sizes[link.subterm as usize]).sum::<u64>();
        if sizes[index] > MAX_PROCESS_SIZE {
            let most = grouped(MAX_PROCESS_SIZE);
            let message =
                format!("this unfolds to more than {most} parts before any step, which is the limit");
            return Err(Diagnostic::limit(message).at(subterm.span));
        }
    }
    Ok(())
}

/// Whether a subterm is a `|` that one of its own parts can come back to.
fn spawns(program: &Program, group: &[usize], index: usize) -> bool {
    let subterm = &program.subterms[index];
    subterm.forks() && subterm.links.iter().any(|link| group[link.subterm as usize] == group[index])
}

/// Works out which subterms may recur or grow, and which private names are unique.
pub fn analyse(program: &mut Program) {
    const OFTEN: u8 = 2;
    let group = groups(&graph(program, |_| true));
    let mut callees_first: Vec<usize> = (0..program.subterms.len()).collect();
    callees_first.sort_unstable_by_key(|&index| group[index]);
    let parts = |index: usize| program.subterms[index].links.iter().map(|link| link.subterm as usize);

    let (mut grows, mut recurs) = (vec![false; group.len()], vec![false; group.len()]);
    for &index in &callees_first {
        grows[group[index]] |= spawns(program, &group, index) || parts(index).any(|part| grows[group[part]]);
        recurs[group[index]] |= parts(index).any(|part| group[part] == group[index] || recurs[group[part]]);
    }

    // How often a run can come to each subterm. Any definition may be where it starts.
    let (mut visits, mut made) = (vec![0; group.len()], vec![0; program.spellings.len()]);
    for &index in callees_first.iter().rev() {
        let is_in_loop = parts(index).any(|part| group[part] == group[index]);
        let times = if is_in_loop { OFTEN } else { visits[index].max(1) };
        parts(index).for_each(|part| visits[part] = OFTEN.min(visits[part] + times));
        if let Kind::Restrict(spelling) = program.subterms[index].kind {
            made[spelling as usize] = OFTEN.min(made[spelling as usize] + times);
        }
    }
    program.may_grow = group.iter().map(|&group| grows[group]).collect();
    program.may_recur = group.iter().map(|&group| recurs[group]).collect();
    program.is_unique = made.into_iter().map(|times| times == 1).collect();
    program.groups = group;
}

/// The error for a search that has passed `limit` states and come to the one whose threads have these subterms.
pub fn too_many_states(program: &Program, threads: &[u32], limit: u64) -> Diagnostic {
    let amount = format!("more than {} (large ones count as several)", count(limit, "process state"));
    let raise = "raise the limit with `set max-process-states N` or `--max-process-states N`";
    match growing(program, threads) {
        Some(definition) => {
            let (name, span) = (&program.definitions[definition as usize], program.subterm(definition).span);
            if threads.len() as u64 <= parts_of_one_round(program) {
                return Diagnostic::limit(format!("the search needs {amount}")).at(span).help(format!(
                    "`{name}` recurses through `|`, so fhml cannot tell whether the states are finitely many; if they are, {raise}"
                ));
            }
            Diagnostic::limit(format!("`{name}` keeps growing: the search needs {amount}")).at(span).help(format!(
                "each round of `{name}` can start another parallel part, so the states may never end; if they do, {raise}"
            ))
        }
        None => Diagnostic::limit(format!("the search needs {amount}"))
            .at(program.subterm(program.initial()).span)
            .help(format!("this process has finitely many; {raise}")),
    }
}

/// How many parts a state can have if each round of a recursion is over before the next begins, as when it forks
/// and joins. A state with more has parts left over from earlier rounds.
fn parts_of_one_round(program: &Program) -> u64 {
    let group = groups(&graph(program, |_| true));
    let mut callees_first: Vec<usize> = (0..program.subterms.len()).collect();
    callees_first.sort_unstable_by_key(|&index| group[index]);
    // For each group, the parts that its forks start, and the most that it becomes in any other way.
    let mut parts = vec![(0u64, 1u64); group.len()];
    for index in callees_first {
        let (subterm, own) = (&program.subterms[index], group[index]);
        for link in &subterm.links {
            let other = group[link.subterm as usize];
            let (started, exit) = if other == own { (1, 1) } else { parts[other] };
            let count = started.saturating_add(exit - 1).max(1);
            match subterm.forks() {
                true => parts[own].0 = parts[own].0.saturating_add(count),
                false => parts[own].1 = parts[own].1.max(count),
            }
        }
    }
    parts.into_iter().map(|(started, exit)| started.saturating_add(exit - 1).max(1)).max().unwrap_or(1)
}

/// The definition that recurses through a `|` and is nearest behind the commonest of `threads`.
fn growing(program: &Program, threads: &[u32]) -> Option<u32> {
    let graph = graph(program, |_| true);
    let group = groups(&graph);
    let mut is_reached = vec![false; program.subterms.len()];
    let mut copies = vec![0; program.subterms.len()];
    threads.iter().for_each(|&thread| copies[thread as usize] += 1);
    let mut forward = Bfs::new(&graph, NodeIndex::from(program.initial()));
    forward.stack.extend(threads.iter().map(|&thread| NodeIndex::from(thread)));
    forward.iter(&graph).for_each(|subterm| is_reached[subterm.index()] = true);
    let is_culprit = |&index: &usize| is_reached[index] && spawns(program, &group, index);
    let commonest = NodeIndex::new((0..copies.len()).max_by_key(|&subterm| copies[subterm])?);
    let behind = Bfs::new(Reversed(&graph), commonest).iter(Reversed(&graph)).map(NodeIndex::index);
    behind.chain(0..program.subterms.len()).find(is_culprit).map(|index| program.subterms[index].owner)
}
