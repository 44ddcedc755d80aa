//! Conditions in English.

use std::rc::Rc;

use crate::explain::condition::{Condition, Fact, NameGroup, Referent, Test, Variable};
use crate::model::Holder;
use crate::render::text::{Text, text};
use crate::words::count;

/// `x is held`, or `otherwise`; `None` for always.
pub fn condition(condition: &Condition) -> Option<Text> {
    match condition {
        Condition::All(facts) if facts.is_empty() => None,
        Condition::All(all) => Some(facts(all)),
        Condition::Otherwise(_) => Some("otherwise".into()),
    }
}

/// `when x is held`, `otherwise`, or nothing.
pub fn when(case: &Condition) -> Text {
    let lead = if matches!(case, Condition::All(_)) { "when " } else { "" };
    condition(case).map(|words| Text::from(lead) + words).into()
}

pub fn facts(facts: &[Fact]) -> Text {
    Text::joined(facts.iter().filter_map(fact).chain(old_names(facts)), ", ")
}

/// `None` for a bound on the old names, since all of those make one phrase.
pub fn fact(Fact { test, is_so }: &Fact) -> Option<Text> {
    let either = |yes, no| if *is_so { yes } else { no };
    let is = either("is", "is not");
    Some(match test {
        Test::Seen(Referent::Held(held)) => {
            text!("{} holds a {} name", holder(held), either("public", "private"))
        }
        Test::Seen(name) => text!("{} {}", term(name), either("has been seen", "was never seen")),
        Test::Same(Referent::Held(left), Referent::Held(right)) => {
            let names = either("the same name", "different names");
            text!("{} and {} hold {}", holder(left), holder(right), names)
        }
        Test::Same(Referent::Name(name), Referent::Held(Holder::Variable(held))) => {
            text!("{} {} {}", held, either("=", "!="), name)
        }
        Test::Among(Referent::Name(name), groups) if groups.iter().all(|it| state_variable(it).is_some()) => {
            let held = groups.iter().filter_map(state_variable);
            let each = held.map(|held| text!("{} {} {}", held, either("=", "!="), name));
            Text::series(each, either("or", "and"))
        }
        Test::Same(name, Referent::Held(place)) => text!("{} {} held {}", term(name), is, held_at(place)),
        Test::Same(left, right) => text!("{} {} {}", term(left), either("=", "!="), term(right)),
        Test::Among(name, groups) => {
            let ways = groups.iter().map(|group| match group {
                NameGroup::Held => "held".into(),
                NameGroup::Constants => "a constant".into(),
                NameGroup::Formula => "in the formula".into(),
                NameGroup::Only(Referent::Held(place)) => text!("held {}", held_at(place)),
                NameGroup::Only(other) => term(other),
            });
            text!("{} {} {}", term(name), is, Text::series(ways, "or"))
        }
        Test::OldNames { .. } => return None,
    })
}

fn state_variable(group: &NameGroup) -> Option<&Rc<str>> {
    if let NameGroup::Only(Referent::Held(Holder::Variable(variable))) = group {
        Some(variable)
    } else {
        None
    }
}

fn old_names(facts: &[Fact]) -> Option<Text> {
    let (mut least, mut most, mut known) = (0, u32::MAX, None);
    for Fact { test, is_so } in facts {
        let Test::OldNames { at_least, besides } = test else { continue };
        known = Some(besides);
        if *is_so { least = least.max(*at_least) } else { most = most.min(at_least - 1) }
    }
    let amount = match (least, most) {
        (_, 0) => "no names".to_owned(),
        (_, u32::MAX) => format!("at least {}", count(least, "name")),
        (0, _) => format!("at most {}", count(most, "name")),
        _ if least == most => format!("exactly {}", count(most, "name")),
        _ => format!("{least} to {}", count(most, "name")),
    };
    Some(text!("the history has {}{}", amount, besides(known?)))
}

/// ` besides those held and x`, or nothing.
pub fn besides(groups: &[NameGroup]) -> Text {
    let group = |group: &NameGroup| match group {
        NameGroup::Held => "those held".into(),
        NameGroup::Constants => "the constants".into(),
        NameGroup::Formula => "those in the formula".into(),
        NameGroup::Only(name) => term(name),
    };
    match groups {
        [] => Text::default(),
        [NameGroup::Held, NameGroup::Formula] => " besides those held or in the formula".into(),
        _ => text!(" besides {}", Text::series(groups.iter().map(group), "and")),
    }
}

pub fn term(term: &Referent) -> Text {
    match term {
        Referent::Variable(name) => variable(name),
        Referent::Name(name) => name.into(),
        Referent::Held(place) => text!("the name held {}", held_at(place)),
    }
}

pub fn variable(Variable { name, hidden_by }: &Variable) -> Text {
    text!("{}{}{}", (*hidden_by > 0).then_some("the "), "outer ".repeat(*hidden_by), name)
}

fn holder(holder: &Holder) -> Text {
    match holder {
        Holder::Register(number) => format!("register {number}").into(),
        Holder::Variable(name) => name.into(),
    }
}

/// `in register 1`, `as key`.
pub fn held_at(place: &Holder) -> Text {
    text!("{} {}", if matches!(place, Holder::Register(_)) { "in" } else { "as" }, holder(place))
}
