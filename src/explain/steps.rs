//! A model's steps as the user is shown them.

use std::fmt;
use std::rc::Rc;

use indexmap::IndexSet;

use super::names::{Binding, ChosenName, Standing};
use crate::diagnostic::{Place, Span};
use crate::model::{
    Configuration, Freshness, Holder, Location, Locations, Model, Origin, State, Subtext, Transition,
    is_silent,
};
use crate::name::Name;
use crate::syntax::label;
use crate::words::{applied, joined};

#[derive(Clone)]
pub struct ShownState {
    /// `q1('a)`, or a process term.
    pub text: String,
    /// Its node in the model's picture.
    pub location: Location,
    pub is_of_system: bool,
    pub state: State,
    /// Each variable or register with its value, if the model is one automaton.
    pub values: Vec<(Rc<str>, String)>,
}

impl ShownState {
    pub fn of(model: &dyn Model, state: &State) -> Self {
        let location = model.location(state.orbit);
        let value = |(holder, origin): (Holder, Option<Origin>)| {
            let name = origin?.name(model.constants(), &state.registers, &[])?;
            match holder {
                Holder::Register(number) => Some((format!("register {number}").into(), name.to_string())),
                Holder::Variable(variable) => Some((variable, name.to_string())),
            }
        };
        let holders = model
            .locations()
            .listed()
            .map(|_| model.holders(location).into_iter().zip(model.holdings(state.orbit)));
        let values = holders.into_iter().flatten().filter_map(value).collect();
        let is_of_system = model.locations() == Locations::Product;
        Self { text: model.describe(state), location, is_of_system, state: state.clone(), values }
    }

    fn changes_since(&self, earlier: &Self) -> Vec<Change> {
        let [before, after] = [earlier, self].map(|it| it.values.iter().map(|(of, is)| (of, is)));
        Change::between(before, after)
    }
}

/// It displays as `tag('a, 'b)`, or as `'a` for one name without a tag.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Label {
    /// Empty for a step that has none.
    pub tag: String,
    pub names: Vec<Name>,
}

impl Label {
    /// The label that screens, JSON and saved moves show for `transition`.
    pub fn of(model: &dyn Model, transition: &Transition) -> Self {
        match model.whole_label(&transition.step) {
            Some(whole) => Self { tag: whole.to_owned(), names: Vec::new() },
            None => Self {
                tag: model.alphabet().text(transition.step.tag).to_owned(),
                names: transition.names.clone(),
            },
        }
    }

    pub fn is_silent(&self) -> bool {
        is_silent(&self.tag, self.names.len())
    }
}

/// `tag(a, b)`, `tag` or `(a, b)`.
pub fn tagged(tag: &str, arguments: impl IntoIterator<Item = impl ToString>) -> String {
    if tag.is_empty() { format!("({})", joined(arguments, ", ")) } else { applied(label(tag), arguments) }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&*self.tag, self.names.as_slice()) {
            ("", [name]) => name.fmt(f),
            (tag, names) => f.write_str(&tagged(tag, names)),
        }
    }
}

#[derive(Clone)]
pub struct ShownStep {
    pub source: Location,
    pub label: Label,
    pub target: ShownState,
    /// Where its transition is written, in the text that the model came from.
    pub written_at: Option<Span>,
    pub remark: Option<Subtext>,
    /// The names on the label that the source does not hold, and that the mover was free to choose.
    pub chosen: Vec<ChosenName>,
    /// The rule of each mover, and then any others that give the same step.
    pub rules: Vec<Place>,
    pub changes: Vec<Change>,
    /// A narrator adds this, if the model is made of agents.
    pub acted: Option<Acted>,
}

#[derive(Clone, PartialEq)]
pub struct Acted {
    /// The one that moved, or the sender and then the receiver.
    pub movers: Vec<Rc<str>>,
    /// What happened, also where the label is `tau`.
    pub message: String,
    /// Whether the model has other members than the one that moved.
    pub has_company: bool,
}

/// An agent has a new state, or a variable a new value.
#[derive(Clone)]
pub struct Change {
    pub of: Rc<str>,
    pub to: String,
}

impl Change {
    pub(super) fn between<'a>(
        before: impl Iterator<Item = (&'a Rc<str>, &'a String)>,
        after: impl Iterator<Item = (&'a Rc<str>, &'a String)>,
    ) -> Vec<Self> {
        let before = foldhash::HashMap::from_iter(before);
        let changed = after.filter(|(of, to)| before.get(of) != Some(to));
        changed.map(|(of, to)| Self { of: Rc::clone(of), to: to.clone() }).collect()
    }
}

impl ShownStep {
    /// A step of which only the label and the two ends are known.
    pub fn bare(source: Location, label: Label, target: ShownState) -> Self {
        let (written_at, remark, chosen, rules, changes, acted) = Default::default();
        Self { source, label, target, written_at, remark, chosen, rules, changes, acted }
    }

    /// The agents that take it, if the model has any.
    pub fn movers(&self) -> &[Rc<str>] {
        self.acted.as_ref().map_or(&[], |acted| &acted.movers)
    }

    /// A step that no formula has a say in.
    pub fn of(model: &dyn Model, source: &Configuration, transition: &Transition) -> Self {
        Self::under(model, source, transition, &[], &[])
    }

    /// A step where the formula has these `bindings`, and a modality that asks for the names `fixed`.
    pub fn under(
        model: &dyn Model,
        source: &Configuration,
        transition: &Transition,
        bindings: &[Binding],
        fixed: &[&Name],
    ) -> Self {
        let Transition { step, names, target } = transition;
        let place = |index| step.label.iter().position(|origin| *origin == Origin::New(index));
        let new = (0..step.new.len() as u32).filter_map(place).map(|at| &names[at]);
        let chosen = |name| ChosenName::new(name, bindings, Standing::of(model, source, name, |_| false));
        let (target, written_at) = (ShownState::of(model, &target.state), model.rule_span(step.rule));
        let changes =
            (!target.values.is_empty()).then(|| target.changes_since(&ShownState::of(model, &source.state)));
        Self {
            written_at,
            rules: Vec::from_iter(model.source().zip(written_at).map(|(text, span)| Place::new(text, span))),
            changes: changes.unwrap_or_default(),
            remark: model.remark(&source.state, step),
            chosen: new.filter(|name| !fixed.contains(name)).map(chosen).collect(),
            ..Self::bare(model.location(source.state.orbit), Label::of(model, transition), target)
        }
    }
}

/// A label with its new names left open: `login('a, a name not held)`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct OpenLabel {
    pub tag: String,
    pub names: Vec<OpenName>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum OpenName {
    Given(Name),
    New(Freshness),
    /// The new name at this earlier index.
    Again(usize),
}

impl OpenLabel {
    /// The labels of `transitions`, each once.
    pub fn all(model: &dyn Model, transitions: &[Transition]) -> Vec<Self> {
        IndexSet::<_>::from_iter(transitions.iter().map(|taken| Self::of(model, taken))).into_iter().collect()
    }

    fn of(model: &dyn Model, transition: &Transition) -> Self {
        let (Label { tag, names }, step) = (Label::of(model, transition), &transition.step);
        let mut first_places = vec![None; step.new.len()];
        let open = |(place, (name, origin)): (usize, (Name, &Origin))| match *origin {
            Origin::New(index) => match *first_places[index as usize].get_or_insert(place) {
                first if first == place => OpenName::New(step.new[index as usize]),
                first => OpenName::Again(first),
            },
            _ => OpenName::Given(name),
        };
        Self { tag, names: names.into_iter().zip(&step.label).enumerate().map(open).collect() }
    }
}
