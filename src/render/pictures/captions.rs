//! What every picture has: a legend for the marks that it uses, and word of what it leaves out.

use foldhash::{HashMap, HashSet};

use crate::explain::drawing::{Coverage, Cut, Options, Unit};
use crate::picture::{Line, Picture, Sample, Shape};
use crate::player::Player;
use crate::render::text::{Style, Text};
use crate::words::{count, grouped};

/// In characters. A slide has no room for more in one place.
const LONGEST_LINE: usize = 84;
const LONGEST_CAPTION: usize = 240;

const LEGEND: [(Sample, &str); 8] = [
    (Sample::Owner(Shape::Defender), "Defender chooses"),
    (Sample::Owner(Shape::Attacker), "Attacker chooses"),
    (Sample::Owner(Shape::Forced), "nobody chooses"),
    (Sample::Winner(Player::Defender), "Defender wins"),
    (Sample::Winner(Player::Attacker), "Attacker wins"),
    (Sample::Strategy, "strategy"),
    (Sample::Current, "current"),
    (Sample::Cut, "has edges not drawn"),
];

/// Finishes a picture as `options` ask. What is cut is said in its key, which even a bare picture has.
pub fn captioned(mut picture: Picture, coverage: &Coverage, options: Options) -> Picture {
    if options.unsolved {
        picture.graph.node_weights_mut().for_each(|bubble| bubble.winner = None);
        picture.graph.edge_weights_mut().for_each(|connector| connector.is_bold = false);
    }
    if options.bare {
        (picture.title, picture.notes) = Default::default();
    } else if picture.chart.is_none() {
        let used = LEGEND.into_iter().filter(|&(sample, _)| picture.uses(sample));
        picture.legend = used.map(|(sample, meaning)| (sample, Line::prose(meaning))).collect();
    }
    if !options.all && picture.chart.is_none() && shorten(&mut picture) {
        picture.key.push(Line::prose("… marks text that is cut short."));
    }
    picture.key.extend(coverage.cut.map(|cut| Line::prose(&format!("Cut {}.", remainder(cut, coverage)))));
    picture
}

/// A title that ends in a query.
pub fn title(opening: &str, query: &str) -> Line {
    Line::prose(&format!("{opening} {}", query.replacen(" |= ", " ⊨ ", 1)))
}

/// Says whether anything was too long. Lines of nodes that would then read alike stay whole.
fn shorten(picture: &mut Picture) -> bool {
    let (graph, mut is_shortened) = (&mut picture.graph, false);
    let mut cut = |line: &mut Line, most| is_shortened |= line.shorten(most);
    let start = |line: &Line| String::from_iter(line.to_string().chars().take(LONGEST_LINE - 1));
    let mut wholes = HashMap::<String, HashSet<String>>::default();
    for line in graph.node_weights().flat_map(|it| &it.lines) {
        wholes.entry(start(line)).or_default().insert(line.to_string());
    }
    let lines = graph.node_weights_mut().flat_map(|it| &mut it.lines);
    lines.filter(|line| wholes[&start(line)].len() == 1).for_each(|line| cut(line, LONGEST_LINE));
    graph.edge_weights_mut().flat_map(|it| &mut it.lines).for_each(|line| cut(line, LONGEST_LINE));
    let captions = picture.key.iter_mut().chain(&mut picture.notes).chain([&mut picture.title]);
    captions.for_each(|line| cut(line, LONGEST_CAPTION));
    is_shortened
}

/// What `draw` says that it has drawn.
pub fn contents(coverage: &Coverage) -> String {
    match (coverage.cut, coverage.unit, coverage.folded) {
        (Some(cut), ..) => format!("cut {}", remainder(cut, coverage)),
        (None, Unit::State, _) => counted(coverage),
        (None, Unit::Position, 0) => format!("{} of the game as played", counted(coverage)),
        (None, Unit::Position, folded) => {
            format!("{} of the game as played, {} of them folded", counted(coverage), grouped(folded))
        }
    }
}

fn counted(coverage: &Coverage) -> String {
    count(coverage.shown, if coverage.unit == Unit::State { "state" } else { "position" })
}

fn remainder(cut: Cut, coverage: &Coverage) -> String {
    if let Cut::Agents { drawn, total } = cut {
        let agents = if drawn < total { format!("{drawn} of ") } else { String::new() };
        return format!("to {} of {agents}the {}", counted(coverage), count(total, "agent"));
    }
    let Cut::Nearest { is_current, total } = cut else {
        return "to the steps near the start, any loop and the end".to_owned();
    };
    let centre = match coverage.unit {
        _ if is_current => "current one",
        Unit::State => "initial one",
        Unit::Position => "root",
    };
    let total = total.map_or(String::new(), |total| format!(", of {}", grouped(total)));
    format!("to the {} nearest the {centre}{total}", counted(coverage))
}

/// What is code on the screen is mathematics here, and needs no marks around it.
pub fn prose(text: &Text) -> Line {
    let pieces = text.pieces().iter().map(|piece| match piece.style {
        Style::Code | Style::Formula | Style::Name | Style::State => Line::math(&piece.text),
        _ => Line::prose(&piece.text.replace('`', "")),
    });
    pieces.fold(Line::default(), |line, piece| line + piece)
}
