//! Ways to make the orbits game smaller that change no winner. `docs/paper.md` says why each is sound.
//!
//! They are chosen once for each query. In `forall x. [put(x)] (x = 'a || <get(x)> true)`, the quantifier is fused
//! with the box below it, and the comparison is settled on the way. So four rules of the paper are one move.

mod shortcuts;
mod spent;
mod treatments;

pub use shortcuts::Shortcut;
pub use spent::Spent;
pub use treatments::Treatment;

use super::well_bounding::HistoryBound;
use crate::game::setup::Setup;
use crate::logic::{Kind, Measures, NodeId};
use crate::model::{Inspector, Tag};

/// A variable is only worth deferring or forgetting if it has more constants than this to range over.
const FEW_CONSTANTS: usize = 16;

pub struct Reductions {
    pub are_on: bool,
    pub tracks_history: bool,
    pub treatments: Vec<Treatment>,
    pub shortcuts: Vec<Shortcut>,
    pub ranks: Vec<u16>,
    /// The model's tag for each of the formula's.
    pub tags: Vec<Option<Tag>>,
    pub history: HistoryBound,
    pub inspector: Inspector,
    /// Whether a shortcut can end otherwise in one orbit than in another.
    pub tests_the_state: bool,
    pub spent: Option<Spent>,
}

impl Reductions {
    /// `widest` is the most registers of any orbit met so far.
    pub fn new(setup: &Setup, widest: usize) -> Self {
        let Setup { model, nnf, reductions, .. } = setup;
        let traits = model.traits();
        let mut treatments =
            if *reductions { treatments::treatments(nnf) } else { vec![Treatment::Plain; nnf.nodes.len()] };
        let tests_history = nnf.nodes.iter().any(|node| matches!(node.kind, Kind::Unseen { .. }));
        let tracks_history = !reductions || traits.has_globally_fresh || tests_history;
        // A graph makes no names, so without `#` nothing but its labels tells one constant from another.
        let has_many_values = nnf.slot_count() > nnf.names.len() && model.constants().len() > FEW_CONSTANTS;
        let graph = model.graph().filter(|_| has_many_values && !tracks_history && !nnf.tests_the_state());
        if graph.is_some() {
            treatments::defer(nnf, &mut treatments);
        }
        let spent = graph.map(|graph| Spent::new(setup, &graph));
        // Only a quantifier that lists names can tell whether an old name is left over.
        let listing = nnf.nodes.iter().zip(&treatments);
        let listing = listing.filter(|(node, treatment)| {
            matches!(node.kind, Kind::Pick { .. }) && **treatment == Treatment::Plain
        });
        let names_at_once = listing.map(|(node, _)| node.live.len() + 1).max().filter(|_| tracks_history);
        let registers = traits.register_index.unwrap_or(widest + widest / 2 + 2);
        let history = match names_at_once {
            _ if !reductions => HistoryBound::total(Measures::of(nnf).grade(registers) + 1, registers),
            None => HistoryBound::UNCOUNTED,
            Some(names) if traits.has_locally_fresh => HistoryBound::total(names + registers, registers),
            Some(names) => HistoryBound::released(names, registers),
        };
        let tags = nnf.tags.iter().map(|tag| model.alphabet().find(tag)).collect();
        let ranks = (0..nnf.nodes.len() as NodeId).map(|id| nnf.rank(id)).collect();
        let shortcuts =
            (0..nnf.nodes.len() as NodeId).map(|id| Shortcut::through(nnf, &treatments, id)).collect();
        Self {
            are_on: *reductions,
            tracks_history,
            treatments,
            shortcuts,
            ranks,
            tags,
            history,
            spent,
            inspector: setup.inspector(),
            tests_the_state: nnf.tests_the_state(),
        }
    }
}
