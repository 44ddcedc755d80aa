//! What can be asked, as written: a formula of a model, or a comparison of two models.

use super::{Formula, Relation, StateTerm, Word};
use crate::diagnostic::Span;

/// A configuration of a model: `M hiding {send} at q('a) history {'b}`.
#[derive(Clone, Debug)]
pub struct Subject {
    pub model: Word,
    pub hidden: Option<Vec<Word>>,
    pub state: Option<StateTerm>,
    pub history: Vec<Word>,
    pub span: Span,
}

impl Subject {
    /// A model at its start, with nothing hidden.
    pub fn plain(model: Word) -> Self {
        Self { span: model.span, model, hidden: None, state: None, history: Vec::new() }
    }
}

#[derive(Clone, Debug)]
pub enum Query {
    Check(Satisfaction),
    Compare(Box<Comparison>),
}

impl Query {
    pub fn models(&mut self) -> impl Iterator<Item = &mut Word> {
        let subjects = match self {
            Self::Check(query) => std::slice::from_mut(&mut *query.subject),
            Self::Compare(comparison) => &mut comparison.subjects,
        };
        subjects.iter_mut().map(|subject| &mut subject.model)
    }
}

/// `M |= φ`
#[derive(Clone, Debug)]
pub struct Satisfaction {
    pub subject: Box<Subject>,
    pub formula: Formula,
}

/// `A at q('a) ~ B history {'b}`. The two share one history, whichever of them lists it.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub subjects: [Subject; 2],
    pub relation: Relation,
}

impl Comparison {
    /// Its text in `source`, without any negation.
    pub fn title(&self, source: &str) -> String {
        let [left, right] = self.subjects.each_ref().map(|subject| &source[subject.span.range()]);
        self.relation.between(left, right)
    }

    pub fn span(&self) -> Span {
        self.subjects[0].span.to(self.subjects[1].span)
    }
}
