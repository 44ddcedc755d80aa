//! What Tab makes of a word after a backslash.

/// Each symbol, with the words that a backslash and Tab turn into it.
const SYMBOLS: &[(&str, &[&str])] = &[
    ("μ", &["mu"]),
    ("ν", &["nu"]),
    ("И", &["NEW", "new", "fresh"]),
    ("∃", &["exists"]),
    ("∀", &["forall"]),
    ("⋁", &["OR", "bigvee"]),
    ("⋀", &["AND", "bigwedge"]),
    ("∧", &["and", "land", "wedge"]),
    ("∨", &["or", "lor", "vee"]),
    ("¬", &["not", "neg", "lnot"]),
    ("⇒", &["implies", "Rightarrow"]),
    ("⊤", &["top", "true"]),
    ("⊥", &["bot", "false"]),
    ("≠", &["neq"]),
    ("⟨", &["langle"]),
    ("⟩", &["rangle"]),
    ("⊨", &["models", "vDash"]),
    ("⊭", &["nvDash"]),
    ("•", &["bullet"]),
    ("⊛", &["circledast"]),
];

pub fn symbols(begun: &str) -> Vec<String> {
    let spelled = |test: &dyn Fn(&str) -> bool| -> Vec<String> {
        let matching = SYMBOLS.iter().filter(|(_, names)| names.iter().any(|name| test(name)));
        matching.map(|(symbol, _)| (*symbol).to_owned()).collect()
    };
    let (exact, possible) = (spelled(&|name| name == begun), spelled(&|name| name.starts_with(begun)));
    match (exact.len(), possible.len()) {
        (1, _) => exact,
        (_, 1) => possible,
        _ => {
            let names = SYMBOLS.iter().flat_map(|(_, names)| *names).filter(|name| name.starts_with(begun));
            names.map(|name| format!("\\{name}")).collect()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::SYMBOLS;
    use crate::syntax::Token;
    use crate::syntax::lexer::Lexer;

    #[test]
    fn every_symbol_is_one_that_the_language_reads() {
        for (symbol, _) in SYMBOLS {
            assert!(
                !matches!(Lexer::new(symbol).next(), Some((Token::Unknown | Token::Word(_), _))),
                "{symbol}"
            );
        }
    }
}
