//! Models to compare: shuffled copies, and the sizes that RABiT's examples lack.

use std::collections::HashMap;

use crate::Result;

/// A random renaming of `words` among themselves.
fn shuffling<'t>(
    words: impl Iterator<Item = &'t str>,
    dice: &mut fastrand::Rng,
) -> HashMap<&'t str, &'t str> {
    let mut words = Vec::from_iter(words);
    words.sort_unstable();
    words.dedup();
    let mut images = words.clone();
    dice.shuffle(&mut images);
    words.into_iter().zip(images).collect()
}

/// The fields of each tuple in `(a,b)(c)`.
fn tuples(group: &str) -> Vec<Vec<&str>> {
    let inside = group.split('(').filter_map(|tuple| Some(tuple.split_once(')')?.0));
    inside.map(|tuple| tuple.split(',').map(str::trim).collect()).collect()
}

/// An automaton in RABiT's braces, with its states and registers renamed and its transitions in another order.
/// The initial state's registers stay, since they say which names it starts with.
pub fn shuffled_automaton(text: &str) -> Result<String> {
    let groups = Vec::from_iter(text.split('{').filter_map(|group| Some(group.split_once('}')?.0)));
    let [states, initial, available, transitions, _] = groups[..] else {
        return Err("not RABiT's braces".into());
    };
    let (dice, available, mut transitions) =
        (&mut fastrand::Rng::with_seed(1), tuples(available), tuples(transitions));
    let state = shuffling(states.split(',').map(str::trim), dice);
    let is_held_at_first =
        |register: &&str| available.iter().any(|it| it[0] == initial && it[1..].contains(register));
    let registers = available.iter().flat_map(|tuple| &tuple[1..]).copied();
    let register = shuffling(registers.filter(|register| !is_held_at_first(register)), dice);
    let register = |old: &str| (*register.get(old).unwrap_or(&old)).to_owned();
    dice.shuffle(&mut transitions);

    let available = String::from_iter(available.iter().map(|tuple| {
        format!(
            "({}{})",
            state[tuple[0]],
            String::from_iter(tuple[1..].iter().map(|old| format!(",{}", register(old))))
        )
    }));
    let transitions =
        String::from_iter(transitions.iter().map(|it| {
            format!("({},{},{},{},{})", state[it[0]], it[1], register(it[2]), it[3], state[it[4]])
        }));
    Ok(format!("{{{states}}}{{{}}}{{{available}}}{{{transitions}}}{{}}\n", state[initial]))
}

/// An Aldebaran file with its states renumbered and its transitions in another order.
pub fn shuffled_graph(text: &str) -> Result<String> {
    let (header, transitions) = text.split_once('\n').ok_or("no transitions")?;
    let [initial, count, states] = tuples(header).concat()[..] else { return Err("not Aldebaran".into()) };
    let (mut dice, mut numbers) = (fastrand::Rng::with_seed(1), Vec::from_iter(0..states.parse::<u32>()?));
    dice.shuffle(&mut numbers);
    let state = |old: &str| Result::Ok(numbers[old.trim_matches(['(', ')', ' ']).parse::<usize>()?]);
    let mut lines = Vec::new();
    for line in transitions.lines() {
        let parts = line.split_once(',').and_then(|(source, rest)| Some((source, rest.rsplit_once(',')?)));
        let (source, (label, target)) = parts.ok_or("not a transition")?;
        lines.push(format!("({},{label},{})\n", state(source)?, state(target)?));
    }
    dice.shuffle(&mut lines);
    Ok(format!("des ({},{count},{states})\n{}", state(initial)?, lines.concat()))
}

/// One state that can show any of its names under any tag, and replace one of them, which the tag and `turn` choose.
pub fn flower(petals: u32, turn: u32) -> String {
    let registers = String::from_iter((1..=petals).map(|register| format!(",{register}")));
    let petal = |tag| {
        let known = String::from_iter((1..=petals).map(|register| format!("(q,{tag},{register},K,q)")));
        format!("{known}(q,{tag},{},L,q)", (tag + turn) % petals + 1)
    };
    format!("{{q}}{{q}}{{(q{registers})}}{{{}}}{{}}\n", String::from_iter((0..petals).map(petal)))
}

/// A π-process that keeps a stack of distinct names, which come and go on one channel.
pub fn process_stack(size: u32) -> String {
    let call =
        |height| format!("S{height}(a{})", String::from_iter((1..=height).map(|place| format!(",x{place}"))));
    let definition = |height| {
        let distinct = String::from_iter((1..=height).map(|place| format!("[x{}#x{place}]", height + 1)));
        let pop = (height > 0).then(|| format!("(a<x{height}>.{})", call(height - 1)));
        let push = (height < size)
            .then(|| format!("(a(x{0}).[x{0}#a]{distinct}a<a>.{1})", height + 1, call(height + 1)));
        format!("{} = {}\n", call(height), Vec::from_iter(pop.into_iter().chain(push)).join(" + "))
    };
    (0..=size).map(definition).collect()
}
