//! One `<transition>` as a rule.

use std::rc::Rc;

use super::declarations::{ByName, Declarations, Direction, VariableLink};
use super::guard;
use super::scope::RalibScope;
use super::spelling::{VariableWords, number};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::import::scan::{cited, is_blank};
use crate::import::xml::Element;
use crate::syntax::{Argument, Binder, Rule, StateTerm, Term, Word};
use crate::words::count;

/// What a global variable holds after the assignments.
enum Assigned {
    Known(Term),
    /// `__fresh__`, assigned here, until the label shows it.
    Fresh(Span),
    /// What the label shows at this index.
    Shown(usize),
}

pub fn rule(declared: &Declarations, link: VariableLink<'_>, direction: Direction) -> Result<Rule> {
    let VariableLink { element, source: (_, source), target: (_, target), symbol, .. } = link;
    element.only(&["guard", "assignments"])?;
    let symbols = if direction == Direction::Input { &declared.inputs } else { &declared.outputs };
    let parameters = parameters(element, &symbol, &symbols[&symbol.text])?;
    let mut scope = RalibScope { declared, parameters: ByName::default(), locals: VariableWords::default() };
    scope.grow(2 * parameters.len(), element.span())?;

    let mut arguments = Vec::with_capacity(parameters.len());
    if direction == Direction::Input {
        for parameter in &parameters {
            arguments.push(scope.input(parameter)?);
        }
    }
    let guard = element.optional("guard")?.map(|guard| guard::read(guard, &scope)).transpose()?.flatten();
    let shown = if direction == Direction::Output { &parameters[..] } else { &[] };
    let mut values = scope.assignments(element, shown)?;
    for parameter in shown {
        arguments.push(scope.output(parameter, &mut values)?);
    }
    let held = values.into_iter().zip(declared.globals.keys()).map(|(value, global)| match value {
        Assigned::Known(term) => Ok(term),
        Assigned::Fresh(span) => Err(hidden_fresh_value(global, span)),
        Assigned::Shown(index) => Ok(match &arguments[index] {
            Argument::Just(term) => term.clone(),
            Argument::Bind(_, variable) => {
                Term::Variable(variable.clone().expect("an output names what it makes"))
            }
        }),
    });
    let held = held.collect::<Result<_, _>>()?;
    Ok(Rule {
        source: StateTerm::new(source, declared.globals.values().cloned().collect()),
        tag: Some(symbol),
        end: None,
        arguments,
        guard,
        updates: Vec::new(),
        target: StateTerm::new(target, held),
        span: element.span(),
    })
}

/// The words in `params`, or else those of the alphabet.
fn parameters(element: Element<'_>, symbol: &Word, declared: &[Word]) -> Result<Vec<Word>> {
    let (written, span) = match element.optional_attribute("params")? {
        Some(params) if !params.value()?.is_empty() => (params.value()?, params.value_span()),
        _ => return Ok(declared.iter().map(|word| Word { span: element.span(), ..word.clone() }).collect()),
    };
    let words = written.split(',').map(|word| word.trim_matches(is_blank));
    let found = words.clone().filter(|word| !word.is_empty()).count();
    if found != declared.len() {
        let wanted = count(declared.len(), "parameter");
        let message = format!("{} has {wanted} in the alphabet, but {found} here", cited(&symbol.text));
        return Err(Diagnostic::new(message).at(span));
    }
    Ok(words.filter(|word| !word.is_empty()).map(|word| Word::new(word, span)).collect())
}

fn shown_from_shown(variable: &Word, value: &Word) -> Diagnostic {
    let (variable, source) = (cited(&variable.text), cited(&value.text));
    Diagnostic::new(format!("{variable} gets the value that {source} had before this transition"))
        .at(value.span)
        .help("RALib gives this no meaning, since both are in the output's `params`")
}

fn hidden_fresh_value(global: &str, span: Span) -> Diagnostic {
    Diagnostic::new(format!("{} gets a fresh value that this transition does not output", cited(global)))
        .at(span)
        .help("that is outside the logic, where a fresh name is made only on a label: list the variable in an output's `params`")
}

impl RalibScope<'_> {
    fn input(&mut self, parameter: &Word) -> Result<Argument> {
        if number(&parameter.text).is_some() {
            return Err(Diagnostic::new(format!(
                "an input's parameter needs a name, not {}",
                cited(&parameter.text)
            ))
            .at(parameter.span)
            .help("to accept just one value, compare the parameter with it in a `<guard>`"));
        }
        let variable = self.locals.add(parameter, &self.declared.variables);
        if self.parameters.insert(Rc::clone(&parameter.text), Term::Variable(variable.clone())).is_some() {
            return Err(Diagnostic::new(format!("two parameters are called {}", cited(&parameter.text)))
                .at(parameter.span)
                .help("name them apart, and compare them in a `<guard>` if they must be equal"));
        }
        Ok(Argument::Bind(Binder::Any, Some(variable)))
    }

    /// An output is read after the assignments. A fresh value is made where it first appears.
    fn output(&mut self, parameter: &Word, values: &mut [Assigned]) -> Result<Argument> {
        let Some(index) = self.declared.globals.get_index_of(&parameter.text) else {
            return self.value(parameter).map(Argument::Just);
        };
        if let Assigned::Known(term) = &values[index] {
            return Ok(Argument::Just(term.clone()));
        }
        let wanted = Word::new(&format!("new_{}", parameter.text), parameter.span);
        let variable = self.locals.add(&wanted, &self.declared.variables);
        values[index] = Assigned::Known(Term::Variable(variable.clone()));
        Ok(Argument::Bind(Binder::Fresh, Some(variable)))
    }

    /// The assignments happen all at once, so each reads the values from before. But as in RALib, a variable
    /// among those that an output has `shown` stands for the value on the label.
    fn assignments(&self, element: Element<'_>, shown: &[Word]) -> Result<Vec<Assigned>> {
        let globals = &self.declared.globals;
        let mut assigned: Vec<Option<Assigned>> = globals.iter().map(|_| None).collect();
        let shown = foldhash::HashMap::from_iter(shown.iter().map(|word| &word.text).zip(0..));
        for assignment in element.optional_list("assignments", "assign")? {
            let (variable, value) = (assignment.attribute("to")?.word()?, assignment.word()?);
            let index = globals.get_index_of(&variable.text).ok_or_else(|| {
                Diagnostic::new(format!("{} is not a global variable", cited(&variable.text)))
                    .at(variable.span)
                    .suggest(&variable.text, globals.keys(), "global variables")
            })?;
            let value = match shown.get(&value.text) {
                _ if value.text.eq_ignore_ascii_case("__fresh__") => Assigned::Fresh(assignment.span()),
                Some(&place) if !shown.contains_key(&variable.text) => Assigned::Shown(place),
                found => {
                    if found.is_some() && globals.contains_key(&value.text) && value != variable {
                        self.declared.names.warn(shown_from_shown(&variable, &value));
                    }
                    Assigned::Known(self.value(&value)?)
                }
            };
            if assigned[index].replace(value).is_some() {
                return Err(assignment
                    .error(format!("this transition assigns to {} twice", cited(&variable.text)))
                    .help("its assignments happen all at once, so keep one"));
            }
        }
        let values = assigned.into_iter().zip(globals.values());
        Ok(values.map(|(value, old)| value.unwrap_or_else(|| Assigned::Known(old.clone()))).collect())
    }
}
