//! The families' properties. Those for the peers are stated once, with only what all three tools can say.

use super::Family;

pub const NO_DEADLOCK: &str = "[_*] <_> true";
pub const MCRL2_NO_DEADLOCK: &str = "[true*]<true>true";
/// A name that goes in can come out, however the cells pass names along.
const DELIVERY: &str = "[_*] forall x. [in('a,x)] mu X. <_> true && [tau] X || <_*> <out('b,x)> true";

const STACK: &[&str] = &["push", "pop"];
const POOL: &[&str] = &["start", "use", "stop"];
const QUEUE: &[&str] = &["put", "get"];

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Fhml,
    RamC,
    Mcrl2,
}

impl Notation {
    pub fn property(self, family: Family) -> String {
        match family {
            Family::Stack => self.whenever(STACK, "push", self.not_pushed_until_popped()),
            Family::Vault => self.whenever(STACK, "pop", self.never_seen_again(STACK)),
            Family::Pool => self.whenever(POOL, "start", self.can_stop_for_good()),
            Family::Fair => self.whenever(POOL, "start", self.used_if_stopped_for_ever()),
            Family::Queue => self.whenever(QUEUE, "put", self.leaves_before_later_names()),
            Family::Buffer => DELIVERY.to_owned(),
            Family::Philosophers if self == Self::Mcrl2 => MCRL2_NO_DEADLOCK.to_owned(),
            Family::Philosophers => NO_DEADLOCK.to_owned(),
            Family::Mesh => {
                // From every state, some run has infinitely many `c` and finitely many `b`.
                let any = if self == Self::Mcrl2 { "true" } else { "_" };
                format!("nu W. [{any}]W && (mu X. nu Y. mu Z. <b>X || <c>Y || <a>Z)")
            }
        }
    }

    /// After any run over `tags`, a step `trigger(x)` leads to `claim`. The claims below are about that `x`.
    fn whenever(self, tags: &[&str], trigger: &str, claim: String) -> String {
        let onwards = tags.iter().map(|tag| self.after(tag, "w", self.call("X")));
        let here = self.forall("x", [self.after(trigger, "x", claim)]);
        self.fixpoint("nu", "X", self.all([self.forall("w", onwards), here]))
    }

    fn not_pushed_until_popped(self) -> String {
        let push = self.after("push", "y", self.all([self.differ("x", "y"), self.call("Y")]));
        let pop = self.after("pop", "y", self.equal_or("x", "y", self.call("Y")));
        self.fixpoint("nu", "Y", self.forall("y", [push, pop]))
    }

    fn never_seen_again(self, tags: &[&str]) -> String {
        let other = self.all([self.differ("x", "v"), self.call("N")]);
        self.fixpoint("nu", "N", self.forall("v", tags.iter().map(|tag| self.after(tag, "v", other.clone()))))
    }

    fn can_stop_for_good(self) -> String {
        let stop = format!("<{}>{}", self.label("stop", "x"), self.never_seen_again(POOL));
        let other_start = self.after("start", "y", self.call("Y"));
        let other_stop = self.after("stop", "y", self.equal_or("x", "y", self.call("Y")));
        self.fixpoint("nu", "Y", self.all([stop, self.forall("y", [other_start, other_stop])]))
    }

    fn used_if_stopped_for_ever(self) -> String {
        let other = |tag| self.after(tag, "y", self.equal_or("x", "y", self.call("C")));
        let step = self.all([
            self.after("use", "x", self.call("A")),
            self.after("stop", "x", self.call("B")),
            self.forall("y", [self.after("start", "y", self.call("C")), other("use"), other("stop")]),
        ]);
        self.fixpoint("nu", "A", self.fixpoint("mu", "B", self.fixpoint("nu", "C", step)))
    }

    fn leaves_before_later_names(self) -> String {
        let until_x_leaves = |again, other_left| {
            let get = self.after("get", "z", self.equal_or("z", "x", other_left));
            self.forall("z", [self.after("put", "z", self.call(again)), get])
        };
        let y_stays = until_x_leaves("Z", self.all([self.differ("z", "y"), self.call("Z")]));
        let later = self.forall("y", [self.after("put", "y", self.fixpoint("nu", "Z", y_stays))]);
        self.fixpoint("nu", "Y", self.all([until_x_leaves("Y", self.call("Y")), later]))
    }

    fn fixpoint(self, kind: &str, variable: &str, body: String) -> String {
        match self {
            Self::RamC => format!("({}{variable}(). {body})()", if kind == "mu" { 'μ' } else { 'ν' }),
            Self::Fhml | Self::Mcrl2 => format!("({kind} {variable}. {body})"),
        }
    }

    fn call(self, variable: &str) -> String {
        if self == Self::RamC { format!("{variable}()") } else { variable.to_owned() }
    }

    fn forall(self, name: &str, claims: impl IntoIterator<Item = String>) -> String {
        let body = self.all(claims);
        match self {
            Self::Fhml => format!("(forall {name}. {body})"),
            Self::RamC => format!("(⋀{name}. {body})"),
            Self::Mcrl2 => format!("(forall {name}: Name. {body})"),
        }
    }

    /// RAM-C wants brackets around every pair.
    fn all(self, claims: impl IntoIterator<Item = String>) -> String {
        let and = if self == Self::RamC { "∧" } else { "&&" };
        let claims: Vec<_> = claims.into_iter().collect();
        claims.into_iter().rev().reduce(|rest, claim| format!("({claim} {and} {rest})")).unwrap_or_default()
    }

    fn label(self, tag: &str, name: &str) -> String {
        if self == Self::RamC { format!("{tag},{name}") } else { format!("{tag}({name})") }
    }

    fn after(self, tag: &str, name: &str, claim: String) -> String {
        format!("[{}]{claim}", self.label(tag, name))
    }

    fn differ(self, left: &str, right: &str) -> String {
        match self {
            Self::Fhml => format!("{left} != {right}"),
            Self::RamC => format!("[{left} ≠ {right}]"),
            Self::Mcrl2 => format!("val({left} != {right})"),
        }
    }

    fn equal_or(self, left: &str, right: &str, claim: String) -> String {
        match self {
            Self::Fhml => format!("({left} = {right} || {claim})"),
            Self::RamC => format!("([{left} = {right}] ∨ {claim})"),
            Self::Mcrl2 => format!("(val({left} == {right}) || {claim})"),
        }
    }
}
