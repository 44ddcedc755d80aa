//! A block with its labels and terms numbered, and the states that its processes have met. They all share it.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use foldhash::HashMap;
use indexmap::IndexSet;

use super::definitions::{CcsDefinition, CcsDefinitions, check_recursion};
use super::rules::CcsRules;
use super::terms::{CcsAction, CcsTerm, LabelFilter, LabelId, TermId, Terms};
use crate::diagnostic::{Diagnostic, Place, Result, Span};
use crate::limits::Budget;
use crate::model::{Alphabet, Orbit, SILENT, State, Tag};
use crate::name::Name;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::syntax::Word;
use crate::syntax::ccs::{CcsPart, CcsParts, Postfix, WrittenAction};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ListedStep {
    pub action: CcsAction,
    pub target: Orbit,
}

type KnownSteps = Option<Rc<[ListedStep]>>;

pub struct CcsProgram {
    pub definitions: Rc<CcsDefinitions>,
    pub may_grow: Vec<bool>,
    pub labels: OrderedSet<Rc<str>>,
    /// The labels again, as outputs have them.
    pub constants: Vec<Name>,
    pub alphabet: Alphabet,
    pub rules: RefCell<CcsRules>,
    /// By orbit, with its steps once a query has asked for them.
    states: RefCell<OrderedMap<TermId, KnownSteps>>,
    /// Equal prefixes are one term. This has the definition and the span of each.
    occurrences: HashMap<TermId, Vec<(usize, Span)>>,
}

impl CcsProgram {
    pub const SILENT_TAG: Tag = Tag(0);
    pub const OUTPUT_TAG: Tag = Tag(1);

    pub fn new(definitions: CcsDefinitions, budget: &Budget) -> Result<Self> {
        let (may_grow, mut rules) = (check_recursion(&definitions)?, CcsRules::default());
        let (mut labels, mut occurrences) = (IndexSet::default(), HashMap::<_, Vec<_>>::default());
        for (index, CcsDefinition { body, place, callees }) in definitions.values().enumerate() {
            let mut label = |word: &Word| Ok(labels.insert_full(Rc::clone(&word.text)).0 as LabelId);
            let callee = |name: &Word| Ok(callees[&name.text]);
            let ids = add_terms(body, &mut rules.terms, &mut label, &callee, budget)
                .map_err(|it| it.during(place))?;
            for (&id, (_, span)) in
                ids.iter().zip(&body.0).filter(|(_, (part, _))| matches!(part, CcsPart::Prefix(..)))
            {
                occurrences.entry(id).or_default().push((index, *span));
            }
            rules.bodies.extend(ids.last());
        }
        let mut alphabet = Alphabet::default();
        alphabet.insert(SILENT, 0);
        alphabet.insert("", 1);
        labels.iter().for_each(|label| _ = alphabet.insert(label, 0));
        let constants = labels.iter().map(|label| Name::new(label)).collect();
        let (definitions, rules, states) = (Rc::new(definitions), RefCell::new(rules), RefCell::default());
        Ok(Self { definitions, may_grow, labels, constants, alphabet, rules, states, occurrences })
    }

    pub fn tag(action: CcsAction) -> Tag {
        match action {
            CcsAction::Tau => Self::SILENT_TAG,
            CcsAction::Output(_) => Self::OUTPUT_TAG,
            CcsAction::Input(label) => Tag(Self::OUTPUT_TAG.0 + 1 + label),
        }
    }

    pub fn name(&self, definition: usize) -> &Rc<str> {
        self.definitions.get_index(definition).expect("a call has a definition").0
    }

    pub fn orbit(&self, state: TermId) -> Orbit {
        let states = &mut *self.states.borrow_mut();
        let entry = states.entry(state);
        let orbit = Orbit(entry.index() as u32);
        entry.or_default();
        orbit
    }

    pub fn term(&self, orbit: Orbit) -> TermId {
        *self.states.borrow().get_index(orbit.0 as usize).expect("an orbit has been met").0
    }

    /// `pay` is told how many agents the targets have in all, before any is made.
    pub fn steps(
        &self,
        orbit: Orbit,
        pay: impl FnOnce(usize) -> Result<()>,
        budget: &Budget,
    ) -> Result<Rc<[ListedStep]>> {
        let (state, known) = (self.term(orbit), self.states.borrow()[orbit.0 as usize].clone());
        let agents = self.rules.borrow().terms.agent_count(state);
        if let Some(steps) = known {
            return pay(steps.len() * agents).map(|()| steps);
        }
        let steps = self.rules.borrow_mut().steps(state, budget)?;
        pay(steps.len() * agents)?;
        budget.new_orbit(3 * steps.len())?;
        let rules = &mut *self.rules.borrow_mut();
        let listed = steps.into_iter().map(|step| {
            budget.tick()?;
            Ok(ListedStep { action: step.action, target: self.orbit(rules.target(state, step, budget)?) })
        });
        let listed: Rc<[_]> = listed.collect::<Result<_>>()?;
        self.states.borrow_mut()[orbit.0 as usize] = Some(Rc::clone(&listed));
        Ok(listed)
    }

    /// The state of a term that uses this program's processes and labels.
    pub fn state(&self, written: &CcsParts, budget: &Budget) -> Result<State> {
        let unknown = |word: &Word| Diagnostic::new(format!("this model has no `{}`", word.text));
        let mut label =
            |word: &Word| Ok(self.labels.get_index_of(&word.text).ok_or_else(|| unknown(word))? as LabelId);
        let callee = |name: &Word| {
            let found = self.definitions.get_index_of(&name.text);
            found.ok_or_else(|| unknown(name).suggest(&name.text, self.definitions.keys(), "processes"))
        };
        let rules = &mut *self.rules.borrow_mut();
        let ids = add_terms(written, &mut rules.terms, &mut label, &callee, budget)?;
        Ok(State { orbit: self.orbit(rules.state(ids[ids.len() - 1], budget)?), registers: [].into() })
    }

    /// Where `prefix` is written: the first place from `from` on, or else the first of all.
    pub fn place(&self, prefix: TermId, from: Option<&Place>) -> Option<Place> {
        let place = |&(definition, span): &(usize, Span)| {
            Place::new(&self.definitions[definition].place.source, span)
        };
        let mut places = self.occurrences.get(&prefix)?.iter().map(place);
        let is_later = |place: &Place| {
            from.is_some_and(|from| {
                Rc::ptr_eq(&from.source, &place.source) && from.span.start <= place.span.start
            })
        };
        places.clone().find(is_later).or_else(|| places.next())
    }
}

/// Stores each part of a written term, and gives their numbers.
fn add_terms(
    written: &CcsParts,
    terms: &mut Terms,
    label: &mut dyn FnMut(&Word) -> Result<LabelId>,
    callee: &dyn Fn(&Word) -> Result<usize>,
    budget: &Budget,
) -> Result<Vec<TermId>> {
    let mut visible = |word: &Word, refusal: &str| match &*word.text {
        SILENT => {
            Err(Diagnostic::new(format!("`tau` {refusal}")).at(word.span).help("it is silent, and no label"))
        }
        _ => label(word),
    };
    let mut ids = Vec::<TermId>::new();
    for (part, _) in &written.0 {
        let operands = || part.operands().iter().map(|&operand| ids[operand]).collect();
        let term = match part {
            CcsPart::Nil => CcsTerm::Nil,
            CcsPart::Call(name) => CcsTerm::Call(callee(name)?),
            CcsPart::Sum(_) => CcsTerm::Sum(operands()),
            CcsPart::Parallel(_) => CcsTerm::Parallel(operands()),
            CcsPart::Prefix(WrittenAction { is_output, label }, next) => {
                let action = match is_output {
                    false if &*label.text == SILENT => CcsAction::Tau,
                    false => CcsAction::Input(visible(label, "")?),
                    true => CcsAction::Output(visible(label, "has no output")?),
                };
                CcsTerm::Prefix(action, ids[*next])
            }
            CcsPart::Under(inner, postfix) => {
                let mut images = BTreeMap::new();
                match postfix {
                    Postfix::Restriction(blocked) => {
                        for word in blocked {
                            images.insert(visible(word, "cannot be restricted")?, None);
                        }
                    }
                    Postfix::Relabelling(pairs) => {
                        for (new, old) in pairs {
                            let image = if &*new.text == SILENT {
                                CcsAction::Tau
                            } else {
                                CcsAction::Input(visible(new, "")?)
                            };
                            images.entry(visible(old, "cannot be relabelled")?).or_insert(Some(image));
                        }
                    }
                    Postfix::RestrictionToSet(_) => {
                        return Err(Diagnostic::new("a state has its sets written out"));
                    }
                }
                CcsTerm::Under(ids[*inner], terms.filters.insert_full(LabelFilter::new(images)).0)
            }
        };
        ids.push(terms.add(term, budget)?);
    }
    Ok(ids)
}
