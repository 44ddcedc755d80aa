//! The amendments of a π-calculus process.

use indexmap::{IndexMap, IndexSet};

use super::amendment::{Amender, MOST_CHOICES, Remedy, after, before, between, tuples};
use super::stock::unused;
use crate::diagnostic::Span;
use crate::syntax::{Prefix, ProcessItem, ProcessKind, ProcessTerm, Term, Word, label};
use crate::words::{applied, joined};

/// What a changed process can draw on, as it would be written.
#[derive(Default)]
struct Supplies {
    definitions: Vec<(String, Vec<String>)>,
    /// With how often each is written.
    free_names: IndexMap<String, usize>,
    variables: IndexSet<String>,
    /// The numbers of names that prefixes have.
    arities: IndexSet<usize>,
}

fn texts(words: &[Word]) -> Vec<String> {
    words.iter().map(|word| word.text.to_string()).collect()
}

/// The terms that the outermost operator of `process` reads, the variables that it binds, and its operands.
fn opened(process: &ProcessTerm) -> (Vec<&Term>, &[Word], &[ProcessTerm]) {
    match &*process.kind {
        ProcessKind::Nil => Default::default(),
        ProcessKind::Prefixed { prefix, next, .. } => match prefix {
            Prefix::Silent => (Vec::new(), &[], next.as_slice()),
            Prefix::Input { channel, variables } => (vec![channel], variables, next.as_slice()),
            Prefix::Output { channel, names } => {
                ([channel].into_iter().chain(names).collect(), &[], next.as_slice())
            }
        },
        ProcessKind::Match { left, right, body, .. } => (vec![left, right], &[], std::slice::from_ref(body)),
        ProcessKind::Restrict { variables, body } => (Vec::new(), variables, std::slice::from_ref(body)),
        ProcessKind::Sum(parts) | ProcessKind::Parallel(parts) => (Vec::new(), &[], parts),
        ProcessKind::Call { arguments, .. } => (arguments.iter().collect(), &[], &[]),
    }
}

/// Visits each part of `process` with the variables that are bound there, outermost first.
fn each_part(
    process: &ProcessTerm,
    bound: &mut Vec<String>,
    visit: &mut impl FnMut(&ProcessTerm, &[String]),
) {
    visit(process, bound);
    let (outer, (_, variables, operands)) = (bound.len(), opened(process));
    bound.extend(texts(variables));
    operands.iter().for_each(|operand| each_part(operand, bound, visit));
    bound.truncate(outer);
}

/// Each term that `process` reads, and that neither it nor `bound` binds, with how often.
fn free_in(process: &ProcessTerm, bound: &[String]) -> IndexMap<String, usize> {
    let mut free = IndexMap::new();
    each_part(process, &mut bound.to_vec(), &mut |part, bound| {
        let terms = opened(part).0.into_iter().map(Term::to_string);
        terms.filter(|term| !bound.contains(term)).for_each(|term| *free.entry(term).or_default() += 1);
    });
    free
}

/// Each body, with its definition's place and parameters.
fn bodies(items: &[ProcessItem]) -> impl Iterator<Item = (Span, Vec<String>, &ProcessTerm)> {
    items.iter().map(|item| match item {
        ProcessItem::Definition { name, parameters, body } => {
            (name.span.to(body.span), texts(parameters), body)
        }
        ProcessItem::Initial(body) => (body.span, Vec::new(), body),
    })
}

/// The variables that are never read, the free names, and the calls and matches that have one term twice.
/// A free name that is a variable elsewhere counts twice. Recursion usually keeps a parameter, or gives it a new name.
pub fn loose_ends(items: &[ProcessItem]) -> usize {
    let supplies = Supplies::of(items);
    let unread = |variables: &[String], scope: &ProcessTerm| {
        let read = free_in(scope, &[]);
        variables.iter().filter(|it| !read.contains_key(*it)).count()
    };
    let mut count =
        supplies.free_names.keys().map(|it| 1 + usize::from(supplies.variables.contains(it))).sum();
    for (item, (_, parameters, body)) in items.iter().zip(bodies(items)) {
        count += unread(&parameters, body);
        each_part(body, &mut parameters.clone(), &mut |part, bound| {
            let (terms, variables, operands) = opened(part);
            if let (ProcessKind::Call { callee, .. }, ProcessItem::Definition { name, .. }) =
                (&*part.kind, item)
                && callee == name
            {
                let passed = terms.iter().map(ToString::to_string).zip(&parameters);
                count += passed
                    .filter(|(term, own)| term != *own && !bound[parameters.len()..].contains(term))
                    .count();
            }
            count += operands.first().map_or(variables.len(), |scope| unread(&texts(variables), scope));
            if matches!(*part.kind, ProcessKind::Call { .. } | ProcessKind::Match { .. }) {
                count += terms.len() - IndexSet::<_>::from_iter(terms.iter().map(|it| it.to_string())).len();
            }
        });
    }
    count
}

impl Supplies {
    fn of(items: &[ProcessItem]) -> Self {
        let mut supplies = Self::default();
        for (item, (_, mut parameters, body)) in items.iter().zip(bodies(items)) {
            if let ProcessItem::Definition { name, .. } = item {
                supplies.definitions.push((label(&name.text), parameters.clone()));
            }
            for (name, count) in free_in(body, &parameters) {
                *supplies.free_names.entry(name).or_default() += count;
            }
            supplies.variables.extend(parameters.clone());
            each_part(body, &mut parameters, &mut |part, _| {
                let (terms, variables, _) = opened(part);
                supplies.variables.extend(texts(variables));
                if matches!(*part.kind, ProcessKind::Prefixed { .. }) && !terms.is_empty() {
                    supplies.arities.insert(terms.len() + variables.len() - 1);
                }
            });
        }
        supplies
    }

    /// The free names that only `part` has, and that may thus have lost their binder.
    fn strays(&self, part: &ProcessTerm, bound: &[String]) -> Vec<String> {
        let free = free_in(part, bound).into_iter().filter(|(name, count)| self.free_names[name] == *count);
        free.map(|(name, _)| name).filter(|name| label(name) == *name).take(6).collect()
    }

    /// The innermost variables first.
    fn terms(&self, bound: &[String]) -> Vec<String> {
        let all = bound.iter().rev().chain(self.free_names.keys()).take(MOST_CHOICES).cloned();
        IndexSet::<_>::from_iter(all).into_iter().collect()
    }

    /// Each call with a definition's own variables if they are bound here, and else with any that are.
    fn calls(&self, bound: &[String]) -> Vec<String> {
        let calls = self.definitions.iter().take(MOST_CHOICES).flat_map(|(name, own)| {
            let is_bound = own.iter().all(|it| bound.contains(it));
            let lists = if is_bound { vec![own.clone()] } else { tuples(bound, own.len()) };
            lists.into_iter().take(4).map(move |list| applied(name, list))
        });
        calls.chain(["0".to_owned()]).collect()
    }

    fn prefixes(&self, bound: &[String]) -> Vec<String> {
        let (terms, mut prefixes) = (self.terms(bound), Vec::new());
        for (channel, &arity) in terms.iter().flat_map(|it| self.arities.iter().map(move |arity| (it, arity)))
        {
            let mut variables = terms.clone();
            (0..arity).for_each(|_| variables.push(unused("x", &variables)));
            prefixes.push(format!("{channel}({})", joined(&variables[terms.len()..], ", ")));
            let sent = tuples(&terms, arity).into_iter().take(4);
            prefixes.extend(sent.map(|names| format!("{channel}<{}>", joined(names, ", "))));
        }
        prefixes
    }
}

impl Amender<'_> {
    pub(super) fn process(&mut self, items: &[ProcessItem]) {
        let mut supplies = Supplies::of(items);
        let asked = self.clues.names.iter().map(|name| name.trim_start_matches('\'').to_owned());
        asked
            .filter(|name| label(name) == *name)
            .for_each(|name| _ = supplies.free_names.entry(name).or_default());
        for (site, mut parameters, body) in bodies(items) {
            let parameters = &mut parameters;
            if !self.enter(site) {
                continue;
            }
            each_part(body, parameters, &mut |part, bound| self.part(part, bound, &supplies));
            self.bind_strays(body, parameters, &supplies);
            if matches!(*body.kind, ProcessKind::Prefixed { .. } | ProcessKind::Sum(_)) {
                for call in supplies.calls(parameters) {
                    let summands =
                        supplies.prefixes(parameters).into_iter().map(|it| format!(" + {it}. {call}"));
                    self.replace_by_each(Remedy::RuleAdded, after(body.span), summands);
                }
            }
        }
    }

    fn part(&mut self, part: &ProcessTerm, bound: &[String], supplies: &Supplies) {
        if self.is_full() {
            return;
        }
        let ((terms, variables, operands), choices) = (opened(part), supplies.terms(bound));
        let spans = Vec::from_iter(terms.iter().map(|term| term.word().span));
        let binders = Vec::from_iter(variables.iter().map(|word| word.span));
        spans.iter().for_each(|&span| self.replace_by_each(Remedy::Renamed, span, &choices));
        if let ProcessKind::Prefixed { next: Some(scope), .. } | ProcessKind::Restrict { body: scope, .. } =
            &*part.kind
        {
            let bound = [bound, &texts(variables)].concat();
            let strays = supplies.strays(scope, &bound);
            binders.iter().for_each(|&span| self.replace_by_each(Remedy::Renamed, span, &strays));
            self.bind_strays(scope, &bound, supplies);
        }
        // All of the part that is not its one operand, unless brackets are in the way.
        let operator = match operands {
            [operand] if operand.span.end == part.span.end => Some(part.span.to(before(operand.span))),
            _ => None,
        };
        operator.into_iter().for_each(|it| self.replace(Remedy::PartDropped, it, ""));
        match &*part.kind {
            ProcessKind::Nil => self.replace_by_each(Remedy::Retargeted, part.span, supplies.calls(bound)),
            ProcessKind::Call { callee, arguments } => {
                let alike = supplies.definitions.iter().filter(|(_, own)| own.len() == arguments.len());
                self.replace_by_each(Remedy::Retargeted, callee.span, alike.map(|(name, _)| name));
                self.replace_by_each(Remedy::Retargeted, part.span, supplies.calls(bound));
                self.swap_each(&spans);
            }
            ProcessKind::Prefixed { span, next, .. } => {
                self.swap_each(&spans);
                self.swap_each(&binders);
                match next.as_ref().map(|next| &*next.kind) {
                    Some(ProcessKind::Prefixed { span: second, .. }) => self.swap(*span, *second),
                    Some(_) => {}
                    None => {
                        let calls = supplies.calls(bound).into_iter().map(|call| format!(". {call}"));
                        self.replace_by_each(Remedy::PartAdded, after(*span), calls);
                    }
                }
                let inner = bound.iter().rev().take(3);
                for (left, right) in inner.flat_map(|left| choices.iter().map(move |right| (left, right))) {
                    let tests = ["=", "!="].map(|sign| format!("[{left} {sign} {right}] "));
                    self.replace_by_each(
                        Remedy::PartAdded,
                        before(*span),
                        tests.iter().filter(|_| left != right),
                    );
                }
            }
            ProcessKind::Match { left, equal, right, .. } => {
                self.turn_comparison(between(spans[0], spans[1]), *equal);
                let otherwise = format!("[{left} {} {right}]", if *equal { "!=" } else { "=" });
                let [opening, closing] =
                    if self.bracketed(part.span) == part.span { ["(", ")"] } else { ["", ""] };
                for call in supplies.calls(bound) {
                    self.surround(
                        Remedy::PartAdded,
                        part.span,
                        opening,
                        &format!(" + {otherwise} {call}{closing}"),
                    );
                }
            }
            ProcessKind::Restrict { .. } => self.drop_each(Remedy::PartDropped, &binders, None),
            ProcessKind::Sum(parts) | ProcessKind::Parallel(parts) => {
                let list = Vec::from_iter(parts.iter().map(|it| it.span));
                let (old, new) =
                    if matches!(*part.kind, ProcessKind::Sum(_)) { ("+", "|") } else { ("|", "+") };
                list.windows(2).for_each(|pair| self.respell(between(pair[0], pair[1]), &[old], new));
                self.drop_each(Remedy::RuleDropped, &list, None);
            }
        }
        self.restrictions(part, bound);
        if !matches!(*part.kind, ProcessKind::Sum(_) | ProcessKind::Parallel(_)) {
            for prefix in supplies.prefixes(bound).into_iter().take(2 * MOST_CHOICES) {
                self.replace(Remedy::RuleAdded, before(part.span), format!("{prefix}. "));
            }
        }
    }

    /// Puts an input or a restriction before `scope` that binds its stray names: all that are variables elsewhere,
    /// or else any one.
    fn bind_strays(&mut self, scope: &ProcessTerm, bound: &[String], supplies: &Supplies) {
        let strays = supplies.strays(scope, bound);
        let known =
            Vec::from_iter(strays.iter().filter(|it| supplies.variables.contains(*it)).take(3).cloned());
        let (remedy, lists) = match known.len() {
            0 => (Remedy::PartAdded, tuples(&strays, 1)),
            length => (Remedy::Completed, tuples(&known, length)),
        };
        let whole = self.bracketed(scope.span);
        let is_open = matches!(&*scope.kind, ProcessKind::Sum(parts) | ProcessKind::Parallel(parts)
            if self.bracketed(parts[0].span).start == whole.start);
        let (opening, closing) = if is_open { ("(", ")") } else { ("", "") };
        for list in lists.iter().filter(|list| IndexSet::<_>::from_iter(*list).len() == list.len()) {
            let variables = joined(list, ", ");
            let channels = supplies.terms(bound).into_iter().filter(|it| !list.contains(it));
            for binder in channels.map(|it| format!("{it}({variables})")).chain([format!("${variables}")]) {
                self.surround(remedy, whole, &format!("{binder}. {opening}"), closing);
            }
        }
    }

    /// Restricts a name that a prefix sends, or that the components of a `|` are given.
    fn restrictions(&mut self, part: &ProcessTerm, bound: &[String]) {
        let mut names = IndexSet::new();
        match &*part.kind {
            ProcessKind::Prefixed { prefix: Prefix::Output { names: sent, .. }, .. } => {
                names.extend(sent.iter().map(Term::to_string))
            }
            ProcessKind::Parallel(_) => names.extend(free_in(part, bound).into_keys()),
            _ => {}
        }
        let is_open =
            matches!(&*part.kind, ProcessKind::Parallel(parts) if parts[0].span.start == part.span.start);
        let (opening, closing) = if is_open { ("(", ")") } else { ("", "") };
        for name in names.iter().take(MOST_CHOICES) {
            self.surround(Remedy::PartAdded, part.span, &format!("${name}. {opening}"), closing);
        }
    }
}
