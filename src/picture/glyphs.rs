//! How pdflatex sets each character, in ASCII source, and a bound on its width in ems.

use unicode_normalization::UnicodeNormalization;

/// A piece of source and its width.
pub type Set = (String, f64);

/// The mathematics for a character. The width of an operator or a relation includes the space around it.
#[rustfmt::skip]
const SYMBOLS: &[(char, &str, f64)] = &[
    ('⊛', r"^\circledast", 0.7), ('•', r"^\bullet", 0.5), ('●', r"\bullet", 1.0), ('·', r"\cdot", 0.75),
    ('○', r"{\circ}", 0.5), ('→', r"\to", 1.6), ('←', r"\gets", 1.6), ('↦', r"\mapsto", 1.6),
    ('⇒', r"\Rightarrow", 1.6), ('↔', r"\leftrightarrow", 1.6), ('⇔', r"\Leftrightarrow", 1.6),
    ('…', r"\ldots", 1.5), ('⊨', r"\vDash", 1.2), ('⊭', r"\nvDash", 1.2), ('⊤', r"\top", 0.8),
    ('⊥', r"\bot", 0.8), ('⟨', r"\langle", 0.4), ('⟩', r"\rangle", 0.4), ('∧', r"\wedge", 1.15),
    ('∨', r"\vee", 1.15), ('⋀', r"\bigwedge", 1.2), ('⋁', r"\bigvee", 1.2), ('¬', r"\neg", 0.7),
    ('≠', r"\neq", 1.35), ('∀', r"\forall", 0.6), ('∃', r"\exists", 0.6), ('∈', r"\in", 1.25),
    ('∉', r"\notin", 1.25), ('∅', r"\emptyset", 0.5), ('∪', r"\cup", 1.15), ('∩', r"\cap", 1.15),
    ('≤', r"\leq", 1.35), ('≥', r"\geq", 1.35), ('×', r"\times", 1.25), ('∞', r"\infty", 1.0),
    ('−', "-", 1.25), ('∼', r"\sim", 1.35), ('≈', r"\approx", 1.35), ('≲', r"\lesssim", 1.35),
    ('⪅', r"\lessapprox", 1.35), ('≁', r"\nsim", 1.35), ('И', r"\reflectbox{$\mathsf{N}$}", 0.75),
    ('✓', r"\checkmark", 0.85), ('»', r"\gg", 1.6),
    ('α', r"\alpha", 0.7), ('β', r"\beta", 0.7), ('γ', r"\gamma", 0.6), ('δ', r"\delta", 0.5),
    ('ε', r"\varepsilon", 0.5), ('ζ', r"\zeta", 0.55), ('η', r"\eta", 0.6), ('θ', r"\theta", 0.5),
    ('ι', r"\iota", 0.4), ('κ', r"\kappa", 0.6), ('λ', r"\lambda", 0.6), ('μ', r"\mu", 0.65),
    ('µ', r"\mu", 0.65), ('ν', r"\nu", 0.6), ('ξ', r"\xi", 0.5), ('π', r"\pi", 0.65), ('ρ', r"\rho", 0.55),
    ('σ', r"\sigma", 0.65), ('τ', r"\tau", 0.6), ('υ', r"\upsilon", 0.6), ('φ', r"\varphi", 0.7),
    ('χ', r"\chi", 0.65), ('ψ', r"\psi", 0.7), ('ω', r"\omega", 0.7), ('Γ', r"\Gamma", 0.65),
    ('Δ', r"\Delta", 0.85), ('Θ', r"\Theta", 0.8), ('Λ', r"\Lambda", 0.7), ('Ξ', r"\Xi", 0.7),
    ('Π', r"\Pi", 0.75), ('Σ', r"\Sigma", 0.75), ('Φ', r"\Phi", 0.75), ('Ψ', r"\Psi", 0.8),
    ('Ω', r"\Omega", 0.75),
];

/// The language's own ASCII signs, where they are mathematics. `$` is a process's restriction.
#[rustfmt::skip]
const SIGNS: &[(char, &str, f64)] = &[
    ('(', "(", 0.4), (')', ")", 0.4), ('[', "[", 0.3), (']', "]", 0.3), ('{', r"\{", 0.5), ('}', r"\}", 0.5),
    ('<', r"\langle", 0.4), ('>', r"\rangle", 0.4), (',', ",", 0.45), (';', ";", 0.45), ('.', ".", 0.3),
    (':', ":", 0.85), ('=', "=", 1.35), ('+', "+", 1.25), ('|', r"\mid", 0.85), ('*', "^*", 0.5),
    ('#', r"\#", 0.85), ('$', r"\nu", 0.6), ('!', "!", 0.3), ('\'', "{}'", 0.3), ('~', r"\sim", 1.35),
];

/// Characters that text has under a command, or that would join with their neighbours.
#[rustfmt::skip]
const LETTERS: &[(char, &str)] = &[
    ('‘', "{`}"), ('`', "{`}"), ('’', "'"), ('“', "``"), ('”', "''"), ('–', "{-}"), ('—', "{-}"), ('-', "{-}"),
    ('_', r"\_"), ('%', r"\%"), ('&', r"\&"), ('#', r"\#"),
    ('[', "{[}"), ('*', "{*}"), ('ß', r"{\ss}"), ('æ', r"{\ae}"), ('œ', r"{\oe}"), ('ø', r"{\o}"),
    ('Æ', r"{\AE}"), ('Œ', r"{\OE}"), ('Ø', r"{\O}"), ('ı', r"{\i}"), ('¡', "{!`}"), ('¿', "{?`}"),
];

/// Letters that only the fonts of the encoding T1 have in every family.
#[rustfmt::skip]
const LETTERS_OF_T1: &[(char, &str)] = &[
    ('ł', r"\l"), ('Ł', r"\L"), ('đ', r"\dj"), ('Đ', r"\DJ"), ('ð', r"\dh"), ('Ð', r"\DH"), ('þ', r"\th"),
    ('Þ', r"\TH"), ('ŋ', r"\ng"), ('Ŋ', r"\NG"),
];

/// The combining marks that the fonts have, and their commands.
#[rustfmt::skip]
const ACCENTS: &[(char, char)] = &[
    ('\u{300}', '`'), ('\u{301}', '\''), ('\u{302}', '^'), ('\u{303}', '~'), ('\u{304}', '='),
    ('\u{306}', 'u'), ('\u{308}', '"'), ('\u{30a}', 'r'), ('\u{30c}', 'v'), ('\u{327}', 'c'),
    ('\u{307}', '.'), ('\u{30b}', 'H'), ('\u{323}', 'd'), ('\u{326}', 'c'), ('\u{331}', 'b'),
    ('\u{328}', 'k'),
];

const TYPEWRITER: f64 = 0.525;

fn looked_up(table: &[(char, &str, f64)], c: char) -> Option<Set> {
    table.iter().find(|(key, ..)| *key == c).map(|&(_, source, width)| (source.to_owned(), width))
}

/// A character in mathematics, if it has a meaning there.
pub fn symbol(c: char) -> Option<Set> {
    looked_up(SYMBOLS, c).or_else(|| looked_up(SIGNS, c))
}

/// A character in text. One that pdflatex has no glyph for is shown by its number.
pub fn letter(c: char, is_typewriter: bool) -> Set {
    let width = if is_typewriter { TYPEWRITER } else { letter_width(c) };
    if let Some((maths, width)) = looked_up(SYMBOLS, c) {
        return (format!("${maths}$"), width);
    }
    if let Some((_, source)) = LETTERS.iter().find(|(letter, _)| *letter == c) {
        return ((*source).to_owned(), width);
    }
    if let Some((_, source)) = LETTERS_OF_T1.iter().find(|(letter, _)| *letter == c) {
        return (in_t1(source), width);
    }
    // The fonts' own tilde is an accent.
    if c == '~' {
        return (r"${\sim}$".to_owned(), 0.8);
    }
    // Only the typewriter font has these at their ASCII codes.
    if r#"\{}$^"<>|"#.contains(c) {
        let symbol = format!(r"\symbol{{{}}}", u32::from(c));
        return (if is_typewriter { symbol } else { format!(r"\texttt{{{symbol}}}") }, TYPEWRITER);
    }
    if c == ' ' || c.is_ascii_graphic() {
        return (c.to_string(), width);
    }
    accented(c).map_or_else(|| (format!("{{[}}U+{:04X}]", u32::from(c)), 5.8), |source| (source, width))
}

/// In the roman, italic and sans-serif fonts.
pub fn letter_width(c: char) -> f64 {
    match c {
        'i' | 'l' | 'j' | 'f' | 't' | ' ' | '.' | ',' | ':' | ';' | '\'' | '(' | ')' => 0.38,
        'I' | 'r' | 's' | 'c' | 'e' | 'z' => 0.47,
        'm' | 'w' => 0.85,
        'M' | 'W' => 1.08,
        'a'..='z' | '0'..='9' => 0.55,
        _ => 0.8,
    }
}

/// So that a pasted picture needs no further package.
fn in_t1(source: &str) -> String {
    format!(r"{{\fontencoding{{T1}}\selectfont{source}}}")
}

fn accented(c: char) -> Option<String> {
    let mut parts = c.nfd();
    let letter = parts.next().filter(char::is_ascii_alphabetic)?;
    let command = |mark| ACCENTS.iter().find(|(accent, _)| *accent == mark).map(|(_, command)| *command);
    let commands: String = parts.map(command).collect::<Option<_>>()?;
    let is_above = commands.contains(|command| !"cdbk".contains(command));
    let base = if "ij".contains(letter) && is_above { format!(r"\{letter}") } else { letter.to_string() };
    let source = commands.chars().fold(base, |inner, command| format!(r"\{command}{{{inner}}}"));
    Some(if commands.contains(['k', 'H', '.']) { in_t1(&source) } else { source })
}
