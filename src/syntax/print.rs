//! Prints trees so that they parse back to themselves, with brackets that show each binder's reach.

use std::fmt::{self, Display, Formatter};

use super::{
    Actual, Application, Argument, Binder, Extremum, Formula, FormulaKind, Guard, GuardKind, Modality, Path,
    PathKind, Quantifier, Sort, StateTerm, StateTest, Term, Word, label, quoted, state_label,
};
use crate::name::Name;
use crate::words::{applied, joined};

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Term::Variable(word) => f.write_str(&word.text),
            Term::Name(word) => Name::new(&word.text).fmt(f),
        }
    }
}

impl Display for StateTest {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (written, sign) = (|word: &Word| state_label(&word.text), |equal| if equal { "=" } else { "!=" });
        match self {
            Self::In { agent, state, names } => {
                let agent = agent.as_ref().map_or(String::new(), |it| written(it) + ".");
                write!(f, "@{agent}{}", written(state))?;
                names.iter().try_for_each(|names| write!(f, "({})", pattern(names)))
            }
            Self::Has { variable, value, equal } => {
                write!(f, "@{} {} {value}", written(variable), sign(*equal))
            }
            Self::Same { left, right, equal } => {
                write!(f, "@{} {} @{}", written(left), sign(*equal), written(right))
            }
        }
    }
}

/// `u, _`
fn pattern(names: &[Option<Term>]) -> String {
    joined(names.iter().map(|name| name.as_ref().map_or("_".to_owned(), Term::to_string)), ", ")
}

impl Display for Application {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let paths =
            if self.paths.is_empty() { String::new() } else { format!("[{}]", joined(&self.paths, ", ")) };
        let arguments = self.arguments.iter().map(|given| match given {
            Actual::Term(term) => term.to_string(),
            Actual::Formula(formula) => formula.to_string(),
        });
        f.write_str(&applied(label(&self.callee.text) + &paths, arguments))?;
        self.fairness.chunk_by(|one, next| one.is_strong == next.is_strong).try_for_each(|alike| {
            let steps = joined(alike.iter().map(|assumption| &assumption.step), ", ");
            write!(f, "{} fair {{{steps}}}", if alike[0].is_strong { " strongly" } else { "" })
        })
    }
}

impl Quantifier {
    pub fn text(self) -> &'static str {
        match self {
            Self::Exists => "exists",
            Self::Forall => "forall",
            Self::Fresh => "fresh",
        }
    }
}

impl Extremum {
    pub fn text(self) -> &'static str {
        if self == Self::Least { "mu" } else { "nu" }
    }
}

impl Modality {
    pub fn around(self, inside: impl Display) -> String {
        if self == Self::Diamond { format!("<{inside}>") } else { format!("[{inside}]") }
    }
}

/// Writes `part`, in brackets if asked.
fn enclose(f: &mut Formatter<'_>, part: &impl Display, bracketed: bool) -> fmt::Result {
    if bracketed { write!(f, "({part})") } else { part.fmt(f) }
}

fn separate<T: Display>(
    f: &mut Formatter<'_>,
    parts: &[T],
    glue: &str,
    bracketed: impl Fn(&T) -> bool,
) -> fmt::Result {
    parts.iter().enumerate().try_for_each(|(index, part)| {
        f.write_str(if index == 0 { "" } else { glue })?;
        enclose(f, part, bracketed(part))
    })
}

fn with_sorts(variables: &[Word], sorts: &[Option<Sort>]) -> impl Iterator<Item = String> {
    variables.iter().zip(sorts).map(|(variable, sort)| match sort {
        Some(sort) => format!("{}: {}", variable.text, sort.name.text),
        None => variable.text.to_string(),
    })
}

impl Formula {
    fn is_infix(&self) -> bool {
        use FormulaKind::*;
        matches!(*self.kind, And(_) | Or(_) | Implies(..) | Equivalent(..))
    }

    fn is_binder(&self) -> bool {
        matches!(*self.kind, FormulaKind::Quantified { .. } | FormulaKind::Fixpoint { .. })
    }

    pub fn needs_brackets_as_operand(&self) -> bool {
        self.is_infix() || self.is_binder()
    }
}

/// A way to write formulas. Each reads back as the same formula.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    Usual,
    /// `tt`, `ff`, `and` and `or`, as in a course on CCS.
    Textbook,
    /// No brackets around a quantifier's conjunction. Saved sessions have conditions so, and compare them as text.
    Recorded,
}

struct Notated<'a>(&'a Formula, Notation);

impl Formula {
    pub fn written_in(&self, notation: Notation) -> impl Display {
        Notated(self, notation)
    }
}

impl Display for Formula {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.written_in(Notation::Usual).fmt(f)
    }
}

impl Display for Notated<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(formula, notation) = *self;
        let operand = Formula::needs_brackets_as_operand;
        let spelt = |usual, textbook| if notation == Notation::Textbook { textbook } else { usual };
        let enclose = |f: &mut Formatter<'_>, part, bracketed| enclose(f, &Self(part, notation), bracketed);
        let separate = |f: &mut Formatter<'_>, parts: Vec<_>, glue, bracketed: fn(&Formula) -> bool| {
            let parts = Vec::from_iter(parts.into_iter().map(|part| Self(part, notation)));
            separate(f, &parts, glue, |part| bracketed(part.0))
        };
        match &*formula.kind {
            FormulaKind::Truth(true) => f.write_str(spelt("true", "tt")),
            FormulaKind::Truth(false) => f.write_str(spelt("false", "ff")),
            FormulaKind::Compare { left, right, equal } => {
                write!(f, "{left} {} {right}", if *equal { "=" } else { "!=" })
            }
            FormulaKind::Unseen(term) => write!(f, "#{term}"),
            FormulaKind::State(test) => test.fmt(f),
            FormulaKind::Apply(application) => application.fmt(f),
            FormulaKind::Not(body) => {
                use {FormulaKind::*, StateTest::*};
                f.write_str("!")?;
                let is_comparison = matches!(*body.kind, Compare { .. } | State(Has { .. } | Same { .. }));
                enclose(f, body, operand(body) || is_comparison)
            }
            FormulaKind::And(parts) => separate(f, parts.iter().collect(), spelt(" && ", " and "), operand),
            FormulaKind::Or(parts) => separate(f, parts.iter().collect(), spelt(" || ", " or "), operand),
            FormulaKind::Implies(premise, conclusion) => {
                // Without brackets, `[a] p => q` is easily misread, and gets a warning.
                let is_box = matches!(&*premise.kind, FormulaKind::Modal { modality: Modality::Box, body, .. }
                    if !matches!(*body.kind, FormulaKind::Truth(_)));
                enclose(f, premise, is_box || operand(premise))?;
                f.write_str(" => ")?;
                enclose(f, conclusion, operand(conclusion))
            }
            FormulaKind::Equivalent(left, right) => separate(f, vec![left, right], " <=> ", operand),
            FormulaKind::Quantified { quantifier, variables, sorts, body } => {
                write!(f, "{} {}. ", quantifier.text(), joined(with_sorts(variables, sorts), ", "))?;
                match &*body.kind {
                    FormulaKind::And(parts)
                        if notation == Notation::Recorded && !parts.iter().rev().skip(1).any(operand) =>
                    {
                        separate(f, parts.iter().collect(), " && ", Formula::is_infix)
                    }
                    _ => enclose(f, body, body.is_infix()),
                }
            }
            FormulaKind::Modal { modality, path, body } => {
                match &*path.kind {
                    PathKind::Weak(step) => write!(f, "{} ", modality.around(modality.around(step)))?,
                    _ => write!(f, "{} ", modality.around(path))?,
                }
                enclose(f, body, operand(body))
            }
            FormulaKind::Fixpoint { extremum, variable, parameters, sorts, arguments, body } => {
                let bindings = with_sorts(parameters, sorts)
                    .zip(arguments)
                    .map(|(name, value)| format!("{name} = {value}"));
                write!(f, "{} {}. ", extremum.text(), applied(&variable.text, bindings))?;
                enclose(f, body, body.is_infix())
            }
            FormulaKind::Call { callee, arguments } => f.write_str(&applied(label(&callee.text), arguments)),
            FormulaKind::Foreign { dialect, text, .. } => write!(f, "{} \"{text}\"", dialect.word()),
        }
    }
}

impl Path {
    /// Whether it needs brackets as a part of another path.
    pub fn is_infix(&self) -> bool {
        use PathKind::*;
        matches!(*self.kind, Sequence(_) | Choice(_) | Both(_) | Exists { .. })
    }
}

impl Display for Path {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &*self.kind {
            PathKind::Bare(word) => f.write_str(&word.text),
            // Quoted, as it was written: bare, it might be read as a variable.
            PathKind::Step { tag: Some(tag), names: None } => f.write_str(&quoted(&tag.text)),
            PathKind::Step { tag: None, names: None } => f.write_str("_"),
            PathKind::Step { tag, names: Some(names) } => match (tag, names.as_slice()) {
                (None, [Some(name @ Term::Name(_))]) => name.fmt(f),
                _ => write!(
                    f,
                    "{}({})",
                    tag.as_ref().map_or("_".to_owned(), |tag| label(&tag.text)),
                    pattern(names)
                ),
            },
            PathKind::By(agent) => write!(f, "by {}", state_label(&agent.text)),
            PathKind::Weak(step) => write!(f, "<{step}>"),
            PathKind::Not(path) => {
                f.write_str("!")?;
                let is_repeated = matches!(*path.kind, PathKind::Star(_) | PathKind::Plus(_));
                enclose(f, path, path.is_infix() || is_repeated)
            }
            PathKind::Sequence(parts) => separate(f, parts, " . ", Path::is_infix),
            PathKind::Choice(parts) => separate(f, parts, " | ", Path::is_infix),
            PathKind::Both(parts) => separate(f, parts, " && ", Path::is_infix),
            PathKind::Together(actions) => write!(f, "multi-action({})", joined(actions, ", ")),
            PathKind::Test(condition) => write!(f, "val({condition})"),
            PathKind::Exists { variables, sorts, body } => {
                write!(f, "exists {}. ", joined(with_sorts(variables, sorts), ", "))?;
                enclose(f, body, body.is_infix())
            }
            PathKind::Star(path) | PathKind::Plus(path) => {
                enclose(f, path, path.is_infix() || matches!(*path.kind, PathKind::Not(_)))?;
                f.write_str(if matches!(*self.kind, PathKind::Star(_)) { "*" } else { "+" })
            }
        }
    }
}

impl Display for Guard {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let is_infix = |guard: &Guard| matches!(*guard.kind, GuardKind::And(_) | GuardKind::Or(_));
        match &*self.kind {
            GuardKind::Truth(value) => write!(f, "{value}"),
            GuardKind::Compare { left, right, equal } => {
                write!(f, "{left} {} {right}", if *equal { "=" } else { "!=" })
            }
            GuardKind::Not(guard) => write!(f, "!({guard})"),
            GuardKind::And(parts) => separate(f, parts, " && ", is_infix),
            GuardKind::Or(parts) => separate(f, parts, " || ", is_infix),
        }
    }
}

impl Display for StateTerm {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !self.members.is_empty() {
            return f.write_str(&self.location.text);
        }
        f.write_str(&applied(state_label(&self.location.text), &self.arguments))
    }
}

impl Display for Argument {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (binder, variable) = match self {
            Argument::Just(term) => return term.fmt(f),
            Argument::Bind(Binder::Any, None) => return f.write_str("_"),
            Argument::Bind(binder, variable) => (binder, variable.as_ref().map_or("_", |word| &word.text)),
        };
        let binder = match binder {
            Binder::Any => "any",
            Binder::New => "new",
            Binder::Fresh => "fresh",
        };
        write!(f, "{binder} {variable}")
    }
}
