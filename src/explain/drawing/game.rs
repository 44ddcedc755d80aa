//! The played game up to renaming, or the winner's strategy in it.

use indexmap::IndexMap;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::coverage::{Coverage, Cut, Options, Unit};
use super::folding::{Fate, fates};
use super::positions::{Describer, DrawnPosition, Way, fixpoint_at};
use super::subformulas::{Glossary, Mentions, Subformulas};
use super::survey::{Survey, Surveyed, SurveyedMove, Visit, past_repetitions, survey};
use crate::diagnostic::Result;
use crate::game::{Game, Position};
use crate::limits::Budget;
use crate::logic::Kind;
use crate::player::Player;

/// So few positions fit a slide without folding.
const UNFOLDED_POSITIONS: usize = 10;
const WHOLE_POSITIONS: usize = 36;
/// Of a larger game, fewer are drawn: it branches too widely for more to fit a slide.
const NEAR_POSITIONS: usize = 14;
const MOST_SUBFORMULAS: usize = 16;

pub struct GameDiagram {
    pub graph: DiGraph<DrawnPosition, Way>,
    pub root: NodeIndex,
    /// Whether the root is the game's first position.
    pub starts_at_first: bool,
    pub scope: Surveyed,
    pub winner: Player,
    pub key: Glossary,
    /// Whether some part is shown as the negation of what the user wrote.
    pub has_negations: bool,
    pub coverage: Coverage,
}

/// All of it or, if it is too large, the positions near the root or the end of a play.
/// `recent` is that play's last few positions, the current one first.
pub fn game(
    game: &mut Game,
    scope: Surveyed,
    recent: &[Position],
    options: Options,
    budget: &Budget,
) -> Result<GameDiagram> {
    let scope = if options.unsolved { Surveyed::Game } else { scope };
    let (visits, start) = explore(game, scope, recent, options, budget)?;
    let visits = without_repeats(game, visits, options.unsolved);
    let root = find(game, &visits, &start, budget)?.unwrap_or_default();
    let current = recent.first().map(|now| find(game, &visits, now, budget)).transpose()?.flatten();
    let fates = match options.all || visits.node_count() <= UNFOLDED_POSITIONS {
        true => vec![Fate::Drawn; visits.node_count()],
        false => fates(game, &visits, &Vec::from_iter([root].into_iter().chain(current))),
    };
    let starts_at_first = find(game, &visits, &game.setup.first_position(), budget)? == Some(root);

    let nnf = &game.setup.nnf;
    let mut describer = Describer { game, subformulas: Subformulas::new(nnf), mentions: Mentions::default() };
    let (mut graph, homes) = drawn(&mut describer, &visits, &fates, budget)?;
    current.into_iter().for_each(|current| graph[homes[current.index()]].is_current = true);
    let (shown, is_current) = (visits.node_count(), !options.all && !recent.is_empty());
    let cut = is_cut(&visits).then_some(Cut::Nearest { is_current, total: None });
    let most = if options.all { usize::MAX } else { MOST_SUBFORMULAS };
    Ok(GameDiagram {
        coverage: Coverage { unit: Unit::Position, shown, folded: shown - graph.node_count(), cut },
        root: homes[root.index()],
        key: describer.subformulas.key(describer.mentions, most),
        has_negations: nnf.nodes.iter().any(|node| node.written.negated),
        winner: visits[current.unwrap_or(root)].winner,
        graph,
        starts_at_first,
        scope,
    })
}

fn is_cut(visits: &Survey) -> bool {
    visits.node_weights().any(|visit| visit.is_cut)
}

/// The positions to draw, and the one to draw first. A whole game comes out the same wherever a play stands.
fn explore(
    game: &mut Game,
    scope: Surveyed,
    recent: &[Position],
    options: Options,
    budget: &Budget,
) -> Result<(Survey, Position)> {
    let (first, most) = (game.setup.first_position(), if options.all { usize::MAX } else { WHOLE_POSITIONS });
    let mut visits = survey(game, vec![first.clone()], scope, most, budget)?;
    if let Some(now) = recent.first()
        && !is_cut(&visits)
        && find(game, &visits, now, budget)?.is_none()
    {
        // The play has left the strategy.
        visits = survey(game, vec![first.clone(), now.clone()], scope, most, budget)?;
    }
    if options.all || !is_cut(&visits) {
        return Ok((visits, first));
    }
    // The moves that led here need not be the strategy's.
    let seeds =
        Vec::from_iter(recent.iter().take(if scope == Surveyed::Game { recent.len() } else { 1 }).cloned());
    let start = seeds.last().unwrap_or(&first).clone();
    let seeds = if seeds.is_empty() { vec![first] } else { seeds };
    Ok((survey(game, seeds, scope, NEAR_POSITIONS, budget)?, start))
}

fn find(game: &mut Game, visits: &Survey, position: &Position, budget: &Budget) -> Result<Option<NodeIndex>> {
    let position = past_repetitions(game, position.clone(), budget)?;
    let wanted = game.fingerprint(&position);
    Ok(visits.node_indices().find(|&index| game.fingerprint(&visits[index].position) == wanted))
}

/// A survey has a position once for each plan that the solver may be following there. Once is enough, unless
/// the plans disagree and are to be shown: a mixture of two winning strategies can lose.
fn without_repeats(game: &mut Game, visits: Survey, is_unsolved: bool) -> Survey {
    let mut firsts = IndexMap::new();
    let class = |index: NodeIndex| {
        let entry = firsts.entry(game.fingerprint(&visits[index].position));
        let class = NodeIndex::new(entry.index());
        entry.or_insert(index);
        class
    };
    let classes: Vec<NodeIndex> = visits.node_indices().map(class).collect();
    let chosen = |index| {
        let link = visits.edges(index).find(|link| link.weight().is_strategy);
        link.map(|link| classes[link.target().index()])
    };
    let agrees = |index: NodeIndex| chosen(index) == chosen(firsts[classes[index.index()].index()]);
    if !is_unsolved && !visits.node_indices().all(agrees) {
        return visits;
    }
    let mut merged = Survey::new();
    for &index in firsts.values() {
        merged.add_node(Visit { position: visits[index].position.clone(), ..visits[index] });
    }
    for link in visits.edge_references() {
        let [source, target] = [link.source(), link.target()].map(|end| classes[end.index()]);
        if firsts[source.index()] == link.source() {
            let made = SurveyedMove { choice: link.weight().choice.clone(), ..*link.weight() };
            merged.add_edge(source, target, made);
        }
    }
    merged
}

/// The graph, and the node of each position that is in one.
fn drawn(
    describer: &mut Describer<'_>,
    visits: &Survey,
    fates: &[Fate],
    budget: &Budget,
) -> Result<(DiGraph<DrawnPosition, Way>, Vec<NodeIndex>)> {
    let (mut graph, mut homes) = (DiGraph::new(), vec![NodeIndex::end(); fates.len()]);
    for first in visits.node_indices() {
        budget.tick()?;
        if fates[first.index()] == Fate::IntoEdge || homes[first.index()] != NodeIndex::end() {
            continue;
        }
        let (home, mut last, mut passed) = (NodeIndex::new(graph.node_count()), first, Vec::new());
        homes[first.index()] = home;
        while let Fate::IntoNext(next) = fates[last.index()] {
            passed.extend(fixpoint_at(describer.game, &visits[last].position));
            (last, homes[next.index()]) = (next, home);
        }
        let Visit { ref position, winner, is_cut, options } = visits[last];
        let is_stuck =
            options == 0 && !is_cut && matches!(describer.game.setup.kind(position), Kind::Modal { .. });
        graph.add_node(DrawnPosition { is_cut, is_stuck, ..describer.stop(position, &passed, winner) });
    }
    for link in visits.edge_references().filter(|link| fates[link.source().index()] == Fate::Drawn) {
        let is_folded = |index: NodeIndex| fates[index.index()] == Fate::IntoEdge;
        let run = std::iter::successors(Some(link), |last| {
            visits.edges(last.target()).next().filter(|_| is_folded(last.target()))
        });
        let (mut deeds, mut target) = (Vec::new(), link.target());
        for link in run {
            deeds.push(describer.deed(&visits[link.source()].position, &link.weight().choice));
            target = link.target();
        }
        let way = Way { deeds, is_strategy: link.weight().is_strategy };
        graph.add_edge(homes[link.source().index()], homes[target.index()], way);
    }
    Ok((graph, homes))
}
