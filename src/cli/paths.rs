//! How the paths of one command relate to each other.

use std::path::{Component, Path, PathBuf};

pub(super) fn is_stdout(path: &Path) -> bool {
    path == Path::new("-")
}

/// The path from the root, with the links in its folder resolved. The file need not exist.
fn absolute(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    resolved().unwrap_or(path)
}

/// The way from a manifest's folder to a file, with `/` on every platform.
pub(super) fn relative_to(manifest: &Path, file: &Path) -> String {
    let (manifest, file) = (absolute(manifest), absolute(file));
    let folder = manifest.parent().unwrap_or(&manifest);
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        // They lie on different drives.
        return file.to_string_lossy().into_owned();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let steps = up.chain(file.components().skip(shared));
    steps.map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// The outputs that were given, or else the usual ones.
pub(super) fn or_usual(given: &[PathBuf], usual: &[&str]) -> Vec<PathBuf> {
    if given.is_empty() { usual.iter().map(PathBuf::from).collect() } else { given.to_vec() }
}

pub(super) fn printable_paths(paths: &[PathBuf]) -> Vec<String> {
    paths.iter().map(|path| fringehop::wording::printable_path(path)).collect()
}
