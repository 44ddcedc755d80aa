//! The textbook early semantics, by substitution on trees and with no identification of states.

use std::cell::Cell;
use std::fmt;

use fastrand::Rng;

use super::Behaviour;

type Name = String;

#[derive(Clone)]
pub enum Term {
    Nil,
    Tau(Box<Term>),
    In(Name, Name, Box<Term>),
    Out(Name, Name, Box<Term>),
    Match(Name, bool, Name, Box<Term>),
    New(Name, Box<Term>),
    Sum(Box<Term>, Box<Term>),
    Par(Box<Term>, Box<Term>),
    Call(usize, Name, Name),
}

use Term::*;

/// Binders share these with the free names, so that shadowing and capture are common.
pub const WORDS: [&str; 3] = ["a", "b", "x"];
pub const PARAMETERS: [&str; 2] = ["x", "b"];
pub const DEFINITIONS: usize = 2;

/// Only definitions below `callable` are called before a prefix, so that recursion is guarded.
pub fn random(rng: &mut Rng, depth: u32, callable: usize) -> Term {
    let [u, v] = [(); 2].map(|()| WORDS[rng.usize(..WORDS.len())].to_owned());
    let (kind, flag) = (if depth == 0 { rng.u32(..3) } else { rng.u32(1..15) }, rng.bool());
    let mut part = |callable| Box::new(random(rng, depth.saturating_sub(1), callable));
    match kind {
        1 if callable > 0 => Call(usize::from(flag) % callable, u, v),
        0 | 1 => Nil,
        2 => Out(u, v, Box::new(Nil)),
        3 => Tau(part(DEFINITIONS)),
        4 | 5 => In(u, v, part(DEFINITIONS)),
        6 => Out(u, v, part(DEFINITIONS)),
        7 => Match(u, flag, v, part(callable)),
        8 | 9 => New(u, part(callable)),
        10 | 11 => Sum(part(callable), part(callable)),
        _ => Par(part(callable), part(callable)),
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Nil => write!(f, "0"),
            Tau(p) => write!(f, "tau.{p}"),
            In(a, x, p) => write!(f, "{a}({x}).{p}"),
            Out(a, b, p) => write!(f, "{a}<{b}>.{p}"),
            Match(a, equal, b, p) => write!(f, "[{a}{}{b}]{p}", if *equal { "=" } else { "#" }),
            New(x, p) => write!(f, "${x}.{p}"),
            Sum(p, q) => write!(f, "({p} + {q})"),
            Par(p, q) => write!(f, "({p} | {q})"),
            Call(index, a, b) => write!(f, "D{index}({a}, {b})"),
        }
    }
}

/// An input is kept with its variable until the name is known. An output may carry a private name.
#[derive(Clone)]
enum Move {
    Tau,
    In(Name, Name),
    Out { channel: Name, name: Name, is_private: bool },
}

pub struct Semantics {
    pub definitions: Vec<Term>,
    pub next_unique: Cell<u32>,
}

impl Semantics {
    /// Replaces names, and gives every binder a name that nothing else has.
    fn rename(&self, term: &Term, map: &[(&str, &str)]) -> Term {
        let name =
            |name: &Name| map.iter().find(|(from, _)| from == name).map_or(&**name, |(_, to)| to).to_owned();
        let part = |term: &Term| Box::new(self.rename(term, map));
        let bind = |variable: &Name, term: &Term| {
            let unique = format!("%{}", self.next_unique.replace(self.next_unique.get() + 1));
            let renamed = self.rename(term, &[&[(&**variable, &*unique)], map].concat());
            (unique, Box::new(renamed))
        };
        match term {
            Nil => Nil,
            Tau(p) => Tau(part(p)),
            In(a, x, p) => {
                let (x, p) = bind(x, p);
                In(name(a), x, p)
            }
            Out(a, b, p) => Out(name(a), name(b), part(p)),
            Match(a, equal, b, p) => Match(name(a), *equal, name(b), part(p)),
            New(x, p) => {
                let (x, p) = bind(x, p);
                New(x, p)
            }
            Sum(p, q) => Sum(part(p), part(q)),
            Par(p, q) => Par(part(p), part(q)),
            Call(index, a, b) => Call(*index, name(a), name(b)),
        }
    }

    fn moves(&self, term: &Term) -> Vec<(Move, Term)> {
        let par = |p: &Term, q: &Term| Par(Box::new(p.clone()), Box::new(q.clone()));
        match term {
            Nil => vec![],
            Tau(p) => vec![(Move::Tau, (**p).clone())],
            In(a, x, p) => vec![(Move::In(a.clone(), x.clone()), (**p).clone())],
            Out(a, b, p) => {
                vec![(Move::Out { channel: a.clone(), name: b.clone(), is_private: false }, (**p).clone())]
            }
            Match(a, equal, b, p) if (a == b) == *equal => self.moves(p),
            Match(..) => vec![],
            Sum(p, q) => [self.moves(p), self.moves(q)].concat(),
            Call(index, a, b) => {
                self.moves(&self.rename(&self.definitions[*index], &[(PARAMETERS[0], a), (PARAMETERS[1], b)]))
            }
            New(x, p) => {
                let restrict = |(step, next)| match step {
                    Move::In(channel, _) | Move::Out { channel, .. } if channel == *x => None,
                    Move::Out { channel, name, .. } if name == *x => {
                        Some((Move::Out { channel, name, is_private: true }, next))
                    }
                    step => Some((step, New(x.clone(), Box::new(next)))),
                };
                self.moves(p).into_iter().filter_map(restrict).collect()
            }
            Par(p, q) => {
                let (left, right) = (self.moves(p), self.moves(q));
                let mut moves = Vec::new();
                for (senders, receivers, idle) in [(&left, &right, q), (&right, &left, p)] {
                    for (step, sender) in senders {
                        moves.push((step.clone(), par(sender, idle)));
                        let Move::Out { channel, name, is_private } = step else { continue };
                        for (partner, receiver) in receivers {
                            if let Move::In(heard, variable) = partner
                                && heard == channel
                            {
                                let both = par(sender, &self.rename(receiver, &[(variable, name)]));
                                moves.push((
                                    Move::Tau,
                                    if *is_private { New(name.clone(), Box::new(both)) } else { both },
                                ));
                            }
                        }
                    }
                }
                moves
            }
        }
    }

    pub fn behaviour(&self, term: &Term, history: &[Name], depth: u32) -> Behaviour {
        let mut behaviour = Behaviour::default();
        let (unseen, longer) = super::extended(history);
        for (step, next) in if depth == 0 { vec![] } else { self.moves(&self.rename(term, &[])) } {
            let mut add = |label: String, next: &Term| {
                let history = if label.ends_with(&unseen) { &longer } else { history };
                behaviour.0.insert((label, self.behaviour(next, history, depth - 1)));
            };
            match step {
                Move::Tau => add("tau".to_owned(), &next),
                Move::Out { channel, name, is_private: false } => add(format!("out {channel} {name}"), &next),
                Move::Out { channel, name, .. } => {
                    add(format!("out {channel} {unseen}"), &self.rename(&next, &[(&name, &unseen)]))
                }
                Move::In(channel, variable) => longer.iter().for_each(|name| {
                    add(format!("in {channel} {name}"), &self.rename(&next, &[(&variable, name)]))
                }),
            }
        }
        behaviour
    }
}
