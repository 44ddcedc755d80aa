//! The families of π-processes, and the graph of one of them.

use std::io::{Result, Write};

use indexmap::IndexSet;

pub fn write_buffer(cells: u32, out: &mut impl Write) -> Result<()> {
    let link = |place: u32| match place {
        0 => "a".to_owned(),
        _ if place == cells => "b".to_owned(),
        _ => format!("m{place}"),
    };
    let private: String = (1..cells).map(|place| format!("${}. ", link(place))).collect();
    let chain: Vec<_> =
        (0..cells).map(|place| format!("Cell({}, {})", link(place), link(place + 1))).collect();
    writeln!(out, "process m {{\n  Cell(i, o) = i(x). o<x>. Cell(i, o)")?;
    writeln!(out, "  initial {private}({})\n}}", chain.join(" | "))
}

/// The forks of the philosopher at `seat`, the lower one first, so that there is no deadlock.
fn forks(seat: u32, seats: u32) -> [u32; 2] {
    if seat + 1 < seats { [seat, seat + 1] } else { [0, seat] }
}

pub fn write_philosophers(seats: u32, out: &mut impl Write) -> Result<()> {
    let private: String = (0..seats).map(|fork| format!("$f{fork}. ")).collect();
    let mut table: Vec<_> = (0..seats).map(|fork| format!("F(f{fork})")).collect();
    table.extend(
        (0..seats).map(|seat| forks(seat, seats)).map(|[left, right]| format!("P(f{left}, f{right})")),
    );
    writeln!(out, "process m {{\n  F(u) = u(r). r(z). F(u)")?;
    writeln!(out, "  P(l, r) = $a. l<a>. $b. r<b>. eat<eat>. a<a>. b<b>. P(l, r)")?;
    writeln!(out, "  initial {private}({})\n}}", table.join(" | "))
}

/// The same process in Aldebaran's format. A state is how many of their five steps each philosopher has taken.
pub fn write_philosophers_graph(seats: u32, out: &mut impl Write) -> Result<()> {
    let (mut states, mut transitions, mut source) =
        (IndexSet::from([vec![0; seats as usize]]), Vec::new(), 0);
    while let Some(state) = states.get_index(source).cloned() {
        let mut is_taken = vec![false; seats as usize];
        for (seat, &taken) in (0..).zip(&state) {
            let [first, second] = forks(seat, seats);
            is_taken[first as usize] |= (1..4).contains(&taken);
            is_taken[second as usize] |= taken >= 2;
        }
        for (seat, &taken) in (0..).zip(&state) {
            if forks(seat, seats).get(taken).is_none_or(|&wanted| !is_taken[wanted as usize]) {
                let mut target = state.clone();
                target[seat as usize] = (taken + 1) % 5;
                transitions.push((
                    source,
                    if taken == 2 { "out" } else { "tau" },
                    states.insert_full(target).0,
                ));
            }
        }
        source += 1;
    }
    writeln!(out, "des (0,{},{})", transitions.len(), states.len())?;
    transitions.iter().try_for_each(|(source, tag, target)| writeln!(out, "({source},\"{tag}\",{target})"))
}
