//! Modalities. A regular one becomes single steps, junctions and fixpoints: `[a*] φ` is `nu X. φ && [a] X`.

use std::rc::Rc;

use super::context::Context;
use super::translator::Translator;
use crate::diagnostic::Span;
use crate::logic::action::Tests;
use crate::logic::call::Call;
use crate::logic::nnf::Kind;
use crate::logic::prelude::weak_steps;
use crate::logic::slot::NodeId;
use crate::logic::written::{Form, PathRest, WrittenModality};
use crate::syntax::lexer::Lexer;
use crate::syntax::{Extremum, Formula, FormulaKind, Modality, Path, PathKind, Token};

/// The regular modality that is being taken apart.
#[derive(Clone, Copy)]
struct Regular<'a> {
    context: Context<'a>,
    modality: Modality,
    whole: Span,
    body: Span,
    /// Where the modality has the path that is being taken apart, if that is written elsewhere.
    anchor: Option<Span>,
}

impl Translator<'_> {
    pub fn modal(
        &mut self,
        modality: Modality,
        path: &Path,
        body: &Formula,
        span: Span,
        context: Context<'_>,
    ) -> NodeId {
        let then = self.formula(body, context);
        let last = if self.is_one_step(path, context) {
            let owner = context.owner(modality == Modality::Diamond);
            let kind = Kind::Modal { owner, action: self.action(path, context), body: then };
            self.push(kind, span, Form::Plain, context)
        } else {
            let body = Span { start: body_start(path, context), end: span.end };
            self.path(
                path,
                context,
                then,
                None,
                Regular { context, modality, whole: path.span, body, anchor: None },
            )
        };
        if context.definition.is_built_in() {
            return last;
        }
        self.nnf.modalities.push(WrittenModality {
            definition: Rc::clone(context.definition),
            span,
            path: path.span,
            body: body.span,
            is_claimed_box: modality == Modality::Box && !context.negated,
            conclusion: then,
            last,
        });
        last
    }

    fn is_one_step(&self, path: &Path, at: Context<'_>) -> bool {
        match (&*path.kind, self.passed_path(path, at)) {
            (_, Some((passed, outside))) => self.is_one_step(passed, outside),
            (PathKind::Choice(parts), _) => parts.iter().all(|part| self.is_one_step(part, at)),
            _ => path.is_one_step(),
        }
    }

    fn piece(&mut self, path: &Path, at: Context<'_>, add_star: bool, next: Option<u32>) -> u32 {
        self.nnf.pieces.push(PathRest {
            text: at.excerpt(path.span),
            is_infix: path.is_infix(),
            add_star,
            next,
        });
        self.nnf.pieces.len() as u32 - 1
    }

    /// `[path] then` or `<path> then`, where `path` is written `at`, and `next` lists the modality's pieces after it.
    fn path(
        &mut self,
        path: &Path,
        at: Context<'_>,
        then: NodeId,
        next: Option<u32>,
        regular: Regular<'_>,
    ) -> NodeId {
        let Regular { context, modality, whole, body, anchor } = regular;
        let (owner, span) = (context.owner(modality == Modality::Diamond), anchor.unwrap_or(path.span));
        if let Some((passed, outside)) = self.passed_path(path, at) {
            return self.path(passed, outside, then, next, Regular { anchor: Some(span), ..regular });
        }
        let rest = self.piece(path, at, false, next);
        let form = |rest, repeats| Form::Path { modality, whole, rest, body, repeats };
        let push = |this: &mut Self, kind, form| {
            let id = this.push(kind, span, form, context);
            this.nnf.nodes[id as usize].written.is_built_in |= at.definition.is_built_in();
            id
        };
        let kind = match &*path.kind {
            PathKind::Weak(step) => {
                return self.weak(step, at, then, Regular { anchor: Some(span), ..regular });
            }
            PathKind::Sequence(parts) => {
                let (mut then, mut next) = (then, next);
                for part in parts.iter().rev() {
                    then = self.path(part, at, then, next, regular);
                    next = Some(self.piece(part, at, false, next));
                }
                return then;
            }
            PathKind::Choice(parts) if !self.is_one_step(path, at) => Kind::Junction {
                owner,
                parts: parts.iter().map(|part| self.path(part, at, then, next, regular)).collect(),
                spans: parts.iter().map(|part| at.excerpt(part.span)).collect(),
            },
            PathKind::Star(round) | PathKind::Plus(round) => {
                let extremum = if modality == Modality::Box { Extremum::Greatest } else { Extremum::Least };
                let fixpoint = self.open_fixpoint(extremum, None, context);
                let is_star = matches!(*path.kind, PathKind::Star(_));
                let more = if is_star { rest } else { self.piece(round, at, true, next) };
                let call = || Kind::Call { fixpoint, arguments: Vec::new() };
                let leave_or = |this: &mut Self, again| {
                    let spans = vec![context.excerpt(body), at.excerpt(round.span)];
                    push(this, Kind::Junction { owner, parts: vec![then, again], spans }, form(more, true))
                };
                let again = push(self, call(), form(rest, false));
                let body = if is_star {
                    let once = self.path(round, at, again, Some(more), regular);
                    leave_or(self, once)
                } else {
                    let after_once = leave_or(self, again);
                    self.path(round, at, after_once, Some(more), regular)
                };
                self.nnf.fixpoints[fixpoint].node =
                    push(self, Kind::Unfold { fixpoint, body }, form(rest, false));
                call()
            }
            _ => Kind::Modal { owner, action: self.action(path, at), body: then },
        };
        push(self, kind, form(rest, false))
    }

    /// `<<step>>` is a call of one of three built-in paths.
    fn weak(&mut self, step: &Path, at: Context<'_>, then: NodeId, regular: Regular<'_>) -> NodeId {
        let action = self.action(step, at);
        let has_tag = |tag: u32| *self.nnf.tags[tag as usize] == *"tau";
        let matches_tau =
            Tests { arity: 0, has_tag, has_name: |_, _| false, are_equal: |_, _| false }.is_in(&action);
        let is_tau = matches!(&*step.kind, PathKind::Bare(word) if *word.text == *"tau")
            && self.passed_path(step, at).is_none();
        let steps = weak_steps();
        let definition = &steps[if !matches_tau {
            "visible"
        } else if is_tau {
            "silent"
        } else {
            "either"
        }];
        let FormulaKind::Modal { path, .. } = &*definition.body.kind else {
            unreachable!("each is a modality")
        };
        let call = Call {
            span: regular.whole,
            paths: std::slice::from_ref(step),
            ..Call::bare(&definition.paths[0])
        };
        let caller = (&call, at);
        let inside = self.enter(definition, Some((&caller, &[])));
        self.path(path, inside, then, None, regular)
    }
}

/// Where the body after `path` starts, with any brackets, which its own span leaves out.
fn body_start(path: &Path, context: Context<'_>) -> u32 {
    let mut after = Lexer::starting_at(&context.definition.source.text, path.span.end as usize)
        .filter(|(token, _)| !token.is_layout() && !matches!(token, Token::CloseParen | Token::Dot));
    after.nth(1).map_or(path.span.end, |(_, span)| span.start)
}
