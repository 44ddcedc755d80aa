//! The amendments of a formula: the slips that people make in writing down what they mean.

use super::amendment::{Amender, MOST_CHOICES, Remedy, after, before, between};
use crate::diagnostic::Span;
use crate::syntax::lexer::Lexer;
use crate::syntax::{
    Actual, Application, Equation, Extremum, Formula, FormulaKind, Modality, Path, PathKind, Quantifier,
    Token, Word, label,
};
use crate::words::{joined, nearest};

/// Each property of the prelude, with the one that has the other kind of modality.
const COUNTERPARTS: [[&str; 2]; 6] = [
    ["always", "forever"],
    ["eventually", "possibly"],
    ["AG", "EG"],
    ["AF", "EF"],
    ["AX", "EX"],
    ["until", "EU"],
];
const TAKE_FAIRNESS: [&str; 3] = ["eventually", "AF", "inevitably"];

/// The one operand of a modality, a quantifier or a fixpoint.
fn scope(formula: &Formula) -> Option<&Formula> {
    use FormulaKind::*;
    match &*formula.kind {
        Quantified { body, .. } | Modal { body, .. } | Fixpoint { body, .. } => Some(body),
        _ => None,
    }
}

fn is_some_step(formula: &Formula) -> bool {
    matches!(&*formula.kind, FormulaKind::Modal { modality: Modality::Diamond, path, body }
        if *path.kind == PathKind::Step { tag: None, names: None } && *body.kind == FormulaKind::Truth(true))
}

impl Amender<'_> {
    pub(super) fn whole_formula(&mut self, formula: &Formula) {
        self.site = self.bracketed(formula.span);
        self.formula(formula);
    }

    pub(super) fn equation(&mut self, Equation { name, extremum, body, .. }: &Equation) {
        self.site = name.span.to(self.bracketed(body.span));
        let (old, new) = if *extremum == Extremum::Least { ("min", "max") } else { ("max", "min") };
        self.respell(between(name.span, body.span), &[old], new);
        self.formula(body);
    }

    /// The first token from the start of `span` on that is no bracket.
    fn first_word(&self, span: Span) -> Span {
        let mut tokens = Lexer::starting_at(self.text, span.start as usize);
        tokens.find(|(token, _)| *token != Token::OpenParen).map_or(span, |(_, span)| span)
    }

    fn formula(&mut self, formula: &Formula) {
        use FormulaKind::*;
        let parts = match &*formula.kind {
            Fixpoint { extremum, body, .. } => {
                let word = self.first_word(formula.span);
                let others = if self.at(word).is_ascii() { ["nu", "mu"] } else { ["ν", "μ"] };
                self.replace(Remedy::Turned, word, others[usize::from(*extremum == Extremum::Greatest)]);
                vec![body]
            }
            Quantified { quantifier, body, .. } => {
                let others = [Quantifier::Fresh, Quantifier::Forall, Quantifier::Exists];
                let others = others.into_iter().filter(|other| other != quantifier).map(Quantifier::text);
                let word = self.first_word(formula.span);
                let space = if self.text[word.end as usize..].starts_with(' ') { "" } else { " " };
                self.replace_by_each(Remedy::Turned, word, others.map(|it| format!("{it}{space}")));
                vec![body]
            }
            Modal { body, .. } => {
                self.modality(formula);
                vec![body]
            }
            Not(body) => vec![body],
            And(parts) | Or(parts) => {
                let list = Vec::from_iter(parts.iter().map(|part| self.bracketed(part.span)));
                for index in (0..parts.len()).filter(|&index| is_some_step(&parts[index])) {
                    self.drop_from(Remedy::PartDropped, &list, index);
                }
                self.brackets(&Vec::from_iter(parts));
                parts.iter().collect()
            }
            Implies(left, right) | Equivalent(left, right) => {
                self.brackets(&[left, right]);
                vec![left, right]
            }
            Call { callee, .. } => return self.property(callee, formula.span, None),
            Apply(application) => {
                self.property(&application.callee, formula.span, Some(application));
                application.paths.iter().for_each(|path| self.misspellings(path));
                let given = application.arguments.iter();
                given.filter_map(|it| if let Actual::Formula(it) = it { Some(it) } else { None }).collect()
            }
            Truth(_) | Compare { .. } | Unseen(_) | State(_) | Foreign { .. } => return,
        };
        self.move_quantifier(formula);
        parts.into_iter().for_each(|part| self.formula(part));
    }

    /// All of `formula` that stands before its operand.
    fn operator(&self, formula: &Formula) -> Option<Span> {
        let head = self.at(formula.span.to(before(self.bracketed(scope(formula)?.span)))).trim_end();
        Some(Span { end: formula.span.start + head.len() as u32, ..formula.span })
    }

    fn modality(&mut self, formula: &Formula) {
        let (FormulaKind::Modal { modality, path, body }, Some(operator)) =
            (&*formula.kind, self.operator(formula))
        else {
            return;
        };
        self.misspellings(path);
        let other = if *modality == Modality::Box { Modality::Diamond } else { Modality::Box };
        let turned = match &*path.kind {
            PathKind::Weak(step) => other.around(other.around(self.at(step.span))),
            _ => other.around(self.at(path.span)),
        };
        // `[a] true` and `<a> false` say nothing of any model.
        if *body.kind != FormulaKind::Truth(other == Modality::Box) {
            self.replace(Remedy::Turned, operator, turned);
        }
        if path.is_one_step() && !is_some_step(formula) {
            self.replace(Remedy::Relabelled, operator, modality.around(modality.around(self.at(path.span))));
        }
        // A box holds where there is no step, and a diamond fails there.
        let opening = if *modality == Modality::Box { "(<_> true && " } else { "([_] false || " };
        if !is_some_step(formula) {
            self.surround(Remedy::PartAdded, formula.span, opening, ")");
        }
    }

    /// A tag that the model lacks, for the one that is spelt most like it.
    fn misspellings(&mut self, path: &Path) {
        use PathKind::*;
        match &*path.kind {
            Bare(tag) | Step { tag: Some(tag), .. } if !self.clues.tags.contains(&label(&tag.text)) => {
                self.replace_by_each(Remedy::Completed, tag.span, nearest(&tag.text, &self.clues.tags))
            }
            Not(inner) | Weak(inner) | Star(inner) | Plus(inner) => self.misspellings(inner),
            Sequence(parts) | Choice(parts) => parts.iter().for_each(|part| self.misspellings(part)),
            _ => {}
        }
    }

    /// A quantifier changes places with the operator just inside or outside it.
    fn move_quantifier(&mut self, outer: &Formula) {
        let is_quantifier = |it: &Formula| matches!(*it.kind, FormulaKind::Quantified { .. });
        if let Some(inner) = scope(outer).filter(|inner| is_quantifier(outer) || is_quantifier(inner))
            && let Some((first, second)) = self.operator(outer).zip(self.operator(inner))
            && let Some(body) = scope(inner).map(|body| self.bracketed(body.span))
        {
            let mut splices = vec![(first, self.at(second).to_owned()), (second, self.at(first).to_owned())];
            // A modality does not reach as far as a quantifier does.
            let is_loose = !self.at(body).starts_with('(')
                && scope(inner).is_some_and(|it| {
                    matches!(
                        *it.kind,
                        FormulaKind::And(_)
                            | FormulaKind::Or(_)
                            | FormulaKind::Implies(..)
                            | FormulaKind::Equivalent(..)
                    )
                });
            if is_loose && matches!(*outer.kind, FormulaKind::Modal { .. }) {
                splices.extend([(before(body), "(".to_owned()), (after(body), ")".to_owned())]);
            }
            self.splice(Remedy::Swapped, splices);
        }
    }

    /// Lets the end of one operand reach over the next: `[a] A => B` becomes `[a] (A => B)`, and `A && B || C`
    /// becomes `A && (B || C)`. Likewise for the start of the next.
    fn brackets(&mut self, operands: &[&Formula]) {
        let is_bare = |this: &Self, it: &Formula| this.bracketed(it.span) == it.span;
        for pair in operands.windows(2).take(MOST_CHOICES) {
            let (mut inner, [left, right]) = (pair[0], [pair[0], pair[1]].map(|it| self.bracketed(it.span)));
            while is_bare(self, inner) {
                inner = match &*inner.kind {
                    FormulaKind::Modal { body, .. } | FormulaKind::Not(body) => body,
                    FormulaKind::And(parts) | FormulaKind::Or(parts) => &parts[parts.len() - 1],
                    _ => break,
                };
                self.surround(Remedy::Retargeted, self.bracketed(inner.span).to(right), "(", ")");
            }
            if let FormulaKind::And(parts) | FormulaKind::Or(parts) = &*pair[1].kind
                && is_bare(self, pair[1])
            {
                self.surround(Remedy::Retargeted, left.to(self.bracketed(parts[0].span)), "(", ")");
            }
        }
    }

    fn property(&mut self, callee: &Word, whole: Span, application: Option<&Application>) {
        let (name, assumed) = (&*callee.text, application.map_or(&[][..], |it| &it.fairness));
        let others = COUNTERPARTS.iter().filter(|pair| pair.contains(&name)).flatten();
        self.replace_by_each(Remedy::Relabelled, callee.span, others);
        if !TAKE_FAIRNESS.contains(&name) {
            return;
        }
        let (agents, tags) = (&self.clues.agents, &self.clues.tags);
        let everyone = (agents.len() > 1).then(|| joined(agents, ", "));
        let steps = Vec::from_iter(agents.iter().chain(&everyone).chain(tags).take(MOST_CHOICES));
        let end = after(Span { end: whole.start + self.at(whole).trim_end().len() as u32, ..whole });
        for (is_strong, words, remedy) in
            [(false, "fair", Remedy::Turned), (true, "strongly fair", Remedy::Renamed)]
        {
            match assumed.iter().rfind(|it| it.is_strong == is_strong) {
                Some(last) => {
                    let more = steps.iter().map(|step| format!(", {step}"));
                    self.replace_by_each(remedy, after(self.bracketed(last.step.span)), more)
                }
                None => {
                    self.replace_by_each(remedy, end, steps.iter().map(|step| format!(" {words} {{{step}}}")))
                }
            }
        }
        if let Some(first) = assumed.first().filter(|_| assumed.iter().all(|it| !it.is_strong))
            && let Some(offset) = self.text[..first.step.span.start as usize].rfind("fair")
        {
            self.replace(Remedy::Turned, Span::new(offset, offset), "strongly ");
        }
    }
}
