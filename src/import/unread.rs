//! Formats that are not read. Each is refused by its name, with what to do instead.
//!
//! Only a text that cannot be read as anything else gets here, so a guess never costs a good file.

use std::rc::Rc;

use super::format::ending;
use super::scan::{is_blank, strip_prefix_in_any_case};
use crate::diagnostic::{Diagnostic, Source};

/// How much of a text is searched for signs of its format.
const BYTES_SEARCHED: usize = 1 << 14;

/// The formats that a file which ends in `.pi` may be in.
const MISNAMED_PI: [&str; 4] = ["mwb", "pv", "spi", "html"];
/// The formats that can hold any text, and so are told by their endings.
const DATA: [&str; 2] = ["csv", "jsonl"];

const AS_PLAIN_TEXT: &str =
    "save it as plain text (`.txt`, in UTF-8) with \"Save As\", or paste its text into a plain text editor";
const AS_AUTOMATON: &str =
    "write it as an `automaton` (see `help automaton`), or export its state space as `.aut`";
const AS_PROCESS: &str = "write it as a `process` (see `help process`), which passes only names";
const AS_RUN: &str =
    "if the records are the events of a run, write them as the steps of an `automaton` or an `.aut` file";
const WITH_LTSCONVERT: &str = "convert it to Aldebaran with mCRL2's `ltsconvert FILE model.aut`";

struct Unread {
    name: &'static str,
    instead: &'static str,
    endings: &'static [&'static str],
    /// Whether a line of the text, trimmed, gives the format away.
    has_sign: fn(&str) -> bool,
}

const TEXTS: &[Unread] = &[
    Unread {
        name: "a formula of CAAL",
        instead: "put its equations in a block, as in `equations { X max= <a>X }`, and write `a | b` for the actions `a, b`",
        endings: &["hml"],
        has_sign: |line| {
            let second = line.split_once(' ').map_or("", |(_, rest)| rest).replace(' ', "");
            second.starts_with("max=")
                || second.starts_with("min=")
                || line.contains("<->tt")
                || line.contains("[-]ff")
        },
    },
    Unread {
        name: "an agent of the Mobility Workbench (MWB)",
        instead: "write it as a `process`: `'o<x>.P` is `o<x>.P`, `(^x)P` is `$x.P`, and a call `A<x>` is `A(x)`",
        endings: &["ag", "mwb"],
        has_sign: |line| line.starts_with("agent ") && line.contains('=') && !is_ccs(line),
    },
    Unread {
        name: "a specification of mCRL2",
        instead: "make its state space with `mcrl22lps FILE model.lps` and `lps2lts model.lps model.aut`, and load that",
        endings: &["mcrl2"],
        has_sign: |line| {
            starts_with_word(line, &["proc", "init", "act"])
                && !line.contains("--")
                && !line.contains(['\'', '$'])
                && (line.ends_with(';') || !line.contains(' '))
        },
    },
    Unread {
        name: "CAAL's CCS under another ending",
        instead: "give the file the ending `.ccs`, or put its text in a block: `ccs { ... }`",
        endings: &["cwb"],
        has_sign: is_ccs,
    },
    Unread {
        name: "a Graphviz graph (`.dot`), as tools write for Mealy machines",
        instead: "write it as an `automaton`, where the edge `go / ok` is `s0 -- go --> half` and `half -- ok --> s1`",
        endings: &["dot", "gv"],
        has_sign: |line| {
            starts_with_word(line.trim_start_matches("strict "), &["digraph"]) || line.starts_with("graph {")
        },
    },
    Unread {
        name: "a state space in mCRL2's FSM format (`.fsm`)",
        instead: WITH_LTSCONVERT,
        endings: &["fsm"],
        has_sign: |line| {
            let words = Vec::from_iter(line.splitn(3, ' '));
            matches!(words[..], [from, to, label] if is_numeral(from) && is_numeral(to) && label.starts_with('"'))
        },
    },
    Unread {
        name: "a formula of CADP's MCL",
        instead: "rewrite it: the action `true` is `_`, and each fixpoint needs brackets, as in `(mu X . F) and G`",
        endings: &["mcl"],
        has_sign: |line| line.starts_with("end_macro") || line.ends_with("end_library"),
    },
    Unread {
        name: "a specification for CADP",
        instead: "make its state space with CADP's `generator`, and convert that with `bcg_io model.bcg model.aut`",
        endings: &["lnt", "lotos", "lot"],
        has_sign: |line| ["endspec", "end module"].contains(&line),
    },
    Unread {
        name: "a parity game in PGSolver's format",
        instead: "give it to a solver such as Oink; fhml writes such games, but reads only models and formulas",
        endings: &["pg", "gm"],
        has_sign: |line| {
            line.strip_prefix("parity ").and_then(|rest| rest.strip_suffix(';')).is_some_and(is_numeral)
        },
    },
    Unread {
        name: "a Promela model, for Spin",
        instead: AS_AUTOMATON,
        endings: &["pml"],
        has_sign: |line| starts_with_word(line.trim_start_matches("active "), &["proctype"]),
    },
    Unread {
        name: "an SMV model",
        instead: AS_AUTOMATON,
        endings: &["smv"],
        has_sign: |line| line.starts_with("MODULE main"),
    },
    Unread {
        name: "a PRISM model",
        instead: "the logic has no probabilities; write what is possible as an `automaton`",
        endings: &["prism", "pm", "nm"],
        has_sign: |line| line == "endmodule",
    },
    Unread {
        name: "a model of UPPAAL",
        instead: "the logic has no clocks; write the untimed part as an `automaton`",
        endings: &["xta"],
        has_sign: |line| line.contains("<nta>"),
    },
    Unread {
        name: "an automaton of JFLAP",
        instead: AS_AUTOMATON,
        endings: &["jff"],
        has_sign: |line| line.contains("<structure>"),
    },
    Unread {
        name: "a web page (HTML)",
        instead: "if it shows the file that you want, download the raw file instead",
        endings: &["html", "htm"],
        has_sign: |line| {
            ["<!doctype html", "<html"].iter().any(|start| strip_prefix_in_any_case(line, start).is_some())
        },
    },
    Unread {
        name: "a LaTeX document",
        instead: "copy the formula into a file of its own, with `mu` for `\\mu` and `<a>` for `\\langle a \\rangle`",
        endings: &["tex"],
        has_sign: |line| line.starts_with("\\documentclass") || line.starts_with("\\begin{"),
    },
    Unread {
        name: "a model for ProVerif, in the applied π-calculus",
        instead: AS_PROCESS,
        endings: &["pv"],
        has_sign: |line| {
            starts_with_word(line, &["free", "fun", "reduc", "query", "private"]) && line.ends_with('.')
        },
    },
    Unread {
        name: "a stochastic π-process, for SPiM",
        instead: AS_PROCESS,
        endings: &["spi"],
        has_sign: |line| {
            starts_with_word(line, &["directive"]) || starts_with_word(line, &["new"]) && line.contains('@')
        },
    },
    Unread {
        name: "JSON Lines, with one record on each line",
        instead: AS_RUN,
        endings: &["jsonl", "ndjson"],
        has_sign: |_| false,
    },
    Unread {
        name: "JSON",
        instead: "write a model as an `automaton` or a `process`; a session is kept with `save`, not with `--json`",
        endings: &["json"],
        has_sign: |line| line.trim_start_matches(['[', '{']).starts_with('"') && line.contains("\":"),
    },
    Unread {
        name: "a table of values (CSV)",
        instead: "write its rows as the transitions of an `automaton`, or of an `.aut` file",
        endings: &["csv", "tsv"],
        has_sign: |_| false,
    },
];

fn is_numeral(text: &str) -> bool {
    text.parse::<u64>().is_ok()
}

fn starts_with_word(line: &str, words: &[&str]) -> bool {
    line.split([' ', '\t', '{']).next().is_some_and(|first| words.contains(&first))
}

/// `Cell = get.'put.Cell;`, whose prefixes carry no name, or a restriction `\ {a}`.
fn is_ccs(line: &str) -> bool {
    let Some((head, body)) = line.trim_start_matches("agent ").split_once('=') else { return false };
    let has_bare_prefix = body.split('.').rev().skip(1).any(|before| {
        let word = before.trim_end().rsplit(|character: char| !character.is_alphanumeric()).next();
        word.is_some_and(|word| !word.is_empty() && word != "tau")
    });
    head.starts_with(char::is_uppercase)
        && !head.trim().contains([' ', '('])
        && !body.contains(['<', '$', '^'])
        && line.ends_with(';')
        && (has_bare_prefix || body.contains('\\'))
}

fn refusal(file: &str, name: &str, instead: &str) -> Diagnostic {
    Diagnostic::new(format!("`{file}` is {name}, which fhml does not read")).help(instead)
}

pub fn by_content(source: &Source) -> Option<Diagnostic> {
    let mut read = 0;
    let lines = source.text.lines().take_while(|line| {
        read += line.len() + 1;
        read - line.len() <= BYTES_SEARCHED
    });
    let lines =
        Vec::from_iter(lines.map(|line| line.trim_matches(is_blank)).filter(|line| !line.starts_with("//")));
    if has_statement(&lines) {
        return None;
    }
    let ending = ending(source);
    let has_sign = |format: &&Unread| lines.iter().any(|line| (format.has_sign)(line));
    let mut signs = Vec::from_iter(TEXTS.iter().filter(has_sign));
    // The dialects of the π-calculus share their ending, and resemble much else.
    signs.retain(|format| ending != "pi" || format.endings.iter().any(|it| MISNAMED_PI.contains(it)));
    let is_records = lines.len() > 1
        && lines.iter().all(|line| line.is_empty() || line.starts_with("{\"") && line.ends_with('}'));
    let by_name = format_by_ending(source).filter(|format| format.endings.iter().any(|it| DATA.contains(it)));
    let format = by_name.or_else(|| format_called("jsonl").filter(|_| is_records)).or_else(|| {
        signs.iter().find(|format| format.endings.contains(&&*ending)).or(signs.first()).copied()
    })?;
    Some(refusal(&source.name, format.name, format.instead))
}

/// A script with one line in another tool's notation is better told about that line.
fn has_statement(lines: &[&str]) -> bool {
    let commands = ["fra", "automaton", "load", "answer", "exercise"];
    let is_definition = |line: &str| starts_with_word(line, &["process"]) && line.contains('{');
    lines.iter().any(|line| starts_with_word(line, &commands) || is_definition(line) || line.contains("|="))
}

fn format_by_ending(source: &Source) -> Option<&'static Unread> {
    format_called(&ending(source))
}

fn format_called(ending: &str) -> Option<&'static Unread> {
    TEXTS.iter().find(|format| format.endings.contains(&ending))
}

/// The refusal of a text that has `error` as anything else, if its name ends like one of the formats.
pub fn by_ending(source: &Rc<Source>, error: &Diagnostic) -> Option<Diagnostic> {
    let format = format_by_ending(source)?;
    let message = format!(
        "`{}` is named like {}, which fhml does not read; as fhml's own: {}",
        source.name, format.name, error.message
    );
    let refusal = Diagnostic::new(message).help(format.instead);
    Some(match error.place() {
        Some(place) => refusal.during(&place),
        None => refusal,
    })
}

pub fn is_suspect(source: &Source) -> bool {
    format_by_ending(source).is_some() || by_content(source).is_some()
}

/// The refusal of a document or a binary file, which its first bytes give away.
pub fn by_first_bytes(file: &str, bytes: &[u8]) -> Option<Diagnostic> {
    let start = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).trim_ascii_start();
    let mentions = |part: &[u8]| bytes.windows(part.len()).any(|window| window == part);
    let ends = |ending: &str| file.to_ascii_lowercase().ends_with(ending);
    let (name, instead) = match start {
        [b'{', b'\\', b'r', b't', b'f', ..] => (
            "rich text (RTF)",
            "save it as plain text: in TextEdit choose Format > Make Plain Text, in Word or WordPad \"Save As\" `.txt`",
        ),
        [b'%', b'P', b'D', b'F', b'-', ..] => ("a PDF document", "copy its text into a file of plain text"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => ("a Word or other Office document", AS_PLAIN_TEXT),
        [b'P', b'K', 3, 4, ..] if mentions(b"word/") || ends(".docx") => ("a Word document", AS_PLAIN_TEXT),
        [b'P', b'K', 3, 4, ..] if mentions(b"opendocument") => ("a LibreOffice document", AS_PLAIN_TEXT),
        [b'P', b'K', 3, 4, ..] if mentions(b".iwa") => ("a Pages document", AS_PLAIN_TEXT),
        [b'P', b'K', 3, 4, ..] if mentions(b"[Content_Types]") => ("an Office document", AS_PLAIN_TEXT),
        [b'P', b'K', 3, 4, ..] => ("a binary zip archive", "unpack it first"),
        [0x1f, 0x8b, ..] => ("a binary file, compressed with gzip", "unpack it first, with `gunzip`"),
        [0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..] => {
            ("a picture", "type what it shows into a file of plain text")
        }
        _ if !bytes.iter().take(4096).any(|&byte| byte == 0) => return None,
        _ if ends(".lts") => ("a state space in mCRL2's binary format", WITH_LTSCONVERT),
        _ if ends(".lps") => {
            ("a linear process of mCRL2", "make its state space with `lps2lts FILE model.aut`")
        }
        _ if ends(".bcg") => {
            ("a state space in CADP's BCG format", "convert it with `bcg_io FILE model.aut`")
        }
        _ => return None,
    };
    Some(refusal(file, name, instead))
}
