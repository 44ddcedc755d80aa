//! What Tab offers, which depends on where in a statement the cursor is.

use std::rc::Rc;

use crate::diagnostic::{Source, Span};
use crate::model::{Location, Model};
use crate::session::{Settings, Workspace, files, help};
use crate::syntax::lexer::{Lexer, is_word_character};
use crate::syntax::{Keyword, Token, Word, label, quoted, state_label};

/// More than anyone would read, and few enough to be quick on a model with a million states.
const MOST_OFFERS: usize = 2000;

const LOGIC: [&str; 7] = ["true", "false", "exists", "forall", "fresh", "mu", "nu"];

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

/// What is defined when the prompt is shown.
#[derive(Default)]
pub struct Known {
    models: Vec<(Rc<str>, Rc<dyn Model>)>,
    formulas: Vec<Rc<str>>,
    walked: Option<Rc<dyn Model>>,
}

type Offers<'a> = Box<dyn Iterator<Item = String> + 'a>;

fn words<'a>(words: impl IntoIterator<Item = &'a str> + 'a) -> Offers<'a> {
    Box::new(words.into_iter().map(str::to_owned))
}

impl Known {
    pub fn of(workspace: &Workspace) -> Self {
        let models = workspace.models.iter().map(|(name, named)| (Rc::clone(name), Rc::clone(&named.model)));
        let formulas = workspace.formulas.iter().map(|(name, _)| Rc::clone(name));
        Self { models: models.collect(), formulas: formulas.collect(), walked: workspace.walked_model() }
    }

    /// Where the last word of `text` starts, and what may take its place.
    pub fn complete(&self, text: &str) -> (usize, Vec<String>) {
        let mut tokens = last_statement(text);
        let command = match tokens.first() {
            Some((Token::Word(word), _)) => Keyword::command(word),
            _ => None,
        };
        let is_setting = command == Some(Keyword::Set);
        let mut start =
            text.trim_end_matches(|last| is_word_character(last) || is_setting && last == '-').len();
        match tokens.last() {
            _ if matches!(Lexer::new(text).last(), Some((Token::Comment, _))) => return (start, Vec::new()),
            Some(&(Token::Unterminated, span)) if text[span.range()].starts_with('"') => {
                start = span.start as usize;
                if takes_path(command, tokens.len()) {
                    return paths(text, start + 1);
                }
            }
            _ if text[..start].ends_with('\\') => return (start - 1, symbols(&text[start..])),
            _ => {}
        }
        tokens.retain(|(_, span)| (span.start as usize) < start);
        let before = Vec::from_iter(tokens.into_iter().map(|(token, _)| token));
        let begun = &text[start..];
        let fits =
            |offer: &String| offer.starts_with(begun) || offer.trim_start_matches('"').starts_with(begun);
        let mut offers = Vec::from_iter(self.offers(command, &before).filter(fits).take(MOST_OFFERS));
        offers.sort();
        offers.dedup();
        (start, offers)
    }

    fn offers<'a>(&'a self, command: Option<Keyword>, before: &'a [Token<'_>]) -> Offers<'a> {
        use Keyword::*;
        let Some(command) = command.filter(|_| !before.is_empty()) else {
            return words(
                Keyword::COMMANDS.iter().map(|command| command.text()).filter(|_| before.is_empty()),
            );
        };
        let models = || self.models.iter().map(|(name, _)| label(name));
        let formulas = || self.formulas.iter().map(|name| label(name));
        let options = || command.options().iter().map(|option| option.text().to_owned());
        let is_in_formula =
            matches!((command, before), (Eval | Answer, _) | (Show, [_, Token::Word("nnf"), ..]))
                || command == Formula && before.contains(&Token::Equal)
                || before.iter().any(|token| matches!(token, Token::Satisfies | Token::Violates));
        match (command, &before[1..]) {
            _ if is_in_formula && is_in_modality(before) => self.tags(before),
            _ if is_in_formula => Box::new(formulas().chain(words(LOGIC))),
            (Help, []) => words(help::topics().map(|topic| topic.name)),
            (Set, []) => words(Settings::default().values().into_iter().map(|(name, _)| name)),
            (Set, [Token::Word("color")]) => words(["on", "off", "auto"]),
            (Set, [Token::Word("reductions" | "ascii" | "timing")]) => words(["on", "off"]),
            (Set, [Token::Word("timeout")]) => words(["off"]),
            (Load, [Token::Quoted(_)]) => words(["as"]),
            (Save, [Token::Quoted(_)]) => words(["force"]),
            (Replay, [Token::Quoted(_)]) => words(["step"]),
            (Show, []) => Box::new(models().chain(formulas()).chain(options())),
            (Export, []) => Box::new(options()),
            (Strategy | Proof, []) => words(["at"]),
            (Move | Reply, []) => Box::new(options().chain(self.tags(before))),
            (Move | Reply, [.., Token::Arrow]) | (_, [.., Token::Word("at")]) => self.states(before),
            (Check | Assert | Why | States | Stats | Play | Simulate | Draw, []) => {
                Box::new(models().chain(options()))
            }
            (Play, [Token::Word("attacker" | "defender")]) | (Exercise, [.., Token::Word("on")]) => {
                Box::new(models())
            }
            (Check | Assert | Why | States | Stats | Play | Simulate, _) => words(["at", "history"]),
            _ => words([]),
        }
    }

    /// The model that the statement names or moves in, or else all of them.
    fn meant(&self, before: &[Token<'_>]) -> impl Iterator<Item = &dyn Model> + use<'_> {
        let is_about_walk = matches!(before.first(), Some(Token::Word("move" | "reply" | "eval")));
        if let Some(model) = self.walked.as_deref().filter(|_| is_about_walk) {
            return vec![model].into_iter();
        }
        let named = before.iter().skip(1).take(2).find_map(|token| match token {
            Token::Word(word) | Token::Quoted(word) => {
                self.models.iter().position(|(name, _)| **name == **word)
            }
            _ => None,
        });
        let meant = &self.models[named.map_or(0..self.models.len(), |index| index..index + 1)];
        Vec::from_iter(meant.iter().map(|(_, model)| &**model)).into_iter()
    }

    fn tags(&self, before: &[Token<'_>]) -> Offers<'_> {
        let tags =
            self.meant(before).map(Model::alphabet).flat_map(|all| all.tags().map(|tag| all.text(tag)));
        Box::new(tags.filter(|tag| !tag.is_empty()).map(label))
    }

    fn states(&self, before: &[Token<'_>]) -> Offers<'_> {
        Box::new(self.meant(before).flat_map(|model| {
            let locations = 0..model.location_count().unwrap_or(0) as u32;
            locations.map(|location| state_label(&model.location_name(Location(location))))
        }))
    }
}

/// The tokens from the start of the statement that `text` ends in.
fn last_statement(text: &str) -> Vec<(Token<'_>, Span)> {
    let mut statement: Vec<(Token<'_>, Span)> = Vec::new();
    let mut braces = 0usize;
    for (token, span) in Lexer::new(text) {
        let is_finished = |first: &(_, Span)| !super::editor::is_unfinished(&text[first.1.to(span).range()]);
        match token {
            Token::Semicolon if braces == 0 => statement.clear(),
            Token::Newline if braces == 0 && statement.first().is_some_and(is_finished) => statement.clear(),
            Token::Newline | Token::Comment => {}
            _ => statement.push((token, span)),
        }
        braces = (braces + usize::from(token == Token::OpenBrace))
            .saturating_sub((token == Token::CloseBrace).into());
    }
    statement
}

fn is_in_modality(before: &[Token<'_>]) -> bool {
    use Token::*;
    let mut brackets =
        before.iter().filter(|token| matches!(token, OpenAngle | OpenBracket | CloseAngle | CloseBracket));
    matches!(brackets.next_back(), Some(OpenAngle | OpenBracket))
}

/// Whether the token with this number, counted from 1, is a path.
fn takes_path(command: Option<Keyword>, number: usize) -> bool {
    use Keyword::*;
    matches!((command, number), (Some(Load | Save | Replay), 2) | (Some(Draw | Export), 3))
}

fn symbols(begun: &str) -> Vec<String> {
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

/// Completes the path that starts at `start`. A file gets its closing quote, and a folder its slash.
fn paths(text: &str, start: usize) -> (usize, Vec<String>) {
    let file_start = text[start..].rfind('/').map_or(start, |slash| start + slash + 1);
    let folder = Word::unescaped(&text[start..file_start], Span::default());
    let folder = std::path::Path::new(".").join(files::resolve(&folder, &Source::new("", "")));
    let begun = &text[file_start..];
    let offers = folder.read_dir().into_iter().flatten().flatten().map(|entry| {
        let name = quoted(&entry.file_name().to_string_lossy());
        format!("{}{}", &name[1..name.len() - 1], if entry.path().is_dir() { '/' } else { '"' })
    });
    let is_wanted =
        |offer: &String| offer.starts_with(begun) && !(begun.is_empty() && offer.starts_with('.'));
    let mut offers = Vec::from_iter(offers.filter(is_wanted));
    offers.sort();
    (file_start, offers)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::session::Session;
    use crate::syntax::Reader;

    fn offers(text: &str) -> String {
        let script = r#"
            automaton door { initial shut; shut -- open --> ajar; ajar -- "slam it" --> shut }
            automaton lamp { initial dark; dark -- on --> lit }
            formula lively = <_> true
            simulate lamp"#;
        let mut session = Session::default();
        for statement in Reader::new(&Source::new("", script)) {
            session.run(&statement.unwrap(), &mut |_, _| {}).unwrap();
        }
        let (start, offers) = Known::of(&session.workspace).complete(text);
        format!("{}{}", &text[..start], offers.join(","))
    }

    #[test]
    fn each_place_offers_its_own_words() {
        for (text, completed) in [
            ("st", "states,stats,stop,strategy"),
            ("list; sim", "list; simulate"),
            ("list\nsim", "list\nsimulate"),
            ("check ", "check door,lamp"),
            ("play attacker l", "play attacker lamp"),
            ("show l", "show lamp,lively"),
            ("check door at ", "check door at ajar,shut"),
            ("check door |= l", "check door |= lively"),
            ("check door |=\n  [_* . o", "check door |=\n  [_* . open"),
            ("check door |= <s", "check door |= <\"slam it\""),
            ("check door |= <\"sl", "check door |= <\"slam it\""),
            ("check door |= <open> f", "check door |= <open> false,forall,fresh"),
            ("formula f = <o", "formula f = <on,open"),
            ("move o", "move on"),
            ("eval <o", "eval <on"),
            ("set max-pr", "set max-process-states"),
            ("set ascii ", "set ascii off,on"),
            ("help mod", "help modalities"),
            ("check door |= \\mu", "check door |= μ"),
            ("check door |= \\ex", "check door |= ∃"),
            ("eval \\bi", "eval \\bigvee,\\bigwedge"),
            ("load \"Cargo.t", "load \"Cargo.toml\""),
            ("load \"src/she", "load \"src/shell/"),
            ("// ch", "// "),
        ] {
            assert_eq!(offers(text), completed);
        }
    }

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
