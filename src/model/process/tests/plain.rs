//! The fast model has the steps of the plain rules, and a cast says only what is so.

use super::super::matching::{are_congruent, live};
use super::super::rules::{EarlyLabel, PiAction, PiName, PiRules, PiTerm};
use super::*;

/// The terms of the initial process.
fn initial_terms(process: &Process) -> Vec<PiTerm> {
    let (budget, initial) =
        (Budget::default(), PiTerm { subterm: process.program().initial(), names: [].into() });
    PiRules::new(process.program(), &[], &budget).split(&initial).into_iter().map(|part| part.term).collect()
}

/// Each label that the rules give `terms` at `from`, with its target.
fn plain_steps(process: &Process, terms: &[PiTerm], from: &Configuration) -> Vec<(String, Vec<PiTerm>)> {
    let (budget, mut found) = (Budget::default(), Vec::new());
    let mut rules = PiRules::new(process.program(), terms, &budget);
    let unseen = Vec::from_iter(from.unused_names().take(WORDS.len()));
    for step in rules.parallel(terms).unwrap() {
        let (mut labels, arity) = match step.action() {
            PiAction::Silent => (vec![Vec::new()], 0),
            PiAction::Input { channel: PiName::Public(channel), arity } => {
                (vec![vec![channel.clone()]], *arity)
            }
            PiAction::Output { channel: PiName::Public(channel), names } => {
                (vec![vec![channel.clone()]], names.len())
            }
            _ => continue,
        };
        for _ in 0..arity {
            let longer = |label: &Vec<Name>| {
                let used = unseen.iter().filter(|name| label.contains(name)).count();
                let names = from.history.iter().chain(&unseen[..=used]);
                Vec::from_iter(names.map(|name| [&label[..], std::slice::from_ref(name)].concat()))
            };
            labels = labels.iter().flat_map(longer).collect();
        }
        for names in labels {
            let label = EarlyLabel { tag: step.action().tag(), names: &names, new: &unseen };
            let Some(after) = rules.take(terms, &step, &label) else { continue };
            found.push((
                applied(label.tag, &names),
                after.into_iter().flatten().map(|part| part.term).collect(),
            ));
        }
    }
    found
}

#[test]
fn transitions_are_those_of_the_textbook() {
    let (mut rng, budget, mut compared) = (fastrand::Rng::with_seed(5), Budget::default(), 0);
    for _ in 0..600 {
        let text = random_process(&mut rng, false);
        let process = process(&text);
        let rules = PiRules::new(process.program(), &[], &budget);
        let is_same = |(label, terms): &(String, Vec<PiTerm>), transition: &Transition| {
            let live = |terms: &[PiTerm]| live(&rules, terms).unwrap();
            *label == label_of(&process, transition)
                && are_congruent(
                    [&live(terms), &live(&process.fast.terms(&transition.target.state))],
                    &budget,
                )
                .unwrap()
        };
        // The plain terms keep all that the fast model drops, so a part that is dropped too soon is noticed.
        let (mut terms, mut at) = (initial_terms(&process), start(&process, process.initial()));
        for _ in 0..5 {
            let (plain, fast) = (plain_steps(&process, &terms, &at), transitions(&process, &at));
            assert!(plain.iter().all(|step| fast.iter().any(|other| is_same(step, other))), "{text}");
            assert!(fast.iter().all(|step| plain.iter().any(|other| is_same(other, step))), "{text}");
            compared += fast.len();
            let Some(taken) = rng.choice(plain) else { break };
            at = fast.into_iter().find(|other| is_same(&taken, other)).unwrap().target;
            terms = taken.1;
        }
    }
    assert!(compared > 3_000, "{compared}");
}

#[test]
fn congruence_tells_one_ring_from_two() {
    let ring = |links: &str| {
        initial_terms(&process(&format!("L(i, o) = i(x). o<x>; R = $m. M(m); M(p) = $m. N(p, m); {links}")))
    };
    let definitions = "N(p, q) = $m. (L(p, q) | L(q, m) | L(m, p)); O(p, q) = $m. P(p, q, m)
        P(p, q, r) = $m. (L(p, q) | L(q, r) | Q(r, m, p)); Q(r, s, p) = $m. (L(r, s) | L(s, m) | S(m, p))
        S(t, p) = $m. (L(t, m) | L(m, p)); T(p) = $m. O(p, m); initial";
    let [two, one] = ["R | R", "$m. T(m)"].map(|initial| ring(&format!("{definitions} {initial}")));
    let reversed = Vec::from_iter(one.iter().rev().cloned());
    assert!(two.len() == one.len() && !are_congruent([&two, &one], &Budget::default()).unwrap());
    assert!(are_congruent([&reversed, &one], &Budget::default()).unwrap());
}

/// The labels that an agent in `state` has by itself, if the private names that it holds are constants.
fn labels_alone(definitions: &str, state: &str) -> Vec<String> {
    let alone = process(&format!("{definitions}initial {state}"));
    transitions(&alone, &start(&alone, alone.initial())).iter().map(|it| label_of(&alone, it)).collect()
}

/// Calls `check` with the definitions, the cast and a transition, at each step of many random runs.
fn for_each_step(seed: u64, mut check: impl FnMut(&Process, &str, &dyn Cast, Option<&Transition>)) {
    let mut rng = fastrand::Rng::with_seed(seed);
    for _ in 0..700 {
        let text = random_process(&mut rng, true);
        let (process, definitions) = (process(&text), text.split_once("initial").unwrap().0);
        let (mut at, mut cast) =
            (start(&process, process.initial()), process.cast(&process.initial()).unwrap());
        for _ in 0..5 {
            let mut all = transitions(&process, &at);
            rng.shuffle(&mut all);
            let taken = all.iter().find(|it| it.names.is_empty()).or(all.first());
            check(&process, definitions, &*cast, taken);
            let Some(taken) = taken else { break };
            (at, cast) = (taken.target.clone(), cast.follow(taken, &Budget::default()).unwrap().next);
        }
    }
}

#[test]
fn the_agents_and_rules_that_are_named_give_the_step() {
    let mut messages = 0;
    for_each_step(7, |process, definitions, cast, taken| {
        let Some(taken) = taken else { return };
        let Followed { movers, message, rules, next } = cast.follow(taken, &Budget::default()).unwrap();
        let (before, after) = (cast.members(), next.members());
        let case = format!("{definitions}{before:?} {message}");
        for (before, after) in before.iter().zip(&after) {
            assert_eq!(before.name, after.name);
            assert!(before == after || movers.contains(&before.name) || message.contains(" as "), "{case}");
        }

        let channel = message.split(['<', '(']).next().unwrap().trim_start_matches('\'');
        let can = |mover: usize, tag: &str| {
            let state = &before.iter().find(|member| member.name == movers[mover]).unwrap().state;
            let start = if tag == SILENT { tag.to_owned() } else { format!("{tag}('{channel}") };
            labels_alone(definitions, state).iter().any(|label| label.starts_with(&start))
        };
        let tag = process.alphabet().text(taken.step.tag);
        assert!(if movers.len() == 2 { can(0, "out") && can(1, "in") } else { can(0, tag) }, "{case}");
        let sign = |text: &str| text.chars().find(|sign| "<(".contains(*sign));
        assert_eq!(sign(rules[0].text()), sign(&message), "{case}");
        assert!(movers.len() == 1 || sign(rules[1].text()) == Some('('), "{case}");
        messages += movers.len() - 1;

        let restrictions = joined(next.private_names().iter().map(|name| format!("${name}. ")), "");
        let whole = joined(after.iter().map(|member| format!("({})", member.state)), " | ");
        let again = super::process(&format!("{definitions}initial {restrictions}({whole})"));
        let restarted =
            Configuration::new(&again, again.initial(), taken.target.history.iter().cloned(), &[]);
        assert!(behaviour(&again, &restarted, 1) == behaviour(process, &taken.target, 1), "{case}");
    });
    assert!(messages > 20, "{messages}");
}

#[test]
fn what_an_agent_is_said_to_wait_for_is_so() {
    let (mut partners, mut guards, mut mismatches) = (0, 0, 0);
    for_each_step(8, |_, definitions, cast, taken| {
        let (members, waits) = (cast.members(), cast.waits(&Budget::default()).unwrap());
        for Wait { agent, tag, action, hindrance, .. } in &waits {
            let case = format!("{definitions}{members:?} {agent} {hindrance:?}");
            let offers = |member: &Member, tag: &str, channel: &str| {
                let starts = [',', ')'].map(|end| format!("{tag}('{channel}{end}"));
                let labels = labels_alone(definitions, &member.state);
                labels.iter().any(|label| starts.iter().any(|start| label.starts_with(start)))
            };
            match hindrance {
                Hindrance::NoReceiver(channel) | Hindrance::NoSender(channel)
                    if cast.private_names().contains(channel) =>
                {
                    let sends = matches!(hindrance, Hindrance::NoReceiver(_));
                    let [own, other] = if sends { ["out", "in"] } else { ["in", "out"] };
                    assert_eq!(&**tag, own);
                    for member in &members {
                        let is_it = member.name == *agent;
                        assert_eq!(offers(member, if is_it { own } else { other }, channel), is_it, "{case}");
                    }
                    partners += 1;
                }
                Hindrance::Mismatch { partner, action: theirs } => {
                    let shape = |action: &str| {
                        let (channel, names) = action.split_once(['(', '<']).unwrap();
                        (
                            channel.to_owned(),
                            action.ends_with('>'),
                            names.matches(',').count() + names.len().min(2),
                        )
                    };
                    let (own, other) = (shape(action), shape(theirs));
                    assert!(own.0 == other.0 && own.1 != other.1 && own.2 != other.2, "{case}");
                    let partner = members.iter().find(|member| member.name == *partner).unwrap();
                    assert!(offers(partner, if other.1 { "out" } else { "in" }, &other.0), "{case}");
                    mismatches += 1;
                }
                Hindrance::Guard { text, values } => {
                    let [left, sign, right] = Vec::from_iter(text.split(' '))[..] else { panic!("{text}") };
                    let value = |word: &str| {
                        values.iter().find(|it| *it.0 == *word).map_or(format!("'{word}"), |it| it.1.clone())
                    };
                    assert_eq!(value(left) == value(right), sign == "!=", "{case}");
                    guards += 1;
                }
                _ => {}
            }
        }
        // Where nothing can move, each agent that has a prefix left says why.
        for member in members.iter().filter(|it| taken.is_none() && it.state.contains('<')) {
            assert!(waits.iter().any(|wait| wait.agent == member.name), "{definitions}{members:?}");
        }
    });
    assert!(partners > 100 && guards > 20 && mismatches > 5, "{partners} {guards} {mismatches}");
}

/// Each step of the run that always takes the first, and then each wait.
fn story(items: &str, length: usize) -> Vec<String> {
    let (process, budget, mut lines) = (process(items), Budget::default(), Vec::new());
    let (mut at, mut cast) = (start(&process, process.initial()), process.cast(&process.initial()).unwrap());
    while let Some(taken) = transitions(&process, &at).first().filter(|_| lines.len() < length) {
        let Followed { movers, message, rules, next } = cast.follow(taken, &budget).unwrap();
        lines.push(format!(
            "{}: {message} by {}",
            movers.join(" → "),
            joined(rules.iter().map(|it| it.text()), " ")
        ));
        (at, cast) = (taken.target.clone(), next);
    }
    let waits = cast.waits(&budget).unwrap().into_iter();
    lines.extend(waits.map(|it| format!("{} waits at {} for {:?}", it.agent, it.action, it.awaited)));
    lines
}

#[test]
fn agents_keep_their_names_and_those_that_are_stuck_stay() {
    let table = "Fork(u) = u(r). r(z). Fork(u); Phil(l, r) = $a. l<a>. tau. r<a>. Phil(l, r)
        initial $f, g. (Fork(f) | Fork(g) | Phil(f, g) | Phil(g, f))";
    let expected = [
        "Phil1 → Fork1: f<a> by l<a> u(r)",
        "Phil1: tau by tau",
        "Phil1 → Fork2: g<a> by r<a> u(r)",
        "Fork1 waits at a(z) for []",
        "Fork2 waits at a(z) for []",
        r#"Phil1 waits at f<a_2> for ["Fork1"]"#,
        r#"Phil2 waits at g<a_3> for ["Fork2"]"#,
    ];
    assert_eq!(story(table, 9), expected);
    let server =
        "Log(r) = r(x). Log(r); Server = tau. $r. (Log(r) | a<r> | Server); Front = Server; initial Front";
    assert_eq!(story(server, 1), ["Front: tau by tau", "Log1 waits at r(x) for []"]);
}
