//! Words for names, steps and moves: in a menu, as a question, and once they are made.

use super::steps;
use super::text::{Text, text};
use crate::explain::{
    Act, Binding, ChosenName, Label, OpenLabel, OpenName, PartRole, Question, ShownStep, Subject, tagged,
};
use crate::model::{Freshness, Subtext};
use crate::words::{brief, ordinal};

/// A part of a formula in a sentence.
pub fn quoted(formula: &str) -> Text {
    text!("`{}`", Text::formula(brief(formula)))
}

/// `x = 'a, y = 'b`
pub fn bindings(bindings: &[Binding]) -> Text {
    Text::joined(bindings.iter().map(|binding| text!("{} = {}", binding.called(), &binding.name)), ", ")
}

/// `same as x; never seen`
fn about(ChosenName { same_as, standing, .. }: &ChosenName) -> Text {
    let equal = Text::listed(same_as.iter().map(Binding::called), "and");
    Text::from((!equal.is_empty()).then(|| text!("same as {}; ", equal))) + standing.to_string()
}

pub fn label(label: &Label) -> Text {
    Text::code(label.to_string())
}

/// `login('a, a name not held)`
pub fn open_label(OpenLabel { tag, names }: &OpenLabel) -> String {
    let mut article = "a";
    let spelled = |(place, name): (usize, &OpenName)| match *name {
        OpenName::Given(ref name) => name.to_string(),
        OpenName::New(freshness) => {
            let kind = if freshness == Freshness::Global { "never seen" } else { "not held" };
            format!("{} name {kind}", std::mem::replace(&mut article, "another"))
        }
        OpenName::Again(first) if first + 1 == place => "the same name".to_owned(),
        OpenName::Again(first) => format!("the {} name again", ordinal(first + 1)),
    };
    tagged(tag, names.iter().enumerate().map(spelled))
}

/// `use('a) --> q1('a)`
pub fn step(step: &ShownStep) -> Text {
    steps::sentence(step)
        .unwrap_or_else(|| label(&step.label) + Text::code(" --> ") + Text::state(&step.target.text))
}

pub fn remark(remark: &Subtext) -> Text {
    match remark {
        Subtext::Communication { channel, passed } if passed.is_empty() => {
            text!("on {}", Text::code(&**channel))
        }
        Subtext::Communication { channel, passed } => {
            text!("on {}, passing {}", Text::code(&**channel), Text::code(&**passed))
        }
        Subtext::Revealed { private } => {
            let names = if private.contains(',') { "names" } else { "name" };
            text!("reveals the private {} {}", names, Text::code(&**private))
        }
    }
}

/// The model's own remark on a step, and what its new names are.
pub fn step_note(step: &ShownStep) -> Text {
    let chosen = step.chosen.iter().map(|chosen| text!("{} {}", &chosen.name, about(chosen)));
    let is_said =
        |remark: &&Subtext| matches!(remark, Subtext::Communication { .. }) && steps::deed(step).is_some();
    Text::joined(step.remark.iter().filter(|it| !is_said(it)).map(remark).chain(chosen), ", ")
}

/// `text (note)`, unless there is no note.
pub fn with_note(text: Text, note: Text) -> Text {
    if note.is_empty() { text } else { text!("{} ({})", text, note) }
}

/// What is chosen, as a menu lists it.
pub fn offered(act: &Act) -> Text {
    match act {
        Act::Fresh { name, .. } | Act::Pick { name, .. } => Text::from(&name.name),
        Act::Step(taken) => step(taken),
        Act::Part { formula, .. } => Text::formula(formula),
        Act::Unfold { .. } => Text::default(),
    }
}

/// What is worth knowing about a choice.
pub fn note(act: &Act) -> Text {
    match act {
        Act::Pick { sort: Some(sort), .. } => text!("of sort {}", &**sort),
        Act::Fresh { name, .. } | Act::Pick { name, .. } => about(name),
        Act::Step(taken) => step_note(taken),
        Act::Part { role: PartRole::DeniedPremise, .. } => "the premise is false".into(),
        Act::Part { role: PartRole::Conclusion, .. } => "the conclusion is true".into(),
        Act::Part { role: PartRole::StopsRepeating, .. } => "stop repeating".into(),
        Act::Part { role: PartRole::Repeats, .. } => "repeat once more".into(),
        Act::Part { .. } | Act::Unfold { .. } => Text::default(),
    }
}

/// `y = 'b` or a label: a move in a word or two, for an edge or a proof. Other moves show in where they lead.
pub fn edge_label(act: &Act) -> Text {
    match act {
        Act::Fresh { variable, name } | Act::Pick { variable, name, .. } => {
            text!("{} = {}", variable, &name.name)
        }
        Act::Step(taken) => label(&taken.label),
        Act::Part { .. } | Act::Unfold { .. } => Text::default(),
    }
}

/// What is done, to follow "you" if `is_you`, and else "Defender". A whole sentence if nobody chooses.
pub fn act(act: &Act, is_you: bool) -> Text {
    let s = if is_you { "" } else { "s" };
    match act {
        Act::Unfold { variable: None, .. } => "the repetition goes on".into(),
        Act::Unfold { variable: Some(variable), arguments } if arguments.is_empty() => {
            text!("{} unfolds", variable)
        }
        Act::Unfold { variable: Some(variable), arguments } => {
            text!("{} unfolds with {}", variable, bindings(arguments))
        }
        Act::Fresh { .. } => text!("`fresh` makes {}, never seen", edge_label(act)),
        Act::Pick { .. } => with_note(text!("pick{} {}", s, edge_label(act)), note(act)),
        Act::Step(taken) => with_note(text!("take{} {}", s, step(taken)), note(act)),
        Act::Part { formula, role } => match role {
            PartRole::StopsRepeating => text!("stop{} repeating, which leaves {}", s, quoted(formula)),
            PartRole::Repeats => text!("repeat{} {}", s, quoted(formula)),
            PartRole::Branch => text!("follow{} {}", s, quoted(formula)),
            PartRole::Claimed | PartRole::DeniedPremise | PartRole::Conclusion => {
                text!("claim{} {}", s, quoted(formula))
            }
            PartRole::Doubted => text!("doubt{} {}", s, quoted(formula)),
        },
    }
}

pub fn question(Question { about, claims, is_negated }: &Question) -> Text {
    let question = match (about, claims) {
        (Subject::Name { variable }, true) => {
            &format!("You claim that this holds for some {variable}. Pick it:")
        }
        (Subject::Name { variable }, false) => {
            &format!("You doubt that this holds for every {variable}. Pick one:")
        }
        (Subject::Step, true) => "You claim that the rest holds after some such step. Pick it:",
        (Subject::Step, false) => "You doubt that the rest holds after every such step. Pick one:",
        (Subject::Rounds, true) => "You claim that the rest holds after some number of rounds. Pick:",
        (Subject::Rounds, false) => "You doubt that the rest holds after every number of rounds. Pick:",
        (Subject::Branch, _) => "The path can go on in more than one way. Pick one:",
        (Subject::Implication, _) => "You claim that this implication holds. Pick your reason:",
        (Subject::Direction, _) => {
            "You doubt that each side implies the other. Pick the direction that you doubt:"
        }
        (Subject::Part, true) => "You claim that one of these holds. Pick it:",
        (Subject::Part, false) => "You doubt that all of these hold. Pick the one that you doubt:",
    };
    Text::from(is_negated.then_some("This part is negated, so the roles are swapped. ")) + question
}
