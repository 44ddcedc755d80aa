//! Systems of agents, each for fhml and in Promela for Spin. The two have the same states, but for the relay's names.

use super::NO_DEADLOCK;

pub struct AgentSystem {
    pub script: String,
    pub formula: &'static str,
    pub promela: String,
}

fn each(count: u32, text: impl Fn(u32) -> String) -> String {
    (0..count).map(|index| text(index) + "\n").collect()
}

/// Philosophers whose forks are shared variables. Each takes the lower fork first, so there is no deadlock.
pub fn diners(count: u32) -> AgentSystem {
    let forks = |seat: u32| (seat.min((seat + 1) % count), seat.max((seat + 1) % count));
    let pattern = "agent diner(first, second) {
        initial thinking
        thinking -- take when first = 0 do first := 1 --> hungry
        hungry -- take when second = 0 do second := 1 --> eating
        eating -- eat --> full
        full -- drop do first := 0 --> leaving
        leaving -- drop do second := 0 --> thinking
    }\n";
    let copies = each(count, |seat| {
        let (first, second) = forks(seat);
        format!("var fork{seat} = 0; agent diner{seat} = diner(fork{first}, fork{second})")
    });
    let processes = each(count, |seat| {
        let (first, second) = forks(seat);
        let [take_first, take_second] =
            [first, second].map(|it| format!("d_step {{ !fork[{it}] -> fork[{it}] = 1 }}"));
        format!(
            "active proctype diner{seat}() {{ do :: {take_first}; {take_second}; skip; \
             fork[{first}] = 0; fork[{second}] = 0 od }}"
        )
    });
    AgentSystem {
        script: format!("system m {{\n{pattern}{copies}}}\n"),
        formula: NO_DEADLOCK,
        promela: format!("bit fork[{count}];\n{processes}"),
    }
}

/// Milner's scheduler: each cycler starts its task, and then finishes it and wakes the next, in either order.
pub fn cyclers(count: u32) -> AgentSystem {
    let agents = each(count, |own| {
        let (next, first) = ((own + 1) % count, if own == 0 { "woken" } else { "asleep" });
        format!(
            "agent cycler{own} {{
                initial {first}
                asleep -- wake{own}? --> woken; woken -- start{own} --> started
                started -- finish{own} --> finished; finished -- wake{next}! --> asleep
                started -- wake{next}! --> working; working -- finish{own} --> asleep
            }}"
        )
    });
    let channels = each(count, |own| format!("chan wake{own} = [0] of {{ bit }};"));
    let processes = each(count, |own| {
        let (next, jump) = ((own + 1) % count, if own == 0 { "goto woken; " } else { "" });
        format!(
            "active proctype cycler{own}() {{ {jump}asleep: wake{own}?0; woken: skip; \
             if :: skip; wake{next}!0 :: wake{next}!0; skip fi; goto asleep }}"
        )
    });
    AgentSystem {
        script: format!("system m {{\n{agents}}}\n"),
        formula: NO_DEADLOCK,
        promela: channels + &processes,
    }
}

/// A row of cells that pass on fresh names, none of which comes out twice. Spin gets two more names than there are
/// cells, and uses them again.
pub fn relay(count: u32) -> AgentSystem {
    let (names, last) = (count + 2, count - 1);
    let agents = each(count, |own| {
        let fill = if own == 0 { "put(fresh x)".to_owned() } else { format!("link{own}?(any x)") };
        let drain = if own == last { "get".to_owned() } else { format!("link{}!", own + 1) };
        format!(
            "agent cell{own} {{ initial empty; empty -- {fill} --> full(x); full(x) -- {drain}(x) --> empty }}"
        )
    });
    let choices =
        each(names, |name| format!(":: d_step {{ !taken[{name}] -> taken[{name}] = 1; x = {name} }}"));
    let channels = each(last, |link| format!("chan link{} = [0] of {{ byte }};", link + 1));
    let processes = each(count, |own| {
        let fill = if own == 0 { format!("if {choices} fi") } else { format!("link{own}?x") };
        let release = "d_step { assert(taken[x]); taken[x] = 0 }".to_owned();
        let drain = if own == last { release } else { format!("link{}!x", own + 1) };
        format!("active proctype cell{own}() {{ byte x; do :: {fill}; {drain} od }}")
    });
    AgentSystem {
        script: format!("system m {{\n{agents}}}\n"),
        formula: "[_*] forall x. [get(x) . _* . get(x)] false",
        promela: format!("bit taken[{names}];\n{channels}{processes}"),
    }
}
