//! Pairs of models whose comparison is mostly silent steps or one wide choice, and a long recorded run.

/// An Aldebaran file.
fn graph(arcs: impl IntoIterator<Item = (u32, String, u32)>) -> String {
    let arcs = Vec::from_iter(arcs);
    let states = 1 + arcs.iter().map(|arc| arc.0.max(arc.2)).max().unwrap_or(0);
    let lines = String::from_iter(
        arcs.iter().map(|(source, label, target)| format!("({source},\"{label}\",{target})\n")),
    );
    format!("des (0,{},{states})\n{lines}", arcs.len())
}

fn silence(length: u32) -> impl Iterator<Item = (u32, String, u32)> {
    (0..length).map(|state| (state, "tau".to_owned(), state + 1))
}

/// Two chains of silent steps that end in different steps.
pub fn chains(length: u32) -> [String; 2] {
    ["a", "b"].map(|last| graph(silence(length).chain([(length, last.to_owned(), length + 1)])))
}

/// A chain of silent steps that can start again until it has ended, and a model that can always start again.
pub fn restarting_chain(length: u32) -> [String; 2] {
    let restart = |state| (state, "again".to_owned(), 0);
    [graph(silence(length).chain((0..length).map(restart))), graph([restart(0)])]
}

/// So many branches that only their second steps tell apart, and one more.
pub fn branches(count: u32) -> [String; 2] {
    let branch = |it: u32| [(0, "a".to_owned(), it + 1), (it + 1, format!("b{it}"), 1)];
    [count, count + 1].map(|count| graph((1..=count).flat_map(branch)))
}

/// One recorded run, in which a quarter of the events open a handle, a quarter close one, and the rest use one.
pub fn trail(events: u32) -> String {
    let (mut rng, mut open) = (fastrand::Rng::with_seed(events.into()), Vec::new());
    graph((0..events).map(|event| {
        let label = match rng.u8(..4) {
            kind if kind == 0 || open.is_empty() => {
                open.push(event);
                format!("open(h{event})")
            }
            1 => format!("close(h{})", open.swap_remove(rng.usize(..open.len()))),
            _ => format!("use(h{})", open[rng.usize(..open.len())]),
        };
        (event, label, event + 1)
    }))
}

/// Milner's scheduler in CCS, with all but its `a` steps hidden, and its specification.
pub fn scheduler(cyclers: u32) -> String {
    let each = |text: &dyn Fn(u32) -> String, glue: &str| Vec::from_iter((0..cyclers).map(text)).join(glue);
    let cycler = |it: u32| {
        let pass = format!("'turn{}", (it + 1) % cyclers);
        format!(
            "Wait{it} = turn{it}.Run{it}; Run{it} = a{it}.({pass}.b{it}.Wait{it} + b{it}.{pass}.Wait{it});"
        )
    };
    format!(
        "{}\nImpl = (({}) \\ {{{}}})[{}];\nSpec = {}.Spec;\n",
        each(&cycler, "\n"),
        each(&|it| format!("{}{it}", if it == 0 { "Run" } else { "Wait" }), " | "),
        each(&|it| format!("turn{it}"), ", "),
        each(&|it| format!("tau/b{it}"), ", "),
        each(&|it| format!("a{it}"), "."),
    )
}

/// Two alternating-bit protocols in a row, over wires that lose messages, and two plain cells.
pub const BIT_PROTOCOLS: &str = "
process Impl {
  Take(i, d, k, bit, flip) = i(x). Send(i, d, k, bit, flip, x)
  Send(i, d, k, bit, flip, x) = d<x>. d<bit>. Await(i, d, k, bit, flip, x)
  Await(i, d, k, bit, flip, x) = tau. Send(i, d, k, bit, flip, x)
    + k(b). ([b = bit] Take(i, d, k, flip, bit) + [b = flip] Send(i, d, k, bit, flip, x))
  Give(o, d, k, bit, flip) = d(x). d(b). ([b = bit] o<x>. k<b>. Give(o, d, k, flip, bit) + [b = flip] k<b>. Give(o, d, k, bit, flip))
  Data(i, o) = i(x). i(b). (Data(i, o) + o<x>. o<b>. Data(i, o))
  Acks(i, o) = i(b). (Acks(i, o) + o<b>. Acks(i, o))
  Link(i, o) = $zero. $one. $d. $e. $k. $l. (Take(i, d, l, zero, one) | Data(d, e) | Acks(k, l) | Give(o, e, k, zero, one))
  initial $m. (Link(put, m) | Link(m, get))
}
process Spec {
  Cell(i, o) = i(x). o<x>. Cell(i, o)
  initial $m. (Cell(put, m) | Cell(m, get))
}
";
