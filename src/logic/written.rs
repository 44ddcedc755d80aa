//! Ties each node of the negation-free form to the text that the user wrote.

use std::rc::Rc;

use super::definition::Definition;
use super::slot::{NodeId, Range, Slot};
use crate::diagnostic::{Place, Span};
use crate::name::Name;
use crate::syntax::{Dialect, Modality, Quantifier};

#[derive(Clone)]
pub struct Written {
    pub definition: Rc<Definition>,
    pub span: Span,
    /// Under an odd number of negations: Defender then claims that the text at `span` is false.
    pub negated: bool,
    pub form: Form,
    /// The two sides of a comparison, or the one of `#u`, where they are variables.
    pub operands: [Option<Rc<str>>; 2],
    /// Whether it comes from a built-in definition or from the silent steps of `<<a>>`, so that the user never wrote it.
    pub is_built_in: bool,
    /// The use of `definition` that it belongs to.
    pub(super) expansion: u32,
    /// The innermost variable in scope.
    pub(super) scope: Option<u32>,
    /// Whether this is one of the two implications that the `<=>` at `span` stands for.
    pub is_direction: bool,
    /// Its text, if it is one case of what is at `span`, such as the `X(true)` of mCRL2's `X(!b)`.
    pub(super) spelling: Option<Rc<str>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Plain,
    /// A junction whose first part is a premise.
    Implication,
    /// `φ <=> ψ`: a junction of the implications `φ => ψ` and `ψ => φ`.
    Equivalence,
    /// The `y. φ` of `forall x, y. φ`.
    LaterVariable(Quantifier),
    /// Inside a regular modality, with `rest` of its `whole` path to go before `body`.
    Path {
        modality: Modality,
        whole: Span,
        rest: u32,
        body: Span,
        repeats: bool,
    },
}

/// One use of a modality in the text, which a path turns into several nodes.
pub struct WrittenModality {
    pub definition: Rc<Definition>,
    pub span: Span,
    pub path: Span,
    pub body: Span,
    /// Whether it is written as a box, and under no negation or an even number.
    pub is_claimed_box: bool,
    /// The node of its body. The nodes of its path follow, up to `last`.
    pub conclusion: NodeId,
    pub last: NodeId,
}

/// A step as a modality has it, for the warnings about those that the model lacks.
pub struct Mention {
    pub tag: Option<Rc<str>>,
    pub arity: Option<usize>,
    pub dialect: Option<Dialect>,
    /// The first name on the label, if it is spelt out.
    pub first_name: Option<Name>,
    /// All that are spelt out.
    pub names: Vec<Name>,
    /// The variable, if the step is just that one word, which would otherwise be a tag.
    pub bare_variable: Option<Rc<str>>,
    pub place: Place,
}

pub(super) struct Binding {
    pub variable: Rc<str>,
    pub slot: Slot,
    /// The values of its sort, if those are known.
    pub range: Option<Rc<Range>>,
    pub outer: Option<u32>,
    /// The use of a definition that it is bound in. No other can name it.
    pub expansion: u32,
}

/// A piece of the text of one use of a definition.
#[derive(Clone, Copy)]
pub struct Excerpt {
    pub(super) expansion: u32,
    pub span: Span,
}

/// One use of a definition.
pub(super) struct DefinitionUse {
    pub definition: Rc<Definition>,
    pub call: Option<Excerpt>,
    /// For each parameter, the path or the formula that is passed, and whether it needs brackets as an operand.
    pub arguments: Vec<Option<(Excerpt, bool)>>,
}

/// A link in the list of what remains of a path.
pub(super) struct PathRest {
    pub text: Excerpt,
    pub is_infix: bool,
    /// What remains of `p+` after one round is `p*`, which the user never wrote.
    pub add_star: bool,
    pub next: Option<u32>,
}
