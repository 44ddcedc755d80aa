//! Real names, as small numbers, and sets of them.

pub type Name = u8;

/// The names that scripts are written with. A fra starts with the last three in its registers.
pub const SPELLINGS: [&str; 7] = ["a", "b", "c", "d", "r1", "r2", "r3"];

pub fn initial_content(register: usize) -> Name {
    3 + register as Name
}

pub fn spelled(name: Name) -> String {
    SPELLINGS.get(usize::from(name)).map_or_else(|| format!("'n{name}"), |spelling| format!("'{spelling}"))
}

pub fn commas(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// `head(items)`, or `head` alone.
pub fn applied(head: &str, items: impl IntoIterator<Item = impl ToString>) -> String {
    let items = commas(items);
    if items.is_empty() { head.to_owned() } else { format!("{head}({items})") }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Names(u128);

impl Names {
    pub fn has(self, name: Name) -> bool {
        self.0 >> name & 1 == 1
    }

    pub fn with(self, names: impl IntoIterator<Item = Name>) -> Self {
        Self(names.into_iter().fold(self.0, |set, name| set | 1 << name))
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn iter(self) -> impl Iterator<Item = Name> {
        (0..(u128::BITS - self.0.leading_zeros()) as Name).filter(move |&name| self.has(name))
    }

    /// The first name that is not in the set.
    pub fn outsider(self) -> Name {
        self.0.trailing_ones() as Name
    }

    /// The names in the set, and one that stands for all the others.
    pub fn and_an_outsider(self) -> impl Iterator<Item = Name> {
        self.with([self.outsider()]).iter()
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Term {
    Name(Name),
    Variable(&'static str),
}

impl Term {
    /// `values` belong to the variables of `scope`, where later ones shadow earlier ones.
    pub fn value(self, scope: &[&str], values: &[Name]) -> Name {
        match self {
            Self::Name(name) => name,
            Self::Variable(variable) => values[scope.iter().rposition(|&bound| bound == variable).unwrap()],
        }
    }
}

impl std::fmt::Display for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Name(name) => f.write_str(&spelled(*name)),
            Self::Variable(variable) => f.write_str(variable),
        }
    }
}
