//! RALib reserves no words, and has values such as `-1`. These get spellings that a script can read back.

use std::cell::RefCell;
use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Result};
use crate::import::scan::cited;
use crate::syntax::lexer::is_word_character;
use crate::syntax::{Word, label};

/// Spellings that are taken.
#[derive(Default)]
pub struct VariableWords {
    taken: foldhash::HashSet<Rc<str>>,
    /// Only rises, so that many clashes do not take quadratic time.
    suffix: usize,
}

impl VariableWords {
    /// A spelling close to `wanted` that neither these variables nor the `outer` ones have.
    pub fn add(&mut self, wanted: &Word, outer: &Self) -> Word {
        let mut text = Rc::clone(&wanted.text);
        if label(&text) != *text {
            let plain = plain(&text);
            let spellings = [plain.clone(), format!("{plain}_")];
            text = spellings
                .into_iter()
                .find(|text| label(text) == *text)
                .unwrap_or(format!("v_{plain}"))
                .into();
        }
        self.claim(Word { text, span: wanted.span }, outer)
    }

    fn claim(&mut self, wanted: Word, outer: &Self) -> Word {
        let mut text = Rc::clone(&wanted.text);
        while outer.taken.contains(&text) || !self.taken.insert(Rc::clone(&text)) {
            self.suffix += 1;
            text = format!("{}_{}", wanted.text, self.suffix).into();
        }
        Word { text, ..wanted }
    }
}

/// `text` with `_` for each character that would not read back as part of a word.
fn plain(text: &str) -> String {
    let with = |keep: fn(char) -> bool| text.replace(|character| !keep(character), "_");
    let kept = with(is_word_character);
    if *Word::bare(&kept, <_>::default()).text == kept {
        kept
    } else {
        with(|character| character.is_ascii_alphanumeric())
    }
}

/// The name of each value. Equal numbers share one, and different values never do.
#[derive(Default)]
pub struct NameWords(RefCell<NameTable>);

#[derive(Default)]
struct NameTable {
    of_value: foldhash::HashMap<String, Word>,
    spellings: VariableWords,
    warnings: Vec<Diagnostic>,
}

impl NameWords {
    pub fn of(&self, written: &Word) -> Result<Word> {
        let value = match number(&written.text) {
            Some(number) => number,
            None if starts_like_number(&written.text) => {
                return Err(Diagnostic::new(format!("{} is not a plain number", cited(&written.text)))
                    .at(written.span)
                    .help("write it in decimal digits, so that equal numbers are the same name"));
            }
            None => written.text.to_string(),
        };
        let NameTable { of_value, spellings, warnings } = &mut *self.0.borrow_mut();
        let name = of_value.entry(value).or_insert_with_key(|value| {
            let wanted =
                value.strip_prefix('-').map_or_else(|| plain(value), |size| format!("minus_{}", plain(size)));
            let name = spellings.claim(Word::new(&wanted, written.span), &VariableWords::default());
            if *name.text != **value && warnings.len() < MOST_WARNINGS {
                let message = format!("the value {} is the name `'{}` in formulas", cited(value), name.text);
                warnings.push(Diagnostic::new(message).at(written.span));
            }
            name
        });
        Ok(name.clone())
    }

    pub fn warn(&self, warning: Diagnostic) {
        let warnings = &mut self.0.borrow_mut().warnings;
        warnings.extend((warnings.len() < MOST_WARNINGS).then_some(warning));
    }

    pub fn into_warnings(self) -> Vec<Diagnostic> {
        self.0.into_inner().warnings
    }
}

const MOST_WARNINGS: usize = 10;

fn starts_like_number(text: &str) -> bool {
    text.trim_start_matches(['-', '−', '+', '.']).starts_with(|character: char| character.is_ascii_digit())
}

/// The shortest spelling of a decimal number.
pub fn number(text: &str) -> Option<String> {
    let size = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
    let (whole, fraction) = size.split_once('.').unwrap_or((size, ""));
    if !starts_like_number(size) || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let sign = if text.starts_with(['-', '−']) { "-" } else { "" };
    Some(match (whole.trim_start_matches('0'), fraction.trim_end_matches('0')) {
        ("", "") => "0".to_owned(),
        (whole, "") => format!("{sign}{whole}"),
        (whole, fraction) => format!("{sign}{whole:0>1}.{fraction}"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn word(text: &str) -> Word {
        Word::new(text, <_>::default())
    }

    #[test]
    fn variables_become_distinct_plain_words() {
        let mut variables = VariableWords::default();
        let spelled = ["key", "key", "fresh", "a.b", "a-b", "1", "_", "μs", "é", "ﬁ"]
            .map(|text| variables.add(&word(text), &VariableWords::default()).text);
        assert_eq!(spelled.join(" "), "key key_1 fresh_ a_b a_b_2 1_ __ v_μs é ___3");
    }

    #[test]
    fn values_share_a_name_exactly_if_they_are_equal() {
        let names = NameWords::default();
        let spelled = ["7", "007", "+7.0", "-0", "-7", "0.50", ".5", "70", "minus_7"]
            .map(|text| names.of(&word(text)).unwrap().text);
        assert_eq!(spelled.join(" "), "7 7 7 0 minus_7 0_5 0_5 70 minus_7_1");
        assert!(names.of(&word("7e0")).is_err());
    }
}
