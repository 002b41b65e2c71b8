//! The shape of the source.

use crate::harness::root;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use syn::visit::Visit;

/// A module, or an item in one, counted from the crate's root.
type Path = Vec<String>;

#[derive(Default)]
struct Source {
    /// What `pub use` hands on, which is no use of it.
    exports: Vec<Path>,
    /// Every other path, as it is written.
    mentions: Vec<Path>,
}

fn flatten(tree: &syn::UseTree, mut path: Path, into: &mut Vec<Path>) {
    match tree {
        syn::UseTree::Path(step) => flatten(&step.tree, [path, vec![step.ident.to_string()]].concat(), into),
        syn::UseTree::Group(group) => group.items.iter().for_each(|item| flatten(item, path.clone(), into)),
        syn::UseTree::Name(syn::UseName { ident }) | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
            path.extend((ident != "self").then(|| ident.to_string()));
            into.push(path);
        }
        syn::UseTree::Glob(_) => into.push(path),
    }
}

impl Visit<'_> for Source {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let is_private = matches!(item.vis, syn::Visibility::Inherited);
        flatten(&item.tree, Path::new(), if is_private { &mut self.mentions } else { &mut self.exports });
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mentions.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        syn::visit::visit_path(self, path);
    }

    /// Those written inline are tests, which may use anything.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}

    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

fn read_sources(path: PathBuf, module: Path, into: &mut BTreeMap<Path, Source>) {
    if path.is_dir() {
        for entry in path.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let name = entry.file_stem().unwrap().to_str().unwrap().to_owned();
            let inner = module.iter().cloned().chain((name != "mod" && name != "lib").then_some(name)).collect();
            read_sources(entry, inner, into);
        }
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        let file = syn::parse_file(&std::fs::read_to_string(&path).unwrap()).unwrap();
        into.entry(module).or_default().visit_file(&file);
    }
}

/// The file that defines what `path` names, as seen from `module`.
fn home(sources: &BTreeMap<Path, Source>, module: &Path, path: &[String]) -> Path {
    let Some((first, rest)) = path.split_first() else { return module.clone() };
    let inner = [module.clone(), vec![first.clone()]].concat();
    match first.as_str() {
        "crate" => home(sources, &Path::new(), rest),
        "super" => home(sources, &module[..module.len() - 1].to_vec(), rest),
        _ if sources.contains_key(&inner) => home(sources, &inner, rest),
        _ => match sources[module].exports.iter().find(|export| export.len() > 1 && export.last() == Some(first)) {
            Some(export) => home(sources, module, export),
            None => module.clone(),
        },
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_no_circle("src", ["ffi::edge", "ffi::handle"]);
    assert_no_circle("crates/core/src", ["driver::session", "driver::request"]);
}

/// The second of the `known` modules is imported by the first, which shows that imports are found.
fn assert_no_circle(folder: &str, known: [&str; 2]) {
    let mut sources = BTreeMap::new();
    read_sources(root().join(folder), Path::new(), &mut sources);
    let mut imports: BTreeMap<&Path, BTreeSet<Path>> = BTreeMap::new();
    for (module, source) in &sources {
        let homes = source.mentions.iter().map(|path| home(&sources, module, path));
        imports.insert(module, homes.filter(|other| other != module).collect());
    }
    let [importer, imported] = known.map(|name| Path::from_iter(name.split("::").map(String::from)));
    assert!(imports[&importer].contains(&imported));
    // What imports nothing that is left, or is imported by nothing, is in no circle.
    loop {
        let is_imported = |module: &Path| imports.values().any(|others| others.contains(module));
        let is_free =
            |module: &&Path| !is_imported(module) || imports[module].iter().all(|other| !imports.contains_key(other));
        let Some(free) = imports.keys().copied().find(is_free) else { break };
        imports.remove(free);
    }
    let left = |others: &BTreeSet<Path>| -> Vec<String> {
        others.iter().filter(|other| imports.contains_key(other)).map(|other| other.join("::")).collect()
    };
    let circles: Vec<String> =
        imports.iter().map(|(module, others)| format!("{} uses {:?}", module.join("::"), left(others))).collect();
    assert!(circles.is_empty(), "{}", circles.join("\n"));
}
