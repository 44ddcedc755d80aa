//! Terms as a student would write them, with only the brackets that they need.

use indexmap::IndexSet;

use super::program::CcsProgram;
use super::terms::{CcsAction, CcsTerm, TermId, Terms};
use crate::model::SILENT;
use crate::syntax::ccs::lexer::process_name;
use crate::words::joined;

/// How tightly a term holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Grip {
    Sum,
    Parallel,
    Prefix,
    Postfix,
    Atom,
}

impl CcsProgram {
    pub fn action_text(&self, action: CcsAction) -> String {
        match action {
            CcsAction::Tau => SILENT.to_owned(),
            CcsAction::Input(label) => self.labels[label as usize].to_string(),
            CcsAction::Output(label) => format!("'{}", self.labels[label as usize]),
        }
    }

    pub fn text(&self, term: TermId) -> String {
        let mut text = String::new();
        self.write(&self.rules.borrow().terms, term, Grip::Sum, &mut text);
        text
    }

    fn write(&self, terms: &Terms, mut id: TermId, needed: Grip, text: &mut String) {
        let grip = match terms.get(id) {
            CcsTerm::Sum(_) => Grip::Sum,
            CcsTerm::Parallel(_) => Grip::Parallel,
            CcsTerm::Prefix(..) => Grip::Prefix,
            CcsTerm::Under(..) => Grip::Postfix,
            CcsTerm::Nil | CcsTerm::Call(_) => Grip::Atom,
        };
        text.extend((grip < needed).then_some('('));
        match terms.get(id) {
            CcsTerm::Nil => text.push('0'),
            &CcsTerm::Call(definition) => text.push_str(&process_name(self.name(definition))),
            CcsTerm::Prefix(..) => {
                while let CcsTerm::Prefix(action, next) = *terms.get(id) {
                    text.extend([&self.action_text(action), "."]);
                    id = next;
                }
                // `a.P \ {a}` is right, but few would guess what it means.
                self.write(terms, id, Grip::Atom, text);
            }
            CcsTerm::Sum(operands) | CcsTerm::Parallel(operands) => {
                let (between, needed) =
                    if grip == Grip::Sum { (" + ", Grip::Parallel) } else { (" | ", Grip::Prefix) };
                for (index, &operand) in operands.iter().enumerate() {
                    text.extend((index > 0).then_some(between));
                    self.write(terms, operand, needed, text);
                }
            }
            &CcsTerm::Under(inner, filter) => {
                self.write(terms, inner, Grip::Atom, text);
                let filter = &terms.filters[filter];
                let entries = filter.images.iter().map(|&(old, new)| match new {
                    Some(new) => format!("{}/{}", self.action_text(new), self.labels[old as usize]),
                    None => self.labels[old as usize].to_string(),
                });
                let [open, close] = if filter.is_restriction { [" \\ {", "}"] } else { ["[", "]"] };
                text.extend([open, &joined(entries, ", "), close]);
            }
        }
        text.extend((grip < needed).then_some(')'));
    }

    /// `definition` and all that it calls, in the block's order.
    pub fn used_by(&self, definition: usize) -> IndexSet<usize> {
        let (mut used, mut done) = (IndexSet::from([definition]), 0);
        while let Some(&caller) = used.get_index(done) {
            used.extend(self.definitions[caller].callees.values());
            done += 1;
        }
        used.sort_unstable();
        used
    }

    /// A block that defines `definition` as `name`.
    pub fn script(&self, definition: usize, name: &str) -> String {
        let line = |name: &str, body: String| format!("  {} = {body};\n", process_name(name));
        let own = self.name(definition);
        let lines = self
            .used_by(definition)
            .into_iter()
            .map(|it| line(self.name(it), self.text(self.rules.borrow().bodies[it])));
        let alias = (**own != *name).then(|| line(name, process_name(own)));
        format!("ccs {{\n{}}}", String::from_iter(lines.chain(alias)))
    }
}
