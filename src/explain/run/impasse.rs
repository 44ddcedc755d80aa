//! Why a run does not go on: who waits for whom, and which rules nearly gave a wanted step.

use std::collections::BTreeSet;
use std::rc::Rc;

use petgraph::algo::{astar, tarjan_scc};
use petgraph::graph::{DiGraph, NodeIndex};

use crate::explain::steps::Label;
use crate::model::{Member, Status, Wait, WantedStep};
use crate::name::Name;

pub type Partners = rpds::RedBlackTreeMap<Rc<str>, Rc<str>>;

#[derive(Default)]
pub struct Impasse {
    /// If the model is made of agents, and has no step.
    pub deadlock: Option<Deadlock>,
    /// The rules that would give a wanted step, but for one thing each.
    pub near_misses: Vec<Wait>,
}

pub struct Deadlock {
    /// Each agent that has not finished.
    pub stuck: Vec<(Member, Vec<Wait>)>,
    pub finished: Vec<Rc<str>>,
    /// Each waits for the next, and the last for the first. Empty if there is no such circle.
    pub circle: Vec<Rc<str>>,
}

impl WantedStep {
    pub fn of(label: &Label) -> Self {
        Self {
            tag: Some(label.tag.as_str().into()),
            names: Some(label.names.iter().cloned().map(Some).collect()),
        }
    }

    /// Whether the rule behind `wait` would have this tag, and no other name in the place of one of these.
    pub(super) fn could_come_from(&self, wait: &Wait) -> bool {
        let agree = |(own, wanted): (&Option<String>, &Option<Name>)| {
            own.as_ref().zip(wanted.as_ref()).is_none_or(|(own, wanted)| *own == wanted.to_string())
        };
        let names = self.names.as_ref();
        self.tag.as_ref().is_none_or(|tag| *tag == wait.tag)
            && names.is_none_or(|names| spelt_names(wait).iter().zip(names).all(agree))
    }
}

/// The names that an action is sure to have on its label. The channel of `c<'a>` is one, and so is a private one.
fn spelt_names(Wait { tag, action, .. }: &Wait) -> Vec<Option<String>> {
    let mut words = action.split(['(', ')', '<', '>', ',']).map(str::trim);
    let head = words.next().filter(|head| *head.trim_end_matches(['!', '?']) != **tag);
    let is_name = |word: &&str| word.starts_with(|first: char| first == '\'' || first.is_ascii_digit());
    let names = words.map(|word| Some(word).filter(is_name));
    head.map(Some).into_iter().chain(names).map(|name| name.map(str::to_owned)).collect()
}

impl Deadlock {
    pub(super) fn new(members: Vec<Member>, waits: &[Wait], partners: &Partners) -> Self {
        let finished =
            members.iter().filter(|it| it.status == Status::Finished).map(|it| Rc::clone(&it.name));
        let finished = finished.collect();
        let with_waits = |member: Member| {
            let own = waits.iter().filter(|wait| wait.agent == member.name).cloned().collect();
            (member, own)
        };
        let stuck =
            Vec::from_iter(members.into_iter().filter(|it| it.status == Status::Active).map(with_waits));
        Self { circle: circle(&stuck, partners).unwrap_or_default(), stuck, finished }
    }
}

/// The shortest circle through the first agent that is on any.
fn circle(stuck: &[(Member, Vec<Wait>)], partners: &Partners) -> Option<Vec<Rc<str>>> {
    let numbers: foldhash::HashMap<_, _> = stuck.iter().map(|(member, _)| &member.name).zip(0u32..).collect();
    let awaited = Vec::from_iter(stuck.iter().map(|(_, waits)| {
        BTreeSet::from_iter(
            waits.iter().flat_map(|wait| &wait.awaited).filter_map(|it| numbers.get(it).copied()),
        )
    }));
    // A taken lock waits for any of its users, but it is held by the one that it last heard from.
    let pairs = (0..).zip(&awaited).flat_map(|(from, all): (u32, _)| {
        let partner = partners.get(&stuck[from as usize].0.name).and_then(|name| numbers.get(name));
        let holder = partner.filter(|&&it| all.contains(&it) && !awaited[it as usize].is_empty());
        all.iter().filter(move |to| holder.is_none_or(|it| it == *to)).map(move |&to| (from, to))
    });
    let graph = DiGraph::<(), ()>::from_edges(pairs);
    let first = tarjan_scc(&graph).into_iter().filter(|agents| agents.len() > 1).flatten().min()?;
    let closes = |agent: NodeIndex| agent != first && graph.contains_edge(agent, first);
    let (_, path) = astar(&graph, first, closes, |_| 1, |_| 0)?;
    Some(path.into_iter().map(|agent| Rc::clone(&stuck[agent.index()].0.name)).collect())
}
