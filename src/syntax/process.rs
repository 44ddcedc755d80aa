//! π-calculus processes, as written.

use super::{Nested, Nests, Term, Word, deepest};
use crate::diagnostic::{Diagnostic, Result, Span};

pub type ProcessTerm = Nested<ProcessKind>;

#[derive(Clone, Debug)]
pub enum ProcessKind {
    Nil,
    /// `span` is that of the prefix alone. Without `next`, the process ends.
    Prefixed {
        prefix: Prefix,
        span: Span,
        next: Option<ProcessTerm>,
    },
    Match {
        left: Term,
        equal: bool,
        right: Term,
        body: ProcessTerm,
    },
    Restrict {
        variables: Vec<Word>,
        body: ProcessTerm,
    },
    Sum(Vec<ProcessTerm>),
    Parallel(Vec<ProcessTerm>),
    Call {
        callee: Word,
        arguments: Vec<Term>,
    },
}

#[derive(Clone, Debug)]
pub enum Prefix {
    Silent,
    Input { channel: Term, variables: Vec<Word> },
    Output { channel: Term, names: Vec<Term> },
}

impl Nests for ProcessKind {
    fn depth(&self) -> u32 {
        match self {
            Self::Nil | Self::Call { .. } => 1,
            Self::Prefixed { next, .. } => 1 + next.as_ref().map_or(1, |next| next.depth),
            Self::Match { body, .. } => 1 + body.depth,
            Self::Restrict { variables, body } => variables.len() as u32 + body.depth,
            Self::Sum(parts) | Self::Parallel(parts) => 1 + deepest(parts),
        }
    }
}

#[derive(Clone, Debug)]
pub enum ProcessItem {
    Definition { name: Word, parameters: Vec<Word>, body: ProcessTerm },
    Initial(ProcessTerm),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Parallel,
    Sum,
}

/// How `|` and `+` are grouped where no brackets say.
pub struct Precedence {
    pub tighter: Operator,
    /// The first process for which that mattered.
    pub mattered: Option<Span>,
}

impl Precedence {
    pub(super) fn group(
        &mut self,
        first: ProcessTerm,
        rest: Vec<(Operator, ProcessTerm)>,
    ) -> Result<ProcessTerm> {
        let is_mixed = rest.iter().any(|(operator, _)| *operator != rest[0].0);
        let (mut groups, mut group) = (Vec::new(), vec![first]);
        for (operator, operand) in rest {
            if operator != self.tighter {
                groups.push(combine(self.tighter, std::mem::take(&mut group))?);
            }
            group.push(operand);
        }
        groups.push(combine(self.tighter, group)?);
        let looser = if self.tighter == Operator::Sum { Operator::Parallel } else { Operator::Sum };
        let whole = combine(looser, groups)?;
        self.mattered = self.mattered.or(is_mixed.then_some(whole.span));
        Ok(whole)
    }
}

fn combine(operator: Operator, mut parts: Vec<ProcessTerm>) -> Result<ProcessTerm> {
    if parts.len() == 1 {
        return Ok(parts.remove(0));
    }
    let span = parts[0].span.to(parts[parts.len() - 1].span);
    match operator {
        Operator::Parallel => ProcessTerm::new(ProcessKind::Parallel(parts), span),
        Operator::Sum => ProcessTerm::new(ProcessKind::Sum(parts), span),
    }
}

pub(super) fn definition(name: Word, parameters: Vec<Term>, body: ProcessTerm) -> Result<ProcessItem> {
    let parameters = parameters.into_iter().map(variable).collect::<Result<_, _>>()?;
    Ok(ProcessItem::Definition { name, parameters, body })
}

pub(super) fn input(
    channel: Term,
    variables: Vec<Term>,
    span: Span,
    next: ProcessTerm,
) -> Result<ProcessKind> {
    let variables = variables.into_iter().map(variable).collect::<Result<_, _>>()?;
    Ok(ProcessKind::Prefixed { prefix: Prefix::Input { channel, variables }, span, next: Some(next) })
}

fn variable(term: Term) -> Result<Word> {
    match term {
        Term::Variable(word) => Ok(word),
        Term::Name(word) => {
            Err(Diagnostic::new(format!("`'{}` is a name, but a variable is needed here", word.text))
                .at(word.span)
                .help(format!("take any name as `x`, and test it with `[x = '{}]`", word.text)))
        }
    }
}
