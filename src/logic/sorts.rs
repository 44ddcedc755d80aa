//! The values that each sort of a formula ranges over: as declared, built in, or found on the model's labels.

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use indexmap::IndexSet;

use super::definition::DeclaredSorts;
use super::signature::Signature;
use super::slot::{Range, Slot};
use super::sort_uses::{SortUse, SortUses};
use crate::diagnostic::{Diagnostic, Result};
use crate::name::Name;
use crate::syntax::Sort;
use crate::words::{grouped, joined};

/// The sorts that cannot be declared.
pub const BUILT_IN_SORTS: [&str; 5] = ["Bool", "Pos", "Nat", "Int", "Real"];

const MOST_VALUES_LISTED: usize = 50;
const MOST_CLOSED_TERMS: usize = 5;

pub struct Sorts<'a> {
    pub uses: &'a SortUses,
    pub declared: &'a DeclaredSorts,
    pub model: Option<&'a dyn Signature>,
}

fn is_of_numbers(sort: &Sort) -> bool {
    sort.values.is_none() && ["Pos", "Nat", "Int"].contains(&&*sort.name.text)
}

/// Whether `name` is a number of the sort `Pos`, `Nat` or `Int`, as mCRL2 prints it.
fn is_number(name: &Name, sort: &str) -> bool {
    let size = name.text().strip_prefix('-').filter(|_| sort == "Int").unwrap_or(name.text());
    let is_positive =
        size.starts_with(|first| matches!(first, '1'..='9')) && size.bytes().all(|it| it.is_ascii_digit());
    is_positive || name.text() == "0" && sort != "Pos"
}

impl Sorts<'_> {
    /// The range of each sort that is quantified over or is known anyway, whose values join `names`. Without a model, a sort that
    /// needs one is left out.
    pub fn ranges(
        &self,
        names: &mut IndexSet<Name>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<HashMap<Sort, Rc<Range>>> {
        let is_needed = |(sort, used): &(&Sort, &SortUse)| used.is_quantified || self.given(sort).is_some();
        let mut needed = Vec::from_iter(self.uses.sorts.iter().filter(is_needed));
        // The numbers that stand for all others must be in no other sort, so those come first.
        needed.sort_by_key(|(sort, _)| is_of_numbers(sort));
        let constants = self.model.filter(|_| !needed.is_empty()).map_or(&[][..], Signature::constants);
        let constants = HashSet::from_iter(constants);
        let (mut ranges, mut numbers) = (HashMap::default(), None);
        for (sort, used) in needed {
            let place = &used.place;
            let mut warn = |warning: Diagnostic| warnings.push(warning.during(place));
            let values = match (self.given(sort), self.model) {
                (Some(values), _) => Ok(values),
                _ if *sort.name.text == *"Real" => Err(no_reals()),
                (None, None) => continue,
                (None, Some(model)) if is_of_numbers(sort) => {
                    let all = numbers.get_or_insert_with(|| self.numbers(model, names)).as_ref();
                    let of_sort = |all: &Vec<Name>| {
                        all.iter().filter(|it| is_number(it, &sort.name.text)).cloned().collect()
                    };
                    all.map(of_sort).ok_or_else(|| numbers_need_constants(sort))
                }
                (None, Some(model)) => guess(sort, used, model).inspect(|values| warn(guessed(sort, values))),
            };
            let values: Vec<Name> = values.map_err(|error| error.during(place))?;
            let others = self.other_values(&values, used)?;
            others.iter().flatten().filter_map(|other| stray(other, sort, &values)).take(1).for_each(warn);
            let has_every_value = others.is_some_and(|others| others.is_empty());
            let slots = Vec::from_iter(values.iter().map(|value| names.insert_full(value.clone()).0 as Slot));
            let kept = slots.iter().zip(&values).filter(|(_, value)| !constants.contains(value));
            let kept = kept.map(|(&slot, _)| slot);
            let (name, is_sample) = (Rc::clone(&sort.name.text), is_of_numbers(sort));
            let range = Range { sort: name, kept: kept.collect(), slots, has_every_value, is_sample };
            ranges.insert(sort.clone(), Rc::new(range));
        }
        Ok(ranges)
    }

    fn given(&self, sort: &Sort) -> Option<Vec<Name>> {
        let booleans = || (*sort.name.text == *"Bool").then(|| ["true", "false"].map(Name::new).into());
        let declared = sort.values.as_ref().or(self.declared.get(&sort.name.text));
        declared.map(|values| values.to_vec()).or_else(booleans)
    }

    /// What labels have beside `values` where the sort's variables are used, if that is known without exploring.
    fn other_values(&self, values: &[Name], used: &SortUse) -> Result<Option<Vec<Name>>> {
        let Some(model) = self.model.filter(|model| model.lists_its_labels()) else { return Ok(None) };
        let values = HashSet::from_iter(values);
        Ok(model
            .values(&used.places)?
            .map(|found| found.into_iter().filter(|it| !values.contains(it)).collect()))
    }

    /// The numbers that are mentioned anywhere, and as many others as there can be variables at once. Only
    /// equality can tell numbers apart, so those few stand for all the rest.
    fn numbers(&self, model: &dyn Signature, names: &IndexSet<Name>) -> Option<Vec<Name>> {
        let mentioned = model.all_names()?.into_iter().chain(names.iter().cloned()).chain([Name::new("0")]);
        let mut numbers = BTreeSet::from_iter(mentioned.filter(|name| is_number(name, "Int")));
        for sign in ["", "-"] {
            let unused =
                (1u64..).map(|size| Name::new(&format!("{sign}{size}"))).filter(|it| !numbers.contains(it));
            numbers.extend(Vec::from_iter(unused.take(self.uses.most_variables)));
        }
        let mut numbers = Vec::from_iter(numbers);
        numbers.sort_by_key(|number| number.text().starts_with('-'));
        Some(numbers)
    }

    /// Without the specification, a function of no variables looks just like a constructor.
    pub fn possible_functions(&self) -> Vec<Diagnostic> {
        let Some(model) = self.model.filter(|_| !self.uses.closed_terms.is_empty()) else {
            return Vec::new();
        };
        let in_the_file = self.uses.sorts.keys().filter_map(|sort| sort.values.as_ref());
        let declared = self.declared.values().chain(in_the_file).flat_map(|values| values.iter());
        let known = HashSet::from_iter(
            model.constants().iter().chain(declared).map(Name::text).chain(["true", "false"]),
        );
        let is_known = |name: &Name| known.contains(name.text()) || is_number(name, "Int");
        let unknown = self.uses.closed_terms.iter().filter(|(name, _)| !is_known(name));
        let warnings = unknown.take(MOST_CLOSED_TERMS).map(|(name, place)| {
            let message = format!(
                "no label or declared sort has `{}`: it may be a function that fhml cannot evaluate",
                name.text()
            );
            let help = format!("it is taken as a name that differs from all others; if it is one, declare it with `sort NAME = {{{name}, ...}}`, and if not, write its value");
            Diagnostic::new(message).during(place).help(help)
        });
        warnings.collect()
    }
}

/// The warning for a value on a label, outside its variable's sort. A session may declare only some values on purpose,
/// and a `Pos` may stand for a `Nat`.
fn stray(other: &Name, sort: &Sort, values: &[Name]) -> Option<Diagnostic> {
    let plain = other.text().trim_start_matches('+');
    let is_respelt = || values.iter().any(|value| value.text().eq_ignore_ascii_case(plain));
    let name = &sort.name.text;
    let is_stray = match is_of_numbers(sort) {
        true => !is_number(other, "Int"),
        false => sort.values.is_some() || **name == *"Bool" || is_respelt(),
    };
    is_stray.then(|| {
        Diagnostic::new(format!("a label has {other} where a `{name}` is used, and that is not a value of `{name}`"))
            .help("no variable of this sort matches it; a sort that is not declared has the values as the labels spell them")
    })
}

fn guess(sort: &Sort, used: &SortUse, model: &dyn Signature) -> Result<Vec<Name>> {
    let reason = match model.values(&used.places)? {
        Some(values) if !values.is_empty() => return Ok(values),
        Some(_) => "the model's labels have no value where its variables are used",
        None => "where its variables are used, the model's labels have names that are not constants",
    };
    let name = &sort.name.text;
    Err(Diagnostic::new(format!("the sort `{name}` is not declared, and {reason}"))
        .help(format!("declare it, as in `sort {name} = {{'a, 'b}}`")))
}

fn guessed(sort: &Sort, values: &[Name]) -> Diagnostic {
    let (name, mut list) = (&sort.name.text, joined(values.iter().take(MOST_VALUES_LISTED), ", "));
    if values.len() > MOST_VALUES_LISTED {
        list += &format!(", and {} more", grouped(values.len() - MOST_VALUES_LISTED));
    }
    Diagnostic::new(format!(
        "the sort `{name}` is not declared, so it is taken to be the values on the labels: {list}"
    ))
    .help(format!("other values could change the verdict; declare them all with `sort {name} = {{{list}}}`"))
}

fn numbers_need_constants(sort: &Sort) -> Diagnostic {
    Diagnostic::new(format!(
        "`{}` cannot be used on a model whose names are not all constants",
        sort.name.text
    ))
    .help("nothing says which of its other names are numbers; leave the sort out to range over all names")
}

fn no_reals() -> Diagnostic {
    Diagnostic::new("a quantifier over `Real` is outside the logic")
        .help("the sorts are `Bool`, `Nat`, `Pos`, `Int` and the finite ones")
}
