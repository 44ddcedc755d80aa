//! The boxes that never had a step to take, so that a formula holds perhaps for no good reason.

use indexmap::IndexSet;

use crate::game::Game;
use crate::logic::{Form, Kind, Nnf, NodeId};
use crate::player::Player;
use crate::syntax::Modality;

#[derive(PartialEq, Eq, Hash)]
pub struct IdleBox {
    pub formula: String,
    /// In `[a . a] false` only one `a` may be idle, so a part of a path comes with the whole.
    pub whole_path: Option<String>,
    pub is_diamond: bool,
    /// Whether there is more after it than `true` or `false`.
    pub has_untested_part: bool,
}

/// Those of a game that Defender wins, but for the box at which the main play ends.
pub fn idle_boxes(game: &Game, except: NodeId) -> Vec<IdleBox> {
    const MOST: usize = 100;
    let nnf = &game.setup.nnf;
    let conditions = conditions(nnf);
    let is_idle = |&id: &NodeId| {
        id != except
            && !nnf.node(id).written.is_built_in
            && nnf.node(id).kind.owner() == Some(Player::Attacker)
            && game.never_had_a_step(id)
            && !conditions.contains(&id)
    };
    let idle = (0..nnf.nodes.len() as NodeId).rev().filter(is_idle).take(MOST);
    IndexSet::<_>::from_iter(idle.map(|id| idle_box(nnf, id))).into_iter().collect()
}

fn idle_box(nnf: &Nnf, id: NodeId) -> IdleBox {
    let node = nnf.node(id);
    let (whole_path, is_diamond) = match node.written.form {
        Form::Path { modality, whole, .. } => {
            (Some(node.written.definition.text(whole)), modality == Modality::Diamond)
        }
        _ => (None, node.written.negated),
    };
    let has_untested_part = !matches!(nnf.node(node.kind.parts()[0]).kind, Kind::Truth(_));
    IdleBox { formula: nnf.text(id), whole_path, is_diamond, has_untested_part }
}

/// The parts such as the diamond of `<key(k)> true => #k`, which only ask for a step, beside a test of names.
/// They are looked at only where the test goes against Defender, so to find no step there is their very point.
fn conditions(nnf: &Nnf) -> foldhash::HashSet<NodeId> {
    let (mut is_test, mut conditions) = (Vec::<bool>::new(), foldhash::HashSet::default());
    let is_bare = |&&id: &&NodeId| matches!(nnf.node(id).kind, Kind::Modal { body, .. } if matches!(nnf.node(body).kind, Kind::Truth(_)));
    for node in &nnf.nodes {
        let Kind::Junction { parts, .. } = &node.kind else {
            is_test.push(node.kind.is_test());
            continue;
        };
        let tests = parts.iter().filter(|&&part| is_test[part as usize]).count();
        if tests > 0 && node.kind.owner() == Some(Player::Defender) {
            conditions.extend(parts.iter().filter(is_bare));
        }
        is_test.push(tests == parts.len());
    }
    conditions
}
