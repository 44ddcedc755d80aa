//! Decides, once for each query, which reductions apply where. `docs/performance.md` says why each is sound.

use super::Setup;
use crate::logic::{Action, Kind, Measures, Nnf, NodeId, Slot};
use crate::model::Tag;
use crate::player::Player;

/// The size of a history that is large enough for nothing to depend on it.
pub const MANY: u32 = u32::MAX;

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

/// When the history has become large enough. Both measures never shrink, so it stays so.
#[derive(Clone, Copy, PartialEq)]
enum Saturation {
    Always,
    /// With this many names outside the registers, in a model that never takes an old name back.
    Released(u32),
    /// With this many names in all, constants aside.
    Total(u32),
}

pub struct Rules {
    pub reductions: bool,
    pub tracks_history: bool,
    pub treatments: Vec<Treatment>,
    pub ranks: Vec<u16>,
    /// The model's tag for each of the formula's.
    pub tags: Vec<Option<Tag>>,
    /// The most registers for which `saturation` is right. Only a guess for a process.
    pub register_bound: usize,
    saturation: Saturation,
    /// More than any size of the history that is not [`MANY`].
    pub counts_below: u32,
}

impl Rules {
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
        let saturation = match names_at_once {
            _ if !reductions => Saturation::Total(Measures::of(nnf).grade(registers) as u32 + 1),
            None => Saturation::Always,
            Some(names) if traits.has_locally_fresh => Saturation::Total((names + registers) as u32),
            Some(names) => Saturation::Released(names as u32),
        };
        let register_bound = if matches!(saturation, Saturation::Total(_)) { registers } else { usize::MAX };
        let counts_below = match saturation {
            Saturation::Always => 0,
            Saturation::Released(enough) => enough + registers as u32,
            Saturation::Total(enough) => enough,
        };
        let tags = nnf.tags.iter().map(|tag| model.alphabet().find(tag)).collect();
        let ranks = (0..nnf.nodes.len() as NodeId).map(|id| nnf.rank(id)).collect();
        Self {
            reductions: *reductions,
            tracks_history,
            treatments,
            ranks,
            tags,
            register_bound,
            saturation,
            counts_below,
        }
    }

    pub fn counts_history(&self) -> bool {
        self.saturation != Saturation::Always
    }

    /// `seen`, the number of names in the history that are not constants, or [`MANY`].
    #[inline]
    pub fn capped(&self, seen: u32, registers: u32) -> u32 {
        match self.saturation {
            Saturation::Released(enough) if seen - registers < enough => seen,
            Saturation::Total(enough) if seen < enough => seen,
            _ => MANY,
        }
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
            Kind::Pick { owner: Some(owner), body, .. }
                if is_read_off_a_step(nnf, &treatments, *body, node.depth, *owner) =>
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
