//! The orbits and steps of a model, as they look from outside.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexSet;

use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::model::{Alphabet, Freshness, Model, Orbit, Origin, SILENT, State, Step, Tag};
use crate::name::Name;
use crate::ordered::OrderedSet;
use crate::syntax::{Binder, Word, label};

/// For each [`Step::rule`], its tag, and at each place of its label the binder, unless the rule gives the name.
pub type RuleLabels = Vec<(Tag, Vec<Option<Binder>>)>;

/// An orbit of the inner model, and its private registers in rising order.
pub type Marked = (Orbit, Rc<[u32]>);

pub struct Veil {
    pub inner: Rc<dyn Model>,
    rules: RuleLabels,
    pub alphabet: Alphabet,
    /// For each of the inner model's tags, the one outside, and whether it is hidden.
    pub tags: Vec<(Tag, bool)>,
    /// The hidden constants. An output of CCS is an untagged step with one, and stays that once it is minimised.
    outputs: Vec<Origin>,
    /// `None` if no name can be private. The orbits are then the inner model's own.
    orbits: Option<RefCell<OrderedSet<Marked>>>,
}

/// A step as it is seen outside.
#[derive(Default)]
pub struct Veiled {
    pub step: Step,
    /// What each of its new names is inside: a new one, or a private register that it reveals.
    pub shown: Vec<Origin>,
}

/// How the `number`th private name is spelt. It has no quote mark, since no formula can speak of it.
pub fn private_name(number: usize) -> Name {
    Name::variable(&format!("private{number}"))
}

pub fn is_private(name: &Name) -> bool {
    name.text().starts_with(Name::variable("private").text())
}

impl Veil {
    pub fn new(
        inner: Rc<dyn Model>,
        rules: RuleLabels,
        hidden: &[Word],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let (written, mut alphabet) = (inner.alphabet(), Alphabet::default());
        let hidden_texts = foldhash::HashSet::from_iter(hidden.iter().map(|tag| &*tag.text));
        let tags = Vec::from_iter(written.tags().map(|tag| {
            let (is_hidden, mut outer) = (hidden_texts.contains(written.text(tag)), Tag::default());
            for &arity in written.arities(tag) {
                let (text, arity) = if is_hidden { (SILENT, 0) } else { (written.text(tag), arity) };
                outer = alphabet.insert(text, arity);
                if written.key(tag) != written.text(tag) {
                    outer = alphabet.insert_respelling(outer, tag.0 as usize, arity);
                }
            }
            (outer, is_hidden)
        }));
        alphabet.hidden.extend(hidden.iter().map(|tag| Rc::clone(&tag.text)));
        let mut makes_private_names = false;
        for (rule, (tag, binders)) in (0..).zip(&rules).filter(|(_, (tag, _))| tags[tag.0 as usize].1) {
            if binders.iter().flatten().any(|&binder| binder != Binder::Fresh) {
                return Err(from_outside(&*inner, *tag, rule));
            }
            makes_private_names |= binders.iter().any(Option::is_some);
        }
        let constants = if written.find("").is_some() { inner.constants() } else { &[] };
        let outputs = (0..).zip(constants).filter(|(_, name)| hidden_texts.contains(name.text()));
        let outputs = Vec::from_iter(outputs.map(|(index, _)| Origin::Constant(index)));
        if !outputs.is_empty() {
            alphabet.insert(SILENT, 0);
        }
        let texts = written.tags().map(|tag| written.text(tag)).chain(constants.iter().map(Name::text));
        let texts = IndexSet::<&str>::from_iter(texts);
        for tag in IndexSet::<&Word>::from_iter(hidden).into_iter().filter(|tag| !texts.contains(&*tag.text))
        {
            let warning = Diagnostic::new(format!("no step has the tag `{}`, so it hides nothing", tag.text));
            warnings.push(warning.at(tag.span).suggest(&tag.text, &texts, "model's tags"));
        }
        Ok(Self { rules, alphabet, tags, outputs, orbits: makes_private_names.then(RefCell::default), inner })
    }

    pub fn has_private_names(&self) -> bool {
        self.orbits.is_some()
    }

    pub fn marked(&self, orbit: Orbit) -> Marked {
        self.orbits
            .as_ref()
            .map_or_else(|| (orbit, Rc::default()), |it| it.borrow()[orbit.0 as usize].clone())
    }

    pub fn orbit(&self, inner: Orbit, private: &[u32]) -> Orbit {
        let Some(orbits) = &self.orbits else { return inner };
        Orbit(orbits.borrow_mut().insert_full((inner, private.into())).0 as u32)
    }

    /// The inner state, in which the private names are spelt from 1.
    pub fn inside(&self, state: &State) -> State {
        let (orbit, private) = self.marked(state.orbit);
        let name = |register| match public(&private, register) {
            Ok(index) => state.registers[index as usize].clone(),
            Err(index) => private_name(index as usize + 1),
        };
        State { orbit, registers: (0..(state.registers.len() + private.len()) as u32).map(name).collect() }
    }

    pub fn outside(&self, state: &State) -> State {
        let private =
            (0..).zip(state.registers.iter()).filter(|(_, name)| is_private(name)).map(|(it, _)| it);
        let registers = state.registers.iter().filter(|name| !is_private(name)).cloned().collect();
        State { orbit: self.orbit(state.orbit, &Vec::from_iter(private)), registers }
    }

    /// Gives `sink` each inner step that can be taken from `orbit`, and how it looks.
    pub fn steps(
        &self,
        orbit: Orbit,
        budget: &Budget,
        mut sink: impl FnMut(&Step, &Veiled) -> Result<()>,
    ) -> Result<()> {
        let ((inner, private), mut veiled, mut kept) = (self.marked(orbit), Veiled::default(), Vec::new());
        // What an inner name is outside, unless it is private or new.
        let known = |origin: Origin| match origin {
            Origin::Constant(_) => Some(origin),
            Origin::Register(register) => public(&private, register).ok().map(Origin::Register),
            Origin::New(_) => None,
        };
        self.inner.steps(inner, budget, &mut |step| {
            let is_private = |name: Origin| matches!(name, Origin::Register(_)) && known(name).is_none();
            let binders = &self.rules[step.rule as usize].1;
            if step.label.iter().zip(binders).any(|(&name, binder)| binder.is_some() && is_private(name)) {
                return Ok(());
            }
            let (Veiled { step: outer, shown }, (mut tag, mut is_hidden)) =
                (&mut veiled, self.tags[step.tag.0 as usize]);
            if binders == &[None]
                && self.outputs.contains(&step.label[0])
                && self.alphabet.key(tag).is_empty()
            {
                (tag, is_hidden) = (self.alphabet.find(SILENT).expect("outputs are hidden"), true);
            }
            (outer.tag, outer.rule) = (tag, step.rule);
            [&mut outer.label, &mut outer.registers, &mut *shown].into_iter().for_each(Vec::clear);
            outer.new.clear();
            let newly = |shown: &[Origin], name| {
                shown.iter().position(|&it| it == name).map(|it| Origin::New(it as u32))
            };
            for &name in step.label.iter().filter(|_| !is_hidden) {
                if known(name).is_none() && !shown.contains(&name) {
                    shown.push(name);
                    outer.new.push(if let Origin::New(it) = name {
                        step.new[it as usize]
                    } else {
                        Freshness::Global
                    });
                }
                outer.label.extend(known(name).or_else(|| newly(shown, name)));
            }
            kept.clear();
            for (register, &name) in (0..).zip(&step.registers) {
                match known(name).or_else(|| newly(shown, name)) {
                    Some(name) => outer.registers.push(name),
                    None => kept.push(register),
                }
            }
            let next = self.orbits.as_ref().map(|orbits| Orbit(orbits.borrow().len() as u32));
            outer.target = self.orbit(step.target, &kept);
            if Some(outer.target) == next {
                budget.new_orbit(16 + kept.len())?;
            }
            sink(step, &veiled)
        })
    }
}

/// The number of an inner register among the public ones, or else among the `private` ones.
pub fn public(private: &[u32], register: u32) -> Result<u32, u32> {
    match private.binary_search(&register) {
        Ok(index) => Err(index as u32),
        Err(before) => Ok(register - before as u32),
    }
}

/// Its place is in the model's text.
fn from_outside(model: &dyn Model, tag: Tag, rule: u32) -> Diagnostic {
    let tag = label(model.alphabet().text(tag));
    let error = Diagnostic::new(format!("`{tag}` cannot be hidden, since this rule takes a name from outside"))
        .help("nobody outside takes part in a hidden step, so a rule must give each of its names, or make it `fresh`");
    model.rule_span(rule).into_iter().fold(error, Diagnostic::at)
}
