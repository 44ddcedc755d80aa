mod naive;
mod scouting;

use std::collections::BTreeSet;
use std::fmt::Write;
use std::rc::Rc;

use super::Process;
use crate::diagnostic::{Diagnostic, Fault, Source};
use crate::host::Isolated;
use crate::limits::{Budget, Limits};
use crate::model::*;
use crate::name::Name;
use crate::syntax::{Command, Reader};
use crate::words::joined;

fn read(script: &str) -> Result<Process, Diagnostic> {
    let statement = Reader::new(&Source::new("test", script)).next().expect("a statement")?;
    let Command::Process { items, .. } = &statement.command else { panic!("not a process") };
    Process::new(items, &statement.place)
}

fn process(items: &str) -> Process {
    read(&format!("process p {{ {items} }}")).unwrap_or_else(|error| panic!("{items}: {error}"))
}

fn steps(process: &Process, orbit: Orbit, budget: &Budget) -> Result<Vec<Step>, Diagnostic> {
    let mut steps = Vec::new();
    process.steps(orbit, budget, &mut |step| {
        steps.push(step.clone());
        Ok(())
    })?;
    Ok(steps)
}

/// The number of reachable orbits.
fn explore(process: &Process, max_process_states: u64) -> Result<usize, Diagnostic> {
    let limits = Limits { max_process_states, bounds_finite_processes: true, ..Limits::default() };
    let budget = Budget::new(limits, Rc::new(Isolated));
    let (mut explored, mut met) = (0, 1);
    while explored < met {
        let targets = steps(process, Orbit(explored as u32), &budget)?.into_iter().map(|step| step.target);
        met = targets.map(|target| target.0 as usize + 1).fold(met, usize::max);
        explored += 1;
    }
    Ok(explored)
}

/// The label and target of `step`, with `new` as its new name.
fn take(process: &Process, state: &State, step: &Step, new: &str) -> (String, State) {
    let name = |origin: &Origin| match *origin {
        Origin::Constant(index) => process.constants()[index as usize].clone(),
        Origin::Register(index) => state.registers[index as usize].clone(),
        Origin::New(_) => Name::new(new),
    };
    let tag = process.alphabet().text(step.tag).to_owned();
    let label = step.label.iter().fold(tag, |label, origin| format!("{label} {}", name(origin).text()));
    (label, State { orbit: step.target, registers: step.registers.iter().map(name).collect() })
}

/// All that can be observed within some number of steps. Equal behaviours are bisimilar that far.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Behaviour(BTreeSet<(String, Behaviour)>);

/// The name that stands for all those not in `history`, and the history with it.
fn extended(history: &[String]) -> (String, Vec<String>) {
    let unseen = format!("n{}", history.len());
    (unseen.clone(), history.iter().cloned().chain([unseen]).collect())
}

fn successors(process: &Process, state: &State, history: &[String]) -> Vec<(String, State, Vec<String>)> {
    let (unseen, longer) = extended(history);
    let is_held =
        |name: &str| process.constants().iter().chain(&*state.registers).any(|held| held.text() == name);
    let mut successors = Vec::new();
    for step in steps(process, state.orbit, &Budget::default()).unwrap() {
        assert_eq!(step.registers.len(), process.register_count(step.target));
        let is_local = step.new == [Freshness::Local];
        for new in longer.iter().filter(|name| **name == unseen || is_local && !is_held(name)) {
            let (label, target) = take(process, state, &step, new);
            let history = if label.ends_with(&unseen) { &longer } else { history };
            successors.push((label, target, history.to_vec()));
        }
    }
    successors
}

fn behaviour(process: &Process, state: &State, history: &[String], depth: u32) -> Behaviour {
    let successors = if depth == 0 { Vec::new() } else { successors(process, state, history) };
    let after =
        |(label, target, history): (_, _, Vec<_>)| (label, behaviour(process, &target, &history, depth - 1));
    Behaviour(successors.into_iter().map(after).collect())
}

fn random_process(rng: &mut fastrand::Rng) -> (String, naive::Semantics, naive::Term) {
    let definitions: Vec<_> = (0..naive::DEFINITIONS).map(|index| naive::random(rng, 2, index)).collect();
    let mut text = String::new();
    for (index, body) in definitions.iter().enumerate() {
        _ = writeln!(text, "D{index}({}) = {body}", naive::PARAMETERS.join(", "));
    }
    let mut main = naive::random(rng, 3, naive::DEFINITIONS);
    // Private channels are what most of the identifications are about.
    for word in naive::WORDS.iter().filter(|_| rng.bool()) {
        main = naive::Term::New((*word).to_owned(), Box::new(main));
    }
    (format!("{text}initial {main}"), naive::Semantics { definitions, next_unique: <_>::default() }, main)
}

#[test]
fn transitions_are_those_of_the_textbook() {
    let mut rng = fastrand::Rng::with_seed(5);
    let history = naive::WORDS.map(String::from);
    for _ in 0..1500 {
        let (text, semantics, main) = random_process(&mut rng);
        let process = process(&text);
        let depth = if successors(&process, &process.initial(), &history).len() < 3 { 4 } else { 3 };
        let found = behaviour(&process, &process.initial(), &history, depth);
        assert!(found == semantics.behaviour(&main, &history, depth), "{text}");
    }
}

#[test]
fn a_printed_state_reads_back_as_itself() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..500 {
        let (text, ..) = random_process(&mut rng);
        let process = process(&text);
        let script = process.script("p");
        assert_eq!(read(&script).unwrap().script("p"), script);
        let (mut state, mut history) = (process.initial(), naive::WORDS.map(String::from).to_vec());
        for _ in 0..rng.usize(..5) {
            if let Some((_, target, longer)) = rng.choice(successors(&process, &state, &history)) {
                (state, history) = (target, longer);
            }
        }
        let (definitions, _) = script.split_once("initial").unwrap();
        let again = read(&format!("{definitions}initial {} }}", process.describe(&state))).unwrap();
        let expected = behaviour(&process, &state, &history, 2);
        assert!(behaviour(&again, &again.initial(), &history, 2) == expected, "{text}");
    }
}

#[test]
fn congruent_states_are_one_orbit() {
    let cell = "Cell(i, o) = i(x). o<x>. Cell(i, o);";
    for (items, orbits) in [
        // The ways to fill cells with 'a, 'b and other names: the 3-Bell numbers.
        (format!("{cell} initial $m. (Cell(a, m) | Cell(m, b))"), 17),
        (
            format!("{cell} Two(i, o) = $m. (Cell(i, m) | Cell(m, o)); initial $m. (Two(a, m) | Two(m, b))"),
            372,
        ),
        ("P = tau. $x. (0 | P | [x = a] P); initial P".to_owned(), 1),
        ("P = tau. (P | $m. (m<a>. P | m<a>. P)); initial P".to_owned(), 1),
        ("P = tau. (P | $m, n. (m(x). n<x> | n(x). m<x>)); initial P".to_owned(), 1),
        ("P = tau. (P | $m. (m(x). 0 + m<a> + [m = a] tau)); initial P".to_owned(), 1),
        (format!("initial {}", ["a<a>. b<b>"; 20].join(" | ")), 231),
        // Three interchangeable pairs, each in one of two states.
        ("A(c) = c<c>. tau. A(c); B(c) = c(x). B(c); S = $c. (A(c) | B(c)); initial S | S | S".to_owned(), 4),
    ] {
        assert_eq!(explore(&process(&items), 10_000).unwrap(), orbits, "{items}");
    }
}

#[test]
fn states_and_steps_are_in_the_users_words() {
    let buffer = process("Cell(i, o) = i(x). o<x>. Cell(i, o); initial $m. (Cell(a, m) | Cell(m, b))");
    let (mut state, mut story) = (buffer.initial(), String::new());
    for _ in 0..2 {
        let step = steps(&buffer, state.orbit, &Budget::default()).unwrap().pop().unwrap();
        let written = buffer.source.slice(buffer.rule_span(step.rule).unwrap());
        _ = writeln!(story, "{}: {written} {:?}", buffer.describe(&state), buffer.remark(&state, &step));
        state = take(&buffer, &state, &step, "c").1;
    }
    assert_eq!(
        story,
        "$m. (Cell('a, m) | Cell(m, 'b)): i(x) None\n\
         $m. (m<'c>. Cell('a, m) | Cell(m, 'b)): o<x> Some(Communication { channel: \"m\", passed: \"'c\" })\n"
    );
    let location = buffer.location(state.orbit);
    assert_eq!(buffer.location_caption(location), "$m. (Cell('a, m) | 'b<x1>. Cell(m, 'b))");
    let labels = buffer.arrows(location, &Budget::default()).unwrap().into_iter().map(|arrow| arrow.label);
    assert_eq!(
        joined(labels, " / "),
        "in('a, 'a) / in('a, 'b) / in('a, x1) / in('a, x2•); x1 := x2, x2 := x1 / out('b, x1)"
    );
}

#[test]
fn growth_meets_the_limit_and_is_blamed_on_its_definition() {
    for items in [
        "Idle = tau. Idle; P = tau. (P | P); initial Idle | P",
        "Echo(x) = x<x>; P = a(x). (Echo(x) | P); Unused = tau. (Echo(a) | Unused); initial P",
        "Link(i, o) = i(x). o<x>. Link(i, o); P(o) = tau. $m. (Link(m, o) | P(m)); initial P(a)",
    ] {
        let error = explore(&process(items), 2_000).unwrap_err();
        assert_eq!(error.fault, Fault::Limit);
        assert!(error.message.starts_with("`P` keeps growing"), "{error}");
        assert_eq!(error.place().unwrap().text(), "P");
    }
    let finite = explore(&process("P = a(x). b(y). x<y>. P; initial P | P"), 3).unwrap_err();
    assert!(finite.to_string().contains("finitely many"), "{finite}");
}

#[test]
fn long_chains_load_and_exponential_ones_are_refused() {
    let chain = |length: usize, body: &str| {
        let link = |index: usize| format!("P{index} = {}\n", body.replace('N', &format!("P{}", index + 1)));
        read(&format!(
            "process p {{ {} P{length} = tau. P0; initial P0 }}",
            joined((0..length).map(link), "")
        ))
    };
    for body in ["N", "$x. a<x>. P0 + N", "0 + (N | 0) + $x. x<x>"] {
        assert_eq!(explore(&chain(20_000, body).unwrap(), 200_000).unwrap(), 1, "{body}");
    }
    for body in ["N | N", "N + N"] {
        assert!(chain(100, body).err().unwrap().message.starts_with("this unfolds to more than"));
    }
    let deepest = process(&format!("initial {}0", "a(x). ".repeat(1_999)));
    assert!(read(&deepest.script("p")).is_ok());
}
