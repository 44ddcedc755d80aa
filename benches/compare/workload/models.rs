//! The families' models, in each tool's format.

use std::io::{Result, Write};

/// Which name a transition of a fresh-register automaton takes.
#[derive(Clone, Copy)]
pub enum Access {
    Stored,
    LocallyFresh,
    GloballyFresh,
}

struct Transition {
    tag: &'static str,
    access: Access,
    register: u32,
    target: u32,
}

struct State {
    registers: Vec<u32>,
    transitions: Vec<Transition>,
}

/// A fresh-register automaton that starts in its first state.
pub struct Fra(Vec<State>);

impl Fra {
    /// A state is the stack's height, and the register of that number is its top.
    pub fn stack(capacity: u32, pushed: Access) -> Self {
        let state = |height| {
            let mut transitions = Vec::new();
            if height > 0 {
                let (register, target) = (height, height - 1);
                transitions.push(Transition { tag: "pop", access: Access::Stored, register, target });
            }
            if height < capacity {
                let (register, target) = (height + 1, height + 1);
                transitions.push(Transition { tag: "push", access: pushed, register, target });
            }
            State { registers: (1..=height).collect(), transitions }
        };
        Self((0..=capacity).map(state).collect())
    }

    /// A state has a bit for each slot that is taken.
    pub fn pool(slots: u32) -> Self {
        let state = |taken: u32| {
            let mut state = State { registers: Vec::new(), transitions: Vec::new() };
            for register in 1..=slots {
                let bit = 1 << (register - 1);
                let mut add = |tag, access, target| {
                    state.transitions.push(Transition { tag, access, register, target })
                };
                if taken & bit == 0 {
                    add("start", Access::GloballyFresh, taken | bit);
                } else {
                    add("use", Access::Stored, taken);
                    add("stop", Access::Stored, taken & !bit);
                    state.registers.push(register);
                }
            }
            state
        };
        Self((0..1 << slots).map(state).collect())
    }

    fn transitions(&self) -> impl Iterator<Item = (usize, &Transition)> {
        let states = self.0.iter().enumerate();
        states.flat_map(|(source, state)| state.transitions.iter().map(move |step| (source, step)))
    }

    pub fn write_fhml(&self, out: &mut impl Write) -> Result<()> {
        writeln!(out, "fra m {{\n  initial q0")?;
        for (number, state) in self.0.iter().enumerate().filter(|(_, state)| !state.registers.is_empty()) {
            let registers: Vec<_> = state.registers.iter().map(u32::to_string).collect();
            writeln!(out, "  state q{number} {{{}}}", registers.join(", "))?;
        }
        for (source, Transition { tag, access, register, target }) in self.transitions() {
            let mark = match access {
                Access::Stored => "",
                Access::LocallyFresh => "*",
                Access::GloballyFresh => "^",
            };
            writeln!(out, "  q{source} -- {tag}, {register}{mark} --> q{target}")?;
        }
        writeln!(out, "}}")
    }

    /// RAM-C's format.
    pub fn write_xml(&self, out: &mut impl Write) -> Result<()> {
        writeln!(out, "<register-automaton><states>")?;
        for (number, state) in self.0.iter().enumerate() {
            write!(out, "<state><id>q{number}</id><available-registers>")?;
            for register in &state.registers {
                write!(out, "<register>{register}</register>")?;
            }
            writeln!(out, "</available-registers></state>")?;
        }
        writeln!(out, "</states><initial-state>q0</initial-state><transitions>")?;
        for (source, Transition { tag, access, register, target }) in self.transitions() {
            let op = match access {
                Access::Stored => "Stored",
                Access::LocallyFresh => "LFresh",
                Access::GloballyFresh => "GFresh",
            };
            write!(out, "<transition><from>q{source}</from><input>{tag}</input><op>{op}</op>")?;
            writeln!(out, "<register>{register}</register><to>q{target}</to></transition>")?;
        }
        writeln!(out, "</transitions></register-automaton>")
    }
}

pub fn write_queue(capacity: u32, out: &mut impl Write) -> Result<()> {
    writeln!(out, "automaton m {{\n  initial q0")?;
    writeln!(out, "  q0 -- put(new x) --> q1(x)\n  q1(x) -- get(x) --> q0")?;
    let mut held = String::from("r0");
    for length in 1..capacity {
        let longer = length + 1;
        writeln!(out, "  q{length}({held}) -- put(new x) --> q{longer}({held}, x)")?;
        writeln!(out, "  q{longer}(x, {held}) -- get(x) --> q{length}({held})")?;
        held += &format!(", r{length}");
    }
    writeln!(out, "}}")
}

/// In Aldebaran's format. Every thousandth step of the ring is a `c`, and none of them is a `b`.
pub fn write_mesh(states: u32, out: &mut impl Write) -> Result<()> {
    let mut random = fastrand::Rng::with_seed(states.into());
    writeln!(out, "des (0,{},{states})", 3 * states)?;
    for source in 0..states {
        let ring = (if source.is_multiple_of(1000) { 'c' } else { 'a' }, (source + 1) % states);
        let chords = ['b', random.char('a'..='b')].map(|tag| (tag, random.u32(..states)));
        for (tag, target) in [ring, chords[0], chords[1]] {
            writeln!(out, "({source},\"{tag}\",{target})")?;
        }
    }
    Ok(())
}

pub fn mcrl2_stack(capacity: u32) -> String {
    mcrl2_list(capacity, 2, ["push", "pop"], "x |> l")
}

pub fn mcrl2_queue(capacity: u32) -> String {
    mcrl2_list(capacity, 3, ["put", "get"], "l <| x")
}

/// mCRL2 needs finitely many names. One for each place and each of the property's variables loses nothing.
fn mcrl2_list(capacity: u32, variables: u32, [add, remove]: [&str; 2], longer: &str) -> String {
    let names: Vec<_> = (0..capacity + variables).map(|number| format!("n{number}")).collect();
    format!(
        "sort Name = struct {};
act {add}, {remove}: Name;
proc P(l: List(Name)) = sum x: Name. (#l < {capacity} && !(x in l)) -> {add}(x) . P({longer})
  + (l != []) -> {remove}(head(l)) . P(tail(l));
init P([]);",
        names.join(" | ")
    )
}
