//! Sets of labels, which is what a modality ranges over. The paper's have one pattern each.

use std::rc::Rc;

use super::slot::{Range, Slot};

/// A set of labels.
#[derive(Clone)]
pub enum Action {
    Is(Pattern),
    Not(Box<Action>),
    Any(Vec<Action>),
    /// Every label if the two hold the same name, and else none.
    Equal(Slot, Slot),
    Exists(Box<Witness>),
}

/// A missing tag, list of names or name matches any.
#[derive(Clone)]
pub struct Pattern {
    /// An index into the formula's tags.
    pub tag: Option<u32>,
    pub names: Option<Vec<Option<Slot>>>,
}

/// The labels that are in `body` for some value of a variable, as in mCRL2's `[exists d: D. get(d)]`.
#[derive(Clone)]
pub struct Witness {
    pub variable: Rc<str>,
    /// It means the variable only inside `body`.
    pub slot: Slot,
    pub range: Rc<Range>,
    /// Unless an [`Action::Equal`] reads the variable, all the values that are not on the label are alike.
    pub is_compared: bool,
    pub body: Action,
}

/// A label and the values of the variables, as far as an action can ask about them.
pub struct Tests<Tag, Name, Equal> {
    pub arity: usize,
    pub has_tag: Tag,
    /// Whether the name at an index of the label is the one in a slot.
    pub has_name: Name,
    pub are_equal: Equal,
}

/// The slot that each variable of a [`Witness`] is being tried as, innermost first.
struct Tried<'a> {
    variable: Slot,
    value: Slot,
    outer: Option<&'a Tried<'a>>,
}

fn value_of(slot: Slot, tried: Option<&Tried<'_>>) -> Slot {
    std::iter::successors(tried, |it| it.outer).find(|it| it.variable == slot).map_or(slot, |it| it.value)
}

impl<T: Fn(u32) -> bool, N: Fn(usize, Slot) -> bool, E: Fn(Slot, Slot) -> bool> Tests<T, N, E> {
    /// Whether the label is in the set.
    pub fn is_in(&self, action: &Action) -> bool {
        self.is_in_under(action, None)
    }

    fn is_in_under(&self, action: &Action, tried: Option<&Tried<'_>>) -> bool {
        match action {
            Action::Is(Pattern { tag, names }) => {
                let fits = |(index, slot): (usize, &Option<Slot>)| {
                    slot.is_none_or(|slot| (self.has_name)(index, value_of(slot, tried)))
                };
                tag.is_none_or(&self.has_tag)
                    && names
                        .as_ref()
                        .is_none_or(|names| names.len() == self.arity && names.iter().enumerate().all(fits))
            }
            Action::Not(inner) => !self.is_in_under(inner, tried),
            Action::Any(parts) => parts.iter().any(|part| self.is_in_under(part, tried)),
            &Action::Equal(left, right) => (self.are_equal)(value_of(left, tried), value_of(right, tried)),
            Action::Exists(witness) => {
                let mut has_tried_another = false;
                witness.range.slots.iter().any(|&value| {
                    let is_worth_trying = witness.is_compared
                        || (0..self.arity).any(|index| (self.has_name)(index, value))
                        || !std::mem::replace(&mut has_tried_another, true);
                    is_worth_trying
                        && self.is_in_under(
                            &witness.body,
                            Some(&Tried { variable: witness.slot, value, outer: tried }),
                        )
                })
            }
        }
    }
}

impl Action {
    pub const EVERY: Self = Self::Is(Pattern { tag: None, names: None });

    /// The names that every label of this action has, if it is a pattern, or a choice of patterns that differ only
    /// in their tags. A system's tag is such a choice, of its spellings.
    pub fn names(&self) -> Option<&[Option<Slot>]> {
        match self {
            Self::Is(pattern) => pattern.names.as_deref(),
            Self::Any(parts) => {
                let names = parts.first()?.names()?;
                parts.iter().all(|part| part.names() == Some(names)).then_some(names)
            }
            _ => None,
        }
    }

    pub(super) fn complement(self) -> Self {
        if let Self::Not(inner) = self { *inner } else { Self::Not(Box::new(self)) }
    }

    pub(super) fn all(parts: impl Iterator<Item = Self>) -> Self {
        Self::Any(parts.map(Self::complement).collect()).complement()
    }

    /// The labels that are in `body` for some value of `slot`. Where `_` says the same, it is quicker to match.
    pub(super) fn exists(variable: &Rc<str>, slot: Slot, range: &Rc<Range>, body: Self) -> Self {
        let open = if body.reads(slot) {
            body.left_open(slot).filter(|_| range.has_every_value)
        } else {
            Some(body.clone())
        };
        open.unwrap_or_else(|| {
            let (variable, range, is_compared) = (Rc::clone(variable), Rc::clone(range), body.compares(slot));
            Self::Exists(Box::new(Witness { variable, slot, range, is_compared, body }))
        })
    }

    /// This with `_` for `slot`, if no label is tested against `slot` twice or under a negation.
    pub(super) fn left_open(&self, slot: Slot) -> Option<Self> {
        match self {
            Self::Is(Pattern { tag, names: Some(names) }) => {
                let open = names.iter().map(|name| name.filter(|&name| name != slot)).collect();
                let uses = names.iter().filter(|&&name| name == Some(slot)).count();
                (uses <= 1).then_some(Self::Is(Pattern { tag: *tag, names: Some(open) }))
            }
            Self::Any(parts) => {
                parts.iter().map(|part| part.left_open(slot)).collect::<Option<_>>().map(Self::Any)
            }
            _ => (!self.reads(slot)).then(|| self.clone()),
        }
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Is(_) | Self::Equal(..) => &[],
            Self::Not(inner) => std::slice::from_ref(inner),
            Self::Any(parts) => parts,
            Self::Exists(witness) => std::slice::from_ref(&witness.body),
        }
    }

    pub fn compares_names(&self) -> bool {
        matches!(self, Self::Equal(..)) || self.parts().iter().any(Self::compares_names)
    }

    fn compares(&self, slot: Slot) -> bool {
        matches!(*self, Self::Equal(left, right) if left == slot || right == slot)
            || self.parts().iter().any(|part| part.compares(slot))
    }

    fn reads(&self, slot: Slot) -> bool {
        self.slots().contains(&slot)
    }

    /// The slots that a position must keep for this to be matched.
    pub fn slots(&self) -> Vec<Slot> {
        match self {
            Self::Is(pattern) => pattern.names.iter().flatten().flatten().copied().collect(),
            Self::Equal(left, right) => vec![*left, *right],
            Self::Exists(witness) => {
                let outer = witness.body.slots().into_iter().filter(|&slot| slot != witness.slot);
                outer.chain(witness.range.kept.iter().copied()).collect()
            }
            Self::Not(_) | Self::Any(_) => self.parts().iter().flat_map(Self::slots).collect(),
        }
    }

    /// Whether it looks at a label's tag alone.
    pub(super) fn ignores_names(&self) -> bool {
        !matches!(self, Self::Is(Pattern { names: Some(_), .. }))
            && self.parts().iter().all(Self::ignores_names)
    }

    /// At most how many values of its witnesses are tried together, for a label of up to `arity` names.
    pub(super) fn combinations(&self, arity: usize) -> usize {
        let inner = self.parts().iter().map(|part| part.combinations(arity)).max().unwrap_or(1);
        let Self::Exists(witness) = self else { return inner };
        let values = witness.range.slots.len();
        inner.saturating_mul(if witness.is_compared { values } else { values.min(arity + 1) })
    }
}
