//! Which words are keywords. mCRL2 reserves a word only where its grammar has a use for it, so `status(delay)` is an
//! action with a constant.

use super::lexer::Symbol::{self, Fixed, Identifier, Number};
use super::lexer::Symbols;

pub const SECTIONS: [&str; 7] = ["sort", "cons", "map", "var", "eqn", "act", "form"];

#[derive(Clone, Copy, PartialEq)]
enum Inside {
    State,
    Modality,
    Data,
}

/// Makes each word that is a keyword in its place a fixed symbol.
pub fn mark(symbols: &mut Symbols<'_>) {
    let mut open = Vec::new();
    for index in 0..symbols.len() {
        let at = |index: usize| symbols.get(index).map(|(symbol, _)| *symbol);
        let (before, after) = (at(index.wrapping_sub(1)).unwrap_or(Fixed(";")), at(index + 1));
        let inside = open.last().copied().unwrap_or(Inside::State);
        match (symbols[index].0, inside) {
            (Identifier(word), _) if is_keyword(word, before, after, inside) => {
                symbols[index].0 = Fixed(word)
            }
            (Fixed("("), _) if matches!(before, Identifier(_) | Fixed("val")) => open.push(Inside::Data),
            (Fixed("("), _) => open.push(inside),
            (Fixed("[" | "<"), Inside::State) => open.push(Inside::Modality),
            (Fixed("]" | ">"), Inside::Modality) | (Fixed(")"), _) => _ = open.pop(),
            (Fixed(";"), _) => open.clear(),
            _ => {}
        }
    }
}

fn is_keyword(word: &str, before: Symbol<'_>, after: Option<Symbol<'_>>, inside: Inside) -> bool {
    // No identifier can follow an operand.
    let follows_operand = matches!(before, Identifier(_) | Number(_) | Fixed(")" | "true" | "false"))
        || before == Fixed("]") && inside == Inside::Data;
    let is_declared =
        matches!(after, Some(Fixed(":" | ","))) || matches!(before, Fixed(":" | "|" | "struct"));
    match word {
        "true" | "false" => true,
        "forall" | "exists" | "mu" | "nu" | "inf" | "sup" | "sum" | "lambda" | "struct" => {
            matches!(after, Some(Identifier(_)))
        }
        "val" => after == Some(Fixed("(")),
        "tau" => inside == Inside::Modality && !is_declared,
        "delay" | "yaled" => inside == Inside::State && !is_declared,
        "whr" | "in" | "div" | "mod" => follows_operand,
        "List" | "Set" | "Bag" | "FSet" | "FBag" => {
            matches!(before, Fixed(":" | "=")) && after == Some(Fixed("("))
        }
        _ => SECTIONS.contains(&word) && (follows_operand || before == Fixed(";") && !is_declared),
    }
}
