//! Pairs of random models that are nearly the same, or the same but for their spelling.

use std::fmt;

use fastrand::Rng;

use super::model::{Argument, Configuration, Guard, HELD, Kind, Model, Operation, Rule};
use super::names::{Name, Names, Term, commas, spelled};
use super::{Generator, one_of, print, random_model, random_process};

/// Two models, `m` and `n`, and where they start.
pub struct Pairing {
    pub seed: u64,
    pub definitions: String,
    /// `m at q1('a)`
    pub subjects: [String; 2],
    /// `history {'a}`, with all that either holds.
    pub history: String,
    /// The same for the second implementation, which has no processes.
    pub known: Option<([Model; 2], [Configuration; 2])>,
}

impl Pairing {
    /// The second is the first with a change or two or, now and then, has nothing to do with it.
    pub fn near(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(!seed);
        let (left, mut right) = (model(seed), model(if seed % 16 == 5 { seed + 1 } else { seed }));
        (0..rng.u8(1..3)).for_each(|_| change(rng, &mut right));
        let mut held = [left.initial.clone(), right.initial.clone()];
        if rng.u8(..4) == 0 {
            held = [&left, &right].map(|model| random_model::held(rng, model, 0));
        }
        let seen = Names::default().with((0..4).filter(|_| rng.u8(..8) == 0));
        Self::new(seed, [left, right], [0, 0], held, seen)
    }

    /// The second is the first with its states, registers and rules in another order.
    pub fn shuffled(seed: u64) -> Self {
        let (left, mut right) = (model(seed), model(seed));
        let (location, held) = shuffle(&mut Rng::with_seed(!seed), &mut right);
        let held = [left.initial.clone(), held];
        Self::new(seed, [left, right], [0, location], held, Names::default())
    }

    /// Two π-processes, which differ in at most one prefix.
    pub fn of_processes(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let left = random_process::process(rng);
        let mut right = left.replacen("process m", "process n", 1);
        let place = one_of(rng, &Vec::from_iter(right.match_indices(". ").map(|(place, _)| place)));
        right.insert_str(place + 2, one_of(rng, &["tau. ", "tau. ", "[a != x] ", "$b. ", ""]));
        let (subjects, history) = (["m", "n"].map(String::from), "history {'a, 'b, 'x}".to_owned());
        Self { seed, definitions: left + &right, subjects, history, known: None }
    }

    fn new(seed: u64, models: [Model; 2], locations: [usize; 2], held: [Vec<Name>; 2], seen: Names) -> Self {
        let seen = seen.with(held.concat()).union(models[0].constants).union(models[1].constants);
        let definitions = print::model(&models[0]) + &print::model(&models[1]).replacen(" m {", " n {", 1);
        let subjects = [0, 1]
            .map(|side| format!("{} at {}", ["m", "n"][side], print::state(locations[side], &held[side])));
        let start = [0, 1].map(|side| models[side].configuration(locations[side], held[side].clone(), seen));
        let history = format!("history {{{}}}", commas(seen.iter().map(spelled)));
        Self { seed, definitions, subjects, history, known: Some((models, start)) }
    }

    pub fn query(&self, relation: &str) -> String {
        format!("{} {relation} {} {}", self.subjects[0], self.subjects[1], self.history)
    }

    /// Statements that define a random formula `f` over the labels of `m`.
    pub fn formula(&self, rng: &mut Rng) -> String {
        let alphabet =
            self.known.as_ref().map_or(vec![("in", 2), ("out", 2), ("tau", 0)], |it| it.0[0].alphabet());
        let formula = Generator::over(rng, alphabet).query();
        let (definitions, text) = print::formula(rng, &formula);
        format!("{definitions}formula f = {text}\n")
    }
}

impl fmt::Display for Pairing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n// seed {}\n{}check {}", self.seed, self.definitions, self.query("~"))
    }
}

/// Every fourth has no names, and more states.
fn model(seed: u64) -> Model {
    let rng = &mut Rng::with_seed(seed);
    if seed % 4 == 3 {
        let states = rng.usize(2..9);
        let rule =
            |index| plain_rule(index % states, one_of(rng, &["s", "s", "t", "tau"]), rng.usize(..states), 0);
        let (kind, registers) =
            (Kind::Automaton((0..2 * states - 1).map(rule).collect()), vec![Vec::new(); states]);
        return Model { kind, registers, constants: Names::default(), initial: Vec::new() };
    }
    let mut model = random_model::model(rng);
    if let Kind::Automaton(rules) = &mut model.kind {
        rules
            .iter_mut()
            .filter(|rule| rule.tag == "n" || rule.tag == "t" && seed.is_multiple_of(8))
            .for_each(|rule| rule.tag = "tau");
    }
    model
}

/// A rule without names on its label, which keeps the first `width` that are held.
fn plain_rule(source: usize, tag: &'static str, target: usize, width: usize) -> Rule {
    let keeps = HELD[..width].iter().copied().map(Term::Variable).collect();
    Rule { source, tag, arguments: Vec::new(), guard: None, target, keeps }
}

fn change(rng: &mut Rng, Model { kind, registers, constants, .. }: &mut Model) {
    match kind {
        Kind::Fra(transitions) if transitions.is_empty() => {}
        Kind::Automaton(rules) if rules.is_empty() => {}
        Kind::Fra(transitions) => {
            let index = rng.usize(..transitions.len());
            match transitions[index].operation {
                Operation::Read => _ = transitions.remove(index),
                Operation::LocallyFresh => transitions[index].operation = Operation::GloballyFresh,
                Operation::GloballyFresh => transitions[index].operation = Operation::LocallyFresh,
            }
        }
        Kind::Automaton(rules) => {
            let index = rng.usize(..rules.len());
            let rule = &mut rules[index];
            match (rng.u8(..8), rule.arguments.last_mut()) {
                (0, _) => _ = rules.remove(index),
                (1, _) => rng.shuffle(&mut rule.keeps),
                (2, _) if !registers[rule.target].is_empty() => *constants = constants.with([rng.u8(..3)]),
                (
                    3..6,
                    Some(last @ (&mut Argument::Any(it) | &mut Argument::New(it) | &mut Argument::Fresh(it))),
                ) => *last = one_of(rng, &[Argument::Any(it), Argument::New(it), Argument::Fresh(it)]),
                // A silent step on the way.
                _ => {
                    let target = std::mem::replace(&mut rule.target, registers.len());
                    rules.push(plain_rule(registers.len(), "tau", target, registers[target].len()));
                    registers.push(registers[target].clone());
                }
            }
        }
    }
}

/// Gives where the initial state has gone, and what it holds there.
fn shuffle(rng: &mut Rng, model: &mut Model) -> (usize, Vec<Name>) {
    let mut permutation = |size| {
        let mut images = Vec::from_iter(0..size);
        rng.shuffle(&mut images);
        images
    };
    let locations = permutation(model.registers.len());
    // For each location, where each name that it holds goes.
    let places: Vec<Vec<usize>>;
    match &mut model.kind {
        Kind::Fra(transitions) => {
            let images = permutation(3);
            let image = |register: usize| images[register - 1] + 1;
            let place = |all: &[usize], one| all.iter().filter(|&&other| image(other) < image(one)).count();
            places =
                model.registers.iter().map(|all| all.iter().map(|&one| place(all, one)).collect()).collect();
            for all in &mut model.registers {
                all.iter_mut().for_each(|register| *register = image(*register));
                all.sort_unstable();
            }
            for it in transitions.iter_mut() {
                (it.source, it.register, it.target) =
                    (locations[it.source], image(it.register), locations[it.target]);
            }
            rng.shuffle(transitions);
        }
        Kind::Automaton(rules) => {
            places = model.registers.iter().map(|all| permutation(all.len())).collect();
            for rule in rules.iter_mut() {
                rename_held(rule, &places[rule.source]);
                rule.keeps = moved(&rule.keeps, &places[rule.target]);
                (rule.source, rule.target) = (locations[rule.source], locations[rule.target]);
            }
            rng.shuffle(rules);
        }
    }
    let held = moved(&model.initial, &places[0]);
    model.registers = moved(&model.registers, &locations);
    model.initial = vec![0; model.registers[0].len()];
    (locations[0], held)
}

fn moved<T: Clone>(items: &[T], places: &[usize]) -> Vec<T> {
    let mut moved = items.to_vec();
    items.iter().zip(places).for_each(|(item, &place)| moved[place] = item.clone());
    moved
}

fn rename_held(rule: &mut Rule, places: &[usize]) {
    let mut terms = Vec::from_iter(&mut rule.keeps);
    terms.extend(
        rule.arguments
            .iter_mut()
            .filter_map(|it| if let Argument::Just(term) = it { Some(term) } else { None }),
    );
    let mut guards = Vec::from_iter(&mut rule.guard);
    while let Some(guard) = guards.pop() {
        match guard {
            Guard::Equal(left, right) => terms.extend([left, right]),
            Guard::Not(inner) => guards.push(inner),
            Guard::And(left, right) | Guard::Or(left, right) => guards.extend([&mut **left, &mut **right]),
        }
    }
    for term in terms {
        if let Term::Variable(variable) = term
            && let Some(index) = HELD.iter().position(|held| held == variable)
        {
            *variable = HELD[places[index]];
        }
    }
}
