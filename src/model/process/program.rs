//! A process compiled to subterms. Each subterm has its own list of names, its free variables, so that a
//! subterm with a value for each is a closed term and no step ever substitutes in a tree.

use crate::diagnostic::Span;
use crate::ordered::OrderedSet;

#[derive(Default)]
pub struct Program {
    /// First a subterm for each definition, then one for the initial process, then all their parts.
    pub subterms: Vec<Subterm>,
    pub definitions: OrderedSet<Box<str>>,
    pub parameters: Vec<Vec<Spelling>>,
    /// Their texts, which unlike names can be shared with another thread.
    pub constants: OrderedSet<Box<str>>,
    pub spellings: OrderedSet<Box<str>>,
    /// The most names that any message has.
    pub most_names: u32,
    /// For each spelling, whether a run makes at most one private name with it.
    pub is_unique: Vec<bool>,
    /// For each subterm, whether it can come to a recursion through `|`. If not, it has finitely many states.
    pub may_grow: Vec<bool>,
    /// For each subterm, whether it can come to any recursion. If not, all its runs end.
    pub may_recur: Vec<bool>,
    /// For each subterm, a number that it shares with those that it can come to and come back from.
    pub groups: Vec<usize>,
}

/// How the user spelled a bound variable: an index into [`Program::spellings`].
pub type Spelling = u32;

pub struct Subterm {
    pub kind: Kind,
    pub links: Vec<Link>,
    /// The subterm of the definition that it is part of.
    pub owner: u32,
    /// That of a prefix alone, of a match's test, or of a definition's name.
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Its names are its parameters.
    Definition,
    Silent,
    Input {
        channel: Operand,
        variables: Box<[Spelling]>,
    },
    Output {
        channel: Operand,
        names: Box<[Operand]>,
    },
    Match {
        left: Operand,
        equal: bool,
        right: Operand,
    },
    Restrict(Spelling),
    Sum,
    /// With no parts, `0`.
    Parallel,
}

/// Leads to a part of a subterm. One that leads to a definition is a call.
pub struct Link {
    pub subterm: u32,
    pub arguments: Vec<Operand>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operand {
    /// One of the subterm's names.
    Slot(u32),
    /// One of the names that the subterm itself binds.
    Bound(u32),
    Constant(u32),
}

impl Program {
    pub fn subterm(&self, subterm: u32) -> &Subterm {
        &self.subterms[subterm as usize]
    }

    /// The subterm of the initial process.
    pub fn initial(&self) -> u32 {
        self.definitions.len() as u32
    }

    pub fn has(&self, test: impl Fn(&Subterm) -> bool) -> bool {
        self.subterms.iter().any(test)
    }

    /// Whether a call of `definition` stays a call in a state: it does if it is a prefix or a choice.
    pub fn stays_folded(&self, definition: u32) -> bool {
        let mut body = self.subterm(self.subterm(definition).links[0].subterm);
        while let Kind::Restrict(_) = body.kind {
            body = self.subterm(body.links[0].subterm);
        }
        definition != self.initial() && (body.is_prefix() || matches!(body.kind, Kind::Sum))
    }
}

impl Subterm {
    pub fn is_prefix(&self) -> bool {
        matches!(self.kind, Kind::Silent | Kind::Input { .. } | Kind::Output { .. })
    }

    /// Whether it runs several parts side by side.
    pub fn forks(&self) -> bool {
        matches!(self.kind, Kind::Parallel) && self.links.len() > 1
    }

    pub fn operands(&mut self) -> impl Iterator<Item = &mut Operand> {
        let (first, others): (_, &mut [Operand]) = match &mut self.kind {
            Kind::Input { channel, .. } => (Some(channel), &mut []),
            Kind::Output { channel, names } => (Some(channel), names),
            Kind::Match { left, right, .. } => (Some(left), std::slice::from_mut(right)),
            _ => (None, &mut []),
        };
        first.into_iter().chain(others).chain(self.links.iter_mut().flat_map(|link| &mut link.arguments))
    }
}
