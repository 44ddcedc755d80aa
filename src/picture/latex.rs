//! A line as LaTeX: mathematics as mathematics, and all other text so that it can only be text.

use super::glyphs::{self, Set};
use super::line::{FONT_SIZE, Face, Line, Tone, is_in_word};

pub struct Typesetter {
    /// The words such as `q0` in the picture. Beside one, `q_0` keeps its underscore, or they would look alike.
    words: foldhash::HashSet<String>,
}

impl Typesetter {
    pub fn new<'a>(lines: impl Iterator<Item = &'a Line>) -> Self {
        let maths = lines.flat_map(Line::runs).filter(|(face, _)| *face == Face::Math);
        Self { words: maths.flat_map(|(_, run)| Vec::from_iter(tokens(&run).map(str::to_owned))).collect() }
    }

    pub fn source(&self, line: &Line) -> String {
        let source = self.set(line).0;
        match line.tone {
            Tone::Plain => source,
            Tone::Strong => format!(r"\textbf{{{source}}}"),
            Tone::Faint => format!(r"\textcolor{{faint}}{{{source}}}"),
        }
    }

    pub fn width(&self, line: &Line) -> f64 {
        self.set(line).1 * FONT_SIZE * if line.tone == Tone::Strong { 1.12 } else { 1.0 }
    }

    fn set(&self, line: &Line) -> Set {
        let runs: Vec<(Face, String)> = line.runs().collect();
        let stretches = runs.chunk_by(|a, b| (a.0 == Face::Prose) == (b.0 == Face::Prose));
        sum(stretches.map(|stretch| match stretch {
            [(Face::Prose, prose)] => text(prose, false),
            maths => enclosed("$", self.maths(maths), "$"),
        }))
    }

    fn maths(&self, runs: &[(Face, String)]) -> Set {
        let tokens: Vec<(Face, &str)> = (runs.iter())
            .flat_map(|(face, run)| match face {
                Face::Math => Vec::from_iter(tokens(run).map(|token| (*face, token))),
                _ => vec![(*face, run.as_str())],
            })
            .collect();
        let (mut source, mut width) = (String::new(), 0.0);
        for (index, &(face, token)) in tokens.iter().enumerate() {
            let at = |index: usize| tokens.get(index).map_or("", |(_, token)| token);
            let (before, after) = (at(index.wrapping_sub(1)), at(index + 1));
            let (mut piece, more) = match face {
                Face::Name if is_plain(&token[1..]) => {
                    (format!(r"\mathtt{{{}}}", &token[1..]), text(&token[1..], true).1)
                }
                // TeX spaces the signs itself.
                Face::Math if token == " " && is_operand(before) && is_operand(after) => {
                    (r"\ ".to_owned(), 0.35)
                }
                Face::Math if token == " " && [before, after].contains(&".") => (r"\,".to_owned(), 0.2),
                Face::Math if token == " " => (String::new(), 0.0),
                // Such as `any` in `any x`, or `on` in `tau on x`.
                Face::Math if is_keyword(token) && after == " " && is_operand(at(index + 2)) => {
                    enclosed(r"\mathrm{", text(token, false), "}")
                }
                Face::Math => self.token(token),
                _ => typewriter(token),
            };
            let ends_in_command = source.trim_end_matches(|c: char| c.is_ascii_alphabetic()).ends_with('\\');
            if piece.starts_with('^') && ["", " ", "*", "•", "⊛", "'"].contains(&before) {
                piece.insert_str(0, "{}");
            } else if ends_in_command && piece.starts_with(|c: char| c.is_ascii_alphabetic()) {
                piece.insert(0, ' ');
            }
            source += &piece;
            width += more;
        }
        (source, width)
    }

    /// A sign, a number, or a word, whose last digits become its index.
    fn token(&self, token: &str) -> Set {
        let token = &String::from_iter(token.chars().map(raised));
        let stem = token.trim_end_matches(|c: char| c.is_ascii_digit());
        let (index, base) = (&token[stem.len()..], stem.strip_suffix('_').unwrap_or(stem));
        let has_twin = base != stem && self.words.contains(&format!("{base}{index}"));
        if stem.is_empty() {
            return text(token, false);
        }
        if index.is_empty() || base.is_empty() || base.ends_with(|c: char| c.is_ascii_digit()) || has_twin {
            return word(token);
        }
        let width = 0.42 * index.len() as f64 + 0.05;
        sum([
            word(base),
            (if index.len() == 1 { format!("_{index}") } else { format!("_{{{index}}}") }, width),
        ])
    }
}

/// The digit that a subscript stands for.
fn raised(c: char) -> char {
    (c as u32).checked_sub('₀' as u32).and_then(|digit| char::from_digit(digit, 10)).unwrap_or(c)
}

fn word(word: &str) -> Set {
    let mut letters = word.chars();
    match (letters.next(), letters.next()) {
        (Some(c), None) if c.is_ascii_alphabetic() => (c.to_string(), glyphs::letter_width(c) + 0.12),
        (Some(c), None) => glyphs::symbol(c).unwrap_or_else(|| typewriter(word)),
        _ if word == "tau" => (r"\tau".to_owned(), 0.6),
        _ if is_plain(word) => enclosed(r"\mathit{", text(word, false), "}"),
        _ => enclosed(r"\textit{", text(word, false), "}"),
    }
}

fn typewriter(literal: &str) -> Set {
    enclosed(r"\texttt{", text(literal, true), "}")
}

fn text(text: &str, is_typewriter: bool) -> Set {
    let mut last = ' ';
    sum(text.chars().map(|c| {
        let (source, width) = glyphs::letter(c, is_typewriter);
        // TeX would drop a space that comes first, or after another.
        let is_dropped = std::mem::replace(&mut last, c) == ' ' && c == ' ';
        (if is_dropped { r"\ ".to_owned() } else { source }, width)
    }))
}

/// Words, and single signs. A binder such as `ν` is a sign, although it is a letter.
fn tokens(run: &str) -> impl Iterator<Item = &str> {
    let mut rest = run;
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let is_word = is_in_word(first) && !"μνИ".contains(first);
        let end = if is_word { rest.find(|c| !is_in_word(c)) } else { Some(first.len_utf8()) };
        let token;
        (token, rest) = rest.split_at(end.unwrap_or(rest.len()));
        Some(token)
    })
}

fn is_plain(word: &str) -> bool {
    word.chars().all(|c| c.is_ascii_alphanumeric())
}

fn is_keyword(word: &str) -> bool {
    word.len() > 1 && word != "tau" && word.chars().all(|c| c.is_ascii_lowercase())
}

fn is_operand(token: &str) -> bool {
    token.starts_with(|c| is_in_word(c) || "'\"{○".contains(c))
}

fn enclosed(before: &str, (source, width): Set, after: &str) -> Set {
    (format!("{before}{source}{after}"), width + 0.05)
}

fn sum(pieces: impl IntoIterator<Item = Set>) -> Set {
    pieces.into_iter().fold(Set::default(), |(source, width), piece| (source + &piece.0, width + piece.1))
}
