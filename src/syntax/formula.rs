//! Formulas as the user wrote them. Equality of trees ignores places.

use std::rc::Rc;

use super::Word;
pub use super::term::{StateTest, Term};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_NESTING;
use crate::name::Name;
use crate::words::grouped;

/// A node of a tree that cannot nest deeper than [`MAX_NESTING`], so that recursion over it is safe.
#[derive(Clone, Debug)]
pub struct Nested<T> {
    pub kind: Box<T>,
    pub span: Span,
    pub depth: u32,
}

/// A kind of node that knows how deep it is.
pub trait Nests {
    /// One more than the depth of the deepest part.
    fn depth(&self) -> u32;
}

impl<T: Nests> Nested<T> {
    pub fn new(kind: T, span: Span) -> Result<Self> {
        let depth = kind.depth();
        if depth > MAX_NESTING {
            return Err(too_deep(span));
        }
        Ok(Self { kind: Box::new(kind), span, depth })
    }
}

impl<T: PartialEq> PartialEq for Nested<T> {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::limit(format!(
        "this nests more than {} levels deep, which is the limit",
        grouped(MAX_NESTING)
    ))
    .at(span)
    .help("a flat list such as `a && b && c` counts as one level, however long it is")
}

pub fn too_long(start: Span, most: usize) -> Diagnostic {
    Diagnostic::too_many("this", most, "words and symbols").at(start)
}

pub fn deepest<T>(parts: &[Nested<T>]) -> u32 {
    parts.iter().map(|part| part.depth).max().unwrap_or(0)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Exists,
    Forall,
    Fresh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modality {
    Diamond,
    Box,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extremum {
    Least,
    Greatest,
}

/// The `D` of `forall d: D.`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sort {
    pub name: Word,
    /// Its values, if the formula's own file declares them.
    pub values: Option<Rc<[Name]>>,
}

pub type Formula = Nested<FormulaKind>;

#[derive(Clone, Debug, PartialEq)]
pub enum FormulaKind {
    Truth(bool),
    Compare {
        left: Term,
        right: Term,
        equal: bool,
    },
    /// `#u`
    Unseen(Term),
    /// `@p.waiting`
    State(StateTest),
    Not(Formula),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Formula, Formula),
    Equivalent(Formula, Formula),
    Quantified {
        quantifier: Quantifier,
        variables: Vec<Word>,
        /// One for each variable. Without a sort it ranges over all names.
        sorts: Vec<Option<Sort>>,
        body: Formula,
    },
    Modal {
        modality: Modality,
        path: Path,
        body: Formula,
    },
    Fixpoint {
        extremum: Extremum,
        variable: Word,
        parameters: Vec<Word>,
        /// One for each parameter.
        sorts: Vec<Option<Sort>>,
        arguments: Vec<Term>,
        body: Formula,
    },
    /// A recursion variable or a named formula, given names and words alone.
    Call {
        callee: Word,
        arguments: Vec<Term>,
    },
    /// A named formula that is given more than that.
    Apply(Application),
    /// A formula in another tool's notation, which means `body`. One inside another is a part that its
    /// author did not spell out.
    Foreign {
        dialect: Dialect,
        /// On one line, and without comments.
        text: Rc<str>,
        body: Formula,
    },
}

/// `until(<a> true, φ)`, or `inevitably[a] fair {by p}`.
#[derive(Clone, Debug, PartialEq)]
pub struct Application {
    pub callee: Word,
    pub paths: Vec<Path>,
    pub arguments: Vec<Actual>,
    /// The weak assumptions come first.
    pub fairness: Vec<FairTo>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Actual {
    /// A name, or a word alone, which may also be a formula's.
    Term(Term),
    Formula(Formula),
}

#[derive(Clone, Debug, PartialEq)]
pub struct FairTo {
    pub step: Path,
    pub is_strong: bool,
}

/// Another tool's notation for formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    RamC,
    Mcrl2,
}

impl Dialect {
    /// The ending of its files, which is also the word before a quotation in it.
    pub fn word(self) -> &'static str {
        match self {
            Self::RamC => "fla",
            Self::Mcrl2 => "mcf",
        }
    }
}

impl Nests for FormulaKind {
    fn depth(&self) -> u32 {
        1 + match self {
            Self::Truth(_) | Self::Compare { .. } | Self::Unseen(_) | Self::State(_) | Self::Call { .. } => 0,
            Self::Apply(Application { paths, arguments, fairness, .. }) => {
                let formulas =
                    arguments.iter().map(|it| if let Actual::Formula(it) = it { it.depth } else { 0 });
                formulas.chain(fairness.iter().map(|it| it.step.depth)).fold(deepest(paths), u32::max)
            }
            Self::Not(body) | Self::Fixpoint { body, .. } | Self::Foreign { body, .. } => body.depth,
            Self::And(parts) | Self::Or(parts) => deepest(parts),
            Self::Implies(left, right) | Self::Equivalent(left, right) => left.depth.max(right.depth),
            Self::Quantified { variables, body, .. } => body.depth + variables.len() as u32 - 1,
            Self::Modal { path, body, .. } => path.depth.max(body.depth),
        }
    }
}

impl Formula {
    /// `(mu X(x). φ)(u)`: gives a fixpoint its first arguments.
    pub fn applied(mut self, given: Vec<Term>, span: Span) -> Result<Self> {
        match &mut *self.kind {
            FormulaKind::Fixpoint { arguments, .. } if arguments.is_empty() => *arguments = given,
            FormulaKind::Fixpoint { .. } => {
                return Err(Diagnostic::new("this fixpoint's parameters already have their first values")
                    .at(span)
                    .help("write `mu X(x = u). ...` or `(mu X(x). ...)(u)`, not both"));
            }
            _ => {
                return Err(Diagnostic::new("only a fixpoint can be given names in brackets")
                    .at(span)
                    .help("is an operator such as `&&` missing between the brackets?"));
            }
        }
        Ok(Self { span, ..self })
    }
}

pub type Path = Nested<PathKind>;

/// What is inside a modality.
#[derive(Clone, Debug, PartialEq)]
pub enum PathKind {
    /// An unquoted word alone: a variable if one is in scope, else a tag.
    Bare(Word),
    /// One step. A missing tag, list of names or name matches any.
    Step {
        tag: Option<Word>,
        names: Option<Vec<Option<Term>>>,
    },
    /// `by p`
    By(Word),
    /// The `<a>` in `<<a>>` or the `[a]` in `[[a]]`, which is always a modality's whole path.
    Weak(Path),
    Not(Path),
    Sequence(Vec<Path>),
    Choice(Vec<Path>),
    Star(Path),
    Plus(Path),

    // Only mCRL2's notation has these. Each is one step.
    /// A multi-action, `a(x)|b`. Its parts are steps with a tag and all their names.
    Together(Vec<Path>),
    /// `a && b`
    Both(Vec<Path>),
    /// `val(x == y)`: any step if it holds, and else none.
    Test(Formula),
    /// `exists d: D. a(d)`
    Exists {
        variables: Vec<Word>,
        sorts: Vec<Option<Sort>>,
        body: Path,
    },
}

impl Path {
    /// Whether it is a single step, if each word in it is one.
    pub fn is_one_step(&self) -> bool {
        match &*self.kind {
            PathKind::Choice(parts) => parts.iter().all(Self::is_one_step),
            PathKind::Weak(_) | PathKind::Sequence(_) | PathKind::Star(_) | PathKind::Plus(_) => false,
            _ => true,
        }
    }
}

impl Nests for PathKind {
    fn depth(&self) -> u32 {
        1 + match self {
            Self::Bare(_) | Self::Step { .. } | Self::By(_) => 0,
            Self::Weak(path) | Self::Not(path) | Self::Star(path) | Self::Plus(path) => path.depth,
            Self::Sequence(parts) | Self::Choice(parts) | Self::Together(parts) | Self::Both(parts) => {
                deepest(parts)
            }
            Self::Test(condition) => condition.depth,
            Self::Exists { variables, body, .. } => body.depth + variables.len() as u32 - 1,
        }
    }
}
