//! What the variables of a definition become where it is written out. A binder is renamed only if it would capture.

use std::rc::Rc;

use rpds::List;

use crate::syntax::{Term, Word};
use crate::words::unused;

#[derive(Clone, Default)]
pub struct Substitution {
    /// What each variable of the definition becomes, innermost first.
    values: List<(Rc<str>, Term)>,
    recursion: List<(Rc<str>, Word)>,
    /// The variables and the recursion variables that something further in may still need, such as an argument.
    needed: List<Rc<str>>,
    needed_recursion: List<Rc<str>>,
    /// The variables in scope in the result.
    taken: List<Rc<str>>,
}

/// `word`, or else the first of `word1`, `word2`, … that does not capture.
fn respelt(word: &Word, captures: impl Fn(&str) -> bool) -> Word {
    Word::new(&unused(&word.text, 1, captures), word.span)
}

impl Substitution {
    /// For the body of a definition that gets these `names`. Its other arguments may use all that is in scope here.
    pub fn for_callee(&self, names: Vec<(&Word, Term)>, has_other_arguments: bool) -> Self {
        let values = names.into_iter().map(|(parameter, term)| (Rc::clone(&parameter.text), term)).collect();
        let mut callee = Self { values, taken: self.taken.clone(), ..Self::default() };
        if has_other_arguments {
            (callee.needed, callee.needed_recursion) = (self.needed.clone(), self.needed_recursion.clone());
            let variables = self.values.iter().filter(|(_, term)| matches!(term, Term::Variable(_)));
            variables.for_each(|(_, term)| callee.needed.push_front_mut(Rc::clone(&term.word().text)));
            self.recursion.iter().for_each(|(_, variable)| callee.reserve_recursion(variable));
        }
        callee
    }

    /// For an argument that was written here, and is put inside `callee`.
    pub fn moved_into(&self, callee: &Self) -> Self {
        Self { taken: callee.taken.clone(), ..self.clone() }
    }

    pub fn bind(&mut self, variables: &[Word]) -> Vec<Word> {
        let bind = |variable: &Word| {
            let renamed = respelt(variable, |text| {
                let stands_for = |term: &Term| matches!(term, Term::Variable(word) if *word.text == *text);
                self.values.iter().any(|(other, term)| *other != variable.text && stands_for(term))
                    || self.needed.iter().any(|needed| **needed == *text)
            });
            self.values.push_front_mut((Rc::clone(&variable.text), Term::Variable(renamed.clone())));
            self.taken.push_front_mut(Rc::clone(&renamed.text));
            renamed
        };
        variables.iter().map(bind).collect()
    }

    pub fn bind_recursion(&mut self, variable: &Word) -> Word {
        let renamed = self.spelling_of_recursion(variable);
        self.recursion.push_front_mut((Rc::clone(&variable.text), renamed.clone()));
        renamed
    }

    /// A recursion variable that the definition's text does not bind.
    pub fn new_recursion(&mut self, variable: &Word) -> Word {
        let renamed = self.spelling_of_recursion(variable);
        self.reserve_recursion(&renamed);
        renamed
    }

    pub fn reserve_recursion(&mut self, variable: &Word) {
        self.needed_recursion.push_front_mut(Rc::clone(&variable.text));
    }

    fn spelling_of_recursion(&self, variable: &Word) -> Word {
        respelt(variable, |text| {
            self.recursion.iter().any(|(other, renamed)| *other != variable.text && *renamed.text == *text)
                || self.needed_recursion.iter().any(|needed| **needed == *text)
        })
    }

    pub fn recursion_variable(&self, word: &Word) -> Option<&Word> {
        self.recursion.iter().find(|(bound, _)| *bound == word.text).map(|(_, renamed)| renamed)
    }

    pub fn value(&self, variable: &Word) -> Option<&Term> {
        self.values.iter().find(|(bound, _)| *bound == variable.text).map(|(_, term)| term)
    }

    pub fn is_taken(&self, word: &Word) -> bool {
        self.taken.iter().any(|taken| *taken == word.text)
    }

    pub fn term(&self, term: &Term) -> Term {
        let value = if let Term::Variable(variable) = term { self.value(variable) } else { None };
        value.unwrap_or(term).clone()
    }

    pub fn pattern(&self, names: &Option<Vec<Option<Term>>>) -> Option<Vec<Option<Term>>> {
        let term = |name: &Option<Term>| name.as_ref().map(|term| self.term(term));
        names.as_ref().map(|names| names.iter().map(term).collect())
    }
}
