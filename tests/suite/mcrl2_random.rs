//! Random formulas of mCRL2 on random models with data, against their meaning as its manual defines it.

use std::collections::BTreeMap;
use std::rc::Rc;

use fastrand::Rng;

use crate::support::json_in;

const STATES: usize = 4;
/// `d3` is on no label. With three variables, the numbers up to 4 behave as all do.
const SORTS: [(&str, &[&str]); 3] =
    [("D", &["d1", "d2", "d3"]), ("Bool", &["true", "false"]), ("Nat", &["0", "1", "2", "3", "4"])];
const TAGS: [(&str, &[usize]); 3] = [("a", &[0]), ("b", &[0, 1]), ("c", &[2])];

type Label = Vec<String>;
/// A set of states, as bits.
type States = u8;

#[derive(Clone, Default)]
struct Values {
    data: Vec<&'static str>,
    fixpoints: Vec<BTreeMap<&'static str, States>>,
}

impl Values {
    fn with(&self, value: &'static str) -> Self {
        Self { data: [&self.data[..], &[value]].concat(), ..self.clone() }
    }
}

/// A text, and what it means.
type Made<T> = (String, Rc<dyn Fn(&Values) -> T>);
type Action = (String, Rc<dyn Fn(&Values, &Label) -> bool>);

struct Maker {
    random: Rng,
    steps: Rc<Vec<(usize, Label, usize)>>,
    /// The sort of each variable in scope, and of each fixpoint's one parameter.
    variables: Vec<usize>,
    fixpoints: Vec<usize>,
}

impl Maker {
    fn term(&mut self, sort: usize) -> Made<&'static str> {
        let bound = Vec::from_iter((0..self.variables.len()).filter(|&index| self.variables[index] == sort));
        match self.random.choice(bound).filter(|_| self.random.u8(..4) > 0) {
            Some(index) => (format!("x{index}"), Rc::new(move |values| values.data[index])),
            None => {
                let name = SORTS[sort].1[self.random.usize(..2)];
                (name.to_owned(), Rc::new(move |_| name))
            }
        }
    }

    fn multi_action(&mut self) -> Made<Label> {
        let actions = Vec::from_iter((0..1 + self.random.usize(..4) / 3).map(|_| {
            let (tag, sorts) = TAGS[self.random.usize(..3)];
            (tag, Vec::from_iter(sorts.iter().map(|&sort| self.term(sort))))
        }));
        let spelt = move |term: &dyn Fn(&Made<&'static str>) -> String| {
            let action = |(tag, terms): &(&str, Vec<_>)| {
                format!("{tag}({})", Vec::from_iter(terms.iter().map(term)).join(", "))
            };
            Vec::from_iter(actions.iter().map(action))
        };
        (
            spelt(&|term| term.0.clone()).join("|"),
            Rc::new(move |values| spelt(&|term| term.1(values).to_owned())),
        )
    }

    fn comparison(&mut self) -> Made<bool> {
        let sort = self.random.usize(..3);
        let (left, right, equal) = (self.term(sort), self.term(sort), self.random.bool());
        let text = format!("val({} {} {})", left.0, if equal { "==" } else { "!=" }, right.0);
        (text, Rc::new(move |values| (left.1(values) == right.1(values)) == equal))
    }

    /// A new variable with its sort, and what `make` makes in its scope.
    fn under<T>(&mut self, sort: usize, make: impl FnOnce(&mut Self) -> T) -> (String, T) {
        self.variables.push(sort);
        let made = make(self);
        self.variables.pop();
        (format!("x{}: {}", self.variables.len(), SORTS[sort].0), made)
    }

    fn action(&mut self, depth: u32) -> Action {
        let (sort, is_universal) = (self.random.usize(..3), self.random.bool());
        match self.random.u8(..if depth == 0 { 4 } else { 9 }) {
            0 => {
                let (text, holds) = self.comparison();
                (text, Rc::new(move |values, _| holds(values)))
            }
            4 => {
                let (text, has) = self.action(depth - 1);
                (format!("!{text}"), Rc::new(move |values, label| !has(values, label)))
            }
            5 | 6 => {
                let (left, right) = (self.action(depth - 1), self.action(depth - 1));
                let text = format!("({} {} {})", left.0, if is_universal { "&&" } else { "||" }, right.0);
                (
                    text,
                    Rc::new(move |values, label| {
                        if left.1(values, label) == is_universal {
                            right.1(values, label)
                        } else {
                            !is_universal
                        }
                    }),
                )
            }
            7 | 8 if self.variables.len() < 3 => {
                let (declared, (text, has)) = self.under(sort, |maker| maker.action(depth - 1));
                let text = format!("({} {declared}. {text})", if is_universal { "forall" } else { "exists" });
                let deciding = move |values: &Values, label: &Label| {
                    SORTS[sort].1.iter().any(|it| has(&values.with(it), label) != is_universal)
                };
                (text, Rc::new(move |values, label| deciding(values, label) != is_universal))
            }
            _ => {
                let (text, actions) = self.multi_action();
                let sorted = |mut label: Label| {
                    label.sort();
                    label
                };
                (text, Rc::new(move |values, label| sorted(actions(values)) == sorted(label.clone())))
            }
        }
    }

    fn formula(&mut self, depth: u32) -> Made<States> {
        let (sort, is_universal) = (self.random.usize(..3), self.random.bool());
        let (unit, pick) = (if is_universal { States::MAX } else { 0 }, usize::from(is_universal));
        let join = move |left: States, right: States| if is_universal { left & right } else { left | right };
        match self.random.u8(..if depth == 0 { 2 } else { 10 }) {
            1 if !self.fixpoints.is_empty() => {
                let index = self.random.usize(..self.fixpoints.len());
                let (text, value) = self.term(self.fixpoints[index]);
                (format!("X{index}({text})"), Rc::new(move |values| values.fixpoints[index][value(values)]))
            }
            0 | 1 => {
                let (text, holds) = self.comparison();
                (text, Rc::new(move |values| if holds(values) { States::MAX } else { 0 }))
            }
            2 | 3 => {
                let (left, right) = (self.formula(depth - 1), self.formula(depth - 1));
                let text = format!("({} {} {})", left.0, ["||", "&&"][pick], right.0);
                (text, Rc::new(move |values| join(left.1(values), right.1(values))))
            }
            4 | 5 if self.variables.len() < 3 => {
                let (declared, (text, body)) = self.under(sort, |maker| maker.formula(depth - 1));
                let text = format!("({} {declared}. {text})", ["exists", "forall"][pick]);
                (
                    text,
                    Rc::new(move |values| {
                        SORTS[sort].1.iter().map(|it| body(&values.with(it))).fold(unit, join)
                    }),
                )
            }
            6 if self.variables.len() < 3 => self.fixpoint(sort, unit, depth),
            _ => {
                let (action, body, steps) = (self.action(2), self.formula(depth - 1), Rc::clone(&self.steps));
                let text = format!("{}{}{}{}", ["<", "["][pick], action.0, [">", "]"][pick], body.0);
                let meaning = move |values: &Values| {
                    let deciding = body.1(values) ^ unit;
                    let found = steps
                        .iter()
                        .filter(|(_, label, to)| deciding >> to & 1 == 1 && action.1(values, label));
                    found.fold(0, |states, (from, ..)| states | 1 << from) ^ unit
                };
                (text, Rc::new(meaning))
            }
        }
    }

    fn fixpoint(&mut self, sort: usize, start: States, depth: u32) -> Made<States> {
        let first = self.term(sort);
        self.fixpoints.push(sort);
        let (declared, (text, body)) = self.under(sort, |maker| maker.formula(depth - 1));
        self.fixpoints.pop();
        let binder = if start == 0 { "mu" } else { "nu" };
        let text = format!("({binder} X{}({declared} = {}). {text})", self.fixpoints.len(), first.0);
        let meaning = move |values: &Values| {
            let mut stage = BTreeMap::from_iter(SORTS[sort].1.iter().map(|&value| (value, start)));
            loop {
                let mut inner = values.clone();
                inner.fixpoints.push(stage.clone());
                let next = BTreeMap::from_iter(stage.keys().map(|&value| (value, body(&inner.with(value)))));
                if std::mem::replace(&mut stage, next) == stage {
                    return stage[first.1(values)];
                }
            }
        };
        (text, Rc::new(meaning))
    }
}

#[test]
fn verdicts_agree_with_the_definition_and_can_be_explained() {
    for seed in 0..40 {
        let mut maker = Maker {
            random: Rng::with_seed(seed),
            steps: Rc::default(),
            variables: Vec::new(),
            fixpoints: Vec::new(),
        };
        let step = |_| {
            (
                maker.random.usize(..STATES),
                maker.multi_action().1(&Values::default()),
                maker.random.usize(..STATES),
            )
        };
        maker.steps = Rc::new((0..14).map(step).collect());
        let rules = maker
            .steps
            .iter()
            .map(|(from, label, to)| format!("{from} -- \"{}\" --> {to}\n", label.join("|")));
        let model = format!("automaton m {{ labels aldebaran; initial 0\n{} }}", String::from_iter(rules));
        let mut session = fhml::Session::new();
        json_in(&mut session, &format!("{model}\nsort D = {{'d1, 'd2, 'd3}}"));
        for round in 0..20 {
            let (text, meaning) = maker.formula(4);
            let verdict = if meaning(&Values::default()) & 1 == 1 { "holds" } else { "fails" };
            let reductions = if round % 4 == 0 { "off" } else { "on" };
            let why = json_in(
                &mut session,
                &format!("set reductions {reductions}; check m |= mcf \"{text}\"; proof; strategy; why"),
            );
            assert_eq!(why["verdict"], verdict, "{model}\n{text}");
        }
    }
}
