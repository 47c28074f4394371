//! The code keeps to the layers of `docs/architecture.md`, and the paths that this page names exist.

use std::{
    fs,
    path::{Path, PathBuf},
};

/// Each may use only those after it.
const LAYERS: [&str; 7] = ["cli", "tui", "store", "views", "report", "notation", "engine"];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

struct SourceFile {
    path: PathBuf,
    /// Without its comment lines.
    code: String,
}

fn sources(layer: &str) -> Vec<SourceFile> {
    let mut files = Vec::new();
    let mut pending = vec![root().join("src").join(layer)];
    while let Some(path) = pending.pop() {
        if path.is_dir() && !path.ends_with("tests") {
            pending.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let lines: Vec<&str> = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            files.push(SourceFile { path, code: lines.join("\n") });
        }
    }
    assert!(!files.is_empty(), "{layer} has no files");
    files
}

/// Fails if a file of the layer has a path through one of these modules.
fn assert_never_uses(layer: &str, modules: &[&str]) {
    for file in sources(layer) {
        for part in file.code.split(|c: char| !(c.is_alphanumeric() || c == '_' || c == ':')) {
            let on_the_way: Vec<&str> = part.rsplit("::").skip(1).collect();
            let used = modules.iter().find(|module| on_the_way.contains(module));
            assert_eq!(used, None, "in {}", file.path.display());
        }
    }
}

#[test]
fn imports_point_down_the_layers() {
    for (index, layer) in LAYERS.iter().enumerate() {
        assert_never_uses(layer, &LAYERS[..index]);
    }
}

#[test]
fn only_the_store_touches_the_disk() {
    for layer in LAYERS.iter().filter(|&&layer| layer != "store") {
        assert_never_uses(layer, &["fs", "File", "OpenOptions", "tempfile"]);
    }
}

#[test]
fn the_layers_below_the_store_start_no_threads_and_know_no_terminal() {
    for layer in ["views", "report", "notation", "engine"] {
        assert_never_uses(layer, &["thread", "ratatui", "crossterm"]);
    }
}

#[test]
fn the_paths_in_the_architecture_page_exist() {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let is_path = |code: &&str| ["src/", "tests/", "docs/"].iter().any(|start| code.starts_with(start));
    let paths: Vec<&str> = page.split('`').filter(is_path).filter(|path| !path.contains(['<', ' '])).collect();
    assert!(paths.len() > LAYERS.len());
    for path in paths {
        assert!(root().join(path).exists(), "{path}");
    }
}
