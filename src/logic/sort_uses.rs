//! How a formula uses its sorts, with its named formulas expanded.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::call::{Call, Passed};
use super::definition::{Definition, Equations, Provenance};
use super::signature::ArgumentPlace;
use crate::diagnostic::Place;
use crate::name::Name;
use crate::syntax::{Dialect, Formula, FormulaKind, Path, PathKind, Sort, Term, Word};

#[derive(Default)]
pub struct SortUses {
    pub sorts: IndexMap<Sort, SortUse>,
    /// The most variables in scope at once.
    pub most_variables: usize,
    /// The texts in quotes that may be whole labels.
    pub quoted: IndexSet<Rc<str>>,
    /// The terms without variables in mCRL2's notation, each with its first place.
    pub closed_terms: IndexMap<Name, Place>,
}

pub struct SortUse {
    /// Where it is first written.
    pub place: Place,
    pub is_quantified: bool,
    pub places: IndexSet<ArgumentPlace>,
}

impl SortUses {
    pub fn of(definition: &Definition) -> Self {
        let (mut uses, mut equations, mut done) = (Self::default(), Calls::default(), 0);
        let variables = definition.parameters.iter().map(|parameter| (parameter, None)).collect();
        Walk::new(&mut uses, &mut equations, definition, variables, 0).body();
        while let Some(((_, index, sorts), &block)) = equations.get_index(done) {
            let definition = &*block[*index].definition;
            let variables = definition.parameters.iter().zip(sorts.clone()).collect();
            Walk { block: Some(block), ..Walk::new(&mut uses, &mut equations, definition, variables, 0) }
                .body();
            done += 1;
        }
        uses
    }
}

/// The equations that are called, each once for each way to give its parameters sorts.
type Calls<'a> = IndexMap<(*const Equations, usize, Vec<Option<usize>>), &'a Equations>;

/// Innermost last, each with the index of its sort.
type SortedVariables<'a> = Vec<(&'a Word, Option<usize>)>;

/// A walk over one use of one definition. The paths and formulas that it passes are walked where they are written.
struct Walk<'w, 'a> {
    uses: &'w mut SortUses,
    equations: &'w mut Calls<'a>,
    definition: &'a Definition,
    /// The block that the definition is an equation of.
    block: Option<&'a Equations>,
    variables: SortedVariables<'a>,
    /// How many variables are in scope where the definition is used.
    outer: usize,
    recursion: Vec<&'a Word>,
    is_mcrl2: bool,
}

impl<'w, 'a> Walk<'w, 'a> {
    fn new(
        uses: &'w mut SortUses,
        equations: &'w mut Calls<'a>,
        definition: &'a Definition,
        variables: SortedVariables<'a>,
        outer: usize,
    ) -> Self {
        Self {
            uses,
            equations,
            definition,
            block: None,
            variables,
            outer,
            recursion: Vec::new(),
            is_mcrl2: false,
        }
    }

    fn body(mut self) {
        let Definition { provenance, body, .. } = self.definition;
        let Provenance::Solution(block, index) = provenance else { return self.formula(body) };
        let sorts = self.variables.iter().map(|&(_, sort)| sort).collect();
        self.equations.insert((Rc::as_ptr(block), *index, sorts), block);
    }

    fn is_variable(&self, word: &Word) -> bool {
        self.variables.iter().any(|(bound, _)| *bound == word)
    }

    fn call(&mut self, call: &Call<'a>) {
        let (word, definition) = (call.callee, self.definition);
        let is_passed = call.is_bare() && definition.parameters.contains(word) && !self.is_variable(word);
        let callee =
            definition.uses.get(&call.key()).filter(|_| !is_passed && !self.recursion.contains(&word));
        let Some(callee) = callee else {
            let sorts = call.terms().map(|term| self.term(term)).collect();
            let sibling = self.block.and_then(|block| Some((block, block.get_index_of(&word.text)?)));
            let sibling = sibling.filter(|_| !self.recursion.contains(&word));
            return self.equations.extend(sibling.map(|(block, index)| ((block as _, index, sorts), block)));
        };
        call.all_paths().for_each(|path| self.path(path));
        let (mut variables, usages) = (Vec::new(), &callee.usages[callee.paths.len()..]);
        for ((parameter, &passed), usage) in callee.parameters.iter().zip(&call.arguments).zip(usages) {
            match passed {
                Passed::Term(term) if usage.stands.takes_as_name(term, |word| self.is_variable(word)) => {
                    variables.push((parameter, self.term(term)));
                }
                Passed::Term(term) => self.call(&Call::bare(term.word())),
                Passed::Formula(formula) => self.formula(formula),
            }
        }
        Walk::new(self.uses, self.equations, callee, variables, self.outer + self.variables.len()).body();
    }

    fn sort_of(&self, variable: &Word) -> Option<usize> {
        self.variables.iter().rev().find(|(bound, _)| *bound == variable)?.1
    }

    /// Notes a term, and gives its sort.
    fn term(&mut self, term: &Term) -> Option<usize> {
        let Some(name) = term.name() else { return self.sort_of(term.word()) };
        if self.is_mcrl2 {
            let place = || Place::new(&self.definition.source, term.word().span);
            self.uses.closed_terms.entry(name).or_insert_with(place);
        }
        None
    }

    fn index(&mut self, sort: &Sort) -> usize {
        let entry = self.uses.sorts.entry(sort.clone());
        let index = entry.index();
        let place = Place::new(&self.definition.source, sort.name.span);
        entry.or_insert(SortUse { place, is_quantified: false, places: IndexSet::new() });
        index
    }

    fn quantified(&mut self, variables: &'a [Word], sorts: &[Option<Sort>], inside: impl FnOnce(&mut Self)) {
        let mut indices = Vec::new();
        for sort in sorts {
            indices.push(sort.as_ref().map(|sort| {
                let index = self.index(sort);
                self.uses.sorts[index].is_quantified = true;
                index
            }));
        }
        self.under(variables, indices, inside);
    }

    fn under(&mut self, variables: &'a [Word], sorts: Vec<Option<usize>>, inside: impl FnOnce(&mut Self)) {
        let before = self.variables.len();
        self.variables.extend(variables.iter().zip(sorts));
        self.uses.most_variables = self.uses.most_variables.max(self.outer + self.variables.len());
        inside(self);
        self.variables.truncate(before);
    }

    fn formula(&mut self, formula: &'a Formula) {
        match &*formula.kind {
            FormulaKind::Truth(_) | FormulaKind::Unseen(_) | FormulaKind::State(_) => {}
            FormulaKind::Compare { left, right, .. } => _ = (self.term(left), self.term(right)),
            FormulaKind::Not(body) => self.formula(body),
            FormulaKind::And(parts) | FormulaKind::Or(parts) => {
                parts.iter().for_each(|part| self.formula(part))
            }
            FormulaKind::Implies(left, right) | FormulaKind::Equivalent(left, right) => {
                self.formula(left);
                self.formula(right);
            }
            FormulaKind::Quantified { variables, sorts, body, .. } => {
                self.quantified(variables, sorts, |walk| walk.formula(body));
            }
            FormulaKind::Modal { path, body, .. } => {
                self.path(path);
                self.formula(body);
            }
            FormulaKind::Fixpoint { variable, parameters, sorts, arguments, body, .. } => {
                // A parameter without a sort has that of its first value.
                let sorts = sorts.iter().zip(arguments).map(|(sort, first)| {
                    let given = self.term(first);
                    sort.as_ref().map(|sort| self.index(sort)).or(given)
                });
                let sorts = sorts.collect();
                self.recursion.push(variable);
                self.under(parameters, sorts, |walk| walk.formula(body));
                self.recursion.pop();
            }
            FormulaKind::Call { .. } | FormulaKind::Apply(_) => self.call(&Call::of(formula)),
            FormulaKind::Foreign { dialect, body, .. } => {
                let outside = std::mem::replace(&mut self.is_mcrl2, *dialect == Dialect::Mcrl2);
                self.formula(body);
                self.is_mcrl2 = outside;
            }
        }
    }

    fn path(&mut self, path: &'a Path) {
        match &*path.kind {
            PathKind::Bare(word) => {
                self.note(self.sort_of(word), ArgumentPlace { tag: None, arity: 1, index: 0 })
            }
            PathKind::Step { tag, names } => {
                let (tag, names) =
                    (tag.as_ref().map(|tag| Rc::clone(&tag.text)), names.as_deref().unwrap_or_default());
                self.uses.quoted.extend(tag.clone().filter(|_| names.is_empty()));
                for (index, name) in names.iter().enumerate() {
                    let sort = name.as_ref().and_then(|name| self.term(name));
                    self.note(sort, ArgumentPlace { tag: tag.clone(), arity: names.len(), index });
                }
            }
            PathKind::By(_) => {}
            PathKind::Weak(inner) | PathKind::Not(inner) | PathKind::Star(inner) | PathKind::Plus(inner) => {
                self.path(inner)
            }
            PathKind::Sequence(parts)
            | PathKind::Choice(parts)
            | PathKind::Both(parts)
            | PathKind::Together(parts) => {
                parts.iter().for_each(|part| self.path(part));
            }
            PathKind::Test(condition) => self.formula(condition),
            PathKind::Exists { variables, sorts, body } => {
                self.quantified(variables, sorts, |walk| walk.path(body))
            }
        }
    }

    fn note(&mut self, sort: Option<usize>, place: ArgumentPlace) {
        if let Some(sort) = sort {
            self.uses.sorts[sort].places.insert(place);
        }
    }
}
