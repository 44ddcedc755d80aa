//! Random slips in a model's text. They are made on its characters, and share no code with `repair`.

use std::ops::Range;

use fastrand::Rng;

type Stretch = Range<usize>;

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_'".contains(character)
}

fn words(text: &str, within: Stretch) -> Vec<Stretch> {
    let offset = |word: &str| word.as_ptr() as usize - text.as_ptr() as usize;
    let all = text[within].split(|it| !is_in_word(it)).filter(|word| !word.is_empty());
    all.map(|word| offset(word)..offset(word) + word.len()).collect()
}

fn replaced(text: &str, old: Stretch, new: &str) -> String {
    format!("{}{new}{}", &text[..old.start], &text[old.end..])
}

fn swapped(text: &str, first: Stretch, second: Stretch) -> Option<String> {
    let later = replaced(text, second.clone(), &text[first.clone()]);
    (first.end <= second.start).then(|| replaced(&later, first, &text[second]))
}

/// The lines of the block that `keep` accepts, without their comments.
fn lines(text: &str, keep: impl Fn(&str) -> bool) -> Vec<Stretch> {
    let offset = |line: &str| line.as_ptr() as usize - text.as_ptr() as usize;
    let code = text.lines().skip(1).map(|line| line.split("//").next().unwrap().trim());
    code.filter(|line| !line.starts_with('*') && keep(line))
        .map(|it| offset(it)..offset(it) + it.len())
        .collect()
}

fn find(text: &str, within: &Stretch, part: &str) -> Option<usize> {
    Some(within.start + text[within.clone()].find(part)?)
}

/// `text` with one slip, and the name of its kind. `None` if the kind that was drawn does not fit the place.
pub fn slip(text: &str, rng: &mut Rng) -> Option<(&'static str, String)> {
    if text.starts_with("process") || text.starts_with("ccs") {
        in_term(text, rng)
    } else {
        in_rule(text, rng)
    }
}

fn in_rule(text: &str, rng: &mut Rng) -> Option<(&'static str, String)> {
    let rules = lines(text, |line| line.contains("-->"));
    let step = |rule: &Stretch| Some(find(text, rule, "-- ")? + 3..find(text, rule, " -->")?);
    let (rule, other) = (rng.choice(&rules)?.clone(), rng.choice(&rules)?.clone());
    let (own, target) = (step(&rule)?, step(&rule)?.end + 5..rule.end);
    let is_keyword = |word: &Stretch| ["any", "new", "fresh", "when", "do"].contains(&&text[word.clone()]);
    let names = |rule: &Stretch| {
        let mut all = words(text, step(rule).unwrap().start..rule.end);
        all.retain(|word| {
            !is_keyword(word) && !text[..word.start].ends_with("-- ") && !text[..word.start].ends_with("--> ")
        });
        all
    };
    let updates = find(text, &own, " do ").unwrap_or(own.end);
    Some(match rng.usize(..9) {
        0 if text.starts_with("fra") => {
            let end = own.start + text[own.clone()].trim_end().trim_end_matches(['^', '*']).len();
            ("freshness", replaced(text, end..own.end, rng.choice(["", "*", "^"])?))
        }
        0 => {
            let binder = words(text, own)
                .into_iter()
                .find(|it| ["any", "new", "fresh"].contains(&&text[it.clone()]))?;
            ("freshness", replaced(text, binder, rng.choice(["any", "new", "fresh"])?))
        }
        1 => {
            let new = rng.choice([names(&rule), names(&other)].concat())?;
            ("name", replaced(text, rng.choice(names(&rule))?, &text[new]))
        }
        2 => ("target", replaced(text, target, &text[step(&other)?.end + 5..other.end])),
        3 => {
            let signs = [" = ", " != "]
                .map(|sign| Some(find(text, &own, sign)?..find(text, &own, sign)? + sign.len()));
            let sign = rng.choice(signs)??;
            ("guard turned", replaced(text, sign.clone(), if sign.len() == 3 { " != " } else { " = " }))
        }
        4 => ("guard dropped", replaced(text, find(text, &own, " when ")?..updates, "")),
        5 if find(text, &own, " when ").is_none() => {
            let [left, right] = [rng.choice(names(&rule))?, rng.choice(names(&other))?].map(|it| &text[it]);
            let guard = format!(" when {left} {} {right}", rng.choice(["=", "!="])?);
            ("guard added", replaced(text, updates..updates, Some(&guard).filter(|_| left != right)?))
        }
        6 if updates < own.end => {
            let last = find(text, &(updates..own.end), ",").unwrap_or(updates);
            ("assignment dropped", replaced(text, last..own.end, ""))
        }
        7 => ("rule dropped", replaced(text, rule, "")),
        8 => {
            let state = |at: Stretch| words(text, at).first().map(|word| &text[word.clone()]);
            let next = rules
                .iter()
                .find(|next| next.start > rule.start && state((*next).clone()) == state(target.clone()))?;
            ("steps swapped", swapped(text, own, step(next)?)?)
        }
        _ => return None,
    })
}

fn in_term(text: &str, rng: &mut Rng) -> Option<(&'static str, String)> {
    let bodies = lines(text, |line| line.len() > 1).into_iter().map(|line| {
        match text[line.clone()].split_once(" = ") {
            Some((head, _)) if !head.contains('[') => line.start + head.len() + 3..line.end,
            _ => line,
        }
    });
    let bodies = Vec::from_iter(bodies);
    let body = rng.choice(&bodies)?.clone();
    let of_case = |within: &Stretch, is_upper: bool| {
        let mut all = words(text, within.clone());
        all.retain(|word| {
            text[word.clone()].starts_with(char::is_uppercase) == is_upper && &text[word.clone()] != "initial"
        });
        all
    };
    // A prefix is a word, perhaps with a list, before a dot.
    let prefix = |word: Stretch| {
        let end = find(text, &(word.start..body.end), ".")?;
        let list = &text[word.end..end];
        let is_list = list.starts_with(['(', '<']) && list.find([')', '>']) == Some(list.len() - 1);
        (list.is_empty() || is_list).then_some(word.start..end)
    };
    let prefixes = Vec::from_iter(
        of_case(&body, false).into_iter().filter(|it| !text[..it.start].ends_with('$')).filter_map(prefix),
    );
    Some(match rng.usize(..6) {
        kind @ (0 | 1) => {
            let elsewhere = rng.choice(&bodies)?;
            let new = rng.choice([of_case(&body, kind == 1), of_case(elsewhere, kind == 1)].concat())?;
            (["name", "call"][kind], replaced(text, rng.choice(of_case(&body, kind == 1))?, &text[new]))
        }
        2 => rng.choice(prefixes).map(|it| ("prefix dropped", replaced(text, it.start..it.end + 1, "")))?,
        3 => {
            let pair =
                rng.choice(Vec::from_iter(prefixes.windows(2).filter(|it| it[1].start <= it[0].end + 2)))?;
            ("steps swapped", swapped(text, pair[0].clone(), pair[1].clone())?)
        }
        4 => match (find(text, &body, "$"), find(text, &body, "{")) {
            (Some(start), _) => {
                ("restriction dropped", replaced(text, start..find(text, &(start..body.end), ".")? + 1, ""))
            }
            (_, start) => {
                let label = rng.choice(words(text, start?..body.end))?;
                ("restriction dropped", replaced(text, label.start..label.end + 2, ""))
            }
        },
        _ => {
            let start = rng.choice(Vec::from_iter(text[body.clone()].match_indices("+ ")))?.0 + body.start;
            let mut depth = 0;
            let length = text[start + 1..body.end].find(|it| {
                depth += i32::from(it == '(') - i32::from(it == ')');
                depth < 0 || depth == 0 && "+;".contains(it)
            });
            ("summand dropped", replaced(text, start..length.map_or(body.end, |it| start + 1 + it), ""))
        }
    })
}
