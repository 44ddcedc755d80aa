//! Decides, once for each query, which reductions apply where. `docs/performance.md` says why each is sound.

use super::well_bounding::HistoryBound;
use crate::game::setup::Setup;
use crate::logic::{Action, Kind, Measures, Nnf, NodeId, Slot};
use crate::model::Tag;
use crate::player::Player;

/// How the solved game treats a node.
#[derive(Clone, Copy, PartialEq)]
pub enum Treatment {
    /// By the paper's rule.
    Plain,
    /// It has no modality or binder, so it is evaluated on the spot.
    Settled,
    /// A junction with such a part.
    Guarded,
    /// A quantifier whose variable is never read, or И: there is nothing to choose.
    Forced,
    /// A quantifier whose name is read off the steps of the modalities below it.
    Fused,
}

/// How a play passes a node without a move: its [`Treatment`], with all that this needs at hand.
#[repr(u8)]
pub enum Shortcut {
    /// It cannot.
    Stop,
    /// The node's truth decides the play.
    Settle,
    /// A never-seen name goes into `slot`.
    Pick { slot: Slot, body: NodeId },
    /// A junction that is one comparison and one other part, as most guards are.
    Unless { left: Slot, right: Slot, wins_if_equal: bool, owner: Player, next: NodeId },
    /// Its owner wins by one of the `settled` parts, or else takes the only other, if there is only one.
    Guard { settled: Box<[NodeId]>, owner: Player, next: Option<NodeId> },
}

impl Shortcut {
    fn through(nnf: &Nnf, treatments: &[Treatment], id: NodeId) -> Self {
        match (treatments[id as usize], &nnf.node(id).kind) {
            (Treatment::Settled, _) => Self::Settle,
            (Treatment::Forced, &Kind::Pick { body, .. }) => Self::Pick { slot: nnf.node(id).depth, body },
            (Treatment::Guarded, &Kind::Junction { owner, ref parts, .. }) => {
                let (settled, open): (Vec<_>, Vec<_>) =
                    parts.iter().partition(|&&part| treatments[part as usize] == Treatment::Settled);
                match (&nnf.node(settled[0]).kind, &open[..]) {
                    (&Kind::Compare { left, right, equal }, &[next]) if settled.len() == 1 => Self::Unless {
                        left,
                        right,
                        wins_if_equal: Player::claiming(equal) == owner,
                        owner,
                        next,
                    },
                    _ => Self::Guard {
                        settled: settled.into(),
                        owner,
                        next: (open.len() == 1).then(|| open[0]),
                    },
                }
            }
            _ => Self::Stop,
        }
    }
}

pub struct Reductions {
    pub are_on: bool,
    pub tracks_history: bool,
    pub treatments: Vec<Treatment>,
    pub shortcuts: Vec<Shortcut>,
    pub ranks: Vec<u16>,
    /// The model's tag for each of the formula's.
    pub tags: Vec<Option<Tag>>,
    pub history: HistoryBound,
}

impl Reductions {
    /// `widest` is the most registers of any orbit met so far.
    pub fn new(setup: &Setup, widest: usize) -> Self {
        let Setup { model, nnf, reductions, .. } = setup;
        let traits = model.traits();
        let treatments = if *reductions { treatments(nnf) } else { vec![Treatment::Plain; nnf.nodes.len()] };
        let tests_history = nnf.nodes.iter().any(|node| matches!(node.kind, Kind::Unseen { .. }));
        let tracks_history = !reductions || traits.has_globally_fresh || tests_history;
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
        Self { are_on: *reductions, tracks_history, treatments, shortcuts, ranks, tags, history }
    }
}

fn treatments(nnf: &Nnf) -> Vec<Treatment> {
    let mut treatments: Vec<Treatment> = Vec::with_capacity(nnf.nodes.len());
    for (id, node) in (0..).zip(&nnf.nodes) {
        let is_settled = |part: &NodeId| treatments[*part as usize] == Treatment::Settled;
        treatments.push(match &node.kind {
            Kind::Truth(_) | Kind::Compare { .. } | Kind::Unseen { .. } => Treatment::Settled,
            Kind::Junction { parts, .. } if parts.iter().all(is_settled) => Treatment::Settled,
            Kind::Junction { parts, .. } if parts.iter().any(is_settled) => Treatment::Guarded,
            Kind::Pick { owner, .. } if owner.is_none() || !nnf.reads_its_variable(id) => Treatment::Forced,
            Kind::Pick { owner: Some(owner), range, body, .. }
                if range.as_ref().is_none_or(|range| range.has_every_value)
                    && is_read_off_a_step(nnf, &treatments, *body, node.depth, *owner) =>
            {
                Treatment::Fused
            }
            _ => Treatment::Plain,
        });
    }
    treatments
}

/// Whether, below `id`, the first use of `slot` is always on the label of a step that `owner` chooses, with no
/// choice of the opponent's on the way.
fn is_read_off_a_step(nnf: &Nnf, treatments: &[Treatment], id: NodeId, slot: Slot, owner: Player) -> bool {
    let node = nnf.node(id);
    let below = |&part: &NodeId| is_read_off_a_step(nnf, treatments, part, slot, owner);
    match &node.kind {
        _ if node.live.binary_search(&slot).is_err() => true,
        kind if kind.owner() != Some(owner) => false,
        Kind::Junction { parts, .. } => parts.iter().all(below),
        Kind::Pick { body, .. } => treatments[id as usize] != Treatment::Plain && below(body),
        Kind::Modal { action: Action::Is(pattern), .. } => {
            pattern.names.iter().flatten().any(|&name| name == Some(slot))
        }
        _ => false,
    }
}
