//! The amendments of an automaton, and of a system's agents.

use indexmap::IndexSet;

use super::amendment::{Amender, Remedy, after, between};
use super::clauses::Clauses;
use super::stock::{Stock, head, never_assigned, own_variables, rules, spelt, terms, unused};
use crate::diagnostic::Span;
use crate::syntax::{
    Argument, AutomatonItem, Guard, GuardKind, Rule, SystemItem, Term, Word, label, state_label,
};

fn spans(terms: &[Term]) -> Vec<Span> {
    terms.iter().map(|term| term.word().span).collect()
}

/// The variables that a label binds or a pattern takes, and that are never read; the tests and assignments that have
/// one term on both sides; the states with no way out; and the values that are awaited and never restored.
pub fn loose_ends(items: &[AutomatonItem], parameters: &[Word]) -> usize {
    let is_read = |variable: &Word, rule: &Rule| terms(rule).any(|term| term.word() == variable);
    let is_assigned = |variable: &Word, rule: &Rule| rule.updates.iter().any(|it| it.variable == *variable);
    let unread = |rule: &Rule| {
        let is_unread =
            |it: &&Argument| matches!(it, Argument::Bind(_, Some(variable)) if !is_read(variable, rule));
        let compared = rule.guard.iter().flat_map(|guard| guard.terms()).map(Term::word);
        let sides = Vec::from_iter(
            compared.chain(rule.updates.iter().flat_map(|it| [&it.variable, it.value.word()])),
        );
        rule.arguments.iter().filter(is_unread).count()
            + sides.chunks(2).filter(|two| two[0] == two[1]).count()
    };
    let is_idle = |it: &&Word| !rules(items).any(|rule| is_read(it, rule) || is_assigned(it, rule));
    let sources = IndexSet::<_>::from_iter(rules(items).map(|rule| &rule.source.location.text));
    let targets = IndexSet::<_>::from_iter(rules(items).map(|rule| &rule.target.location.text));
    rules(items).map(unread).sum::<usize>()
        + parameters.iter().filter(is_idle).count()
        + targets.difference(&sources).count()
        + never_assigned(items).len()
}

impl Amender<'_> {
    fn stock(&self) -> Stock {
        let labels = self
            .clues
            .labels
            .iter()
            .map(|(tag, names)| (if tag.is_empty() { String::new() } else { label(tag) }, *names));
        Stock { labels: labels.collect(), ..Stock::default() }
    }

    pub(super) fn automaton(&mut self, items: &[AutomatonItem]) {
        self.agent(items, &self.stock().with(items));
    }

    pub(super) fn system(&mut self, items: &[SystemItem]) {
        let (mut common, mut values, mut copies, mut all) =
            (self.stock(), Vec::new(), Vec::new(), Vec::new());
        for item in items {
            match item {
                SystemItem::Variables(variables) => values.extend(variables),
                SystemItem::Copy { name, pattern, arguments } => copies.push((name, pattern, arguments)),
                SystemItem::Agent { items, .. } => all.extend(rules(items)),
            }
        }
        common.shared.extend(values.iter().map(|(variable, _)| variable.text.to_string()));
        common.names.extend(values.iter().map(|(_, value)| spelt(&Term::Name(value.clone()))));
        let written = all.iter().flat_map(|rule| terms(rule)).chain(copies.iter().flat_map(|it| it.2));
        common.names.extend(written.filter(|term| term.name().is_some()).map(spelt));
        // A flag that is only ever 0 may have been meant to be 1 too.
        if common.names.contains("0") || common.names.contains("1") {
            common.names.extend(["0", "1"].map(str::to_owned));
        }
        // What another agent does alone is no step for this one. A message that lacks an end may be.
        let labels = IndexSet::<_>::from_iter(all.iter().map(|rule| head(rule)));
        common
            .labels
            .retain(|(tag, _)| ["", "!", "?"].iter().all(|end| !labels.contains(&format!("{tag}{end}"))));
        let other_end = |rule: &&Rule| {
            Some((format!("{}{}", label(rule.tag_text()), rule.end?.other()), rule.arguments.len()))
        };
        common.labels.extend(all.iter().filter_map(other_end).filter(|(end, _)| !labels.contains(end)));

        for (variable, value) in values {
            self.site = variable.span.to(value.span);
            self.replace_by_each(Remedy::Renamed, value.span, &common.names);
        }
        for (name, pattern, arguments) in &copies {
            let list = spans(arguments);
            let whole = list.first().zip(list.last()).map(|(first, last)| self.bracketed(first.to(*last)));
            self.site = name.span.to(whole.unwrap_or(pattern.span));
            list.iter().for_each(|&span| self.replace_by_each(Remedy::Renamed, span, common.terms(&[])));
            self.swap_each(&list);
        }
        for item in items {
            let SystemItem::Agent { name, parameters, items } = item else { continue };
            let mut stock = Stock { assignable: common.shared.clone(), ..common.clone() };
            // A pattern knows a variable that it is given by its own name for it.
            for (index, parameter) in parameters.iter().flatten().enumerate() {
                let given = copies.iter().filter(|it| it.1 == name).filter_map(|it| it.2.get(index));
                let variables =
                    Vec::from_iter(given.map(Term::to_string).filter(|it| common.shared.contains(it)));
                stock.shared.retain(|it| !variables.contains(it));
                stock.assignable.retain(|it| !variables.contains(it));
                stock.shared.push(parameter.text.to_string());
                stock.assignable.extend((!variables.is_empty()).then(|| parameter.text.to_string()));
            }
            self.agent(items, &stock.with(items));
        }
    }

    fn agent(&mut self, items: &[AutomatonItem], stock: &Stock) {
        let all = Vec::from_iter(rules(items).filter_map(|rule| Some((rule, Clauses::of(rule, self.text)?))));
        for (rule, clauses) in &all {
            if !self.enter(rule.span) {
                continue;
            }
            let variables = own_variables(rule);
            let choices = stock.terms(&variables);
            terms(rule).for_each(|term| self.replace_by_each(Remedy::Renamed, term.word().span, &choices));
            self.label(rule, clauses, stock);
            self.guard(rule, clauses, &choices, stock);
            self.updates(rule, clauses, &choices, stock);
            self.ends(rule, clauses, &variables, stock);
            self.drop_rule();
            let next = all.iter().filter(|(next, _)| next.source.location == rule.target.location);
            next.take(4).for_each(|(rule, next)| self.swap_across(clauses.step(), next.step(), rule.span));
        }
        self.missing_rules(items, stock);
    }

    /// Puts `new` for the argument at `span`, and `called` for each later use of `variable`.
    fn rebind(&mut self, rule: &Rule, (span, new): (Span, String), variable: Option<&Word>, called: &str) {
        let uses = terms(rule).filter(|it| it.name().is_none() && Some(it.word()) == variable);
        let later = uses.map(|it| it.word().span).filter(|it| it.start >= span.end);
        let splices = later.map(|it| (it, called.to_owned())).chain([(span, new)]).collect();
        self.splice(Remedy::Renamed, splices);
    }

    fn label(&mut self, rule: &Rule, clauses: &Clauses, stock: &Stock) {
        let held = Vec::from_iter(rule.source.arguments.iter().map(Term::to_string));
        for (argument, &span) in rule.arguments.iter().zip(&clauses.arguments) {
            match argument {
                Argument::Bind(_, variable) => {
                    let called = variable.as_ref().map_or("_", |it| &it.text);
                    let kinds = ["fresh", "new", "any"].map(|binder| format!("{binder} {called}"));
                    self.replace_by_each(
                        Remedy::Turned,
                        span,
                        kinds.iter().map(|it| it.replace("any _", "_")),
                    );
                    for term in stock.terms(&held) {
                        self.rebind(rule, (span, term.clone()), variable.as_ref(), &term);
                    }
                }
                Argument::Just(term) => {
                    self.replace(Remedy::Renamed, span, "_");
                    let stem = if term.name().is_none() { &term.word().text } else { "x" };
                    let called = unused(stem, &stock.terms(&own_variables(rule)));
                    for binder in ["fresh", "new", "any"] {
                        self.rebind(rule, (span, format!("{binder} {called}")), Some(term.word()), &called);
                    }
                }
            }
        }
        self.swap_each(&clauses.arguments);
        if let Some(tag) = &rule.tag {
            let end = clauses.label.start as usize
                + self.at(clauses.label).find('(').unwrap_or(clauses.label.range().len());
            let others = stock.labels.iter().filter(|(_, names)| *names == rule.arguments.len());
            let written = Span { end: tag.span.end.max(end as u32), ..tag.span };
            self.replace_by_each(Remedy::Relabelled, written, others.map(|(head, _)| head));
        }
    }

    fn guard(&mut self, rule: &Rule, clauses: &Clauses, choices: &[String], stock: &Stock) {
        let variables = choices.iter().enumerate().filter(|(_, it)| !stock.names.contains(*it)).take(8);
        let pairs =
            variables.flat_map(|(index, left)| choices[index + 1..].iter().map(move |right| (left, right)));
        // A variable that the label binds is usually written first.
        let bound = &own_variables(rule)[..];
        let pairs =
            pairs.map(|(left, right)| if bound.contains(right) { (right, left) } else { (left, right) });
        let tests = pairs.flat_map(|(left, right)| ["!=", "="].map(|sign| format!("{left} {sign} {right}")));
        let Some(guard) = &rule.guard else {
            return tests
                .for_each(|test| self.replace(Remedy::PartAdded, clauses.guard, format!(" when {test}")));
        };
        self.replace(Remedy::PartDropped, clauses.guard, "");
        self.condition(guard);
        for test in tests {
            self.replace(Remedy::PartAdded, after(clauses.guard), format!(" || {test}"));
            match *guard.kind {
                GuardKind::Or(_) => {
                    self.surround(Remedy::PartAdded, guard.span, "(", &format!(") && {test}"))
                }
                _ => self.replace(Remedy::PartAdded, after(clauses.guard), format!(" && {test}")),
            }
        }
    }

    fn condition(&mut self, guard: &Guard) {
        match &*guard.kind {
            GuardKind::Truth(value) => self.replace(Remedy::Turned, guard.span, !value),
            GuardKind::Compare { left, right, equal } => {
                self.turn_comparison(between(left.word().span, right.word().span), *equal)
            }
            GuardKind::Not(inner) => {
                self.replace(Remedy::Turned, guard.span, self.at(self.bracketed(inner.span)));
                self.condition(inner);
            }
            GuardKind::And(parts) | GuardKind::Or(parts) => {
                let list = Vec::from_iter(parts.iter().map(|part| self.bracketed(part.span)));
                self.turn_junction(&list, matches!(*guard.kind, GuardKind::And(_)));
                self.surround(Remedy::PartAdded, guard.span, "!(", ")");
                self.drop_each(Remedy::PartDropped, &list, None);
                parts.iter().for_each(|part| self.condition(part));
            }
        }
    }

    fn turn_junction(&mut self, list: &[Span], is_conjunction: bool) {
        let (old, new) = if is_conjunction { (["&&", "∧"], "||") } else { (["||", "∨"], "&&") };
        list.windows(2).for_each(|pair| self.respell(between(pair[0], pair[1]), &old, new));
    }

    fn updates(&mut self, rule: &Rule, clauses: &Clauses, choices: &[String], stock: &Stock) {
        let list = Vec::from_iter(rule.updates.iter().map(|it| it.variable.span.to(it.value.word().span)));
        self.drop_each(Remedy::PartDropped, &list, Some(clauses.updates));
        let is_free = |variable: &&String| rule.updates.iter().all(|it| *it.variable.text != ***variable);
        let free = Vec::from_iter(stock.assignable.iter().filter(is_free).take(8));
        rule.updates.iter().for_each(|it| self.replace_by_each(Remedy::Renamed, it.variable.span, &free));
        let lead = if list.is_empty() { " do" } else { "," };
        for variable in free {
            for value in choices.iter().filter(|value| *value != variable) {
                let is_lacking = stock.never_assigned.contains(&(variable.clone(), value.clone()));
                let remedy = if is_lacking { Remedy::Completed } else { Remedy::PartAdded };
                self.replace(remedy, after(clauses.updates), format!("{lead} {variable} := {value}"));
            }
        }
    }

    /// Another target or source.
    fn ends(&mut self, rule: &Rule, clauses: &Clauses, variables: &[String], stock: &Stock) {
        for (end, remedy) in [(&rule.target, Remedy::Retargeted), (&rule.source, Remedy::Relabelled)] {
            let alike = stock.states.iter().filter(|(_, own)| own.len() == end.arguments.len());
            self.replace_by_each(remedy, end.location.span, alike.map(|(state, _)| state));
            self.swap_each(&spans(&end.arguments));
        }
        let own = state_label(&rule.target.location.text) + "(";
        let others = stock.targets(variables).into_iter().filter(|target| !target.starts_with(&own));
        self.replace_by_each(Remedy::Retargeted, clauses.target, others);
    }
}
