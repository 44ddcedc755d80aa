//! The lines of a stream such as standard input, decoded as a file's would be, and never read ahead.

use std::io::{self, BufRead, ErrorKind};
use std::rc::Rc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE};

use super::decode::{decoded, marked_encoding, refuse_damage};
use crate::diagnostic::{Diagnostic, Result, Source};
use crate::limits::MAX_FILE_BYTES;

/// Each line comes without its end. One that cannot be decoded is an error, and the next ones follow.
pub struct Lines<R> {
    name: String,
    input: R,
    /// The first bytes, in reverse order, which were read to find the encoding.
    early: Vec<u8>,
    encoding: Option<&'static Encoding>,
    after_return: bool,
    line: usize,
    is_over: bool,
}

impl<R: BufRead> Lines<R> {
    pub fn new(name: &str, input: R) -> Self {
        let name = name.to_owned();
        Self { name, input, early: Vec::new(), encoding: None, after_return: false, line: 0, is_over: false }
    }

    fn read_byte(&mut self) -> io::Result<Option<u8>> {
        loop {
            match self.input.fill_buf().map(|buffer| buffer.first().copied()) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return result.inspect(|byte| self.input.consume(usize::from(byte.is_some()))),
            }
        }
    }

    /// Two bytes tell UTF-16. A first line that is empty runs nothing, so it can wait for the second byte.
    fn find_encoding(&mut self) -> io::Result<&'static Encoding> {
        let mut start = Vec::new();
        while (start.len() < 2 || start == b"\xef\xbb")
            && let Some(byte) = self.read_byte()?
        {
            start.push(byte);
        }
        let (encoding, mark) = marked_encoding(&start).unwrap_or((UTF_8, 0));
        self.early = start.drain(mark..).rev().collect();
        Ok(*self.encoding.insert(encoding))
    }

    /// Appends the bytes of one code unit, and gives its value.
    fn read_unit(&mut self, encoding: &'static Encoding, bytes: &mut Vec<u8>) -> io::Result<Option<u16>> {
        let mut unit = [0; 2];
        for slot in &mut unit[..if encoding == UTF_8 { 1 } else { 2 }] {
            let byte = if self.early.is_empty() { self.read_byte()? } else { self.early.pop() };
            let Some(byte) = byte else { return Ok(None) };
            bytes.push(byte);
            *slot = byte;
        }
        Ok(Some(if encoding == UTF_16BE { u16::from_be_bytes(unit) } else { u16::from_le_bytes(unit) }))
    }

    fn read_line(&mut self) -> io::Result<(Vec<u8>, &'static Encoding)> {
        let encoding = self.encoding.map_or_else(|| self.find_encoding(), Ok)?;
        let mut bytes = Vec::new();
        while bytes.len() as u64 <= MAX_FILE_BYTES {
            let length = bytes.len();
            let unit = self.read_unit(encoding, &mut bytes)?;
            let after_return = std::mem::replace(&mut self.after_return, unit == Some(0x0d));
            match unit {
                None => break,
                Some(0x0a) if after_return => bytes.truncate(length),
                Some(0x0a | 0x0d) => {
                    bytes.truncate(length);
                    return Ok((bytes, encoding));
                }
                Some(_) => {}
            }
        }
        self.is_over = true;
        Ok((bytes, encoding))
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_over {
            return None;
        }
        self.line += 1;
        Some(match self.read_line() {
            Err(error) => {
                self.is_over = true;
                Err(Diagnostic::new(format!("cannot read {}: {}", self.name, error.kind())))
            }
            Ok((bytes, _)) if bytes.is_empty() && self.is_over => return None,
            Ok((bytes, _)) if bytes.len() as u64 > MAX_FILE_BYTES => Err(Diagnostic::limit(format!(
                "line {} of {} is longer than {} MiB, which is the limit",
                self.line,
                self.name,
                MAX_FILE_BYTES >> 20
            ))),
            Ok((bytes, encoding)) => match decoded(bytes, encoding) {
                (text, false) => Ok(text),
                (text, true) => {
                    let source =
                        Rc::new(Source { name: self.name.clone(), text, path: None, first_line: self.line });
                    refuse_damage(&source, encoding, None).map(|()| source.text.clone())
                }
            },
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(bytes: &[u8]) -> Vec<Result<String, usize>> {
        Lines::new("input", bytes).map(|line| line.map_err(|error| error.place().unwrap().line())).collect()
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_same_lines() {
        let wanted = ["list", "", "⊤ č", "𝜇"].map(|line| Ok(line.to_owned()));
        for mark in ["", "\u{feff}"] {
            for end in ["\n", "\r\n", "\r"] {
                let text = format!("{mark}list{end}{end}⊤ č{end}𝜇");
                let wide =
                    |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
                for bytes in [text.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
                    assert_eq!(lines(&bytes), wanted, "{bytes:?}");
                }
            }
        }
    }

    #[test]
    fn a_line_is_given_without_reading_past_its_end() {
        let mut input = &b"list\rquit\n"[..];
        assert_eq!(Lines::new("input", &mut input).next().unwrap().unwrap(), "list");
        assert_eq!(input, b"quit\n");
    }

    #[test]
    fn bad_bytes_spoil_only_their_line_and_not_from_a_comment() {
        assert_eq!(
            lines(b"// \xe9\nshow caf\xe9\nlist\n"),
            [Ok("// \u{fffd}".into()), Err(2), Ok("list".into())]
        );
    }
}
