//! The parts of a negation-free formula, each in a few characters: `[x] φ₂`, where `φ₂` is defined once.

use std::cmp::Reverse;
use std::rc::Rc;

use indexmap::IndexSet;
use rpds::List;

use crate::logic::{Action, Kind, Nnf, NodeId, Pattern, Slot};
use crate::player::Player;
use crate::syntax::label;
use crate::words::{joined, unused};

/// A longer operand gets a number.
const LONGEST_OPERAND: usize = 8;
/// What a repetition's fixpoint is called, since the user gave it no variable.
const REPETITION: &str = "R";

/// What the numbers and the made-up variables in a picture stand for.
pub struct Glossary {
    /// `φ₁`, and its formula.
    pub subformulas: Vec<(String, String)>,
    /// Whether there are more of them.
    pub is_cut: bool,
    /// `R`, and the repetition as it is written.
    pub repetitions: Vec<(String, String)>,
}

pub struct Subformulas<'a> {
    nnf: &'a Nnf,
    /// The variables bound around each node, innermost first. No two are spelled alike.
    scopes: Vec<List<Rc<str>>>,
    fixpoints: Vec<String>,
    is_short: Vec<bool>,
}

/// The numbered parts and the fixpoints that have been mentioned, in that order.
#[derive(Default)]
pub struct Mentions {
    numbered: IndexSet<NodeId>,
    fixpoints: IndexSet<usize>,
}

impl<'a> Subformulas<'a> {
    pub fn new(nnf: &'a Nnf) -> Self {
        let mut this =
            Self { nnf, scopes: scopes(nnf), fixpoints: fixpoint_names(nnf), is_short: Vec::new() };
        for id in 0..nnf.nodes.len() as NodeId {
            let is_atom = nnf.node(id).kind.parts().is_empty() && this.entered(id).is_none();
            let is_short =
                is_atom || this.text(id, &mut Mentions::default()).chars().count() <= LONGEST_OPERAND;
            this.is_short.push(is_short);
        }
        this
    }

    /// The outermost operator at `id`, with its operands spelled out or numbered.
    pub fn text(&self, id: NodeId, mentions: &mut Mentions) -> String {
        let (node, name) = (self.nnf.node(id), |slot| self.slot(id, slot));
        let by = |owner, defender, attacker| if owner == Player::Defender { defender } else { attacker };
        match &node.kind {
            Kind::Truth(value) => value.to_string(),
            &Kind::Compare { left, right, equal } => {
                format!("{} {} {}", name(left), if equal { "=" } else { "≠" }, name(right))
            }
            &Kind::Unseen { slot, unseen } => format!("{}#{}", if unseen { "" } else { "¬" }, name(slot)),
            Kind::State { .. } if node.written.negated => format!("¬{}", self.nnf.text(id)),
            Kind::State { .. } => self.nnf.text(id),
            Kind::Junction { owner, parts, .. } => {
                joined(parts.iter().map(|&part| self.operand(part, true, mentions)), by(*owner, " ∨ ", " ∧ "))
            }
            &Kind::Pick { owner, ref range, body, .. } => {
                let sort = range.as_ref().map(|range| format!(": {}", range.sort)).unwrap_or_default();
                let quantifier = owner.map_or("И", |owner| by(owner, "∃", "∀"));
                let variable = self.slot(body, node.depth);
                format!("{quantifier}{variable}{sort}. {}", self.operand(body, false, mentions))
            }
            Kind::Modal { owner, action, body } => {
                let (open, close) = (by(*owner, "⟨", "["), by(*owner, "⟩", "]"));
                let steps = self.action(id, action, &[]);
                format!("{open}{steps}{close} {}", self.operand(*body, true, mentions))
            }
            &Kind::Unfold { fixpoint, body } => self.fixpoint(fixpoint, &[], body, mentions),
            Kind::Call { fixpoint, arguments } => {
                let arguments = Vec::from_iter(arguments.iter().map(|&slot| name(slot)));
                match self.entered(id) {
                    Some(body) => self.fixpoint(*fixpoint, &arguments, body, mentions),
                    None => self.variable(*fixpoint, mentions).to_owned() + &bracketed(arguments),
                }
            }
        }
    }

    /// `νX`
    pub fn binder(&self, fixpoint: usize, mentions: &mut Mentions) -> String {
        let sign = if self.nnf.fixpoints[fixpoint].favours == Player::Defender { 'ν' } else { 'μ' };
        format!("{sign}{}", self.variable(fixpoint, mentions))
    }

    /// The variable or the name in `slot`, at the node `id`.
    pub fn slot(&self, id: NodeId, slot: Slot) -> String {
        let (names, scope) = (&self.nnf.names, &self.scopes[id as usize]);
        names.get_index(slot as usize).map(ToString::to_string).unwrap_or_else(|| {
            let variable = scope.iter().nth(names.len() + scope.len() - 1 - slot as usize);
            variable.expect("a slot in scope has a binder").to_string()
        })
    }

    /// Defines what has been mentioned, and what that mentions in turn, up to `most` formulas.
    pub fn key(&self, mut mentions: Mentions, most: usize) -> Glossary {
        let mut subformulas = Vec::new();
        while let Some(&id) =
            mentions.numbered.get_index(subformulas.len()).filter(|_| subformulas.len() < most)
        {
            subformulas.push((numeral(subformulas.len()), self.text(id, &mut mentions)));
        }
        let repetition = |&index: &usize| {
            let fixpoint = &self.nnf.fixpoints[index];
            let written = &self.nnf.node(fixpoint.node).written;
            let named = || (self.fixpoints[index].clone(), written.definition.text(written.span));
            fixpoint.variable.is_none().then(named)
        };
        let repetitions = mentions.fixpoints.iter().filter_map(repetition).collect();
        Glossary { is_cut: mentions.numbered.len() > subformulas.len(), subformulas, repetitions }
    }

    fn variable(&self, fixpoint: usize, mentions: &mut Mentions) -> &str {
        mentions.fixpoints.insert(fixpoint);
        &self.fixpoints[fixpoint]
    }

    /// The body of the fixpoint that `id` enters from outside, if it does.
    fn entered(&self, id: NodeId) -> Option<NodeId> {
        let Kind::Call { fixpoint, .. } = self.nnf.node(id).kind else { return None };
        let unfold = self.nnf.fixpoints[fixpoint].node;
        (unfold < id && self.nnf.fixpoints[fixpoint].equation.is_none())
            .then(|| self.nnf.node(unfold).kind.parts()[0])
    }

    fn fixpoint(&self, index: usize, arguments: &[String], body: NodeId, mentions: &mut Mentions) -> String {
        let fixpoint = &self.nnf.fixpoints[index];
        let slots = fixpoint.first_parameter..self.nnf.node(fixpoint.node).depth;
        let parameters = slots.enumerate().map(|(place, slot)| match arguments.get(place) {
            Some(argument) => format!("{} := {argument}", self.slot(body, slot)),
            None => self.slot(body, slot),
        });
        let head = self.binder(index, mentions) + &bracketed(parameters.collect());
        format!("{head}. {}", self.operand(body, false, mentions))
    }

    fn operand(&self, id: NodeId, binds_tightly: bool, mentions: &mut Mentions) -> String {
        if !self.is_short[id as usize] {
            return numeral(mentions.numbered.insert_full(id).0);
        }
        let is_loose = matches!(self.nnf.node(id).kind, Kind::Junction { .. } | Kind::Pick { .. });
        let text = self.text(id, mentions);
        if binds_tightly && (is_loose || self.entered(id).is_some()) { format!("({text})") } else { text }
    }

    /// `inside` has the variables of the quantifiers in the modality that are around `action`.
    fn action(&self, id: NodeId, action: &Action, inside: &[(Slot, &str)]) -> String {
        let inner = |action: &Action| match action {
            Action::Any(_) | Action::Exists(_) | Action::Equal(..) => {
                format!("({})", self.action(id, action, inside))
            }
            _ => self.action(id, action, inside),
        };
        let slot = |slot: Slot| {
            inside
                .iter()
                .rfind(|(bound, _)| *bound == slot)
                .map_or_else(|| self.slot(id, slot), |(_, it)| it.to_string())
        };
        match action {
            Action::Not(action) => format!("!{}", inner(action)),
            Action::Any(parts) => joined(parts.iter().map(inner), " | "),
            &Action::Equal(left, right) => format!("{} = {}", slot(left), slot(right)),
            Action::Exists(witness) => {
                let body =
                    self.action(id, &witness.body, &[inside, &[(witness.slot, &witness.variable)]].concat());
                format!("∃{}: {}. {body}", witness.variable, witness.range.sort)
            }
            Action::Is(Pattern { tag, names }) => {
                let name = |name: &Option<Slot>| name.map_or("_".to_owned(), slot);
                match (tag.map(|tag| label(&self.nnf.tags[tag as usize])), names.as_deref()) {
                    (tag, None) => tag.unwrap_or("_".to_owned()),
                    (None, Some([only @ Some(_)])) => name(only),
                    (tag, Some(names)) => {
                        format!("{}({})", tag.unwrap_or_default(), joined(names.iter().map(name), ", "))
                    }
                }
            }
        }
    }
}

fn bracketed(items: Vec<String>) -> String {
    if items.is_empty() { String::new() } else { format!("({})", items.join(", ")) }
}

/// `φ₁` for 0.
fn numeral(index: usize) -> String {
    let lowered = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    std::iter::once('φ').chain((index + 1).to_string().chars().filter_map(lowered)).collect()
}

/// The user's own variables get the first choice of spellings, and outer ones choose before inner ones.
fn fixpoint_names(nnf: &Nnf) -> Vec<String> {
    let mut order = Vec::from_iter(0..nnf.fixpoints.len());
    order.sort_by_key(|&index| (nnf.fixpoints[index].variable.is_none(), Reverse(nnf.fixpoints[index].node)));
    let (mut names, mut taken) = (vec![String::new(); order.len()], foldhash::HashSet::default());
    let mut uses = foldhash::HashMap::<&str, usize>::default();
    for index in order {
        let wanted = nnf.fixpoints[index].variable.as_deref().unwrap_or(REPETITION);
        let uses = uses.entry(wanted).and_modify(|uses| *uses += 1).or_insert(1);
        names[index] = unused(wanted, *uses, |name| taken.contains(name));
        taken.insert(names[index].clone());
    }
    names
}

/// A definition's parameters are not used: each is called after the variable that is passed for it.
fn scopes(nnf: &Nnf) -> Vec<List<Rc<str>>> {
    let bound = |scope: List<Rc<str>>, wanted: &str| {
        let taken: foldhash::HashSet<&str> = scope.iter().map(|variable| &**variable).collect();
        scope.push_front(unused(wanted, 2, |name| taken.contains(name)).into())
    };
    // An equation sees no variable but its parameters.
    let is_entered = |fixpoint: usize, id| {
        (nnf.fixpoints[fixpoint].node as usize) < id && nnf.fixpoints[fixpoint].equation.is_none()
    };
    let mut scopes = vec![List::new(); nnf.nodes.len()];
    for (id, node) in nnf.nodes.iter().enumerate().rev() {
        let mut scope = scopes[id].clone();
        match &node.kind {
            Kind::Pick { variable, .. } => scope = bound(scope, variable),
            &Kind::Call { fixpoint, .. } if is_entered(fixpoint, id) => {
                scopes[nnf.fixpoints[fixpoint].node as usize] = scope.clone();
            }
            &Kind::Unfold { fixpoint, .. } => {
                let variables = nnf.variables(id as NodeId);
                let parameters =
                    variables.iter().filter(|(_, slot, _)| *slot >= nnf.fixpoints[fixpoint].first_parameter);
                scope = parameters.fold(scope, |scope, (it, ..)| bound(scope, it));
                scopes[id] = scope.clone();
            }
            _ => {}
        }
        node.kind.parts().iter().for_each(|&part| scopes[part as usize] = scope.clone());
    }
    scopes
}
