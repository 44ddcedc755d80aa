//! Calls. A definition is expanded at each use, while equations are translated once and call each other.

use std::cmp::Reverse;
use std::rc::Rc;

use super::context::Context;
use super::translator::Translator;
use crate::logic::call::{Call, Passed};
use crate::logic::definition::{Definition, Equations, Provenance};
use crate::logic::nnf::{EquationPlace, Kind};
use crate::logic::slot::{NodeId, Slot};
use crate::logic::written::Form;
use crate::syntax::Word;

impl Translator<'_> {
    /// The whole of `definition`, with the names in `slots` for its parameters.
    pub fn whole(&mut self, definition: &Rc<Definition>, slots: Vec<Slot>) -> NodeId {
        let mut context = self.enter(definition, None);
        for (parameter, &slot) in definition.parameters.iter().zip(&slots) {
            context = self.alias(parameter, slot, context);
        }
        let Provenance::Solution(block, index) = &definition.provenance else {
            return self.formula(&definition.body, context);
        };
        let kind = Kind::Call { fixpoint: self.equation(block, *index, false), arguments: slots };
        self.push(kind, definition.body.span, Form::Plain, context)
    }

    pub fn call(&mut self, call: &Call<'_>, context: Context<'_>) -> NodeId {
        let (word, Context { definition, negated, .. }) = (call.callee, context);
        let passed = || self.argument(word, &definition.parameters, context).filter(|_| call.is_bare());
        let fixpoint = if let Some(fixpoint) = context.fixpoint(word) {
            fixpoint
        } else if let Some((outer, index, outside)) = passed() {
            return match outer.arguments[index] {
                Passed::Formula(formula) => self.formula(formula, outside),
                Passed::Term(term) => self.call(&Call::bare(term.word()), outside),
            };
        } else if let Some((block, index)) =
            context.block.and_then(|it| Some((it, it.get_index_of(&word.text)?)))
        {
            self.equation(block, index, negated)
        } else {
            let callee = &definition.uses[&call.key()];
            let Provenance::Solution(block, index) = &callee.provenance else {
                return self.expand(callee, call, context);
            };
            self.equation(block, *index, negated)
        };
        let arguments = call.terms().map(|term| self.slot(term, context)).collect();
        self.push(Kind::Call { fixpoint, arguments }, call.span, Form::Plain, context)
    }

    fn expand(&mut self, definition: &Rc<Definition>, call: &Call<'_>, outside: Context<'_>) -> NodeId {
        let usages = definition.usages[definition.paths.len()..].iter();
        let slots = Vec::from_iter(call.arguments.iter().zip(usages).map(|(&passed, usage)| {
            let Passed::Term(term) = passed else { return None };
            let is_variable = |word: &Word| self.variable(word, outside).is_some();
            usage.stands.takes_as_name(term, is_variable).then(|| self.slot(term, outside))
        }));
        let caller = (call, outside);
        let mut context = self.enter(definition, Some((&caller, &slots)));
        for (parameter, slot) in definition.parameters.iter().zip(slots) {
            context = slot.map_or(context, |slot| self.alias(parameter, slot, context));
        }
        let root = self.formula(&definition.body, context);
        if definition.is_built_in() {
            self.nnf.nodes[root as usize].written.spelling =
                Some(self.nnf.quote(outside.excerpt(call.span)).into());
        }
        root
    }

    /// The fixpoint of an equation. If it is new, all that it uses of its block are translated, the lowest cycle first.
    fn equation(&mut self, block: &Rc<Equations>, index: usize, negated: bool) -> usize {
        let key = |index, negated| (Rc::as_ptr(block), index, negated);
        let (mut pending, mut cycles) = (vec![(index, negated)], Vec::new());
        while let Some((index, negated)) = pending.pop() {
            if self.equations.contains_key(&key(index, negated)) {
                continue;
            }
            let (cycle, first) = (&block[index].cycle, self.nnf.fixpoints.len());
            for &index in cycle.iter() {
                let member = &block[index];
                let context = Context { negated, block: Some(block), ..self.enter(&member.definition, None) };
                let fixpoint = self.open_fixpoint(member.extremum, member.definition.name.as_ref(), context);
                let (cycle, serial) = (first..first + cycle.len(), member.definition.serial);
                self.nnf.fixpoints[fixpoint].equation = Some(EquationPlace { cycle, block: serial, index });
                self.equations.insert(key(index, negated), fixpoint);
                for (&callee, polarity) in &member.calls {
                    pending.extend(polarity.even.then_some((callee, negated)));
                    pending.extend(polarity.odd.then_some((callee, !negated)));
                }
                cycles.push((member.height, first, fixpoint, context));
            }
        }
        cycles.sort_by_key(|&(height, first, fixpoint, _)| (height, first, Reverse(fixpoint)));
        for cycle in cycles.chunk_by(|one, next| one.1 == next.1) {
            let bodies = Vec::from_iter(cycle.iter().map(|&(_, _, fixpoint, context)| {
                let parameters = context.definition.parameters.iter();
                let inner = parameters.fold(context, |inner, parameter| self.bind((parameter, &None), inner));
                (fixpoint, self.formula(&context.definition.body, inner), inner)
            }));
            for (fixpoint, body, context) in bodies {
                let id = self.push(
                    Kind::Unfold { fixpoint, body },
                    context.definition.body.span,
                    Form::Plain,
                    context,
                );
                self.nnf.nodes[id as usize].written.spelling = context.definition.head().map(Rc::from);
                self.nnf.fixpoints[fixpoint].node = id;
            }
        }
        self.equations[&key(index, negated)]
    }
}
