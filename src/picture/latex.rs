//! Any text as ASCII that LaTeX sets in its typewriter font.

use unicode_normalization::UnicodeNormalization;

/// A character, the mathematics that sets it, and a bound on its width in columns.
#[rustfmt::skip]
const SYMBOLS: &[(char, &str, f64)] = &[
    ('⊛', r"^\circledast", 1.4), ('•', r"^\bullet", 1.0), ('●', r"\bullet", 1.0), ('·', r"\cdot", 1.0),
    ('→', r"\to", 2.0), ('←', r"\gets", 2.0), ('↦', r"\mapsto", 2.0), ('⇒', r"\Rightarrow", 2.0),
    ('↔', r"\leftrightarrow", 2.0), ('⇔', r"\Leftrightarrow", 2.0), ('…', r"\ldots", 2.3),
    ('⊨', r"\vDash", 1.2), ('⊭', r"\nvDash", 1.2), ('⊤', r"\top", 1.5), ('⊥', r"\bot", 1.5),
    ('⟨', r"\langle", 0.8), ('⟩', r"\rangle", 0.8), ('∧', r"\wedge", 1.3), ('∨', r"\vee", 1.3),
    ('⋀', r"\bigwedge", 1.6), ('⋁', r"\bigvee", 1.6), ('¬', r"\neg", 1.3), ('≠', r"\neq", 1.5),
    ('∀', r"\forall", 1.1), ('∃', r"\exists", 1.1), ('∈', r"\in", 1.3), ('∉', r"\notin", 1.3),
    ('∅', r"\emptyset", 1.0), ('∪', r"\cup", 1.3), ('∩', r"\cap", 1.3), ('≤', r"\leq", 1.5),
    ('≥', r"\geq", 1.5), ('×', r"\times", 1.5), ('∞', r"\infty", 2.0), ('−', "-", 1.5),
    ('И', r"\reflectbox{$\mathsf{N}$}", 1.4), ('✓', r"\checkmark", 1.6),
    ('α', r"\alpha", 1.3), ('β', r"\beta", 1.3), ('γ', r"\gamma", 1.2), ('δ', r"\delta", 1.0),
    ('ε', r"\varepsilon", 1.0), ('ζ', r"\zeta", 1.0), ('η', r"\eta", 1.1), ('θ', r"\theta", 1.0),
    ('ι', r"\iota", 1.0), ('κ', r"\kappa", 1.1), ('λ', r"\lambda", 1.2), ('μ', r"\mu", 1.2),
    ('µ', r"\mu", 1.2), ('ν', r"\nu", 1.1), ('ξ', r"\xi", 1.0), ('π', r"\pi", 1.2), ('ρ', r"\rho", 1.0),
    ('σ', r"\sigma", 1.2), ('τ', r"\tau", 1.1), ('υ', r"\upsilon", 1.1), ('φ', r"\varphi", 1.3),
    ('χ', r"\chi", 1.2), ('ψ', r"\psi", 1.4), ('ω', r"\omega", 1.3), ('Γ', r"\Gamma", 1.2),
    ('Δ', r"\Delta", 1.6), ('Θ', r"\Theta", 1.5), ('Λ', r"\Lambda", 1.4), ('Ξ', r"\Xi", 1.3),
    ('Π', r"\Pi", 1.5), ('Σ', r"\Sigma", 1.4), ('Φ', r"\Phi", 1.4), ('Ψ', r"\Psi", 1.5),
    ('Ω', r"\Omega", 1.4),
];

/// Characters that the font has, but not at their ASCII code.
#[rustfmt::skip]
const SLOTS: &[(char, u8)] = &[
    ('\'', 13), ('‘', 96), ('’', 39), ('`', 18), ('“', 34), ('”', 34), ('–', 45), ('—', 45),
    ('ß', 25), ('æ', 26), ('œ', 27), ('ø', 28), ('Æ', 29), ('Œ', 30), ('Ø', 31), ('ı', 16),
];

/// The combining marks that the font has, and their commands.
#[rustfmt::skip]
const ACCENTS: &[(char, char)] = &[
    ('\u{300}', '`'), ('\u{301}', '\''), ('\u{302}', '^'), ('\u{303}', '~'), ('\u{304}', '='),
    ('\u{306}', 'u'), ('\u{308}', '"'), ('\u{30a}', 'r'), ('\u{30c}', 'v'), ('\u{327}', 'c'),
];

pub fn escaped(row: &str) -> String {
    let mut text = String::new();
    for c in row.chars() {
        // TeX would drop these spaces.
        if c == ' ' && (text.is_empty() || text.ends_with(' ')) {
            text.push('\\');
        }
        text += &spelt(c).0;
    }
    text
}

pub fn columns(row: &str) -> f64 {
    row.chars().map(|c| spelt(c).1).sum()
}

/// The source for a character and its width. One that pdflatex has no glyph for is shown by its number.
fn spelt(c: char) -> (String, f64) {
    if let Some((_, maths, width)) = SYMBOLS.iter().find(|(symbol, ..)| *symbol == c) {
        return (format!("${maths}$"), *width);
    }
    if let Some((_, slot)) = SLOTS.iter().find(|(letter, _)| *letter == c) {
        return (format!(r"\symbol{{{slot}}}"), 1.0);
    }
    if r#"\{}$&#^_%~""#.contains(c) {
        return (format!(r"\symbol{{{}}}", u32::from(c)), 1.0);
    }
    if c == ' ' || c.is_ascii_graphic() {
        return (c.to_string(), 1.0);
    }
    if let Some(letter) = accented(c) {
        return (letter, 1.0);
    }
    let number = format!("[U+{:04X}]", u32::from(c));
    let width = number.len() as f64;
    (number, width)
}

fn accented(c: char) -> Option<String> {
    let [letter, mark] = c.nfd().collect::<Vec<_>>()[..] else { return None };
    let (_, command) = ACCENTS.iter().find(|(accent, _)| *accent == mark)?;
    let dotless = if letter == 'i' { r"\" } else { "" };
    letter.is_ascii_alphabetic().then(|| format!(r"\{command}{{{dotless}{letter}}}"))
}
