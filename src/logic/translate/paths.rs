//! Modalities. A regular one becomes single steps, junctions and fixpoints: `[a*] φ` is `nu X. φ && [a] X`.

use std::rc::Rc;

use super::translator::{Context, Translator};
use crate::diagnostic::Span;
use crate::logic::nnf::Kind;
use crate::logic::slot::NodeId;
use crate::logic::written::{Form, Piece, WrittenModality};
use crate::syntax::lexer::Lexer;
use crate::syntax::{Extremum, Formula, Modality, Path, PathKind, Token};

/// The regular modality that is being taken apart.
#[derive(Clone, Copy)]
struct Regular<'a> {
    context: Context<'a>,
    modality: Modality,
    whole: Span,
    body: Span,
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
        let last = if is_one_step(path) {
            let owner = context.owner(modality == Modality::Diamond);
            let kind = Kind::Modal { owner, action: self.action(path, context), body: then };
            self.push(kind, span, Form::Plain, context)
        } else {
            let body = Span { start: body_start(path, context), end: span.end };
            self.path(path, then, None, Regular { context, modality, whole: path.span, body })
        };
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

    fn piece(&mut self, path: &Path, add_star: bool, next: Option<u32>) -> u32 {
        self.nnf.pieces.push(Piece { span: path.span, is_infix: path.is_infix(), add_star, next });
        self.nnf.pieces.len() as u32 - 1
    }

    /// `[path] then` or `<path> then`, where `next` lists the pieces of the modality after `path`.
    fn path(&mut self, path: &Path, then: NodeId, next: Option<u32>, regular: Regular<'_>) -> NodeId {
        let Regular { context, modality, whole, body } = regular;
        let owner = context.owner(modality == Modality::Diamond);
        let rest = self.piece(path, false, next);
        let form = |rest, repeats| Form::Path { modality, whole, rest, body, repeats };
        let kind = match &*path.kind {
            PathKind::Sequence(parts) => {
                let (mut then, mut next) = (then, next);
                for part in parts.iter().rev() {
                    then = self.path(part, then, next, regular);
                    next = Some(self.piece(part, false, next));
                }
                return then;
            }
            PathKind::Choice(parts) if !is_one_step(path) => Kind::Junction {
                owner,
                parts: parts.iter().map(|part| self.path(part, then, next, regular)).collect(),
                spans: parts.iter().map(|part| part.span).collect(),
            },
            PathKind::Star(round) | PathKind::Plus(round) => {
                let extremum = if modality == Modality::Box { Extremum::Greatest } else { Extremum::Least };
                let fixpoint = self.open_fixpoint(extremum, None, context);
                let is_star = matches!(*path.kind, PathKind::Star(_));
                let more = if is_star { rest } else { self.piece(round, true, next) };
                let call = || Kind::Call { fixpoint, arguments: Vec::new() };
                let leave_or = |this: &mut Self, again| {
                    let junction =
                        Kind::Junction { owner, parts: vec![then, again], spans: vec![body, round.span] };
                    this.push(junction, path.span, form(more, true), context)
                };
                let again = self.push(call(), path.span, form(rest, false), context);
                let body = if is_star {
                    let once = self.path(round, again, Some(more), regular);
                    leave_or(self, once)
                } else {
                    let after_once = leave_or(self, again);
                    self.path(round, after_once, Some(more), regular)
                };
                self.nnf.fixpoints[fixpoint].node =
                    self.push(Kind::Unfold { fixpoint, body }, path.span, form(rest, false), context);
                call()
            }
            _ => Kind::Modal { owner, action: self.action(path, context), body: then },
        };
        self.push(kind, path.span, form(rest, false), context)
    }
}

fn is_one_step(path: &Path) -> bool {
    match &*path.kind {
        PathKind::Choice(parts) => parts.iter().all(is_one_step),
        PathKind::Sequence(_) | PathKind::Star(_) | PathKind::Plus(_) => false,
        _ => true,
    }
}

/// Where the body after `path` starts, with any brackets, which its own span leaves out.
fn body_start(path: &Path, context: Context<'_>) -> u32 {
    let mut after = Lexer::starting_at(&context.definition.source.text, path.span.end as usize)
        .filter(|(token, _)| !token.is_layout() && !matches!(token, Token::CloseParen | Token::Dot));
    after.nth(1).map_or(path.span.end, |(_, span)| span.start)
}
