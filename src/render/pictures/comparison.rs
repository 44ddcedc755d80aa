//! The pictures of a comparison: the game, a strategy, and the play that `why` tells. A node is a pair of states.

use petgraph::graph::{DiGraph, NodeIndex};

use super::bundles::Bundles;
use super::captions::{captioned, title};
use super::chart::{add_chart, impasse_notes};
use crate::compare::{Disagreement, Exchange, Move, Scope, SideTitle, Tableau};
use crate::explain::ShownState;
use crate::explain::drawing::{Coverage, Cut, Options, Unit};
use crate::picture::{Bubble, Connector, Line, Picture, Shape, Tone};
use crate::player::Player;
use crate::render::comparing::words;
use crate::words::count;

/// A longer play shows only so many rounds from each end.
const ENDS_DRAWN: usize = 5;

/// The comparison as written, and what the two are called.
pub struct Heading<'a> {
    pub query: &'a str,
    pub titles: &'a [SideTitle; 2],
}

impl Heading<'_> {
    fn of(&self, side: usize, text: &str) -> Line {
        Line::prose(&format!("{}: ", self.titles[side].shown())).toned(Tone::Faint) + Line::math(text)
    }

    fn pair(&self, states: [&str; 2], shape: Shape, winner: Player) -> Bubble {
        Bubble {
            winner: Some(winner),
            ..Bubble::new(shape, vec![self.of(0, states[0]), self.of(1, states[1])])
        }
    }

    fn challenge(&self, made: &Move) -> Line {
        self.of(made.side as usize, &made.step.label.to_string())
    }

    /// The position after `challenge`, at which Defender is to answer.
    fn halfway(&self, from: [&str; 2], challenge: &Move, winner: Player) -> Bubble {
        let states =
            challenge.side.arrange(&*challenge.step.target.text, from[challenge.side.other() as usize]);
        self.pair(states, Shape::Defender, winner)
    }
}

fn texts(states: &[ShownState; 2]) -> [&str; 2] {
    states.each_ref().map(|state| &*state.text)
}

pub fn tableau(
    heading: &Heading<'_>,
    tableau: &Tableau,
    scope: Scope,
    options: Options,
) -> (Picture, Coverage) {
    let (mut graph, mut bundles, entries) = (DiGraph::new(), Bundles::default(), &tableau.entries);
    for entry in entries {
        let mut bubble = heading.pair(texts(&entry.states), Shape::Attacker, entry.winner);
        let spare = entry.spare_names.filter(|&spare| spare > 0);
        bubble
            .lines
            .extend(spare.map(|spare| Line::prose(&count(spare, "other old name")).toned(Tone::Faint)));
        let mut answers = entry.exchanges.iter().flat_map(|exchange| &exchange.answers);
        graph.add_node(Bubble {
            is_cut: entry.unlisted > 0 || answers.any(|(_, next)| next.is_none()),
            ..bubble
        });
    }
    let (winner, mut folded) = (entries[0].winner, 0);
    let is_strategy_of = |player| scope == Scope::Strategy && winner == player;
    for (index, entry) in entries.iter().enumerate() {
        for Exchange { challenge, answers, .. } in &entry.exchanges {
            let (source, label) = (NodeIndex::new(index), heading.challenge(challenge));
            let targets = answers.iter().map(|(_, next)| *next).collect::<Option<Vec<_>>>();
            match targets.as_deref() {
                None => {}
                Some(&[only]) => {
                    folded += 1;
                    bundles.add(source, NodeIndex::new(only), scope == Scope::Strategy, vec![label]);
                }
                Some(targets) => {
                    let winner = Player::claiming(
                        targets.iter().any(|&next| entries[next].winner == Player::Defender),
                    );
                    let halfway = graph.add_node(heading.halfway(texts(&entry.states), challenge, winner));
                    bundles.add(source, halfway, is_strategy_of(Player::Attacker), vec![label]);
                    for ((answer, _), &next) in answers.iter().zip(targets) {
                        bundles.add(halfway, NodeIndex::new(next), false, vec![heading.challenge(answer)]);
                    }
                }
            }
        }
    }
    bundles.draw(&mut graph, options);
    let cut = (!tableau.is_whole).then_some(Cut::Nearest { is_current: false, total: None });
    let coverage = Coverage { unit: Unit::Position, shown: graph.node_count() + folded, folded, cut };
    let opening =
        if scope == Scope::Game { "The game for".to_owned() } else { format!("{winner}'s strategy for") };
    let mut picture = Picture::new(title(&opening, heading.query), graph, NodeIndex::new(0));
    let whose =
        if is_strategy_of(Player::Defender) { "the answer that Defender picks" } else { "its only answer" };
    picture.notes.extend((folded > 0).then(|| {
        Line::prose(&format!("An edge between two of Attacker's positions is a challenge with {whose}."))
    }));
    picture.notes.extend(
        tableau
            .has_variables
            .then(|| Line::prose("Each position has variables of its own, for different names.")),
    );
    (captioned(picture, &coverage, options), coverage)
}

pub fn difference(heading: &Heading<'_>, found: &Disagreement, options: Options) -> (Picture, Coverage) {
    let (total, mut graph, mut states) = (found.rounds.len(), DiGraph::new(), texts(&found.start));
    let skipped =
        if total > 2 * ENDS_DRAWN + 1 && !options.all { ENDS_DRAWN..total - ENDS_DRAWN } else { 0..0 };
    let mut last = graph.add_node(heading.pair(states, Shape::Attacker, Player::Attacker));
    for (index, round) in found.rounds.iter().enumerate() {
        let bubble = match &round.answer {
            Some(answer) => {
                states = round
                    .challenge
                    .side
                    .arrange(&*round.challenge.step.target.text, &*answer.step.target.text);
                heading.pair(states, Shape::Attacker, Player::Attacker)
            }
            None => heading.halfway(states, &round.challenge, Player::Attacker),
        };
        if !skipped.contains(&index) {
            let gap = (index == skipped.end && index > 0)
                .then(|| Line::prose(&format!("{} left out, then", count(skipped.len(), "round"))));
            let (next, lines) =
                (graph.add_node(bubble), gap.into_iter().chain([heading.challenge(&round.challenge)]));
            graph.add_edge(
                std::mem::replace(&mut last, next),
                next,
                Connector { lines: lines.collect(), is_bold: false },
            );
        }
    }
    let cut = (!skipped.is_empty()).then_some(Cut::Ends);
    let coverage = Coverage { unit: Unit::Position, shown: graph.node_count(), folded: 0, cut };
    let opening = if options.unsolved { "A play of" } else { "Why this fails:" };
    let mut picture = Picture::new(title(opening, heading.query), graph, NodeIndex::new(0));
    add_chart(&mut picture, &[0, 1].map(|side| (heading.titles[side].shown(), &found.runs[side])), options);
    if !options.unsolved {
        let Move { side, step, .. } = &found.rounds[total - 1].challenge;
        let reason = words::obstacle(&found.obstacle, &step.label);
        let cannot =
            Line::prose(&format!("{} cannot answer ", heading.titles[side.other() as usize].shown()));
        picture
            .notes
            .push(cannot + Line::math(&step.label.to_string()) + Line::prose(&format!(": {reason}.")));
        picture.notes.extend(impasse_notes(&found.runs[side.other() as usize].impasse));
        let holds = Line::prose(&format!("Only {} satisfies ", heading.titles[0].shown()));
        picture.notes.extend(found.formula.as_ref().map(|formula| holds + Line::math(formula)));
    }
    (captioned(picture, &coverage, options), coverage)
}
