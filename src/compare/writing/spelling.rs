//! A chain of modalities as a formula of the language, with the user's tags and names.

use std::collections::BTreeSet;

use super::chain::{Chain, ChainLink};
use crate::compare::naming::{Names, variable};
use crate::compare::played::{Atom, Rules, Side};
use crate::diagnostic::{Result, Span};
use crate::model::{SILENT, is_silent};
use crate::syntax::{
    Formula, FormulaKind, Modality, Notation, Path, PathKind, Quantifier, Term, Word, label,
};

pub struct Speller<'a> {
    pub rules: &'a Rules,
    /// The names that the two start with. Any other is bound by `fresh`.
    pub names: &'a Names,
    pub is_weak: bool,
    /// The textbook has a modality for each step, and one of its own for a weak step.
    pub notation: Notation,
}

/// The variables in scope, and how many letters they have used up.
#[derive(Clone, Default)]
struct Bound {
    variables: indexmap::IndexMap<Atom, Word>,
    letters: usize,
}

fn word(text: &str) -> Word {
    Word::new(text, Span::default())
}

fn formula(kind: FormulaKind) -> Result<Formula> {
    Formula::new(kind, Span::default())
}

fn path(kind: PathKind) -> Result<Path> {
    Path::new(kind, Span::default())
}

impl Speller<'_> {
    /// It fails only if the formula nests too deeply.
    pub fn formula(&self, chain: &Chain) -> Result<Formula> {
        self.chain(chain, &Bound::default())
    }

    /// All the new names of a chain are bound before it, so that its steps can run together.
    fn chain(&self, chain: &Chain, outer: &Bound) -> Result<Formula> {
        let mut bound = outer.clone();
        for atom in chain.atoms().filter(|&atom| atom as usize >= self.names.all().len()) {
            bound.variables.entry(atom).or_insert_with(|| self.variable(&mut bound.letters));
        }
        let parts = chain.parts.iter().map(|part| self.chain(part, &bound)).collect::<Result<Vec<_>, _>>()?;
        let mut body = formula(match chain.is_conjunction {
            truth if parts.is_empty() => FormulaKind::Truth(truth),
            true => FormulaKind::And(parts),
            false => FormulaKind::Or(parts),
        })?;
        let has_paths = !self.is_weak && self.notation != Notation::Textbook;
        for run in chain.links.chunk_by(|one, next| has_paths && one.side == next.side).rev() {
            let modality = if run[0].side == Side::Left { Modality::Diamond } else { Modality::Box };
            body = formula(FormulaKind::Modal { modality, path: self.path(run, &bound)?, body })?;
        }
        let variables = Vec::from_iter(bound.variables.into_values().skip(outer.variables.len()));
        if variables.is_empty() {
            return Ok(body);
        }
        let sorts = vec![None; variables.len()];
        formula(FormulaKind::Quantified { quantifier: Quantifier::Fresh, variables, sorts, body })
    }

    /// A variable that is spelt like a tag would hide it.
    fn variable(&self, letters: &mut usize) -> Word {
        loop {
            let candidate = variable(*letters);
            *letters += 1;
            if !self.rules.models.tags().contains(&*candidate) {
                return word(&candidate);
            }
        }
    }

    fn path(&self, run: &[ChainLink], bound: &Bound) -> Result<Path> {
        let mut steps = run.iter().map(|link| path(self.step(link, bound))).collect::<Result<Vec<_>, _>>()?;
        if self.is_weak && self.notation == Notation::Textbook {
            return path(PathKind::Weak(steps.remove(0)));
        } else if self.is_weak {
            let silently = path(PathKind::Star(path(self.tagged(SILENT, Vec::new()))?))?;
            if is_silent(&self.rules.models.tags()[run[0].tag as usize], run[0].atoms.len()) {
                return Ok(silently);
            }
            steps = vec![silently.clone(), steps.remove(0), silently];
        }
        if steps.len() == 1 { Ok(steps.remove(0)) } else { path(PathKind::Sequence(steps)) }
    }

    /// The numbers of names that a tag has in either model.
    fn arities(&self, tag: &str) -> BTreeSet<usize> {
        let alphabets = Side::BOTH.map(|side| self.rules.models.on(side).alphabet());
        alphabets.iter().filter_map(|it| Some(it.arities(it.find(tag)?))).flatten().copied().collect()
    }

    fn step(&self, ChainLink { tag, atoms, .. }: &ChainLink, bound: &Bound) -> PathKind {
        let term = |atom: Atom| match bound.variables.get(&atom) {
            Some(variable) => Term::Variable(variable.clone()),
            None => Term::Name(word(self.names.of(atom).text())),
        };
        let (tags, names) = (self.rules.models.tags(), Vec::from_iter(atoms.iter().map(|it| it.map(term))));
        let tag = &tags[*tag as usize];
        // A name alone matches a step with any tag.
        let is_alone = || tags.iter().all(|other| other == tag || !self.arities(other).contains(&1));
        match &names[..] {
            [Some(Term::Variable(only))] if tag.is_empty() && is_alone() => PathKind::Bare(only.clone()),
            [Some(_)] if tag.is_empty() && is_alone() => PathKind::Step { tag: None, names: Some(names) },
            [None] if tag.is_empty() && tags.len() == 1 && self.arities(tag).len() == 1 => {
                PathKind::Step { tag: None, names: None }
            }
            _ => self.tagged(tag, names),
        }
    }

    /// The brackets are left out if they would say nothing.
    fn tagged(&self, tag: &str, names: Vec<Option<Term>>) -> PathKind {
        let is_telling =
            names.iter().any(Option::is_some) || self.arities(tag).iter().any(|&it| it != names.len());
        match is_telling {
            false if label(tag) == tag => PathKind::Bare(word(tag)),
            _ => PathKind::Step { tag: Some(word(tag)), names: is_telling.then_some(names) },
        }
    }
}
