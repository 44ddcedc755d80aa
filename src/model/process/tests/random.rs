//! Random processes, as text.

use fastrand::Rng;

use crate::words::joined;

/// Binders share these with the free names, so that shadowing and capture are common.
pub const WORDS: [&str; 3] = ["a", "b", "x"];
const DEFINITIONS: usize = 2;

struct Writer {
    rng: Rng,
    /// Each variable in scope, as one of [`WORDS`] and as it is spelt.
    scope: Vec<(&'static str, String)>,
    is_tidy: bool,
}

/// The items of a block. If `is_tidy`, it is the same process with no variable spelt as another or as a constant.
pub fn random_process(rng: &mut Rng, is_tidy: bool) -> String {
    let (mut writer, mut text) = (Writer { rng: rng.fork(), scope: Vec::new(), is_tidy }, String::new());
    for index in 0..DEFINITIONS {
        let parameters = writer.bind(&["x", "b"]);
        text += &format!("D{index}({parameters}) = {}\n", writer.process(2, index));
        writer.scope.clear();
    }
    text += "initial ";
    // Private channels are what most of the identifications are about.
    for word in WORDS {
        if writer.rng.bool() {
            text += &format!("${}. ", writer.bind(&[word]));
        }
    }
    text + &format!("({} | {})", writer.process(3, DEFINITIONS), writer.process(2, DEFINITIONS))
}

impl Writer {
    fn bind(&mut self, words: &[&'static str]) -> String {
        let first = self.scope.len();
        for &word in words {
            let spelling = if self.is_tidy { format!("v{}", self.scope.len()) } else { word.to_owned() };
            self.scope.push((word, spelling));
        }
        joined(self.scope[first..].iter().map(|(_, spelling)| spelling), ", ")
    }

    fn name(&mut self) -> String {
        let word = WORDS[self.rng.usize(..WORDS.len())];
        self.scope.iter().rfind(|(bound, _)| *bound == word).map_or(word, |(_, spelling)| spelling).to_owned()
    }

    /// Only definitions below `callable` are called before a prefix, so that recursion is guarded.
    fn process(&mut self, depth: u32, callable: usize) -> String {
        let (u, v, outer) = (self.name(), self.name(), self.scope.len());
        let mut words = WORDS;
        self.rng.shuffle(&mut words);
        // Most messages have one name, so that many of them meet.
        let arity = [0, 1, 1, 1, 1, 2, 2, 3][self.rng.usize(..8)];
        let sent = joined((0..arity).map(|_| self.name()), ", ");
        let below = depth.saturating_sub(1);
        let text = match if depth == 0 { self.rng.u32(..3) } else { self.rng.u32(1..15) } {
            1 if callable > 0 => format!("D{}({u}, {v})", self.rng.usize(..callable)),
            0 | 1 => "0".to_owned(),
            2 => format!("{u}<{sent}>"),
            3 => format!("tau. {}", self.process(below, DEFINITIONS)),
            4 | 5 => {
                format!("{u}({}). {}", self.bind(&words[..arity.min(2)]), self.process(below, DEFINITIONS))
            }
            6 => format!("{u}<{sent}>. {}", self.process(below, DEFINITIONS)),
            7 => format!(
                "[{u} {} {v}] {}",
                if self.rng.bool() { "=" } else { "!=" },
                self.process(below, callable)
            ),
            8 | 9 => format!("${}. {}", self.bind(&words[..1]), self.process(below, callable)),
            10 | 11 => format!("({} + {})", self.process(below, callable), self.process(below, callable)),
            _ => format!("({} | {})", self.process(below, callable), self.process(below, callable)),
        };
        self.scope.truncate(outer);
        text
    }
}
