//! The files of the crate use each other without a cycle, and each layer only those below it.
//!
//! A file can call only what it can reach through its paths and imports, provided that a type's
//! methods are all in the type's own file. So both are checked. Calls through `dyn` go up on purpose.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// From the bottom. The modules of one layer do not know each other.
const LAYERS: &[&[&str]] = &[
    &["finite", "flooding", "time"],
    &["config", "wire"],
    &["host"],
    &["store", "mac", "uplink"],
    &["link", "attack"],
    &["node"],
    &["idea", "metrics"],
    &["family"],
    &["aodv", "hop_by_hop", "link_state"],
    &["mechanisms"],
    &["extensions"],
    &["protocols"],
    &["router"],
];

/// A module or an item, as its segments below the crate.
type Name = Vec<String>;

#[derive(Default)]
struct File {
    /// By the name that each brings into scope.
    imports: BTreeMap<String, Name>,
    /// Every path that the code uses. A re-export is no use.
    paths: Vec<Name>,
    /// The modules that it imports with `*`.
    globs: Vec<Name>,
    types: BTreeSet<String>,
    /// The words between each `impl` and its body.
    impls: Vec<Vec<String>>,
}

/// The tokens, with brackets as tokens of their own, and without the items for tests.
fn words(stream: TokenStream) -> Vec<String> {
    let (mut all, mut is_for_tests) = (Vec::new(), false);
    for tree in stream {
        match &tree {
            TokenTree::Group(group) if is_for_tests => {
                is_for_tests = group.delimiter() != Delimiter::Brace
            }
            _ if is_for_tests => is_for_tests = tree.to_string() != ";",
            TokenTree::Group(group) => {
                let inner = words(group.stream());
                is_for_tests = inner == ["cfg", "(", "test", ")"];
                let is_brace = group.delimiter() == Delimiter::Brace;
                let [open, close] = if is_brace { ["{", "}"] } else { ["(", ")"] };
                all.extend([vec![open.into()], inner, vec![close.into()]].concat());
            }
            _ => all.push(tree.to_string()),
        }
    }
    all
}

/// The paths of one `use`, each with the name that it brings into scope.
fn imports(words: &[String]) -> Vec<(String, Name)> {
    let (mut found, mut path, mut starts) = (Vec::new(), Name::new(), vec![0]);
    for (place, word) in words.iter().enumerate() {
        match word.as_str() {
            "{" => starts.push(path.len()),
            "," | "}" | ";" => {
                if ![",", "}"].contains(&words[place - 1].as_str()) {
                    let last = &words[place - 1];
                    let name = if last == "self" {
                        &path[path.len() - 1]
                    } else {
                        last
                    };
                    found.push((name.clone(), path.clone()));
                }
                starts.truncate(starts.len() - usize::from(word == "}"));
                path.truncate(starts[starts.len() - 1]);
            }
            ":" | "self" | "as" | "*" => {}
            _ if place > 0 && words[place - 1] == "as" => {}
            _ => path.push(word.clone()),
        }
    }
    found
}

fn read(source: &str) -> File {
    let (words, mut file) = (words(source.parse().unwrap()), File::default());
    let word = |place: usize| words.get(place).map_or("", String::as_str);
    let until = |place: usize, end: &str| (place..words.len()).find(|&it| word(it) == end).unwrap();
    let (mut place, mut depth) = (0usize, 0);
    while place < words.len() {
        let before = |back| word(place.wrapping_sub(back));
        match word(place) {
            "{" | "(" => depth += 1,
            "}" | ")" => depth -= 1,
            "struct" | "enum" | "trait" => file.types.extend([word(place + 1).into()]),
            "impl" if depth == 0 && ["", "}", ";", ")"].contains(&before(1)) => {
                file.impls.push(words[place..until(place, "{")].to_vec());
            }
            "use" if word(place + 1) != "<" => {
                let is_export = before(1) == "pub" || before(4) == "pub";
                let end = until(place, ";");
                for (name, path) in imports(&words[place + 1..=end]) {
                    file.paths.extend((!is_export).then(|| path.clone()));
                    file.globs.extend((name == "*").then(|| path.clone()));
                    file.imports.insert(name, path);
                }
                place = end;
            }
            // A registry, whose lines name modules.
            "!" if depth == 0 && word(place + 1) == "{" => {
                let lines = words[place..until(place, "}")].iter();
                file.paths.extend(lines.map(|line| vec![line.clone()]));
            }
            first if word(place + 1) == ":" && word(place + 2) == ":" => {
                let mut path = vec![first.to_string()];
                while word(place + 1) == ":" && word(place + 2) == ":" {
                    place += 3;
                    path.push(word(place).into());
                }
                file.paths.push(path);
            }
            _ => {}
        }
        place += 1;
    }
    file
}

struct Crate(BTreeMap<Name, File>);

impl Crate {
    fn add(&mut self, module: Name, path: &Path) {
        let Ok(entries) = std::fs::read_dir(path) else {
            self.0
                .insert(module, read(&std::fs::read_to_string(path).unwrap()));
            return;
        };
        for path in entries.map(|entry| entry.unwrap().path()) {
            match path.file_stem().unwrap().to_str().unwrap() {
                "tests" => {}
                "mod" | "lib" => self.add(module.clone(), &path),
                stem => self.add([&module[..], &[stem.into()]].concat(), &path),
            }
        }
    }

    /// The file that defines what `path` names in `module`; `None` if it lies in another crate.
    fn resolve(&self, module: &[String], path: &[String], is_start: bool) -> Option<Name> {
        let Some((first, rest)) = path.split_first() else {
            return Some(module.to_vec());
        };
        let child = [module, &path[..1]].concat();
        let import = self.0.get(module).and_then(|file| file.imports.get(first));
        match (first.as_str(), import) {
            ("crate", _) => self.resolve(&[], rest, false),
            ("super", _) => self.resolve(&module[..module.len() - 1], rest, false),
            _ if self.0.contains_key(&child) => self.resolve(&child, rest, false),
            (_, Some(import)) if import[0] != *first => {
                self.resolve(module, &[import, rest].concat(), true)
            }
            _ => (!is_start).then(|| module.to_vec()),
        }
    }

    /// The files that a `*` reaches: those that `module` declares, and those that it re-exports from.
    fn reached_through(&self, module: &Name) -> Vec<Name> {
        let imports = self.0[module].imports.values();
        let imported = imports.filter_map(|path| self.resolve(module, path, true));
        let is_child = |it: &&Name| it.len() == module.len() + 1 && it.starts_with(module);
        imported
            .chain(self.0.keys().filter(is_child).cloned())
            .collect()
    }

    fn uses(&self, module: &Name) -> BTreeSet<Name> {
        let (file, resolve) = (&self.0[module], |path: &Name| {
            self.resolve(module, path, true)
        });
        let globs = file.globs.iter().filter_map(resolve);
        let reached = globs.flat_map(|glob| self.reached_through(&glob));
        let used = file.paths.iter().filter_map(resolve).chain(reached);
        used.filter(|used| used != module).collect()
    }

    fn cycle(&self) -> Option<String> {
        let mut left: BTreeMap<_, _> = self
            .0
            .keys()
            .map(|it| (it.clone(), self.uses(it)))
            .collect();
        let is_free = |left: &BTreeMap<_, _>, uses: &BTreeSet<Name>| {
            uses.iter().all(|it| !left.contains_key(it))
        };
        while let Some((free, _)) = left.iter().find(|(_, uses)| is_free(&left, uses)) {
            left.remove(&free.clone());
        }
        let mut walk = vec![left.keys().next()?];
        loop {
            let next = left[walk[walk.len() - 1]]
                .iter()
                .find(|it| left.contains_key(*it))?;
            if let Some(start) = walk.iter().position(|&it| it == next) {
                return Some(
                    Vec::from_iter(walk[start..].iter().map(|it| it.join("/"))).join(" > "),
                );
            }
            walk.push(next);
        }
    }

    fn foreign_impl(&self) -> Option<String> {
        self.0.iter().find_map(|(module, file)| {
            let is_foreign =
                |words: &&Vec<String>| !words.iter().any(|word| file.types.contains(word));
            let words = file.impls.iter().find(is_foreign)?;
            Some(format!("{}: {}", module.join("/"), words.join(" ")))
        })
    }
}

fn sources() -> Crate {
    let mut sources = Crate(BTreeMap::new());
    sources.add(
        Name::new(),
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
    );
    sources
}

#[test]
fn no_files_use_each_other_in_a_cycle() {
    assert_eq!(sources().cycle(), None);
}

#[test]
fn the_methods_of_a_type_are_all_in_its_own_file() {
    assert_eq!(sources().foreign_impl(), None);
}

#[test]
fn a_module_uses_only_lower_layers() {
    let layer_of = |module: &str| {
        let layer = LAYERS.iter().position(|layer| layer.contains(&module));
        layer.unwrap_or_else(|| panic!("{module} is in no layer"))
    };
    let sources = sources();
    for module in sources.0.keys().filter(|module| !module.is_empty()) {
        for used in sources.uses(module) {
            let is_lower = used[0] == module[0] || layer_of(&used[0]) < layer_of(&module[0]);
            assert!(is_lower, "{module:?} uses {used:?}");
        }
    }
}

#[test]
fn a_call_back_up_is_found_however_it_is_written() {
    let with_table = |code: &str| {
        let mut sources = sources();
        let table = ["aodv", "table", "route"].map(String::from).to_vec();
        sources.0.insert(table, read(code));
        sources
    };
    for code in [
        "use crate::aodv::{seq::SeqNo, rreq::{self}};",
        "use crate::aodv::View as Renamed;",
        "fn f() { super::super::engine::g() }",
        "use crate::aodv; fn f(_: aodv::Hook) {}",
        "use crate::aodv::*; fn f(_: Hook) {}",
    ] {
        let cycle = with_table(code).cycle();
        assert!(
            cycle.is_some_and(|it| it.contains("aodv/table/route")),
            "{code}"
        );
    }
    let shared = with_table("struct Route; impl Route {} impl Agent { fn f(&self) {} }");
    assert_eq!(
        shared.foreign_impl().unwrap(),
        "aodv/table/route: impl Agent"
    );
}
