//! Formulas as they are written: with negation, regular modalities and named formulas.

use super::model::Label;
use super::names::{Name, Names, Term};

#[derive(Clone, Debug)]
pub enum Formula {
    Truth(bool),
    Equal(Term, Term),
    Unequal(Term, Term),
    Unseen(Term),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Quantified(Quantifier, &'static str, Box<Formula>),
    Possibly(Path, Box<Formula>),
    Necessarily(Path, Box<Formula>),
    Fixpoint {
        greatest: bool,
        variable: &'static str,
        parameters: Parameters,
        body: Box<Formula>,
    },
    Call(&'static str, Vec<Term>),
    /// The use of a named formula, whose body sees only its parameters.
    Named(Parameters, Box<Formula>),
}

/// Each parameter with its argument.
pub type Parameters = Vec<(&'static str, Term)>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantifier {
    Exists,
    Forall,
    Fresh,
}

#[derive(Clone, Debug)]
pub enum Path {
    /// `None` is any tag, any names, or any one name.
    Step(Option<&'static str>, Option<Vec<Option<Term>>>),
    /// Any step that matches none of these.
    Except(Vec<Path>),
    Sequence(Vec<Path>),
    Choice(Vec<Path>),
    Star(Box<Path>),
    Plus(Box<Path>),
}

impl Formula {
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Truth(_) | Self::Equal(..) | Self::Unequal(..) | Self::Unseen(_) | Self::Call(..) => vec![],
            Self::And(parts) | Self::Or(parts) => parts.iter().collect(),
            Self::Implies(premise, conclusion) => vec![premise, conclusion],
            Self::Not(body)
            | Self::Quantified(_, _, body)
            | Self::Possibly(_, body)
            | Self::Necessarily(_, body)
            | Self::Fixpoint { body, .. }
            | Self::Named(_, body) => vec![body],
        }
    }

    /// The terms of the outermost operator.
    pub fn terms(&self) -> Vec<Term> {
        match self {
            Self::Equal(left, right) | Self::Unequal(left, right) => vec![*left, *right],
            Self::Unseen(term) => vec![*term],
            Self::Possibly(path, _) | Self::Necessarily(path, _) => path.terms(),
            Self::Call(_, arguments) => arguments.clone(),
            Self::Fixpoint { parameters, .. } | Self::Named(parameters, _) => {
                parameters.iter().map(|&(_, argument)| argument).collect()
            }
            _ => vec![],
        }
    }

    pub fn names(&self) -> Names {
        let own = self.terms().into_iter().filter_map(|term| match term {
            Term::Name(name) => Some(name),
            Term::Variable(_) => None,
        });
        self.parts().into_iter().map(Self::names).fold(Names::default().with(own), Names::union)
    }
}

impl Path {
    fn terms(&self) -> Vec<Term> {
        match self {
            Self::Step(_, names) => names.iter().flatten().flatten().copied().collect(),
            Self::Except(parts) | Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().flat_map(Self::terms).collect()
            }
            Self::Star(path) | Self::Plus(path) => path.terms(),
        }
    }

    /// For a path of one step.
    pub fn matches(&self, label: &Label, value: &impl Fn(Term) -> Name) -> bool {
        match self {
            Self::Step(tag, names) => {
                let agrees =
                    |(term, name): (&Option<Term>, &Name)| term.is_none_or(|term| value(term) == *name);
                tag.is_none_or(|tag| tag == label.tag)
                    && names.as_ref().is_none_or(|names| {
                        names.len() == label.names.len() && names.iter().zip(&label.names).all(agrees)
                    })
            }
            Self::Except(steps) => !steps.iter().any(|step| step.matches(label, value)),
            _ => unreachable!("not a single step"),
        }
    }
}
