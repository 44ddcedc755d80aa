mod plain;
mod random;

use std::collections::BTreeSet;
use std::rc::Rc;

pub(super) use random::{WORDS, random_process};

use super::Process;
use crate::diagnostic::{Fault, Result, Source};
use crate::host::Isolated;
use crate::limits::{Budget, Limits};
use crate::model::*;
use crate::name::Name;
use crate::syntax::{Command, Reader};
use crate::words::{applied, joined};

fn read(script: &str) -> Result<Process> {
    let statement = Reader::new(&Source::new("test", script)).next().expect("a statement")?;
    let Command::Process { items, .. } = &statement.command else { panic!("not a process") };
    Process::new(items, &statement.place)
}

pub(super) fn process(items: &str) -> Process {
    read(&format!("process p {{ {items} }}")).unwrap_or_else(|error| panic!("{items}: {error}"))
}

pub(super) fn steps(process: &Process, orbit: Orbit, budget: &Budget) -> Result<Vec<Step>> {
    let mut steps = Vec::new();
    process.steps(orbit, budget, &mut |step| {
        steps.push(step.clone());
        Ok(())
    })?;
    Ok(steps)
}

/// The number of reachable orbits.
fn explore(process: &Process, max_process_states: u64) -> Result<usize> {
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

fn start(process: &Process, state: State) -> Configuration {
    Configuration::new(process, state, WORDS.map(Name::new), &[])
}

/// With each name of the history told from all others.
fn transitions(process: &Process, from: &Configuration) -> Vec<Transition> {
    let known = Vec::from_iter(from.history.iter().cloned());
    from.transitions(process, &Filter { known: &known, ..Filter::default() }, &Budget::default()).unwrap()
}

fn label_of(process: &Process, transition: &Transition) -> String {
    applied(process.alphabet().text(transition.step.tag), &transition.names)
}

/// All that can be observed within some number of steps. Equal behaviours are bisimilar that far.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Behaviour(BTreeSet<(String, Behaviour)>);

fn behaviour(process: &Process, from: &Configuration, depth: u32) -> Behaviour {
    let all = if depth == 0 { Vec::new() } else { transitions(process, from) };
    Behaviour(
        all.iter().map(|it| (label_of(process, it), behaviour(process, &it.target, depth - 1))).collect(),
    )
}

#[test]
fn a_variable_means_its_nearest_binder() {
    for seed in 0..300 {
        let texts = [false, true].map(|is_tidy| random_process(&mut fastrand::Rng::with_seed(seed), is_tidy));
        let [shadowed, tidy] =
            texts.each_ref().map(|text| process(text)).map(|it| behaviour(&it, &start(&it, it.initial()), 2));
        assert!(shadowed == tidy, "{}", texts[0]);
    }
}

#[test]
fn a_printed_state_reads_back_as_itself() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..300 {
        let text = random_process(&mut rng, false);
        let process = process(&text);
        let script = process.script("p");
        assert_eq!(read(&script).unwrap().script("p"), script);
        let mut at = start(&process, process.initial());
        for _ in 0..rng.usize(..5) {
            at = rng.choice(transitions(&process, &at)).map_or(at, |taken| taken.target);
        }
        let (definitions, _) = script.split_once("initial").unwrap();
        let again = read(&format!("{definitions}initial {} }}", process.describe(&at.state))).unwrap();
        let restarted = Configuration::new(&again, again.initial(), at.history.iter().cloned(), &[]);
        assert!(behaviour(&again, &restarted, 2) == behaviour(&process, &at, 2), "{text}");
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
    let (mut at, mut story) = (start(&buffer, buffer.initial()), String::new());
    for _ in 0..2 {
        let Transition { step, target, .. } = transitions(&buffer, &at)
            .into_iter()
            .rfind(|it| it.names.last() != Some(&Name::new("x")))
            .unwrap();
        let written = buffer.fast.source.slice(buffer.rule_span(step.rule).unwrap());
        story +=
            &format!("{}: {written} {:?}\n", buffer.describe(&at.state), buffer.remark(&at.state, &step));
        at = target;
    }
    assert_eq!(
        story,
        "$m. (Cell('a, m) | Cell(m, 'b)): i(x) None\n\
         $m. (m<'c>. Cell('a, m) | Cell(m, 'b)): o<x> Some(Communication { channel: \"m\", passed: \"'c\" })\n"
    );
    let location = buffer.location(at.state.orbit);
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
