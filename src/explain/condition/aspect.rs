//! The respects in which classes can differ: the columns of a decision table.

use super::class::{Class, NamePlace};
use super::fact::Test;
use super::term::Referent;

/// The numbers are indices of subjects.
#[derive(Clone, Copy, Hash)]
pub enum Aspect {
    Seen(usize),
    Same(usize, usize),
    IsHeld(usize),
    WhereHeld(usize),
    /// Which of the state's variables hold the same name, a constant, or a private name.
    Pattern,
    OldNames,
}

impl Aspect {
    /// Enough to tell apart all classes with the subjects and the location of `class`, the plainest first.
    pub fn all(class: &Class, tracks_history: bool) -> Vec<Self> {
        let (subjects, variables) = (0..class.places.len(), class.subjects.variables().count());
        let of_the_formula = subjects.clone().flat_map(|subject| {
            let comparisons = (0..subject.min(variables)).map(move |earlier| Self::Same(earlier, subject));
            tracks_history.then_some(Self::Seen(subject)).into_iter().chain(comparisons)
        });
        let of_the_state = subjects.clone().map(Self::IsHeld).chain(subjects.map(Self::WhereHeld));
        of_the_formula.chain(of_the_state).chain([Self::Pattern, Self::OldNames]).collect()
    }

    /// Whether it means the same at every location. A dead variable changes what it is to be held.
    pub fn suits_any_state(self, has_dead_variables: bool) -> bool {
        match self {
            Self::Seen(_) | Self::Same(..) => true,
            Self::IsHeld(_) | Self::WhereHeld(_) => !has_dead_variables,
            Self::Pattern | Self::OldNames => false,
        }
    }

    /// What `class` is like in this respect, as tests that it passes, or with a private name fails. Classes that give the same list agree on
    /// every test that another class could give.
    pub fn of(self, class: &Class) -> Vec<Test> {
        let subject = |index| class.subject(index).clone();
        let if_so = |test: Test| Vec::from_iter(test.holds(class).then_some(test));
        match self {
            Self::Seen(index) => if_so(Test::Seen(subject(index))),
            Self::Same(earlier, later) => if_so(Test::Same(subject(earlier), subject(later))),
            Self::IsHeld(index) | Self::WhereHeld(index)
                if matches!(class.places[index], NamePlace::Loose { .. }) =>
            {
                Vec::new()
            }
            Self::IsHeld(index) => vec![Test::Among(subject(index), class.held())],
            Self::WhereHeld(index) => {
                let place = class.places[index];
                let constant = class.constant_at(place).filter(|constant| constant != class.subject(index));
                let equals = constant.into_iter().chain(class.holders_of(place));
                Self::IsHeld(index)
                    .of(class)
                    .into_iter()
                    .chain(equals.map(|term| Test::Same(subject(index), term)))
                    .collect()
            }
            Self::Pattern => pattern(class),
            Self::OldNames => {
                vec![Test::OldNames { at_least: class.old_names.least, besides: class.known() }]
            }
        }
    }
}

fn pattern(class: &Class) -> Vec<Test> {
    let mut first_holders = foldhash::HashMap::default();
    let repeats = class.contents.holders.iter().filter_map(|(holder, &place)| {
        let first = *first_holders.entry(place?).or_insert(holder);
        let same =
            class.constant_at(place?).or_else(|| (first != holder).then(|| Referent::Held(first.clone())))?;
        Some(Test::Same(same, Referent::Held(holder.clone())))
    });
    let private =
        class.contents.holders.iter().filter(|(_, place)| matches!(place, Some(NamePlace::Private(_))));
    repeats.chain(private.map(|(holder, _)| Test::Seen(Referent::Held(holder.clone())))).collect()
}
