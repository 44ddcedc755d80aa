//! Writes a formula of ours as an `.mcf` file, if mCRL2 has all that it uses.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::parse::parse;
use crate::diagnostic::{Diagnostic, Result};
use crate::name::Name;
use crate::syntax::data_label::data_actions;
use crate::syntax::formula::{Dialect, Formula, FormulaKind, Path, PathKind, Quantifier, Sort, Term};
use crate::syntax::word::Word;
use crate::words::{applied, brief, joined};

type Printed = Result<String>;

/// What a formula takes from its session.
pub struct Surroundings<'a> {
    /// The names in the formula.
    pub names: IndexSet<Name>,
    pub values_of: &'a dyn Fn(&str) -> Option<Rc<[Name]>>,
    /// Whether some model has steps with this tag that have names.
    pub has_names: &'a dyn Fn(&str) -> bool,
}

/// The text of the file. `formula` uses no named formula.
pub fn print(formula: &Formula, surroundings: &Surroundings<'_>) -> Printed {
    let mut printer =
        Printer { surroundings, variables: Vec::new(), sorts: IndexMap::new(), is_in_data: false };
    // The first round finds the sorts, whose values no variable may be spelt like.
    let body = printer.formula(formula).and_then(|_| printer.formula(formula));
    let text = match (body, &*formula.kind) {
        (Ok(body), _) if printer.sorts.is_empty() => body,
        (Ok(body), _) => format!("{}\n\nform {body};", joined(printer.sorts.values(), "\n")),
        (Err(_), FormulaKind::Foreign { dialect: Dialect::Mcrl2, text, .. }) => text.to_string(),
        (Err(error), _) => return Err(error),
    };
    parse(&text, 0).map_err(|error| unfit(format!("it would not read back: {}", error.message)))?;
    Ok(text + "\n")
}

fn unfit(reason: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("this formula does not fit mCRL2's syntax: {reason}"))
        .help("a file that ends in `.fhml` can hold any formula")
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && text.chars().all(|it| it.is_ascii_alphanumeric() || matches!(it, '_' | '\''))
        && !["true", "false", "val", "delay", "yaled"].contains(&text)
}

/// The one step of `<action> true`, if mCRL2 reads it as an action or a multi-action.
fn read_action(action: &str) -> Option<PathKind> {
    let reading = parse(&format!("<{action}> true"), 0).ok().filter(|_| action.is_ascii())?;
    let FormulaKind::Foreign { body, .. } = *reading.formula.kind else { return None };
    let FormulaKind::Modal { path, .. } = *body.kind else { return None };
    matches!(*path.kind, PathKind::Step { tag: Some(_), .. } | PathKind::Together(_)).then_some(*path.kind)
}

struct Printer<'a> {
    surroundings: &'a Surroundings<'a>,
    variables: Vec<&'a Word>,
    /// The declaration of each sort whose values are known.
    sorts: IndexMap<Rc<str>, String>,
    is_in_data: bool,
}

impl<'a> Printer<'a> {
    fn formula(&mut self, formula: &'a Formula) -> Printed {
        Ok(match &*formula.kind {
            FormulaKind::Truth(value) => value.to_string(),
            FormulaKind::Compare { left, right, equal } => {
                let test = format!(
                    "{} {} {}",
                    self.term(left)?,
                    if *equal { "==" } else { "!=" },
                    self.term(right)?
                );
                format!("{}({test})", if self.is_in_data { "" } else { "val" })
            }
            FormulaKind::Not(body) => format!("!{}", self.operand(body)?),
            FormulaKind::And(parts) => self.each(parts, Self::operand, " && ")?,
            FormulaKind::Or(parts) => self.each(parts, Self::operand, " || ")?,
            FormulaKind::Implies(premise, conclusion) => {
                format!("{} => {}", self.operand(premise)?, self.operand(conclusion)?)
            }
            FormulaKind::Equivalent(left, right) => {
                let (left, right) = (self.operand(left)?, self.operand(right)?);
                format!("({left} => {right}) && ({right} => {left})")
            }
            FormulaKind::Unseen(_) | FormulaKind::Quantified { quantifier: Quantifier::Fresh, .. } => {
                return Err(unfit("`fresh` and `#` speak of the history, which mCRL2 does not keep"));
            }
            FormulaKind::Quantified { quantifier, variables, sorts, body } => {
                let declared = joined(self.declared(variables, sorts)?, ", ");
                format!("{} {declared}. {}", quantifier.text(), self.under(variables, body, Self::body)?)
            }
            FormulaKind::Modal { modality, path, body } => {
                format!("{} {}", modality.around(self.path(path)?), self.operand(body)?)
            }
            FormulaKind::Fixpoint { extremum, variable, parameters, sorts, arguments, body } => {
                let pairs = self.declared(parameters, sorts)?.into_iter().zip(self.terms(arguments)?);
                let head =
                    applied(self.variable(variable)?, pairs.map(|(it, first)| format!("{it} = {first}")));
                format!("{} {head}. {}", extremum.text(), self.under(parameters, body, Self::body)?)
            }
            FormulaKind::Call { callee, arguments } => {
                applied(self.variable(callee)?, self.terms(arguments)?)
            }
            FormulaKind::State(test) => {
                return Err(unfit(format!("`{test}` tests the state, and there only steps are seen")));
            }
            FormulaKind::Apply(_) => unreachable!("it uses no named formula"),
            FormulaKind::Foreign { body, .. } => self.formula(body)?,
        })
    }

    /// In brackets unless it binds tightest, so that every release of mCRL2 groups it alike.
    fn operand(&mut self, formula: &'a Formula) -> Printed {
        use FormulaKind::*;
        match &*formula.kind {
            Foreign { body, .. } => self.operand(body),
            Truth(_) | Compare { .. } | Not(_) | Modal { .. } | Call { .. } => self.formula(formula),
            _ => Ok(format!("({})", self.formula(formula)?)),
        }
    }

    /// What follows the dot of a binder.
    fn body(&mut self, formula: &'a Formula) -> Printed {
        let is_binder = matches!(*formula.kind, FormulaKind::Quantified { .. });
        if is_binder { self.formula(formula) } else { self.operand(formula) }
    }

    fn each<T>(&mut self, parts: &'a [T], print: fn(&mut Self, &'a T) -> Printed, glue: &str) -> Printed {
        Ok(parts.iter().map(|part| print(self, part)).collect::<Result<Vec<_>, _>>()?.join(glue))
    }

    fn under<T>(
        &mut self,
        variables: &'a [Word],
        body: &'a T,
        print: fn(&mut Self, &'a T) -> Printed,
    ) -> Printed {
        self.variables.extend(variables);
        let text = print(self, body);
        self.variables.truncate(self.variables.len() - variables.len());
        text
    }

    /// `x: D` for each variable.
    fn declared(&mut self, variables: &[Word], sorts: &[Option<Sort>]) -> Result<Vec<String>> {
        let declared = |(variable, sort): (&Word, &Option<Sort>)| {
            let sort = sort.as_ref().ok_or_else(|| {
                unfit(format!(
                    "`{}` ranges over all names, and there each variable has a sort",
                    variable.text
                ))
                .help(format!("give it one, as in `{}: D`", variable.text))
            })?;
            Ok(format!("{}: {}", self.variable(variable)?, self.sort(sort)?))
        };
        variables.iter().zip(sorts).map(declared).collect()
    }

    fn sort(&mut self, Sort { name, values }: &Sort) -> Printed {
        let name = &name.text;
        let Some(values) = values.clone().or_else(|| (self.surroundings.values_of)(name)) else {
            return Ok(name.to_string());
        };
        if let Some(value) = values.iter().find(|value| !is_identifier(value.text())) {
            return Err(unfit(format!(
                "the sort `{name}` has {value}, which cannot be a value of a `struct`"
            )));
        }
        let declaration = format!("sort {name} = struct {};", joined(values.iter().map(Name::text), " | "));
        if *self.sorts.entry(Rc::clone(name)).or_insert_with(|| declaration.clone()) != declaration {
            return Err(unfit(format!("it has two different sorts called `{name}`")));
        }
        Ok(name.to_string())
    }

    /// A name has no quote mark there, so a variable that is spelt like one gets a prime.
    fn variable(&self, variable: &Word) -> Printed {
        let is_value = |text: &str| {
            let mut declared = self.sorts.values().flat_map(|declaration| declaration.split([' ', ';']));
            self.surroundings.names.contains(&Name::new(text)) || declared.any(|word| word == text)
        };
        let mut text = variable.text.to_string();
        while is_value(&text) {
            text.push('\'');
        }
        if is_identifier(&text) {
            Ok(text)
        } else {
            Err(unfit(format!("`{text}` cannot be a variable there")))
        }
    }

    fn term(&self, term: &Term) -> Printed {
        let Some(name) = term.name() else { return self.variable(term.word()) };
        match read_action(&format!("a({})", name.text())) {
            Some(PathKind::Step { names: Some(read), .. }) if read == [Some(term.clone())] => {
                Ok(name.text().to_owned())
            }
            _ => Err(unfit(format!("{name} is not a value there"))),
        }
    }

    fn terms(&self, terms: &[Term]) -> Result<Vec<String>> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn path(&mut self, path: &'a Path) -> Printed {
        Ok(match &*path.kind {
            PathKind::Bare(word) if self.variables.contains(&word) => return Err(unfit(any_tag(path))),
            PathKind::Bare(tag) | PathKind::Step { tag: Some(tag), names: None } => {
                self.bare_tag(&tag.text)?
            }
            PathKind::Step { tag: None, names: None } => "true".to_owned(),
            PathKind::Step { tag: None, .. } => return Err(unfit(any_tag(path))),
            PathKind::Step { tag: Some(tag), names: Some(names) } => {
                let names: Vec<Term> = names.iter().cloned().collect::<Option<_>>().ok_or_else(|| {
                    unfit(format!("the `_` in `{path}` is any name, and there each variable has a sort"))
                        .help("put a variable in its place, as in `exists d: D. <put(d)> true`")
                })?;
                action(&tag.text, applied(&tag.text, self.terms(&names)?))?
            }
            PathKind::By(_) => {
                return Err(unfit(format!("`{path}` names an agent, and there steps have none")));
            }
            PathKind::Weak(step) => {
                format!(
                    "{}tau* . {} . tau*",
                    if matches_tau(step) { "tau* + " } else { "" },
                    self.round(step)?
                )
            }
            PathKind::Not(inner) => format!("!{}", self.piece(inner)?),
            PathKind::Sequence(parts) => self.each(parts, Self::piece, " . ")?,
            PathKind::Choice(parts) => {
                self.each(parts, Self::piece, if path.is_one_step() { " || " } else { " + " })?
            }
            PathKind::Both(parts) => self.each(parts, Self::piece, " && ")?,
            PathKind::Together(parts) => self.each(parts, Self::piece, "|")?,
            PathKind::Star(round) => format!("{}*", self.round(round)?),
            PathKind::Plus(round) => format!("({}+)", self.round(round)?),
            PathKind::Test(condition) => {
                self.is_in_data = true;
                let condition = self.formula(condition);
                self.is_in_data = false;
                format!("val({})", condition?)
            }
            PathKind::Exists { variables, sorts, body } => {
                let declared = joined(self.declared(variables, sorts)?, ", ");
                format!("exists {declared}. {}", self.under(variables, body, Self::piece)?)
            }
        })
    }

    fn piece(&mut self, path: &'a Path) -> Printed {
        if path.is_infix() { Ok(format!("({})", self.path(path)?)) } else { self.path(path) }
    }

    fn round(&mut self, path: &'a Path) -> Printed {
        if let PathKind::Not(_) = *path.kind {
            Ok(format!("({})", self.path(path)?))
        } else {
            self.piece(path)
        }
    }

    fn bare_tag(&self, tag: &str) -> Printed {
        if (self.surroundings.has_names)(tag) {
            return Err(unfit(format!(
                "here `{tag}` matches a step with any names, and there only one with none"
            ))
            .help(format!("give the names, as in `exists d: D. <{tag}(d)> true`; `{tag}()` has none")));
        }
        action(tag, tag.to_owned())
    }
}

fn action(tag: &str, text: String) -> Printed {
    let is_action = data_actions(&text).is_some() && read_action(&text).is_some();
    if is_action { Ok(text) } else { Err(unfit(format!("`{}` is not an action there", brief(tag)))) }
}

fn any_tag(path: &Path) -> String {
    format!("`{path}` matches a step with any tag, and there an action is named")
}

fn matches_tau(step: &Path) -> bool {
    match &*step.kind {
        PathKind::Bare(tag) => *tag.text == *"tau",
        PathKind::Step { tag, names } => {
            tag.as_ref().is_none_or(|tag| *tag.text == *"tau") && names.as_ref().is_none_or(Vec::is_empty)
        }
        PathKind::Not(inner) => !matches_tau(inner),
        PathKind::Choice(parts) => parts.iter().any(matches_tau),
        _ => false,
    }
}
