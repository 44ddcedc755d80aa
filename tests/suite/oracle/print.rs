//! Writes models and formulas as scripts. Formulas get random spellings and no more brackets than they need.

use fastrand::Rng;

use super::formula::{Formula, Path, Quantifier};
use super::model::{Argument, Guard, HELD, Kind, Model, Operation, Rule, Transition};
use super::names::{Name, Term, applied, commas, spelled};
use super::one_of;

pub fn state(location: usize, held: &[Name]) -> String {
    applied(&format!("q{location}"), held.iter().copied().map(spelled))
}

/// The definition of `model` as `m`.
pub fn model(model: &Model) -> String {
    let locations = model.registers.iter().enumerate();
    let (keyword, mut items): (_, Vec<_>) = match &model.kind {
        Kind::Fra(transitions) => {
            let states =
                locations.map(|(location, registers)| format!("state q{location} {{{}}}", commas(registers)));
            (
                "fra",
                ["initial q0".to_owned()]
                    .into_iter()
                    .chain(states)
                    .chain(transitions.iter().map(transition))
                    .collect(),
            )
        }
        Kind::Automaton(rules) => {
            let states =
                (0..model.registers.len()).map(|location| format!("state {}", source(model, location)));
            let initial = format!("initial {}", state(0, &model.initial));
            (
                "automaton",
                [initial]
                    .into_iter()
                    .chain(states)
                    .chain(rules.iter().map(|each| rule(model, each)))
                    .collect(),
            )
        }
    };
    // A name that a rule mentions is a constant without being declared.
    let is_in_a_rule = |name: &String| items.iter().any(|item| item.contains("-->") && item.contains(name));
    let undeclared = commas(model.constants.iter().map(spelled).filter(|name| !is_in_a_rule(name)));
    if !undeclared.is_empty() {
        items.push(format!("constants {{{undeclared}}}"));
    }
    format!("{keyword} m {{\n  {}\n}}\n", items.join("\n  "))
}

fn transition(&Transition { source, tag, register, operation, target }: &Transition) -> String {
    let mark = match operation {
        Operation::Read => "",
        Operation::LocallyFresh => "*",
        Operation::GloballyFresh => "^",
    };
    format!("q{source} -- {tag}{}{register}{mark} --> q{target}", if tag.is_empty() { "" } else { ", " })
}

fn source(model: &Model, location: usize) -> String {
    applied(&format!("q{location}"), &HELD[..model.registers[location].len()])
}

fn rule(model: &Model, rule: &Rule) -> String {
    let arguments = rule.arguments.iter().map(|argument| match argument {
        Argument::Just(term) => term.to_string(),
        Argument::Ignored => "_".to_owned(),
        Argument::Any(variable) => format!("any {variable}"),
        Argument::New(variable) => format!("new {variable}"),
        Argument::Fresh(variable) => format!("fresh {variable}"),
    });
    let when = rule.guard.as_ref().map_or(String::new(), |condition| format!(" when {}", guard(condition)));
    let target = applied(&format!("q{}", rule.target), &rule.keeps);
    format!("{} -- {}{when} --> {target}", source(model, rule.source), applied(rule.tag, arguments))
}

fn guard(condition: &Guard) -> String {
    match condition {
        Guard::Equal(left, right) => format!("{left} = {right}"),
        Guard::Not(inner) => match &**inner {
            Guard::Equal(left, right) => format!("{left} != {right}"),
            _ => format!("!({})", guard(inner)),
        },
        Guard::And(left, right) => format!("{} && {}", guard(left), guard(right)),
        Guard::Or(left, right) => format!("({} || {})", guard(left), guard(right)),
    }
}

/// The definitions that `formula` uses, a line each, and its text.
pub fn formula(rng: &mut Rng, formula: &Formula) -> (String, String) {
    let mut printer = Printer { rng, definitions: String::new() };
    let text = printer.operand(formula, 0, true);
    (printer.definitions, text)
}

struct Printer<'a> {
    rng: &'a mut Rng,
    definitions: String,
}

impl Printer<'_> {
    /// Brackets `formula` if it binds less tightly than `level`, or is a binder that is not `last`.
    fn operand(&mut self, formula: &Formula, level: u8, last: bool) -> String {
        let is_bare = match formula {
            Formula::Implies(..) => level == 0,
            Formula::Or(_) => level <= 1,
            Formula::And(_) => level <= 2,
            Formula::Quantified(..) | Formula::Fixpoint { .. } => last,
            _ => true,
        };
        if is_bare { self.bare(formula, last) } else { format!("({})", self.bare(formula, true)) }
    }

    fn bare(&mut self, formula: &Formula, last: bool) -> String {
        let mut spell = |spellings: &[&'static str]| one_of(self.rng, spellings);
        match formula {
            Formula::Truth(true) => spell(&["true", "tt", "⊤"]).to_owned(),
            Formula::Truth(false) => spell(&["false", "ff", "⊥"]).to_owned(),
            Formula::Equal(left, right) => comparison(spell(&["u = v", "u == v", "[u = v]"]), left, right),
            Formula::Unequal(left, right) => comparison(spell(&["u != v", "u ≠ v", "[u ≠ v]"]), left, right),
            Formula::Unseen(term) => format!("#{term}"),
            Formula::Not(body) => format!("{}{}", spell(&["!", "¬", "not "]), self.operand(body, 3, last)),
            Formula::And(parts) => {
                let operator = spell(&[" && ", " ∧ ", " and ", " \\and "]);
                self.operands(parts, 3, last).join(operator)
            }
            Formula::Or(parts) => {
                let operator = spell(&[" || ", " ∨ ", " or ", " \\or "]);
                self.operands(parts, 2, last).join(operator)
            }
            Formula::Implies(premise, conclusion) => {
                let operator = spell(&["=>", "⇒", "→"]);
                format!(
                    "{} {operator} {}",
                    self.operand(premise, 1, false),
                    self.operand(conclusion, 0, last)
                )
            }
            Formula::Quantified(quantifier, variable, body) => {
                let head = spell(match quantifier {
                    Quantifier::Exists => &["exists _.", "∃_.", "⋁_", "\\OR _."],
                    Quantifier::Forall => &["forall _.", "∀_.", "⋀_", "\\AND _."],
                    Quantifier::Fresh => &["fresh _.", "И_.", "\\NEW _."],
                });
                match &**body {
                    Formula::Quantified(inner, second, body) if inner == quantifier && second != variable => {
                        format!(
                            "{} {}",
                            head.replace('_', &commas([variable, second])),
                            self.operand(body, 0, true)
                        )
                    }
                    _ => format!("{} {}", head.replace('_', variable), self.operand(body, 0, true)),
                }
            }
            Formula::Possibly(path, body) => {
                let (open, close) = one_of(self.rng, &[('<', '>'), ('⟨', '⟩')]);
                format!("{open}{}{close} {}", self.path(path, 0), self.operand(body, 3, last))
            }
            Formula::Necessarily(path, body) => {
                format!("[{}] {}", self.path(path, 0), self.operand(body, 3, last))
            }
            Formula::Fixpoint { greatest, variable, parameters, body } => {
                let binder =
                    spell(if *greatest { &["nu ", "ν", "\\nu "] } else { &["mu ", "μ", "µ", "\\mu "] });
                let body = self.operand(body, 0, true);
                if self.rng.u8(..4) == 0 {
                    let variables = commas(parameters.iter().map(|(parameter, _)| parameter));
                    return format!("({binder}{variable}({variables}). {body})({})", commas(formula.terms()));
                }
                let parameters = parameters.iter().map(|(parameter, first)| format!("{parameter} = {first}"));
                format!("{binder}{}. {body}", applied(variable, parameters))
            }
            Formula::Call(variable, arguments) if arguments.is_empty() => {
                format!("{variable}{}", spell(&["", "()"]))
            }
            Formula::Call(variable, arguments) => applied(variable, arguments),
            Formula::Named(parameters, body) => {
                let body = self.operand(body, 0, true);
                let name = format!("f{}", self.definitions.lines().count());
                let head = applied(&name, parameters.iter().map(|(parameter, _)| parameter));
                self.definitions += &format!("formula {head} = {body}\n");
                applied(&name, formula.terms())
            }
        }
    }

    fn operands(&mut self, parts: &[Formula], level: u8, last: bool) -> Vec<String> {
        (1..)
            .zip(parts)
            .map(|(number, part)| self.operand(part, level, last && number == parts.len()))
            .collect()
    }

    fn path(&mut self, path: &Path, level: u8) -> String {
        let mut joined = |parts: &[Path], level, operator| {
            parts.iter().map(|part| self.path(part, level)).collect::<Vec<_>>().join(operator)
        };
        let (own_level, text) = match path {
            Path::Choice(parts) => (0, joined(parts, 1, " | ")),
            Path::Sequence(parts) => (1, joined(parts, 2, " . ")),
            Path::Star(round) => (2, self.path(round, 2) + "*"),
            Path::Plus(round) => (2, self.path(round, 2) + "+"),
            Path::Except(steps) if steps.len() == 1 => (3, format!("!{}", joined(steps, 3, ""))),
            Path::Except(steps) => (3, format!("!({})", joined(steps, 1, " | "))),
            Path::Step(tag, names) => (3, self.step(tag.unwrap_or("_"), names.as_deref())),
        };
        if own_level < level { format!("({text})") } else { text }
    }

    fn step(&mut self, tag: &str, names: Option<&[Option<Term>]>) -> String {
        let Some(names) = names else { return tag.to_owned() };
        let list = commas(names.iter().map(|term| term.map_or("_".to_owned(), |term| term.to_string())));
        match names {
            [Some(_)] if tag == "_" && self.rng.bool() => list,
            [_, ..] if self.rng.u8(..4) == 0 => format!("{tag}, {list}"),
            _ => format!("{tag}({list})"),
        }
    }
}

fn comparison(spelling: &str, left: &Term, right: &Term) -> String {
    spelling.replace('v', &right.to_string()).replacen('u', &left.to_string(), 1)
}
