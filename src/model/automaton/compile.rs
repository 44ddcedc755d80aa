//! Checks an `automaton` block, and numbers its states, variables and constants.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::rules::{Automaton, Condition, LabelPart, NumberedRule, Operand, Site};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_NESTING;
use crate::model::written::{missing_initial, second_initial, written_names};
use crate::name::Name;
use crate::syntax::{self, AutomatonItem, Guard, GuardKind, StateTerm, Term, Update, Word};
use crate::words::{count, nearest};

type Shared = IndexSet<Rc<str>>;

/// The variables of one rule.
struct RuleScope<'a> {
    shared: &'a Shared,
    numbers: foldhash::HashMap<Rc<str>, u32>,
    count: u32,
}

impl RuleScope<'_> {
    fn bind(&mut self, variable: Option<&Word>, help: &str) -> Result<()> {
        if let Some(variable) = variable
            && self.numbers.insert(Rc::clone(&variable.text), self.count).is_some()
        {
            let message = format!("this rule already has a variable `{}`", variable.text);
            return Err(Diagnostic::new(message).at(variable.span).help(help));
        }
        self.count += 1;
        Ok(())
    }

    fn find(&self, variable: &Word) -> Result<u32> {
        let shared = || self.shared.get_index_of(&variable.text).map(|index| index as u32);
        self.numbers.get(&variable.text).copied().or_else(shared).ok_or_else(|| {
            let text = &variable.text;
            let help = match nearest(text, self.numbers.keys().chain(self.shared)).filter(|_| text.chars().count() > 1) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("bind it on the label with `any {text}`, `new {text}` or `fresh {text}`, or write `'{text}` for a constant"),
            };
            Diagnostic::new(format!("the variable `{text}` is not bound in this rule")).at(variable.span).help(help)
        })
    }
}

impl Automaton {
    /// Checks the items of a model whose name or start is at `span`.
    pub fn new(items: impl IntoIterator<Item = AutomatonItem>, span: Span) -> Result<Self> {
        Self::agent(items, span, &Shared::new())
    }

    /// The same for an agent, whose rules can read and assign the `shared` variables. Only its system can run it.
    pub fn agent(
        items: impl IntoIterator<Item = AutomatonItem>,
        span: Span,
        shared: &Shared,
    ) -> Result<Self> {
        let mut automaton = Self::default();
        let mut initial = None;
        for item in items {
            match item {
                AutomatonItem::Initial(state) if initial.is_some() => {
                    return Err(second_initial(state.location.span));
                }
                AutomatonItem::Initial(state) => {
                    initial =
                        Some((automaton.locate(&state)?, written_names(&state, state.arguments.len())?));
                }
                AutomatonItem::State(state) => _ = automaton.source(&state, shared)?,
                AutomatonItem::Constants(names) => names.iter().for_each(|name| _ = automaton.constant(name)),
                AutomatonItem::AldebaranLabels => unreachable!("such a block is a transition system"),
                AutomatonItem::Rule(rule) => automaton.add_rule(rule, shared)?,
            }
        }
        automaton.initial = initial.ok_or_else(|| missing_initial(span))?;
        Ok(automaton)
    }

    fn constant(&mut self, word: &Word) -> u32 {
        *self.constant_index.entry(Name::new(&word.text)).or_insert_with_key(|name| {
            self.constants.push(name.clone());
            self.constants.len() as u32 - 1
        })
    }

    fn locate(&mut self, state: &StateTerm) -> Result<u32> {
        let (name, arity) = (&state.location, state.arguments.len());
        let entry = self.locations.entry(Rc::clone(&name.text));
        let index = entry.index() as u32;
        let earlier = entry.or_insert(Site { arity, names: Vec::new(), outgoing: Vec::new() }).arity;
        if earlier != arity {
            let message = format!(
                "`{}` holds {} here, but {earlier} where it first appears",
                name.text,
                count(arity, "name")
            );
            return Err(Diagnostic::new(message)
                .at(name.span)
                .help("a state holds the same number of names everywhere"));
        }
        Ok(index)
    }

    /// Reads a rule's source, which lists distinct variables.
    fn source<'a>(&mut self, state: &StateTerm, shared: &'a Shared) -> Result<(u32, RuleScope<'a>)> {
        let location = self.locate(state)?;
        let mut scope = RuleScope { shared, numbers: <_>::default(), count: shared.len() as u32 };
        for term in &state.arguments {
            let Term::Variable(variable) = term else {
                return Err(Diagnostic::new(format!(
                    "a rule's source lists variables, but {term} is a name"
                ))
                .at(term.word().span)
                .help(format!("put a variable here, and test it with `when x = {term}`")));
            };
            scope.bind(Some(variable), "use another variable, and compare the two with `when`")?;
        }
        let names = &mut self.locations[location as usize].names;
        if names.is_empty() {
            names.extend(state.arguments.iter().map(|term| Rc::clone(&term.word().text)));
        }
        Ok((location, scope))
    }

    fn operand(&mut self, term: &Term, scope: &RuleScope) -> Result<Operand> {
        match term {
            Term::Variable(variable) => scope.find(variable).map(Operand::Variable),
            Term::Name(name) => Ok(Operand::Constant(self.constant(name))),
        }
    }

    fn add_rule(&mut self, written: syntax::Rule, shared: &Shared) -> Result<()> {
        if written.arguments.len() > MAX_NESTING as usize {
            return Err(Diagnostic::too_many("this label", MAX_NESTING, "names").at(written.span));
        }
        let (source, mut scope) = self.source(&written.source, shared)?;
        let mut arguments = Vec::with_capacity(written.arguments.len());
        for argument in &written.arguments {
            arguments.push(match argument {
                syntax::Argument::Just(term) => LabelPart::Just(self.operand(term, &scope)?),
                syntax::Argument::Bind(binder, variable) => {
                    scope.bind(
                        variable.as_ref(),
                        "choose another variable; to accept only the name that it holds, write it alone",
                    )?;
                    LabelPart::Bind(*binder)
                }
            });
        }
        let guard = written.guard.as_ref().map(|guard| self.condition(guard, &scope)).transpose()?;
        let target = self.locate(&written.target)?;
        let assignments = written.target.arguments.iter().map(|term| self.operand(term, &scope));
        let assignments = assignments.collect::<Result<_, _>>()?;
        let updates = self.updates(&written.updates, &scope)?;
        let tag = self.alphabet.insert(written.tag_text(), arguments.len());
        self.locations[source as usize].outgoing.push(self.rules.len() as u32);
        self.rules.push(NumberedRule {
            source,
            tag,
            arguments,
            guard,
            target,
            assignments,
            updates,
            written,
        });
        Ok(())
    }

    fn updates(&mut self, written: &[Update], scope: &RuleScope) -> Result<Vec<(u32, Operand)>> {
        let mut updates = IndexMap::new();
        for Update { variable, value } in written {
            let (text, error) = (&variable.text, |message| Diagnostic::new(message).at(variable.span));
            let index = scope.shared.get_index_of(text).ok_or_else(|| {
                let error = error(format!("`{text}` is not a shared variable, so `do` cannot assign it"));
                match (scope.numbers.contains_key(text), nearest(text, scope.shared)) {
                    (true, _) => error.help("an agent keeps its own names in its state, as in `--> full(x)`"),
                    (_, Some(near)) => error.help(format!("did you mean `{near}`?")),
                    _ => error.help(format!("declare it in the system, with `var {text} = 0`")),
                }
            })?;
            let value = self.operand(value, scope)?;
            if updates.insert(index as u32, value).is_some_and(|earlier| earlier != value) {
                let error = error(format!("this rule gives `{text}` two values"));
                return Err(error.help("all its assignments happen at once, so keep one"));
            }
        }
        Ok(updates.into_iter().collect())
    }

    fn condition(&mut self, guard: &Guard, scope: &RuleScope) -> Result<Condition> {
        let mut each =
            |parts: &[Guard]| parts.iter().map(|part| self.condition(part, scope)).collect::<Result<_, _>>();
        Ok(match &*guard.kind {
            GuardKind::Truth(true) => Condition::All(Vec::new()),
            GuardKind::Truth(false) => Condition::Any(Vec::new()),
            GuardKind::And(parts) => Condition::All(each(parts)?),
            GuardKind::Or(parts) => Condition::Any(each(parts)?),
            GuardKind::Not(inner) => Condition::Not(Box::new(self.condition(inner, scope)?)),
            GuardKind::Compare { left, right, equal } => {
                let same = Condition::Equal(self.operand(left, scope)?, self.operand(right, scope)?);
                if *equal { same } else { Condition::Not(Box::new(same)) }
            }
        })
    }
}
