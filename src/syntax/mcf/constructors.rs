//! The values of a sort, from its constructors: `struct none | some(Bool)` has `none`, `some(true)` and `some(false)`.

use std::rc::Rc;

use foldhash::HashMap;
use indexmap::IndexSet;

use super::lexer::Symbol::{Fixed, Identifier};
use super::lexer::Symbols;
use crate::name::Name;
use crate::words::applied;

/// How deeply sorts may be made of one another.
const MOST_LEVELS: usize = 16;
/// The text of all the values that have arguments.
const MOST_BYTES: usize = 1 << 20;

pub struct Constructor<'s> {
    pub name: &'s str,
    /// `None` for a sort that is more than a word, such as `List(D)`.
    pub arguments: Vec<Option<&'s str>>,
    pub sort: &'s str,
}

fn parts<'a, 's>(symbols: &'a Symbols<'s>, separator: &str) -> impl Iterator<Item = &'a Symbols<'s>> {
    let mut depth = 0;
    symbols.split(move |(symbol, _)| {
        depth += i32::from(*symbol == Fixed("(")) - i32::from(*symbol == Fixed(")"));
        depth == 0 && *symbol == Fixed(separator)
    })
}

/// `D`, or with a projection `first: D`.
fn argument<'s>(symbols: &Symbols<'s>) -> Option<&'s str> {
    match symbols {
        [(Identifier(sort), _)] | [_, (Fixed(":"), _), (Identifier(sort), _)] => Some(sort),
        _ => None,
    }
}

impl<'s> Constructor<'s> {
    /// From `none | some(Bool)?is_some`.
    pub fn of_struct(sort: &'s str, cases: &Symbols<'s>) -> Vec<Self> {
        let constructor = |case: &Symbols<'s>| {
            let [(Identifier(name), _), rest @ ..] = case else { return None };
            let arguments = match parts(rest, "?").next()? {
                [_, inside @ .., _] => parts(inside, ",").map(argument).collect(),
                _ => Vec::new(),
            };
            Some(Self { name, arguments, sort })
        };
        parts(cases, "|").filter_map(constructor).collect()
    }

    /// From `: Lamp`, or `: Bool # D -> Lamp`.
    pub fn of_cons(name: &'s str, signature: &Symbols<'s>) -> Option<Self> {
        let (arguments, sort) = match signature {
            [_, (Identifier(sort), _)] => (Vec::new(), sort),
            [_, domain @ .., (Fixed("->"), _), (Identifier(sort), _)] => {
                (parts(domain, "#").map(argument).collect(), sort)
            }
            _ => return None,
        };
        Some(Self { name, arguments, sort })
    }

    /// `None` if the values of an argument are not `known`, or if there is no `room` for so many.
    fn values(&self, known: &HashMap<&str, Rc<[Name]>>, room: &mut usize) -> Option<Vec<Name>> {
        let sorts: Vec<_> = self.arguments.iter().map(|sort| known.get((*sort)?)).collect::<Option<_>>()?;
        let count = sorts.iter().try_fold(1usize, |count, values| count.checked_mul(values.len()))?;
        let value = |mut number: usize| {
            let digits = sorts.iter().map(|values| {
                let digit = number % values.len();
                number /= values.len();
                values[digit].text()
            });
            let digits = Vec::from_iter(digits);
            *room = room.checked_sub(digits.iter().map(|text| text.len() + self.name.len()).sum())?;
            Some(Name::new(&applied(self.name, digits)))
        };
        (0..count).map(value).collect()
    }
}

/// The values of those of `sorts` that are finite, and small enough to list.
pub fn values<'s>(mut sorts: Vec<(&'s str, &[Constructor<'s>])>) -> HashMap<&'s str, Rc<[Name]>> {
    let mut known = HashMap::from_iter([("Bool", Rc::from(["true", "false"].map(Name::new)))]);
    let mut room = MOST_BYTES;
    // So that the same sorts run out of room in every run.
    sorts.sort_unstable_by_key(|(sort, _)| *sort);
    for _ in 0..MOST_LEVELS {
        sorts.retain(|(sort, constructors)| {
            let each: Option<Vec<_>> = constructors.iter().map(|it| it.values(&known, &mut room)).collect();
            let all = each.map(|each| each.into_iter().flatten().collect::<IndexSet<Name>>());
            all.map(|all| known.insert(sort, all.into_iter().collect())).is_none()
        });
    }
    known.remove("Bool");
    known
}
