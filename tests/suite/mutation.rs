//! Valid input for every parser, damaged at random, gets an answer or an error and never a panic.

use std::fmt::Write;
use std::fs::{self, File};

use fastrand::Rng;
use serde_json::Value;

use crate::support::program;

const MUTANTS: usize = 400;

const SCRIPT: &str = r#"
fra f { initial q; state r {1}; q -- a, 1^ --> r; r -- 1* --> r; r -- "b c", 1 --> q }
automaton g {
  initial s('a)
  s(x) -- t(any y, fresh z) when y != x && !(y = 7) --> s(z) // a comment
}
process p {
  C(i) = i(x). [x#i] $n. x<n>. C(i) + tau. 0
  initial C(a) | a<b>. 0
}
formula never(k) = [_* . !(a(k) | t(_, k))+] false
check g at s('b) history {'c} |= forall x. nu X(y = x). never(y) => #y || <_> X(y)
assert p |= <tau> true
show nnf !never('a)
"#;

/// Pieces that mean something to one parser or another.
const PIECES: &str = "( ) { } [ ] < > </ /> , . ; = ! && | + * ' \" “ $ \\ - _ # // <!-- --> &amp; &#0; &x; <![CDATA[ \
    0 1/2 4294967296 99999999999999999999 mu fresh __fresh__ initial é μ ⟨ \u{301} \u{a0} \u{feff} \u{1b} \0 \n \r";

fn mutated(original: &[u8], pieces: &[&str], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..rng.usize(1..=3) {
        let range = |rng: &mut Rng| {
            let (start, longest) = (rng.usize(..=bytes.len()), if rng.bool() { 3 } else { 60 });
            start..bytes.len().min(start + rng.usize(..longest))
        };
        let (place, other) = (range(rng), range(rng));
        let replacement = match rng.u8(..12) {
            0..=4 => pieces[rng.usize(..pieces.len())].as_bytes().to_vec(),
            5..=6 => Vec::new(),
            7..=8 => bytes[other].to_vec(),
            9 => bytes[place.clone()].repeat(2),
            10 => vec![rng.u8(..)],
            _ => {
                bytes.truncate(place.start);
                continue;
            }
        };
        bytes.splice(place, replacement);
    }
    bytes
}

/// Runs `commands` on each mutant, as `FILE`, in one shell, which goes on after errors under `--json`.
fn survive(original: &[u8], commands: &str) {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), Rng::with_seed(original.len() as u64));
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    let mut input = String::new();
    for index in 0..MUTANTS {
        fs::write(folder.path().join(index.to_string()), mutated(original, &pieces, &mut rng)).unwrap();
        writeln!(input, "{}", commands.replace("FILE", &format!("\"{index}\""))).unwrap();
    }
    fs::write(folder.path().join("input"), input + "help\n").unwrap();
    let output = program(folder.path())
        .args(["--json", "--max-positions", "2000", "--max-process-states", "50"])
        .stdin(File::open(folder.path().join("input")).unwrap())
        .output()
        .unwrap();
    assert!(matches!(output.status.code(), Some(2 | 3)), "{}", String::from_utf8_lossy(&output.stderr));
    let output = String::from_utf8(output.stdout).unwrap();
    let answers: Vec<Value> = output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(answers.last().unwrap()["command"], "help", "the shell stopped early");
    let is_loaded = |answer: &Value| answer["command"] == "load" && answer["error"].is_null();
    assert!(answers.iter().any(is_loaded), "no mutant got past the parser");
}

fn survive_as_model(original: &[u8]) {
    survive(original, "load FILE as m\nshow m\ncheck m |= [_ . _ . _] <_> true");
}

#[test]
fn ram_c_xml() {
    survive_as_model(include_bytes!("../samples/door.xml"));
}

#[test]
fn ralib_xml() {
    survive_as_model(include_bytes!("../samples/ticket.xml"));
}

#[test]
fn rabit_braces() {
    survive_as_model(include_bytes!("../samples/door.braces"));
}

#[test]
fn aldebaran() {
    survive_as_model(include_bytes!("../samples/post.aut"));
}

#[test]
fn processes() {
    survive_as_model(include_bytes!("../samples/relay.pi"));
}

#[test]
fn utf_16() {
    let text = include_str!("../samples/door.braces");
    survive_as_model(&text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
}

#[test]
fn formulas() {
    let commands = "fra m { initial q; q -- open, 1^ --> q }\nload FILE as f\nshow f\ncheck m |= f";
    survive(include_bytes!("../samples/once.fla"), commands);
}

#[test]
fn scripts() {
    survive(SCRIPT.as_bytes(), "load FILE");
}
