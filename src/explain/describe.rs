//! Words for the things in a position: its names, its state and its part of the formula.

use std::rc::Rc;

use crate::diagnostic::Span;
use crate::game::{Position, Setup};
use crate::logic::{Definition, Nnf, NodeId, Slot};
use crate::model::{Configuration, Model, RegisterName, Remark, Transition};
use crate::name::Name;
use crate::player::Player;
use crate::syntax::label;
use crate::words::{applied, joined, listed, shortened};

/// A part of a formula, to be underlined in the text that it was written in.
#[derive(Clone)]
pub struct Focus {
    pub definition: Rc<Definition>,
    pub span: Span,
    /// Whether the text is that of a named formula inside the query, and so needs its name.
    pub is_nested: bool,
}

/// A configuration, with the variables that still matter.
pub struct Scene {
    pub state: String,
    /// The first few names of the history.
    pub history: Vec<Name>,
    pub history_size: usize,
    pub variables: Vec<(String, Name)>,
}

/// `state ⊨ formula`, or `state ⊭ formula`.
pub struct Claim {
    pub state: String,
    pub holds: bool,
    pub formula: String,
}

impl Scene {
    pub fn of(model: &dyn Model, configuration: &Configuration) -> Self {
        const NAMES_SHOWN: usize = 12;
        let Configuration { state, history, .. } = configuration;
        Self {
            state: model.describe(state),
            history: history.iter().take(NAMES_SHOWN).cloned().collect(),
            history_size: history.size(),
            variables: Vec::new(),
        }
    }

    pub fn at(setup: &Setup, position: &Position) -> Self {
        Self { variables: variables(setup, position), ..Self::of(&*setup.model, &position.configuration) }
    }
}

impl Focus {
    pub fn at(setup: &Setup, position: &Position) -> Self {
        let written = &setup.nnf.node(position.node).written;
        let root = &setup.nnf.node(setup.nnf.root).written;
        let is_nested =
            !Rc::ptr_eq(&written.definition, &root.definition) || !written.definition.parameters.is_empty();
        Self { definition: Rc::clone(&written.definition), span: written.span, is_nested }
    }
}

impl Claim {
    /// What `player` claims at `position`.
    pub fn at(setup: &Setup, position: &Position, player: Player) -> Self {
        Self {
            state: setup.model.describe(&position.configuration.state),
            holds: claims_as_written(setup, position, player),
            formula: setup.nnf.text(position.node),
        }
    }
}

/// Whether `player` wants the text at `position` to be true. Negations swap the roles.
pub fn claims_as_written(setup: &Setup, position: &Position, player: Player) -> bool {
    (player == Player::Defender) != setup.nnf.node(position.node).written.negated
}

/// For each part of the formula, the part straight around it.
pub fn parents(nnf: &Nnf) -> Vec<Option<NodeId>> {
    let mut parents = vec![None; nnf.nodes.len()];
    for (id, node) in (0..).zip(&nnf.nodes) {
        node.kind.parts().iter().for_each(|&part| parents[part as usize] = Some(id));
    }
    parents
}

/// The user's variables that can still be read at `position`, with their slots.
pub fn live_variables(setup: &Setup, position: &Position) -> Vec<(String, Slot)> {
    let live = &setup.nnf.node(position.node).live;
    let variables = setup
        .nnf
        .variables(position.node)
        .into_iter()
        .filter(|(_, slot, _)| live.binary_search(slot).is_ok());
    variables
        .map(|(name, slot, is_hidden)| (format!("{}{name}", if is_hidden { "the outer " } else { "" }), slot))
        .collect()
}

pub fn variables(setup: &Setup, position: &Position) -> Vec<(String, Name)> {
    live_variables(setup, position)
        .into_iter()
        .map(|(variable, slot)| (variable, setup.name(position, slot).clone()))
        .collect()
}

/// `x = 'a, y = 'b`
pub fn bindings(variables: &[(String, Name)]) -> String {
    joined(variables.iter().map(|(variable, name)| format!("{variable} = {name}")), ", ")
}

/// `held in register 1`, `held as key` or just `held`; `None` if the state does not hold `name`.
pub fn holder(model: &dyn Model, configuration: &Configuration, name: &Name) -> Option<String> {
    let state = &configuration.state;
    let register = state.registers.iter().position(|held| held == name)?;
    Some(match model.register_name(state.orbit, register) {
        Some(RegisterName::Numbered(number)) => format!("held in register {number}"),
        Some(RegisterName::Variables { names, .. }) => format!("held as {}", listed(names, "and")),
        None => "held".to_owned(),
    })
}

/// What the model can tell about `name`.
pub fn standing(model: &dyn Model, configuration: &Configuration, name: &Name) -> String {
    holder(model, configuration, name).unwrap_or_else(|| {
        match (model.constants().contains(name), configuration.history.contains(name)) {
            (true, _) => "a constant of the model",
            (false, true) => "seen before but not held",
            (false, false) => "never seen",
        }
        .to_owned()
    })
}

/// All that matters about `name`, given the variables in force: `same as x; never seen`.
pub fn name_with(
    model: &dyn Model,
    configuration: &Configuration,
    variables: &[(String, Name)],
    name: &Name,
) -> String {
    let equal =
        listed(variables.iter().filter(|(_, value)| value == name).map(|(variable, _)| variable), "and");
    let standing = standing(model, configuration, name);
    if equal.is_empty() { standing } else { format!("same as {equal}; {standing}") }
}

/// `tag('a, 'b)`, or `'a` for one name without a tag.
pub fn step_label(model: &dyn Model, transition: &Transition) -> String {
    match (model.alphabet().text(transition.step.tag), transition.names.as_slice()) {
        ("", [name]) => name.to_string(),
        ("", names) => format!("({})", joined(names, ", ")),
        (tag, names) => applied(label(tag), names),
    }
}

/// `use('a) --> q1('a)`
pub fn step(model: &dyn Model, transition: &Transition) -> String {
    format!("{} --> {}", step_label(model, transition), model.describe(&transition.target.state))
}

/// A piece of a formula or a state, short enough to stand in a sentence.
pub fn brief(text: &str) -> String {
    shortened(text, 48)
}

pub fn remark(remark: Remark) -> String {
    match remark {
        Remark::Communication { channel, passed } => format!("on {channel}, passing {passed}"),
        Remark::Revealed { private } => format!("reveals the private name {private}"),
    }
}
