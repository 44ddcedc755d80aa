//! The amendments of an FRA.

use indexmap::IndexSet;

use super::amendment::{Amender, MOST_CHOICES, Remedy};
use crate::diagnostic::Span;
use crate::syntax::lexer::Lexer;
use crate::syntax::{FraItem, Token, Transition, label, state_label};

const MARKS: [&str; 3] = ["^", "*", ""];

impl Amender<'_> {
    pub(super) fn fra(&mut self, items: &[FraItem]) {
        let (mut states, mut registers, mut all) = (IndexSet::new(), IndexSet::from([1]), Vec::new());
        let mut tags = IndexSet::<_>::from_iter(self.clues.labels.iter().map(|(tag, _)| &**tag));
        for item in items {
            match item {
                FraItem::Initial(state) | FraItem::State(state, _) => {
                    _ = states.insert(state_label(&state.text))
                }
                FraItem::Transition(it) => {
                    states.extend([&it.source, &it.target].map(|state| state_label(&state.text)));
                    registers.insert(it.register);
                    tags.insert(it.tag.as_ref().map_or("", |tag| &tag.text));
                    all.extend(self.register_and_mark(it).map(|spans| (it, spans)));
                }
            }
        }
        let step = |it: &Transition, register: Span, mark: Span| {
            it.tag.as_ref().map_or(register, |tag| tag.span).to(mark)
        };
        for &(it, (register, mark)) in &all {
            if !self.enter(it.span) {
                continue;
            }
            self.replace_by_each(Remedy::Turned, mark, MARKS);
            self.replace_by_each(Remedy::Renamed, register, &registers);
            self.replace_by_each(Remedy::Retargeted, it.target.span, &states);
            self.replace_by_each(Remedy::Relabelled, it.source.span, &states);
            if let Some(tag) = &it.tag {
                self.replace_by_each(
                    Remedy::Relabelled,
                    tag.span,
                    tags.iter().filter(|it| !it.is_empty()).map(|it| label(it)),
                );
            }
            self.drop_rule();
            for (next, spans) in all.iter().filter(|(next, _)| next.source == it.target).take(4) {
                self.swap_across(step(it, register, mark), step(next, spans.0, spans.1), next.span);
            }
        }
        let tagged = |tag: &&str| if tag.is_empty() { String::new() } else { label(tag) + ", " };
        let numbered = |tag: String| registers.iter().map(move |register| format!("{tag}{register}"));
        let steps = tags.iter().map(tagged).flat_map(numbered).take(MOST_CHOICES);
        let steps = Vec::from_iter(steps.flat_map(|step| MARKS.map(|mark| format!("{step}{mark}"))));
        let mut sources = Vec::from_iter(&states);
        sources.sort_by_key(|state| {
            !self.clues.last_states.iter().any(|it| it.split('(').next() == Some(state))
        });
        let last = items.iter().rev().find_map(|item| match item {
            FraItem::Transition(it) => Some(it.span),
            FraItem::Initial(state) => Some(state.span),
            FraItem::State(..) => None,
        });
        for (source, last) in sources.into_iter().take(MOST_CHOICES).zip(last.into_iter().cycle()) {
            // A loop keeps the most of what the state holds.
            for target in [source].into_iter().chain(&states).take(MOST_CHOICES) {
                steps
                    .iter()
                    .for_each(|step| self.add_rule(last, &format!("{source} -- {step} --> {target}")));
            }
        }
    }

    /// Where a transition has its register, and its mark of freshness or the place for one.
    fn register_and_mark(&self, transition: &Transition) -> Option<(Span, Span)> {
        let start = transition.tag.as_ref().unwrap_or(&transition.source).span.end;
        let mut tokens = Lexer::starting_at(self.text, start as usize);
        let (_, register) = tokens.find(|(token, _)| matches!(token, Token::Number(_)))?;
        let (next, span) = tokens.find(|(token, _)| !token.is_layout())?;
        Some((
            register,
            Span { start: register.end, end: if next == Token::Arrow { register.end } else { span.end } },
        ))
    }
}
