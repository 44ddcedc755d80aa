//! A chain of modalities in the language's own syntax.

use std::collections::BTreeSet;

use super::chain::{Chain, Modality};
use crate::compare::naming::{Names, variable};
use crate::compare::played::{Atom, Rules, Side};
use crate::syntax::{label, quoted};
use crate::words::joined;

pub struct Printer<'a> {
    pub rules: &'a Rules,
    /// The names that the two start with.
    pub names: &'a Names,
}

/// The variables in scope.
type Scope = indexmap::IndexMap<Atom, String>;

impl Printer<'_> {
    pub fn formula(&self, chain: &Chain) -> String {
        self.chain(chain, &Scope::default(), &mut 0)
    }

    /// All the new names of a chain are bound before it, so that its steps can run together.
    fn chain(&self, chain: &Chain, outer: &Scope, next_variable: &mut usize) -> String {
        let (mut scope, first_variable) = (outer.clone(), *next_variable);
        for Modality { atoms, history, .. } in &chain.modalities {
            for &atom in atoms.iter().flatten().filter(|&atom| atom >= history) {
                scope.entry(atom).or_insert_with(|| self.variable(next_variable));
            }
        }
        let bound = joined(scope.values().skip(outer.len()), ", ");
        let mut text = if bound.is_empty() { String::new() } else { format!("fresh {bound}. ") };
        for run in
            chain.modalities.chunk_by(|one, next| one.side == next.side && !self.rules.relation.is_weak())
        {
            let path = joined(run.iter().map(|modality| self.path(modality, &scope)), " . ");
            text += &if run[0].side == Side::Left { format!("<{path}> ") } else { format!("[{path}] ") };
        }
        let is_diamond = chain.modalities.last().is_some_and(|last| last.side == Side::Left);
        let parts = Vec::from_iter(chain.parts.iter().map(|part| {
            let text = self.chain(part, &scope, next_variable);
            if text.starts_with("fresh ") { format!("({text})") } else { text }
        }));
        *next_variable = first_variable;
        match (parts.is_empty(), is_diamond) {
            (true, _) => format!("{text}{is_diamond}"),
            (false, true) => format!("{text}({})", parts.join(" && ")),
            (false, false) => format!("{text}({})", parts.join(" || ")),
        }
    }

    /// A variable that is spelt like a tag would hide it.
    fn variable(&self, next: &mut usize) -> String {
        loop {
            let candidate = variable(*next);
            *next += 1;
            if !self.rules.models.tags().contains(&*candidate) {
                return candidate;
            }
        }
    }

    fn path(&self, modality: &Modality, scope: &Scope) -> String {
        if !self.rules.relation.is_weak() {
            return self.step(modality, scope);
        }
        let silent = if self.arities("tau").iter().any(|&arity| arity > 0) { "tau()*" } else { "tau*" };
        match Some(modality.tag) == self.rules.models.silent && modality.atoms.is_empty() {
            true => silent.to_owned(),
            false => format!("{silent} . {} . {silent}", self.step(modality, scope)),
        }
    }

    /// The numbers of names that a tag has in either model.
    fn arities(&self, tag: &str) -> BTreeSet<usize> {
        let alphabets = Side::BOTH.map(|side| self.rules.models.on(side).alphabet());
        alphabets.iter().filter_map(|it| Some(it.arities(it.find(tag)?))).flatten().copied().collect()
    }

    fn step(&self, Modality { tag, atoms, .. }: &Modality, scope: &Scope) -> String {
        let tags = self.rules.models.tags();
        let text = &tags[*tag as usize];
        let has_one_arity = self.arities(text).len() == 1;
        let names = Vec::from_iter(atoms.iter().map(|atom| match atom {
            Some(atom) => scope.get(atom).cloned().unwrap_or_else(|| self.names.of(*atom).to_string()),
            None => "_".to_owned(),
        }));
        let tag = if text.is_empty() { quoted(text) } else { label(text) };
        match &names[..] {
            [only] if text.is_empty() && tags.len() == 1 && has_one_arity => only.clone(),
            _ if has_one_arity && atoms.iter().all(Option::is_none) => tag,
            _ => format!("{tag}({})", names.join(", ")),
        }
    }
}
