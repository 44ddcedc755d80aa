//! What a rule of a strategy says to do.

use serde_json::{Value, json};

use super::formula::Spelling;
use super::wording::{besides, held_at, term};
use crate::explain::condition::{NameGroup, NamedState};
use crate::explain::{Instruction, NameRole, PartRole, StrategyRule};
use crate::render::steps;
use crate::render::text::{Text, text};
use crate::syntax::label;
use crate::words::{ordinal, shortened};

/// A part that is longer than this is hard to tell from its neighbours, so it also gets its number.
const BRIEF: usize = 48;

/// How a state is written.
pub type StateWords<'a> = &'a dyn Fn(&NamedState) -> Text;

pub fn words(
    StrategyRule { instruction, has_unseen_name, .. }: &StrategyRule,
    state: StateWords<'_>,
) -> Text {
    match instruction {
        Instruction::Part { index, role, text } => part(*index, *role, text),
        Instruction::Pick { variable, name } => {
            text!("pick {} = {}", variable, on_label(std::slice::from_ref(name), *has_unseen_name))
        }
        Instruction::Take { tag, names, movers, target, keeping } => {
            let spelt = on_label(names, *has_unseen_name);
            let step = match (tag.is_empty(), names.len()) {
                (true, 1) => spelt,
                (true, _) => text!("({})", spelt),
                (false, 0) => Text::code(label(tag)),
                (false, _) => text!("{}({})", Text::code(label(tag)), spelt),
            };
            let kept = keeping.iter().map(|(holder, role)| {
                let name = match role {
                    NameRole::Known(known) => term(known),
                    _ if names.len() == 1 => "that name".into(),
                    NameRole::Old { first, .. } | NameRole::Unseen { first } => {
                        text!("the {} name", ordinal(first + 1))
                    }
                };
                text!("{} {}", name, held_at(holder))
            });
            let kept =
                (!keeping.is_empty()).then(|| text!(", which then holds {}", Text::series(kept, "and")));
            let step = step + (!movers.is_empty()).then(|| text!(",{},", steps::movers(movers)));
            text!("take {} to {}{}", step, state(target), kept)
        }
    }
}

fn part(index: usize, role: PartRole, formula: &str) -> Text {
    let quoted = |formula: &str| text!("`{}`", Text::formula(formula));
    let verb = match role {
        PartRole::StopsRepeating => {
            return text!("stop repeating, which leaves {}", quoted(&shortened(formula, BRIEF)));
        }
        PartRole::Repeats => return text!("repeat {}", quoted(&shortened(formula, BRIEF))),
        PartRole::Claimed | PartRole::DeniedPremise | PartRole::Conclusion => "claim",
        PartRole::Doubted => "doubt",
        PartRole::Branch => "follow",
    };
    let number = formula.chars().nth(BRIEF).map(|_| text!("part {}, ", index + 1));
    text!("{} {}{}", verb, number, quoted(formula))
}

/// The names of a label, saying which of those left open are equal and which differ.
fn on_label(roles: &[NameRole], has_unseen_name: bool) -> Text {
    let spelt = roles.iter().enumerate().map(|(index, role)| {
        let follows_open = roles[..index].iter().any(|earlier| !matches!(earlier, NameRole::Known(_)));
        match role {
            NameRole::Known(known) => term(known),
            NameRole::Old { first, .. } | NameRole::Unseen { first } if first + 1 == index => {
                "the same name".into()
            }
            NameRole::Old { first, .. } | NameRole::Unseen { first } if *first < index => {
                text!("the {} name again", ordinal(first + 1))
            }
            NameRole::Old { besides: known, .. } => {
                let others = if known.contains(&NameGroup::Held) && known.len() == 1 {
                    " that nothing holds".into()
                } else {
                    besides(known)
                };
                text!("{} old name{}", if follows_open { "another" } else { "an" }, others)
            }
            NameRole::Unseen { .. } => {
                text!("{} name never seen", if follows_open || has_unseen_name { "another" } else { "a" })
            }
        }
    });
    Text::joined(spelt, ", ")
}

/// The instruction as data, in the variables of `spelling`.
pub fn json(instruction: &Instruction, spelling: &Spelling<'_>) -> Value {
    let role = |role: &NameRole| match role {
        NameRole::Known(known) => json!({ "is": spelling.term(known).map(|term| term.to_string()) }),
        NameRole::Old { first, besides } => {
            json!({ "old": first + 1, "besides": Value::from_iter(spelling.members(besides).iter().map(ToString::to_string)) })
        }
        NameRole::Unseen { first } => json!({ "unseen": first + 1 }),
    };
    match instruction {
        Instruction::Part { index, .. } => json!({ "part": index + 1 }),
        Instruction::Pick { name, .. } => json!({ "name": role(name) }),
        Instruction::Take { tag, names, movers, target, keeping } => {
            let kept = |holder| keeping.iter().find(|(kept, _)| kept == holder).map(|(_, name)| role(name));
            json!({
                "tag": tag,
                "names": Value::from_iter(names.iter().map(role)),
                "target": target.name,
                "agents": Value::from_iter(movers.iter().map(|name| &**name)),
                "holding": Value::from_iter(target.holders.iter().map(kept)),
            })
        }
    }
}
