//! A formula whose scopes have been checked, with the named formulas that it uses as they stood then.

use std::collections::BTreeMap;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use crate::diagnostic::Source;
use crate::name::Name;
use crate::syntax::{Dialect, Formula, FormulaKind, Word, label, parse_formula};
use crate::words::{applied, joined};

/// The values of each sort that `sort` has declared.
pub type DeclaredSorts = Rc<IndexMap<Rc<str>, Rc<[Name]>>>;

#[derive(Debug)]
pub struct Definition {
    /// `None` for a formula written in a query.
    pub name: Option<Rc<str>>,
    pub parameters: Vec<Word>,
    pub body: Formula,
    pub source: Rc<Source>,
    pub(super) uses: BTreeMap<Rc<str>, Rc<Definition>>,
    /// The sorts that were declared when it was made. Those of the query count for all that it uses.
    pub(super) sorts: DeclaredSorts,
    /// The names written in the body itself.
    pub(super) names: IndexSet<Name>,
    /// Orders definitions by when they were made.
    pub(super) serial: usize,
    pub(super) size: u64,
    pub(super) depth: u32,
}

impl Definition {
    /// The names of the formulas that this one is made of, its own among them.
    pub fn parts(&self) -> impl Iterator<Item = Rc<str>> {
        self.closure().into_iter().filter_map(|part| part.name.clone())
    }

    /// The definitions that this one needs, directly or not, oldest first, and then itself.
    pub fn closure(&self) -> Vec<&Definition> {
        let mut needed = BTreeMap::new();
        let mut pending: Vec<&Definition> = self.uses.values().map(Rc::as_ref).collect();
        while let Some(definition) = pending.pop() {
            if needed.insert(definition.serial, definition).is_none() {
                pending.extend(definition.uses.values().map(Rc::as_ref));
            }
        }
        needed.into_values().chain([self]).collect()
    }

    /// The names in the formula: the paper's supp(φ).
    pub fn support(&self) -> IndexSet<Name> {
        self.closure().into_iter().flat_map(|definition| definition.names.iter().cloned()).collect()
    }

    /// `never_again(k)`
    pub fn head(&self) -> Option<String> {
        self.name.as_ref().map(|name| applied(label(name), self.parameters.iter().map(|word| &word.text)))
    }

    /// Statements that make this definition again, after those that it uses.
    pub fn script(&self) -> String {
        let statement = |definition: &Definition| match definition.head() {
            Some(head) => format!("formula {head} = {}", in_our_notation(&definition.body)),
            None => definition.body.to_string(),
        };
        joined(self.closure().into_iter().map(statement), "\n")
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
