//! A formula whose scopes have been checked, with the named formulas that it uses as they stood then.

use std::collections::BTreeMap;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::usage::{Polarity, Usage};
use crate::diagnostic::{Source, Span};
use crate::name::Name;
use crate::syntax::{Dialect, Extremum, Formula, FormulaKind, Word, label, parse_formula};
use crate::words::{applied, joined};

/// The values of each sort that `sort` has declared.
pub type DeclaredSorts = Rc<IndexMap<Rc<str>, Rc<[Name]>>>;

pub type Definitions = IndexMap<Rc<str>, Rc<Definition>>;

#[derive(Clone, Debug)]
pub struct Definition {
    /// `None` for a formula written in a query.
    pub name: Option<Rc<str>>,
    /// The parameters in square brackets.
    pub paths: Vec<Word>,
    pub parameters: Vec<Word>,
    pub body: Formula,
    pub source: Rc<Source>,
    pub(super) provenance: Provenance,
    /// One for each of `paths`, and then for each of `parameters`.
    pub(super) usages: Vec<Usage>,
    /// Where the body has a parameter that may be a path or a formula, with its index in `usages`.
    pub(super) holes: BTreeMap<Span, usize>,
    pub(super) uses: BTreeMap<Rc<str>, Rc<Definition>>,
    /// The sorts that were declared when it was made. Those of the query count for all that it uses.
    pub(super) sorts: DeclaredSorts,
    /// The names written in the body itself.
    pub(super) names: IndexSet<Name>,
    /// Orders definitions by when they were made. The equations of one block share it.
    pub(super) serial: usize,
    pub(super) size: u64,
    pub(super) depth: u32,
}

#[derive(Clone, Debug)]
pub(super) enum Provenance {
    User,
    Prelude,
    /// Made for one list of fairness assumptions, with whether each is strong.
    Fairness(Rc<[bool]>),
    /// An equation as its own block has it.
    Equation(Extremum),
    /// An equation as other formulas have it, with its index in its block.
    Solution(Rc<Equations>, usize),
}

/// A block of equations, in the order in which they are written.
pub(super) type Equations = IndexMap<Rc<str>, BlockEquation>;

#[derive(Debug)]
pub(super) struct BlockEquation {
    pub definition: Rc<Definition>,
    pub extremum: Extremum,
    /// The equations of the block that it uses.
    pub calls: BTreeMap<usize, Polarity>,
    /// It and the equations that it shares a cycle with, in the block's order.
    pub cycle: Rc<[usize]>,
    /// A cycle uses only cycles of a lower height.
    pub height: usize,
}

impl Definition {
    /// Whether fhml wrote it, and not the user.
    pub fn is_built_in(&self) -> bool {
        matches!(self.provenance, Provenance::Prelude | Provenance::Fairness(_))
    }

    pub fn has_parameters(&self) -> bool {
        !self.usages.is_empty()
    }

    /// `max=` or `min=`, if it is an equation.
    pub fn equation_sign(&self) -> Option<&'static str> {
        let extremum = match &self.provenance {
            Provenance::Equation(extremum) => *extremum,
            Provenance::Solution(block, index) => block[*index].extremum,
            _ => return None,
        };
        Some(if extremum == Extremum::Least { "min=" } else { "max=" })
    }

    /// The names of the formulas that this one is made of, its own among them.
    pub fn parts(&self) -> impl Iterator<Item = Rc<str>> {
        self.closure().into_iter().filter_map(|part| part.name.clone())
    }

    /// All that its statement defines: itself, or its whole block.
    fn with_its_block(&self) -> Vec<&Definition> {
        match &self.provenance {
            Provenance::Solution(block, _) => block.values().map(|member| &*member.definition).collect(),
            _ => vec![self],
        }
    }

    /// The user's definitions that this one needs, directly or not, oldest first, and then itself.
    pub fn closure(&self) -> Vec<&Definition> {
        fn used<'a>(statement: &[&'a Definition]) -> impl Iterator<Item = &'a Definition> {
            statement.iter().flat_map(|it| it.uses.values()).map(Rc::as_ref).filter(|it| !it.is_built_in())
        }
        let (own, mut needed) = (self.with_its_block(), BTreeMap::new());
        let mut pending = Vec::from_iter(used(&own));
        while let Some(definition) = pending.pop() {
            needed.entry(definition.serial).or_insert_with(|| {
                let statement = definition.with_its_block();
                pending.extend(used(&statement));
                statement
            });
        }
        needed.into_values().flatten().chain(own).collect()
    }

    /// Whether it needs another definition, of the user's or of the prelude.
    pub fn uses_others(&self) -> bool {
        !self.uses.is_empty() || self.closure().len() > 1
    }

    /// The names in the formula: the paper's supp(φ).
    pub fn support(&self) -> IndexSet<Name> {
        self.closure().into_iter().flat_map(|definition| definition.names.iter().cloned()).collect()
    }

    /// `never_again(k)`, or `after[p](f)`
    pub fn head(&self) -> Option<String> {
        let mut head = label(self.name.as_ref()?);
        if !self.paths.is_empty() {
            head += &format!("[{}]", joined(self.paths.iter().map(|word| &word.text), ", "));
        }
        Some(applied(head, self.parameters.iter().map(|word| &word.text)))
    }

    /// All that stands before the body: `never_again(k) =`, or `X max=`.
    pub fn opening(&self) -> Option<String> {
        Some(format!("{} {}", self.head()?, self.equation_sign().unwrap_or("=")))
    }

    /// Statements that make this definition again, after those that it uses. One of the prelude has its comment.
    pub fn script(&self) -> String {
        if self.is_built_in() {
            let lines = self.source.text[..self.body.span.end as usize].lines().rev().take(2);
            return joined(Vec::from_iter(lines).into_iter().rev(), "\n");
        }
        let line = |definition: &&Definition| match definition.opening() {
            Some(opening) => format!("{opening} {}", in_our_notation(&definition.body)),
            None => definition.body.to_string(),
        };
        let statement = |defined: &[&Definition]| match defined[0] {
            first if first.equation_sign().is_some() => {
                format!("equations {{\n  {}\n}}", joined(defined.iter().map(line), "\n  "))
            }
            first if first.name.is_some() => format!("formula {}", line(&first)),
            first => line(&first),
        };
        joined(self.closure().chunk_by(|one, next| one.serial == next.serial).map(statement), "\n")
    }
}

/// A formula of RAM-C needs no quoting, unless it has a word that ours reserve.
fn in_our_notation(formula: &Formula) -> &Formula {
    let reads_back =
        |body: &Formula| parse_formula(&Source::new("", body.to_string())).is_ok_and(|read| read == *body);
    match &*formula.kind {
        FormulaKind::Foreign { dialect: Dialect::RamC, body, .. } if reads_back(body) => body,
        _ => formula,
    }
}
