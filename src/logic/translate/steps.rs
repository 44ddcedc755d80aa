//! One step of a path as a set of labels.

use std::rc::Rc;

use super::context::Context;
use super::translator::Translator;
use crate::diagnostic::Place;
use crate::logic::action::{Action, Pattern};
use crate::logic::slot::Slot;
use crate::logic::written::Mention;
use crate::syntax::{Formula, FormulaKind, Path, PathKind, Quantifier, Sort, Term, Word, multi_action_tag};

type NameSlots = Vec<Option<Slot>>;

impl Translator<'_> {
    pub fn action(&mut self, path: &Path, context: Context<'_>) -> Action {
        let mut each = |parts: &[Path]| Vec::from_iter(parts.iter().map(|part| self.action(part, context)));
        match &*path.kind {
            PathKind::Choice(parts) => Action::Any(each(parts)),
            PathKind::Both(parts) => Action::all(each(parts).into_iter()),
            PathKind::Not(inner) => Action::Not(Box::new(self.action(inner, context))),
            PathKind::Test(condition) => self.condition(condition, context),
            PathKind::Exists { variables, sorts, body } => {
                self.witnessed(variables, sorts, context, |this, inner| this.action(body, inner))
            }
            PathKind::Together(actions) => self.multi_action(actions, path, context),
            PathKind::Bare(word) => match (self.variable(word, context), self.passed_path(path, context)) {
                (Some(slot), _) => self.step(None, Some(vec![Some(slot)]), path, context),
                (None, Some((passed, outside))) => self.action(passed, outside),
                (None, None) => self.step(Some(&word.text), None, path, context),
            },
            PathKind::By(agent) => self.steps_by(agent, path.span, context),
            PathKind::Step { tag, names } => {
                let (tag, names) =
                    (tag.as_ref().map(|tag| &tag.text), names.as_ref().map(|it| self.names(it, context)));
                let whole = tag.and_then(|text| self.whole_label(text, names.as_ref()));
                whole.unwrap_or_else(|| self.step(tag, names, path, context))
            }
            PathKind::Weak(_) | PathKind::Sequence(_) | PathKind::Star(_) | PathKind::Plus(_) => {
                unreachable!("not a single step")
            }
        }
    }

    /// What was passed for `path`, if that is a parameter, and where.
    pub fn passed_path<'a>(&self, path: &Path, context: Context<'a>) -> Option<(&'a Path, Context<'a>)> {
        let PathKind::Bare(word) = &*path.kind else { return None };
        let (call, index, outside) = self.argument(word, &context.definition.paths, context)?;
        Some((call.all_paths().nth(index)?, outside))
    }

    fn names(&self, terms: &[Option<Term>], context: Context<'_>) -> NameSlots {
        terms.iter().map(|term| term.as_ref().map(|term| self.slot(term, context))).collect()
    }

    fn step(
        &mut self,
        tag: Option<&Rc<str>>,
        names: Option<NameSlots>,
        path: &Path,
        context: Context<'_>,
    ) -> Action {
        if !context.definition.is_built_in() {
            self.mention(tag, names.as_ref(), path, context);
        }
        let mut patterns = self.in_every_spelling(tag, names);
        if patterns.len() == 1 { patterns.remove(0) } else { Action::Any(patterns) }
    }

    fn mention(
        &mut self,
        tag: Option<&Rc<str>>,
        names: Option<&NameSlots>,
        path: &Path,
        context: Context<'_>,
    ) {
        let spelt_out = |slot: &Option<Slot>| self.nnf.names.get_index((*slot)? as usize).cloned();
        self.nnf.mentions.push(Mention {
            tag: tag.cloned(),
            arity: names.map(Vec::len),
            dialect: context.dialect,
            first_name: names.and_then(|names| spelt_out(names.first()?)),
            names: names.into_iter().flatten().filter_map(spelt_out).collect(),
            bare_variable: match &*path.kind {
                PathKind::Bare(word) if tag.is_none() => Some(Rc::clone(&word.text)),
                _ => None,
            },
            place: Place::new(&context.definition.source, path.span),
        });
    }

    fn pattern(&mut self, tag: Option<Rc<str>>, names: Option<NameSlots>) -> Action {
        Action::Is(Pattern { tag: tag.map(|text| self.nnf.tags.insert_full(text).0 as u32), names })
    }

    fn in_every_spelling(&mut self, tag: Option<&Rc<str>>, names: Option<NameSlots>) -> Vec<Action> {
        let others = self.model.zip(tag).map(|(model, tag)| model.respellings(tag)).unwrap_or_default();
        let tags = std::iter::once(tag.cloned()).chain(others.into_iter().map(Some));
        tags.map(|tag| self.pattern(tag, names.clone())).collect()
    }

    /// `"put(v1, 2)"` is the one label that the model's file spells so. In `put()` the text is a tag.
    fn whole_label(&mut self, text: &str, given: Option<&NameSlots>) -> Option<Action> {
        let may_be_whole = given.is_none_or(|names| names.is_empty() && text.contains(['(', '!', '|']));
        let (tag, names) = self.model.filter(|_| may_be_whole)?.whole_label(text)?;
        let slots =
            names.iter().map(|name| self.nnf.names.get_index_of(name).map(|slot| slot as Slot)).collect();
        Some(self.pattern(Some(tag), Some(slots)))
    }

    /// A label has its actions sorted, so only those of one tag and arity can come in any order.
    fn multi_action(&mut self, actions: &[Path], path: &Path, context: Context<'_>) -> Action {
        let mut actions = Vec::from_iter(actions.iter().map(|action| match &*action.kind {
            PathKind::Step { tag: Some(tag), names: Some(names) } => (&*tag.text, self.names(names, context)),
            _ => unreachable!("a multi-action is made of actions"),
        }));
        actions.sort_by_key(|(tag, names)| (*tag, names.len()));
        let tag = multi_action_tag(actions.iter().map(|(tag, names)| (*tag, names.len()))).into();
        let mut labels = vec![NameSlots::new()];
        for alike in actions.chunk_by(|one, next| (one.0, one.1.len()) == (next.0, next.1.len())) {
            let orders = orders(Vec::from_iter(alike.iter().map(|(_, names)| names)));
            labels = labels
                .iter()
                .flat_map(|start| orders.iter().map(move |end| [&start[..], end].concat()))
                .collect();
        }
        self.mention(Some(&tag), labels.first(), path, context);
        let mut patterns =
            Vec::from_iter(labels.into_iter().flat_map(|it| self.in_every_spelling(Some(&tag), Some(it))));
        if patterns.len() == 1 { patterns.remove(0) } else { Action::Any(patterns) }
    }

    /// Without a model, a sort may have no range yet. Nothing is decided on such a form.
    fn witnessed(
        &mut self,
        variables: &[Word],
        sorts: &[Option<Sort>],
        context: Context<'_>,
        body: impl FnOnce(&mut Self, Context<'_>) -> Action,
    ) -> Action {
        let inner = variables.iter().zip(sorts).fold(context, |inner, variable| self.bind(variable, inner));
        let body = body(self, inner);
        let bound = variables.iter().zip(sorts).zip(context.depth..inner.depth);
        bound.rev().fold(body, |body, ((variable, sort), slot)| match self.range(sort) {
            Some(range) => Action::exists(&variable.text, slot, &range, body),
            None => body.left_open(slot).unwrap_or(Action::EVERY),
        })
    }

    /// Every label if `condition` holds, and else none.
    fn condition(&mut self, condition: &Formula, context: Context<'_>) -> Action {
        let mut read = |part: &Formula| self.condition(part, context);
        match &*condition.kind {
            FormulaKind::Truth(true) => Action::EVERY,
            FormulaKind::Truth(false) => Action::EVERY.complement(),
            FormulaKind::Not(inner) => read(inner).complement(),
            FormulaKind::Foreign { body, .. } => read(body),
            FormulaKind::And(parts) => Action::all(parts.iter().map(read)),
            FormulaKind::Or(parts) => Action::Any(parts.iter().map(read).collect()),
            FormulaKind::Implies(premise, conclusion) => {
                Action::Any(vec![read(premise).complement(), read(conclusion)])
            }
            FormulaKind::Equivalent(left, right) => {
                let sides = [read(left), read(right)];
                Action::Any(vec![Action::all(sides.iter().cloned()), Action::Any(sides.into()).complement()])
            }
            FormulaKind::Compare { left, right, equal } => {
                let same = Action::Equal(self.slot(left, context), self.slot(right, context));
                if *equal { same } else { same.complement() }
            }
            FormulaKind::Quantified { quantifier, variables, sorts, body } => {
                let dual = |action: Action| {
                    if *quantifier == Quantifier::Exists { action } else { action.complement() }
                };
                dual(
                    self.witnessed(variables, sorts, context, |this, inner| {
                        dual(this.condition(body, inner))
                    }),
                )
            }
            _ => unreachable!("not a condition on data"),
        }
    }
}

/// The names of `actions` one after another, in each distinct order.
fn orders(actions: Vec<&NameSlots>) -> Vec<NameSlots> {
    if actions.windows(2).all(|pair| pair[0] == pair[1]) {
        return vec![actions.into_iter().flatten().copied().collect()];
    }
    let firsts = (0..actions.len()).filter(|&index| !actions[..index].contains(&actions[index]));
    let starting_with = |index: usize| {
        let mut rest = actions.clone();
        let first = rest.remove(index);
        orders(rest).into_iter().map(move |end| [&first[..], &end].concat())
    };
    firsts.flat_map(starting_with).collect()
}
