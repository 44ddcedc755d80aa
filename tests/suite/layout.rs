//! The source keeps the shape that `docs/architecture.md` gives it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;

/// A module may use those before it.
const FLOORS: &str = "prefetch memory ordered words name player diagnostic host limits \
    syntax logic model solve picture import game explain search repair compare play teaching outcome render \
    session api shell";

/// A module's path from the crate's root.
type Module = Vec<String>;

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// Each module but the root, with its text up to its tests.
fn modules() -> BTreeMap<Module, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let sources = files(&root).into_iter().filter(|path| path.extension() == Some("rs".as_ref()));
    let module = |path: PathBuf| {
        let parts = path.strip_prefix(&root).unwrap().with_extension("");
        let name: Module =
            parts.iter().map(|part| part.to_string_lossy().into()).filter(|it| it != "mod").collect();
        let text = std::fs::read_to_string(&path).unwrap();
        (name, text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned())
    };
    let is_product = |name: &Module| {
        !name.contains(&"tests".to_owned())
            && !name.first().is_some_and(|it| ["lib", "main", "properties"].contains(&&**it))
    };
    sources.map(module).filter(|(name, _)| is_product(name)).collect()
}

/// The paths that a tree such as `a::{b, c::D}` stands for.
fn paths(tree: &str) -> Vec<Module> {
    let (mut found, mut open, mut path) = (Vec::new(), Vec::new(), Module::new());
    for piece in tree.split_inclusive(['{', '}', ',']) {
        let words = piece
            .split("::")
            .filter_map(|part| part.split([' ', '\n', '{', '}', ',']).find(|it| !it.is_empty()));
        let length = path.len();
        path.extend(words.map(str::to_owned));
        if piece.ends_with('{') {
            open.push(length);
            continue;
        }
        found.extend((path.len() > length).then(|| path.clone()));
        path.truncate(if piece.ends_with('}') { open.pop().unwrap() } else { length });
    }
    found
}

/// What the `use` items of `module` name, from the crate's root.
fn imports(module: &Module, text: &str) -> Vec<Module> {
    let starts = ["\nuse ", "\npub use ", "\npub(crate) use ", "\npub(super) use "];
    let trees = starts.iter().flat_map(|start| text.split(start).skip(1));
    let absolute = |path: Module| {
        let up = path.iter().take_while(|part| *part == "super").count();
        if path[0] == "crate" {
            path[1..].to_vec()
        } else {
            [&module[..module.len() - up], &path[up..]].concat()
        }
    };
    trees.flat_map(|tree| paths(tree.split(';').next().unwrap())).map(absolute).collect()
}

fn defines(text: &str, name: &str) -> bool {
    let items = text.lines().filter(|line| line.starts_with("pub"));
    let names = items.filter_map(|line| line.split(' ').nth(2)?.split(['<', '(', ':', ';']).next());
    names.into_iter().any(|defined| defined == name)
}

/// The module that defines `item`, behind any `pub use`.
fn home(item: &Module, modules: &BTreeMap<Module, String>) -> Option<Module> {
    let length = (1..=item.len()).rfind(|&length| modules.contains_key(&item[..length]))?;
    let module = item[..length].to_vec();
    let Some(name) = item.get(length) else { return Some(module) };
    let is_passed_on = |import: &Module| match import.split_last().unwrap() {
        (last, source) if last == "*" => modules.get(source).is_some_and(|text| defines(text, name)),
        (last, _) => last == name && import != item,
    };
    let source = imports(&module, &modules[&module]).into_iter().find(is_passed_on);
    source.map_or(Some(module), |source| home(&source, modules))
}

/// Who uses whom, among the entries of each folder.
fn uses() -> BTreeSet<(String, String)> {
    let (modules, mut found) = (modules(), BTreeSet::new());
    for (user, text) in &modules {
        let is_own = |import: &Module| {
            import.starts_with(user) && !modules.contains_key(&import[..=user.len().min(import.len() - 1)])
        };
        let imports = imports(user, text).into_iter().filter(|import| !is_own(import));
        for used in imports.filter_map(|import| home(&import, &modules)) {
            let parting = user.iter().zip(&used).take_while(|(left, right)| left == right).count() + 1;
            let entry = |module: &Module| module[..parting.min(module.len())].join("/");
            found.extend((*user != used).then(|| (entry(user), entry(&used))));
        }
    }
    found
}

#[test]
fn a_module_uses_only_the_floors_below_it() {
    let floor = |name: &str| FLOORS.split(' ').position(|it| it == name).unwrap_or_else(|| panic!("{name}"));
    let between_floors =
        Vec::from_iter(uses().into_iter().filter(|(user, used)| !(user.clone() + used).contains('/')));
    assert!(between_floors.contains(&("game".into(), "model".into())));
    let upwards = Vec::from_iter(between_floors.iter().filter(|(user, used)| floor(user) < floor(used)));
    assert!(upwards.is_empty(), "{upwards:?}");
}

#[test]
fn there_is_no_circle_of_imports() {
    let uses = uses();
    assert!(uses.contains(&("session/running".into(), "session/commands".into())));
    let names = Vec::from_iter(BTreeSet::from_iter(uses.iter().flat_map(|(user, used)| [user, used])));
    let number = |name| names.binary_search(&name).unwrap() as u32;
    let graph = DiGraph::<(), ()>::from_edges(uses.iter().map(|(user, used)| (number(user), number(used))));
    let circles = tarjan_scc(&graph).into_iter().filter(|component| component.len() > 1);
    let named = Vec::from_iter(circles.map(|it| Vec::from_iter(it.iter().map(|node| names[node.index()]))));
    assert!(named.is_empty(), "{named:?}");
}

#[test]
fn the_files_that_the_manual_names_exist() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for page in ["docs/architecture.md", "docs/paper.md"] {
        let text = std::fs::read_to_string(root.join(page)).unwrap();
        let named = Vec::from_iter(text.split('`').filter(|it| it.ends_with(".rs") && !it.contains(' ')));
        assert!(!named.is_empty());
        for file in named {
            assert!(root.join(file).exists() || root.join("src").join(file).exists(), "{page}: {file}");
        }
    }
}

#[test]
fn every_module_starts_by_saying_what_it_is_for() {
    for (module, text) in modules() {
        assert!(text.starts_with("//! "), "{module:?}");
    }
}

#[test]
fn only_the_host_and_the_shell_reach_the_world() {
    for (module, text) in modules().iter().filter(|(module, _)| !["host", "shell"].contains(&&*module[0])) {
        for reach in ["std::fs", "std::env", "Instant::now", "stdout()", "stderr()", "println!", "colored::"]
        {
            assert!(!text.contains(reach), "{module:?} has {reach}");
        }
    }
}
