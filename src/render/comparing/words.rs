//! Phrases that all the screens of a comparison share.

use serde_json::{Value, json};

use crate::compare::{Lead, Move, Novelty, Obstacle, Side, SideTitle};
use crate::explain::{Label, ShownState};
use crate::outcome::Compared;
use crate::render::text::{Style, Text, text};
use crate::render::{narration, steps};
use crate::syntax::{Relation, label};

pub fn title(title: &SideTitle) -> Text {
    match &title.state {
        Some((side, state)) => Text::styled(Style::Side(self::side(*side)), &**state),
        None => Text::code(label(&title.key)),
    }
}

impl Compared {
    pub(super) fn title(&self, side: Side) -> Text {
        title(&self.titles[side as usize])
    }
}

/// The title with any `hiding`, without which a claim about the side would be false.
pub fn subject(side: &SideTitle) -> Text {
    title(side) + side.hiding.as_deref().map(Text::code)
}

/// `a and b are bisimilar`, or `b does not weakly simulate a`.
pub fn claim(relation: Relation, titles: &[SideTitle; 2], holds: bool) -> Text {
    let ([left, right], weakly) = (titles.each_ref().map(subject), relation.is_weak().then_some("weakly "));
    let weak = relation.is_weak().then_some("weak ");
    match (relation, holds) {
        (Relation::Bisimilarity(_), _) => {
            text!("{} and {} are {}{}bisimilar", left, right, (!holds).then_some("not "), weakly)
        }
        (Relation::Simulation(_), true) => text!("{} {}simulates {}", right, weakly, left),
        (Relation::Simulation(_), false) => text!("{} does not {}simulate {}", right, weakly, left),
        (Relation::MutualSimulation(_), _) => {
            text!("{} and {} {}{}simulate each other", left, right, (!holds).then_some("do not "), weakly)
        }
        (Relation::TraceInclusion(_), _) => {
            text!("{} {} every {}trace of {}", right, if holds { "has" } else { "does not have" }, weak, left)
        }
        (Relation::TraceEquivalence(_), _) => {
            text!("{} and {} {}have the same {}traces", left, right, (!holds).then_some("do not "), weak)
        }
    }
}

/// `full(x, y) ~ two(y, x)`. In a mutual simulation, the state that is simulated comes first.
pub fn pair(states: &[ShownState; 2], relation: Relation, lead: Lead, holds: bool) -> Text {
    let (relation, first) = match lead {
        Lead::Kept(side) => (Relation::Simulation(relation.strength()), side),
        Lead::ByTheRules | Lead::Open => (relation, Side::Left),
    };
    let [one, other] = [first, first.other()].map(|side| Text::state(&states[side as usize].text));
    let by = relation.means().map(|means| text!(" by {}", means));
    text!("{} {} {}{}", one, if holds { relation.symbol() } else { relation.negated_symbol() }, other, by)
}

/// For a pair of a mutual simulation, the side that Attacker keeps to.
pub fn lead_json(lead: Lead) -> Value {
    if let Lead::Kept(kept) = lead { json!({ "simulated": side(kept) }) } else { Value::Null }
}

/// What is worth knowing about a step: `'a never seen`.
pub fn note(made: &Move) -> Text {
    let standing = |novelty| match novelty {
        Novelty::NeverSeen => "never seen",
        Novelty::HeldByTheOther => "held by the other only",
        Novelty::Old => "old, and held by neither",
    };
    let taken = made.taken.iter().map(|(name, novelty)| text!("{} {}", name, standing(*novelty)));
    let weak =
        if made.step.label.is_silent() { "by no silent step, or several" } else { "with silent steps" };
    Text::joined(taken.chain(made.is_weak.then(|| weak.into())), "; ")
}

/// The note on a move or, for a weak answer, its steps in brief: `by tau, ticket('a) and then tau`.
pub fn way(made: &Move) -> Text {
    let happenings = made.path.iter().map(|step| steps::happening(step, "tau"));
    if made.path.is_empty() { note(made) } else { text!("by {}", Text::listed(happenings, "and then")) }
}

/// Why a step with `label` has no answer: `it needs a name never seen`.
pub fn obstacle(obstacle: &Obstacle, label: &Label) -> Text {
    let instead = |name| Text::from((label.names.len() > 1).then(|| text!(" in the place of {}", name)));
    match obstacle {
        Obstacle::NoSuchStep if label.tag.is_empty() => "it has no such step here".into(),
        Obstacle::NoSuchStep => text!("it has no {} step here", Text::code(crate::syntax::label(&label.tag))),
        Obstacle::NeedsUnseen(name) => text!("it needs a name never seen{}", instead(name)),
        Obstacle::NeedsUnheld(name) => text!("it holds {}, and needs a name that it does not hold", name),
        Obstacle::OtherNames(labels) => {
            let some = labels.iter().take(3).map(narration::label);
            text!("it has only others, such as {}", Text::listed(some, "and"))
        }
    }
}

pub fn side(side: Side) -> &'static str {
    if side == Side::Left { "left" } else { "right" }
}

pub fn states_json(states: &[ShownState; 2]) -> Value {
    json!({ "states": states.each_ref().map(|it| &it.text), "locations": states.each_ref().map(|it| it.location.0) })
}

pub fn move_json(made: &Move) -> Value {
    let step = &made.step;
    json!({
        "side": side(made.side),
        "label": step.label.to_string(),
        "state": step.target.text,
        "from": step.source.0,
        "to": step.target.location.0,
        "note": note(made).to_string(),
    })
}
