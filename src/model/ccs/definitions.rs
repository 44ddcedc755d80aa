//! The definitions of a block, with those of earlier blocks that it uses, and the checks on their recursion.

use std::rc::Rc;

use foldhash::HashMap;
use indexmap::IndexMap;
use petgraph::algo::{kosaraju_scc, toposort};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use crate::diagnostic::{Diagnostic, Place, Result, Source};
use crate::limits::{MAX_NESTING, MAX_TOKENS};
use crate::syntax::Word;
use crate::syntax::ccs::{CcsItem, CcsPart, CcsParts, Postfix};

#[derive(Clone)]
pub struct CcsDefinition {
    /// Its sets are written out.
    pub body: Rc<CcsParts>,
    pub place: Place,
    /// The definition that each name in the body means.
    pub callees: HashMap<Rc<str>, usize>,
}

/// By name, the block's own first. An earlier one whose name is taken gets a prime.
pub type CcsDefinitions = IndexMap<Rc<str>, CcsDefinition>;

/// Finds a process of an earlier block.
pub type Earlier<'a> = dyn Fn(&str) -> Option<(Rc<CcsDefinitions>, usize)> + 'a;

fn defined_twice(name: &Word) -> Diagnostic {
    Diagnostic::new(format!("`{}` is defined twice", name.text))
        .at(name.span)
        .help("keep one, or rename the other")
}

pub fn resolve(items: &[CcsItem], source: &Rc<Source>, earlier: &Earlier<'_>) -> Result<CcsDefinitions> {
    let mut definitions = own_definitions(items, source)?;
    let (own, mut imported) = (definitions.len(), HashMap::default());
    // Where each imported definition comes from, since its own calls mean what they meant there.
    let mut homes = Vec::<Rc<CcsDefinitions>>::new();
    let mut next = 0;
    while let Some((_, CcsDefinition { body, callees: at_home, .. })) = definitions.get_index(next) {
        let (body, at_home, mut callees) = (Rc::clone(body), at_home.clone(), HashMap::default());
        for (part, _) in &body.0 {
            let CcsPart::Call(name) = part else { continue };
            let (home, index) = match definitions.get_index_of(&name.text) {
                _ if next >= own => (Rc::clone(&homes[next - own]), at_home[&name.text]),
                Some(index) if index < own => {
                    callees.insert(Rc::clone(&name.text), index);
                    continue;
                }
                _ => earlier(&name.text).ok_or_else(|| {
                    let error =
                        Diagnostic::new(format!("there is no CCS process `{}`", name.text)).at(name.span);
                    error.suggest(&name.text, definitions.keys(), "processes")
                })?,
            };
            let identity = Rc::as_ptr(&home[index].body);
            let callee = *imported.entry(identity).or_insert_with(|| {
                let mut free = name.text.to_string();
                while definitions.contains_key(&*free) {
                    free.push('\'');
                }
                homes.push(Rc::clone(&home));
                definitions.insert_full(free.into(), home[index].clone()).0
            });
            callees.insert(Rc::clone(&name.text), callee);
        }
        (definitions[next].callees, next) = (callees, next + 1);
    }
    Ok(definitions)
}

fn own_definitions(items: &[CcsItem], source: &Rc<Source>) -> Result<CcsDefinitions> {
    let (mut sets, mut definitions, mut size) = (IndexMap::new(), CcsDefinitions::new(), 0);
    for item in items {
        if let CcsItem::Set { name, labels } = item
            && sets.insert(Rc::clone(&name.text), labels).is_some()
        {
            return Err(defined_twice(name));
        }
    }
    for item in items {
        let CcsItem::Process { name, body, span } = item else { continue };
        let mut body = body.clone();
        for (part, _) in &mut body.0 {
            let CcsPart::Under(_, postfix) = part else { continue };
            let Postfix::RestrictionToSet(set) = postfix else { continue };
            let labels = sets.get(&set.text).ok_or_else(|| {
                let error = Diagnostic::new(format!("this block has no set `{}`", set.text)).at(set.span);
                let help =
                    format!("add `set {} = {{a, b}};` to it; a set is known only in its own block", set.text);
                error.help(help).suggest(&set.text, sets.keys(), "sets")
            })?;
            size += labels.len();
            if size > MAX_TOKENS {
                return Err(
                    Diagnostic::limit("this block is too long with its sets written out").at(set.span)
                );
            }
            *postfix = Postfix::Restriction(labels.to_vec());
        }
        let definition =
            CcsDefinition { body: Rc::new(body), place: Place::new(source, *span), callees: <_>::default() };
        if definitions.insert(Rc::clone(&name.text), definition).is_some() {
            return Err(defined_twice(name));
        }
    }
    Ok(definitions)
}

/// What is around a call.
#[derive(Clone, Copy, Default)]
struct CallSite {
    is_guarded: bool,
    is_in_parallel: bool,
    depth: u32,
}

fn calls(definitions: &CcsDefinitions) -> DiGraph<(), CallSite> {
    let mut graph = DiGraph::new();
    definitions.iter().for_each(|_| _ = graph.add_node(()));
    for (caller, CcsDefinition { body, callees, .. }) in definitions.values().enumerate() {
        let mut sites = vec![CallSite::default(); body.0.len()];
        for (index, (part, _)) in body.0.iter().enumerate().rev() {
            let mut site = CallSite { depth: sites[index].depth + 1, ..sites[index] };
            site.is_guarded |= matches!(part, CcsPart::Prefix(..));
            site.is_in_parallel |= matches!(part, CcsPart::Parallel(_));
            part.operands().iter().for_each(|&operand| sites[operand] = site);
            if let CcsPart::Call(name) = part {
                graph.add_edge(NodeIndex::new(caller), NodeIndex::new(callees[&name.text]), site);
            }
        }
    }
    graph
}

/// Refuses recursion without a prefix. Says for each definition whether it may have infinitely many states, which
/// takes a recursion through a `|`.
pub fn check_recursion(definitions: &CcsDefinitions) -> Result<Vec<bool>> {
    let graph = calls(definitions);
    let unguarded = graph.filter_map(|_, _| Some(()), |_, site| (!site.is_guarded).then_some(site.depth));
    let at = |error: Diagnostic, node: NodeIndex| error.during(&definitions[node.index()].place);
    let order = toposort(&unguarded, None).map_err(|_| {
        let is_circle = |it: &&Vec<NodeIndex>| it.len() > 1 || unguarded.contains_edge(it[0], it[0]);
        let node =
            *kosaraju_scc(&unguarded).iter().filter(is_circle).flatten().min().expect("there is a circle");
        let name = definitions.get_index(node.index()).map_or("", |(name, _)| name);
        let error = Diagnostic::new(format!("`{name}` can come back to itself without an action"));
        at(error.help(format!("put a prefix before the call, as in `tau.{name}`")), node)
    })?;
    let mut depths = vec![0; definitions.len()];
    for &node in order.iter().rev() {
        let below = unguarded.edges(node).map(|call| call.weight() + depths[call.target().index()]);
        depths[node.index()] = below.max().unwrap_or(0);
        if depths[node.index()] > MAX_NESTING {
            return Err(at(super::terms::too_large(), node));
        }
    }
    let (mut may_grow, mut is_met) = (vec![false; definitions.len()], vec![false; definitions.len()]);
    // Callees come first, so a call to a definition that has not been met stays inside its component.
    for component in kosaraju_scc(&graph) {
        let grows = component.iter().flat_map(|&node| graph.edges(node)).any(|call| {
            let callee = call.target().index();
            may_grow[callee] || !is_met[callee] && call.weight().is_in_parallel
        });
        component.iter().for_each(|node| (may_grow[node.index()], is_met[node.index()]) = (grows, true));
    }
    Ok(may_grow)
}
