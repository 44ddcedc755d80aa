//! The parts of a formula in the user's own words, and the variables in scope there.

use std::rc::Rc;

use super::definition::Definition;
use super::nnf::{Kind, Nnf};
use super::slot::{NodeId, Range, Slot};
use super::written::{Binding, DefinitionUse, Excerpt, Form, Written};
use crate::diagnostic::Span;
use crate::name::Name;
use crate::syntax::lexer::{Lexer, on_one_line};
use crate::syntax::{FormulaKind, Token, tokens_through_quotations};

/// How much of a long formula is worth turning into text.
const LONGEST_TEXT: usize = 400;

impl Definition {
    /// The text at `span` on one line, without comments. A very long one ends in `...`.
    pub fn text(&self, span: Span) -> String {
        let (mut text, mut end) = (String::new(), span.start);
        for (token, at) in Lexer::starting_at(&self.source.text[..span.end as usize], span.start as usize) {
            if text.len() > LONGEST_TEXT {
                return text + " ...";
            }
            if !token.is_layout() {
                text.push_str(if at.start > end { " " } else { "" });
                text.push_str(self.source.slice(at));
                end = at.end;
            }
        }
        text
    }

    /// The tokens of the body, for pointing into it. A body that is all one quotation comes without its marks.
    pub fn tokens(&self) -> Vec<(Token<'_>, Span)> {
        let body = if let FormulaKind::Foreign { body, .. } = &*self.body.kind { body } else { &self.body };
        tokens_through_quotations(&self.source.text, body.span)
    }

    /// The whole of the file that this formula was loaded from, as a script has it.
    pub fn loaded_text(&self) -> String {
        match *self.body.kind {
            FormulaKind::Foreign { .. } => self.body.to_string(),
            _ => on_one_line(&self.source.text),
        }
    }
}

impl Nnf {
    /// The bindings of `scope`, innermost first.
    pub(super) fn in_scope(&self, scope: Option<u32>) -> impl Iterator<Item = &Binding> {
        let link = move |index: u32| &self.bindings[index as usize];
        std::iter::successors(scope.map(link), move |binding| binding.outer.map(link))
    }

    /// The text of `excerpt` on one line, with each path and formula that was passed in the place of its parameter.
    pub(super) fn quote(&self, excerpt: Excerpt) -> String {
        let mut text = String::new();
        self.write(excerpt, false, &mut text);
        text
    }

    /// If the excerpt `is_operand` and is only a parameter, what was passed for that may need brackets.
    fn write(&self, place: Excerpt, is_operand: bool, text: &mut String) {
        let (DefinitionUse { definition, arguments, .. }, span) = (self.use_at(place), place.span);
        let holes =
            definition.holes.range(Span { end: span.start, ..span }..Span { start: span.end, ..span });
        let passed = holes.filter_map(|(&hole, &index)| Some((hole, (*arguments.get(index)?)?)));
        let mut done = span.start;
        for (hole, (argument, is_loose)) in passed {
            let before = Span { start: done, end: hole.start };
            let (gap, rest) =
                (definition.source.slice(before), definition.source.slice(Span { start: hole.end, ..span }));
            text.push_str(&definition.text(before));
            text.push_str(if gap.ends_with(char::is_whitespace) { " " } else { "" });
            if text.len() > LONGEST_TEXT {
                return text.push_str(if text.trim_end().ends_with("...") { "" } else { "..." });
            }
            let is_enclosed = gap.trim_end().ends_with(['(', '[', '<', '{', ','])
                && rest.trim_start().starts_with([')', ']', '>', '}', ',']);
            let is_operand = if hole == span { is_operand } else { !is_enclosed };
            let [open, close] = if is_operand && is_loose { ["(", ")"] } else { [""; 2] };
            text.push_str(open);
            self.write(argument, is_operand && !is_loose, text);
            text.push_str(close);
            done = hole.end;
        }
        text.push_str(&definition.text(Span { start: done, ..span }));
    }

    /// The text that a node comes from.
    pub fn own_place(&self, id: NodeId) -> Excerpt {
        let Written { expansion, span, .. } = self.node(id).written;
        Excerpt { expansion, span }
    }

    /// Where the user wrote what a node comes from. For a part of a built-in definition, that is its call.
    pub fn users_place(&self, id: NodeId) -> Excerpt {
        let mut place = self.own_place(id);
        while let Some(call) = self.use_at(place).call.filter(|_| self.definition_at(place).is_built_in()) {
            place = call;
        }
        place
    }

    fn use_at(&self, place: Excerpt) -> &DefinitionUse {
        &self.expansions[place.expansion as usize]
    }

    pub fn definition_at(&self, place: Excerpt) -> &Rc<Definition> {
        &self.use_at(place).definition
    }

    /// The parameters there that stand for a path or a formula, each with what was passed.
    pub fn passed_at(&self, place: Excerpt) -> Vec<(Rc<str>, String)> {
        let DefinitionUse { definition, arguments, .. } = self.use_at(place);
        let parameters = definition.paths.iter().chain(&definition.parameters).zip(arguments);
        parameters
            .filter_map(|(word, passed)| Some((Rc::clone(&word.text), self.quote(passed.as_ref()?.0))))
            .collect()
    }

    /// The formula at a node, in the user's words. Inside a regular modality, that is what remains of it.
    pub fn text(&self, id: NodeId) -> String {
        let Written { expansion, span, form, is_direction, spelling, .. } = &self.node(id).written;
        let quote = |span| self.quote(Excerpt { expansion: *expansion, span });
        if let Some(spelling) = spelling {
            return spelling.to_string();
        }
        match *form {
            Form::Implication if *is_direction => {
                format!("({}) => ({})", self.part_text(id, 0), self.part_text(id, 1))
            }
            Form::Plain | Form::Implication | Form::Equivalence => quote(*span),
            Form::LaterVariable(quantifier) => format!("{} {}", quantifier.text(), quote(*span)),
            Form::Path { modality, rest, body, .. } => {
                let link = |index: u32| &self.pieces[index as usize];
                let is_alone = link(rest).next.is_none();
                let mut path = String::new();
                for piece in std::iter::successors(Some(link(rest)), |piece| piece.next.map(link)) {
                    if path.len() > LONGEST_TEXT {
                        path += if path.ends_with("...") { "" } else { " ..." };
                        break;
                    }
                    let mut text = String::new();
                    self.write(piece.text, piece.add_star || !is_alone, &mut text);
                    if piece.is_infix && (piece.add_star || !is_alone) {
                        text = format!("({text})");
                    }
                    path.extend([
                        if path.is_empty() { "" } else { " . " },
                        &text,
                        if piece.add_star { "*" } else { "" },
                    ]);
                }
                let mut text = modality.around(path) + " ";
                self.write(Excerpt { expansion: *expansion, span: body }, true, &mut text);
                text
            }
        }
    }

    /// One part of the junction `id`, in the user's words, with any `!` before it.
    pub fn part_text(&self, id: NodeId, index: usize) -> String {
        let node = self.node(id);
        let Kind::Junction { parts, spans, .. } = &node.kind else {
            unreachable!("only a junction has parts")
        };
        if node.written.form == Form::Equivalence || self.node(parts[index]).written.spelling.is_some() {
            return self.text(parts[index]);
        }
        self.quote(spans[index])
    }

    /// The parameters of a named formula that can still be read at a node, and stand for a name that is spelt out.
    pub fn arguments(&self, id: NodeId) -> Vec<(Rc<str>, Name)> {
        let is_live = |slot| self.node(id).live.binary_search(&slot).is_ok();
        let variables =
            self.variables(id).into_iter().filter(|&(_, slot, is_hidden)| !is_hidden && is_live(slot));
        variables
            .filter_map(|(name, slot, _)| Some((name, self.names.get_index(slot as usize)?.clone())))
            .collect()
    }

    /// The values of the sort of the variable that has `slot` at a node, if it has a sort.
    pub fn range_of(&self, id: NodeId, slot: Slot) -> Option<&Range> {
        let mut scopes = self.in_scope(self.node(id).written.scope).filter(|binding| binding.slot == slot);
        scopes.find_map(|binding| binding.range.as_deref())
    }

    /// The variables in scope at a node, outermost first, each with whether an inner one hides it.
    pub fn variables(&self, id: NodeId) -> Vec<(Rc<str>, Slot, bool)> {
        let bindings = self.in_scope(self.node(id).written.scope);
        let mut inner = foldhash::HashSet::default();
        let mut variables: Vec<_> = bindings
            .map(|binding| (Rc::clone(&binding.variable), binding.slot, !inner.insert(&binding.variable)))
            .collect();
        variables.reverse();
        variables
    }
}
