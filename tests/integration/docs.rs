//! The docs stay true: their commands run, their output is current and their links lead somewhere.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::support::{Outcome, Sandbox, project_file};

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(project_file("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.chain([project_file("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// Runs one line, and gives all that it printed. `None` where Python is missing.
fn run(sandbox: &Sandbox, line: &str) -> Option<String> {
    let line =
        line.split(" # ").next().unwrap().trim().replace("cargo run --release --", "fringehop");
    let (line, file) =
        line.split_once(" > ").map_or((line.as_str(), None), |(line, file)| (line, Some(file)));
    let outcome = match line.split_once(' ')? {
        ("fringehop", arguments) => sandbox.ok(arguments),
        // Outside CI, a machine without Python may still run the tests.
        ("python3", script) if std::env::var_os("CI").is_some() || has_python() => {
            let outcome =
                Outcome::of(Command::new("python3").arg(script).current_dir(sandbox.path(".")));
            assert_eq!(outcome.code, 0, "{line}: {}", outcome.stderr);
            outcome
        }
        // `make test` is what runs this.
        ("python3", _) | ("make", "test") => return None,
        _ => panic!("cannot run '{line}'; put it in a block of `text`"),
    };
    file.inspect(|file| sandbox.write(file, &outcome.bytes));
    Some((outcome.stdout + &outcome.stderr).replace("\r\n", "\n"))
}

fn has_python() -> bool {
    Command::new("python3").arg("--version").output().is_ok_and(|output| output.status.success())
}

#[test]
fn the_commands_of_each_page_run_in_an_empty_folder() {
    let mut commands = 0;
    for (path, text) in pages() {
        let sandbox = Sandbox::new();
        for (language, body) in
            text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
        {
            if let Some((_, name)) = language.split_once(" file=") {
                sandbox.write(name, body);
            } else if language == "sh" {
                commands += body.lines().filter_map(|line| run(&sandbox, line)).count();
            } else if language == "console" {
                for (line, shown) in
                    body.split("$ ").skip(1).map(|step| step.split_once('\n').unwrap())
                {
                    if let Some(printed) = run(&sandbox, line) {
                        assert_eq!(printed, shown, "{}: {line}", path.display());
                        commands += 1;
                    }
                }
            }
        }
    }
    assert!(commands > 30);
}

#[test]
fn the_examples_in_help_run() {
    let sandbox = Sandbox::new();
    for command in [
        "render",
        "batch",
        "preview",
        "inspect",
        "analyze",
        "sequence",
        "locate",
        "count",
        "graph",
        "simulate",
        "decode",
        "triangulate",
    ] {
        sandbox.ok("render");
        if command == "triangulate" {
            sandbox.ok("decode photo.png --from pattern.png");
        }
        let help = sandbox.ok(&format!("{command} --help")).stdout;
        for line in help.lines().filter(|line| line.starts_with("  fringehop ")) {
            assert!(run(&sandbox, line).is_some());
        }
    }
}

#[test]
fn links_lead_to_files_and_headings() {
    for (path, text) in pages() {
        let links = text.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0);
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", path.display());
            let heading = format!("# {}\n", anchor.replace('-', " "));
            assert!(
                anchor.is_empty()
                    || fs::read_to_string(target).unwrap().to_lowercase().contains(&heading),
                "{link}"
            );
        }
    }
}

#[test]
fn the_table_of_codings_is_what_analyze_reports() {
    let sandbox = Sandbox::new();
    let patterns = [
        ("hopping", ""),
        ("hopping, optimized", " --method optimized"),
        ("de Bruijn, gaps", " --coding de-bruijn --gap 2"),
        ("XOR", " --coding xor"),
    ];
    let mut table = String::new();
    for (fringes, codings) in [(64, 4), (120, 4), (240, 3)] {
        for (name, options) in &patterns[..codings] {
            let options = format!("--fringes {fringes}{options}");
            let json = sandbox.ok(&format!("analyze --json {options}")).json();
            let keys = [
                "min_width",
                "unique_window",
                "unique_transitions",
                "check_window",
                "spread",
                "min_flips",
                "min_ciede2000",
            ];
            table += &format!(
                "| {name} | `{options}` | {} |\n",
                keys.map(|key| json[key].to_string()).join(" | ")
            );
        }
    }
    assert!(
        fs::read_to_string(project_file("docs/choosing.md")).unwrap().contains(&table),
        "it should be:\n{table}"
    );
}
