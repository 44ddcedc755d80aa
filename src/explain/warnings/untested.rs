//! Warns of a conclusion that is never tested, because no run gets through the box before it.

use std::rc::Rc;

use foldhash::HashSet;

use crate::diagnostic::{Diagnostic, Span};
use crate::game::Game;
use crate::limits::Budget;
use crate::logic::{Definition, Kind, Nnf, WrittenModality};
use crate::player::Player;
use crate::words::shortened;

const MOST_WARNINGS: usize = 10;

/// The warnings for a game that has just been solved. None is given for a box that one of `earlier` points into.
pub fn untested_conclusions(game: &Game, earlier: &[Diagnostic], budget: &Budget) -> Vec<Diagnostic> {
    if game.winner() != Player::Defender {
        return Vec::new();
    }
    let nnf = &game.setup.nnf;
    let places = Vec::from_iter(earlier.iter().filter_map(Diagnostic::place));
    let is_explained = |modality: &WrittenModality| {
        let mut places = places.iter().filter(|place| Rc::ptr_eq(&place.source, &modality.definition.source));
        places.any(|place| modality.path.range().contains(&(place.span.start as usize)))
    };
    let only_forbids = only_forbids(nnf);
    let mut boxes = Vec::from_iter(&nnf.modalities);
    boxes.retain(|it| it.is_claimed_box && !only_forbids[it.conclusion as usize] && !is_explained(it));
    if boxes.is_empty() {
        return Vec::new();
    }
    let blocked = game.probe(|had_a_step| blocked(nnf, &boxes, had_a_step), budget);
    blocked.into_iter().flatten().take(MOST_WARNINGS).map(warning).collect()
}

/// Equal for the uses of one text, as in a named formula.
fn text(modality: &WrittenModality) -> (*const Definition, Span) {
    (Rc::as_ptr(&modality.definition), modality.span)
}

/// Those of `boxes` that come up, while their conclusions do not in any use. `None` if all conclusions come up.
fn blocked<'a>(
    nnf: &Nnf,
    boxes: &[&'a WrittenModality],
    had_a_step: &[Option<bool>],
) -> Option<Vec<&'a WrittenModality>> {
    // Parts come before the whole, and a call leads only to a fixpoint that has been entered or is its own part.
    let mut comes_up = vec![false; nnf.nodes.len()];
    comes_up[nnf.root as usize] = true;
    for (id, node) in nnf.nodes.iter().enumerate().rev() {
        match node.kind {
            _ if !comes_up[id] => {}
            Kind::Modal { .. } if had_a_step[id] != Some(true) => {}
            Kind::Call { fixpoint, .. } if nnf.fixpoints[fixpoint].node as usize > id => {}
            Kind::Call { fixpoint, .. } => {
                let equation = nnf.fixpoints[fixpoint].equation.as_ref();
                let cycle = equation.map_or(fixpoint..fixpoint + 1, |it| it.cycle.clone());
                nnf.fixpoints[cycle].iter().for_each(|entered| comes_up[entered.node as usize] = true);
            }
            ref kind => kind.parts().iter().for_each(|&part| comes_up[part as usize] = true),
        }
    }
    let tested = nnf.modalities.iter().filter(|modality| comes_up[modality.conclusion as usize]);
    let mut done: HashSet<_> = tested.map(text).collect();
    let mut untested = boxes.to_vec();
    untested.retain(|modality| !done.contains(&text(modality)));
    if untested.is_empty() {
        return None;
    }
    untested.retain(|modality| {
        let steps = &had_a_step[modality.conclusion as usize + 1..=modality.last as usize];
        steps.contains(&Some(false)) && done.insert(text(modality))
    });
    Some(untested)
}

/// For each node, whether all that it does is to forbid runs, as `false` and `[a] false` do. To say that no run
/// gets there is then the very claim. `true` and a recursion variable add nothing.
fn only_forbids(nnf: &Nnf) -> Vec<bool> {
    let mut forbids: Vec<bool> = Vec::with_capacity(nnf.nodes.len());
    for (id, node) in nnf.nodes.iter().enumerate() {
        forbids.push(match node.kind {
            Kind::Truth(_) => true,
            Kind::Call { fixpoint, .. } => {
                let fixpoint = &nnf.fixpoints[fixpoint];
                fixpoint.node as usize > id
                    || fixpoint.favours == Player::Defender && forbids[fixpoint.node as usize]
            }
            ref kind if kind.parts().is_empty() || kind.owner() == Some(Player::Defender) => false,
            ref kind => kind.parts().iter().all(|&part| forbids[part as usize]),
        });
    }
    forbids
}

fn warning(WrittenModality { definition, span, path, body, .. }: &WrittenModality) -> Diagnostic {
    let [path, body] = [path, body].map(|span| shortened(&definition.text(*span), 48));
    Diagnostic::new(format!("`{body}` is never tested, because no run gets through `[{path}]`"))
        .at(*span)
        .within(&definition.source)
        .help("a box with no run holds whatever follows it; to claim that there is no such run, put `false` there")
}
