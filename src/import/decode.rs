//! From bytes to text whose lines end in `\n`. An encoding is never guessed where that could change a word.

use std::rc::Rc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::format::{self, Format};
use super::scan::{Scanned, cited, strip_prefix_in_any_case};
use super::unread;
use super::xml::attributes;
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::syntax::lexer::Lexer;
use crate::syntax::{Token, mcf};

const SAVE_AS_UTF_8: &str = "save it as UTF-8";
/// How many bytes are enough to tell an encoding.
const SAMPLE: usize = 4096;

/// The encoding that the first bytes show, and the length of its byte-order mark.
pub fn marked_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| {
        // In UTF-16, each ASCII character has a zero byte on the same side.
        let units = bytes[..bytes.len().min(SAMPLE)].chunks_exact(2);
        let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        let ascii =
            |low: usize| units.clone().filter(|unit| is_text(unit[low]) && unit[1 - low] == 0).count();
        let (little, big) = (ascii(0), ascii(1));
        (4 * little.max(big) > units.len()).then_some((if little >= big { UTF_16LE } else { UTF_16BE }, 0))
    })
}

/// Decodes a whole file. `source` wraps a text in the file's name.
pub fn decode(mut bytes: Vec<u8>, source: impl Fn(String) -> Source) -> Result<Rc<Source>> {
    let name = source(String::new()).name;
    unread::by_first_bytes(&name, &bytes).map_or(Ok(()), Err)?;
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(
            Diagnostic::new(format!("`{name}` is in UTF-32, which cannot be read")).help(SAVE_AS_UTF_8)
        );
    }
    let marked = marked_encoding(&bytes);
    bytes.drain(..marked.map_or(0, |(_, length)| length));
    let declared = if marked.is_none() { declared_label(&bytes) } else { None };
    let legacy = declared.as_deref().and_then(encoding_named).filter(|&encoding| encoding != UTF_8);
    let encoding = marked.map(|(encoding, _)| encoding).or(legacy).unwrap_or(UTF_8);
    let is_utf_8_too = legacy.is_some() && !bytes.is_ascii() && str::from_utf8(&bytes).is_ok();

    let (text, is_damaged) = decoded(bytes, if is_utf_8_too { UTF_8 } else { encoding });
    let source = Rc::new(source(with_plain_line_ends(text)));
    if is_binary(&source.text) {
        return Err(Diagnostic::new(format!("`{}` is a binary file, not text", source.name))
            .help("if it is compressed, or a word processor's document, save its content as plain text"));
    }
    if is_damaged {
        refuse_damage(&source, encoding, declared.filter(|label| encoding_named(label).is_none()))?;
    }
    if is_utf_8_too && let Some(span) = find_outside_comments(&source.text, |character| !character.is_ascii())
    {
        let label = cited(&declared_label(source.text.as_bytes()).unwrap_or_default());
        return Err(Diagnostic::new(format!(
            "this file declares the encoding {label}, but this looks like UTF-8"
        ))
        .at(span)
        .within(&source)
        .help("if it is shown correctly here, write `encoding=\"UTF-8\"` in the first line"));
    }
    Ok(source)
}

/// As [`decode`], but it refuses nothing.
pub fn lenient_text(mut bytes: Vec<u8>) -> String {
    let (encoding, mark) = marked_encoding(&bytes).unwrap_or((UTF_8, 0));
    bytes.drain(..mark);
    with_plain_line_ends(decoded(bytes, encoding).0)
}

/// The text, and whether some bytes made no sense and became U+FFFD.
pub fn decoded(bytes: Vec<u8>, encoding: &'static Encoding) -> (String, bool) {
    let bytes = match encoding == UTF_8 {
        true => match String::from_utf8(bytes) {
            Ok(text) => return (text, false),
            Err(error) => error.into_bytes(),
        },
        false => bytes,
    };
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes);
    (text.into_owned(), is_damaged)
}

/// Bytes that made no sense do no harm in a comment.
pub fn refuse_damage(
    source: &Rc<Source>,
    encoding: &'static Encoding,
    unknown_label: Option<String>,
) -> Result<()> {
    let blanked = mcf::is_file(source).then(|| mcf::without_comments(&source.text));
    let text = blanked.as_ref().unwrap_or(&source.text);
    let Some(span) = find_outside_comments(text, |character| character == char::REPLACEMENT_CHARACTER) else {
        return Ok(());
    };
    let message = match unknown_label {
        Some(label) => format!("this character is in the encoding {}, which is unknown", cited(&label)),
        None if encoding == UTF_8 => {
            "this character is not UTF-8, and nothing says which encoding it is in".to_owned()
        }
        None => format!("this character is not valid in the encoding {}", encoding.name()),
    };
    let help = match format::of(&source.text) {
        Format::Xml => {
            "save the file as UTF-8, or name its encoding: `<?xml version=\"1.0\" encoding=\"windows-1252\"?>`"
        }
        _ => "save the file as UTF-8",
    };
    Err(Diagnostic::new(message).at(span).within(source).help(help))
}

/// The `encoding` of an XML declaration.
fn declared_label(bytes: &[u8]) -> Option<String> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(SAMPLE)]);
    let (declaration, _) = strip_prefix_in_any_case(start.trim_start(), "<?xml")?.split_once("?>")?;
    let mut attributes = attributes(Scanned::new(declaration, 0)).flatten();
    attributes
        .find(|(name, _)| name.text.eq_ignore_ascii_case("encoding"))
        .map(|(_, label)| label.text.to_owned())
}

/// A declaration of UTF-16 that could be read as ASCII is left over from before the file was saved as UTF-8.
fn encoding_named(label: &str) -> Option<&'static Encoding> {
    let spellings = [label.to_owned(), label.replace(['-', '_'], ""), label.replace('_', "-")];
    let encoding = spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))?;
    Some(encoding.output_encoding())
}

pub fn with_plain_line_ends(text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    }
}

fn is_binary(text: &str) -> bool {
    let is_noise = |character: &char| character.is_control() && !character.is_whitespace();
    let start = || text.chars().take(SAMPLE);
    start().any(|character| character == '\0')
        || start().filter(is_noise).count() > SAMPLE / 16
            && start().any(|character| character == char::REPLACEMENT_CHARACTER)
}

fn find_outside_comments(text: &str, test: fn(char) -> bool) -> Option<Span> {
    let find = |piece: Scanned<'_>| {
        let (index, character) = piece.text.char_indices().find(|&(_, character)| test(character))?;
        Some(piece.split_at(index).1.split_at(character.len_utf8()).0.span())
    };
    let mut rest = Scanned::new(text, 0);
    match format::of(text) {
        Format::Braces | Format::Aldebaran => find(rest),
        Format::Script | Format::Term => Lexer::new(text)
            .filter(|(token, _)| *token != Token::Comment)
            .find_map(|(_, span)| find(Scanned::new(&text[span.range()], span.start as usize))),
        Format::Xml => loop {
            let (before, comment) = rest.split_at(rest.text.find("<!--").unwrap_or(rest.text.len()));
            match (find(before), comment.text.find("-->")) {
                (None, Some(end)) => rest = comment.split_at(end).1,
                (found, _) => return found,
            }
        },
    }
}
