//! What all commands share: help, streams, and writing files.

use std::io::Read;
use std::process::Stdio;

use crate::support::Sandbox;

const COMMANDS: [&str; 14] = [
    "calibrate",
    "triangulate",
    "decode",
    "simulate",
    "render",
    "batch",
    "preview",
    "inspect",
    "analyze",
    "sequence",
    "locate",
    "count",
    "graph",
    "completions",
];

#[test]
fn help_manual_and_completions_cover_every_command() {
    let sandbox = Sandbox::new();
    let manual = sandbox.ok("man").stdout;
    assert!(manual.contains(".TH fringehop 1") && manual.contains("fringe\\-width"));
    for command in COMMANDS {
        assert!(
            sandbox
                .ok(&format!("{command} --help"))
                .stdout
                .contains(&format!("\n  fringehop {command}"))
        );
        assert!(manual.contains(&format!("FRINGEHOP {}", command.to_uppercase())));
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = sandbox.ok(&format!("completions {shell}")).stdout;
        assert!(
            COMMANDS.iter().all(|command| script.contains(command))
                && script.contains("fringe-width")
        );
    }
    assert_eq!(
        sandbox.ok("--version").stdout,
        format!("fringehop {}\n", env!("CARGO_PKG_VERSION"))
    );
    sandbox.exits(2, "", &["Usage"]);
}

#[test]
fn quiet_leaves_only_errors() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.ok("render -n 4 --quiet").stderr, "");
    sandbox.exits(2, "-q render -n 0", &["--order 0"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    for line in ["sequence -n 8", "render -o - --size 12000x2000 --orientation diagonal"] {
        let mut child =
            sandbox.command(line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 1]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}");
    }
}

#[test]
fn the_image_is_kept_back_when_its_manifest_cannot_be_written() {
    let sandbox = Sandbox::new();
    sandbox.write("file", "");
    sandbox.exits(1, "render --manifest file/a.json", &["file/a.json", "needs a folder"]);
    assert_eq!(sandbox.names("."), ["file"]);
}

#[test]
fn folders_are_made_and_leftovers_of_a_series_are_named() {
    let sandbox = Sandbox::new();
    let gray = "render --kind gray --size 1024x8 -o new/g.png";
    assert!(!sandbox.ok(gray).stderr.contains("warning"));
    assert!(!sandbox.ok(gray).stderr.contains("warning"));
    sandbox.exits(0, &format!("{gray} --step 2"), &["warning", "'g_00_col-bit9.png'"]);
}

#[test]
fn the_next_run_clears_what_a_killed_one_left() {
    let sandbox = Sandbox::new();
    let mut child =
        sandbox.command("render --kind gray --size 3840x2160 -o out/g.bmp").spawn().unwrap();
    while !sandbox.path("out").exists() || sandbox.names("out").len() < 3 {}
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert!(sandbox.names("out").iter().all(|name| name.starts_with('.')));
    sandbox.ok("render -o out/a.png");
    assert_eq!(sandbox.names("out"), ["a.png"]);
}

#[cfg(unix)]
#[test]
fn streams_stand_in_for_files() {
    let sandbox = Sandbox::new();
    sandbox.shell("echo keep >log; \"$0\" render --manifest /dev/stdout >>log");
    assert!(sandbox.read("log").starts_with(b"keep\n{\"format\""));
    let codes = sandbox.shell("tail -n +2 log | \"$0\" sequence --from /dev/stdin").stdout;
    assert_eq!(codes, sandbox.ok("sequence").stdout);
    assert!(
        sandbox.shell("cat pattern.png | \"$0\" inspect /dev/stdin").stdout.contains("matches yes")
    );
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_old_file_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("a.bmp", "precious");
    let render =
        |options| sandbox.shell(&format!("trap '' XFSZ; ulimit -f 20; \"$0\" render {options}"));
    assert!(render("--size 12000x2000 --orientation diagonal").stderr.contains("free some space"));
    let outcome = render("-o a.bmp");
    assert!(
        outcome.code == 1
            && outcome.stderr.contains("a.bmp")
            && outcome.stderr.contains("free some space")
    );
    assert_eq!(sandbox.snapshot("."), [("a.bmp".to_owned(), b"precious".to_vec())].into());
}

#[cfg(unix)]
#[test]
fn outputs_get_the_usual_permissions_and_links_stay_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.shell("umask 022; \"$0\" render").code, 0);
    assert_eq!(sandbox.path("pattern.png").metadata().unwrap().permissions().mode() & 0o777, 0o644);
    symlink("pattern.png", sandbox.path("link.png")).unwrap();
    sandbox.ok("render --size 300x1 -o link.png");
    assert!(sandbox.path("link.png").is_symlink() && sandbox.image("pattern.png").width() == 300);
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_no_binary_data() {
    use crate::support::Outcome;
    let sandbox = Sandbox::new();
    // Each opening of this device makes a new terminal that nobody else is attached to.
    let terminal = || std::fs::File::options().read(true).write(true).open("/dev/ptmx").unwrap();
    let outcome = Outcome::of(sandbox.command("render -o -").stdout(terminal()));
    assert!(outcome.code == 2 && outcome.stderr.contains("terminal"));
}

#[test]
fn the_help_sums_up_every_command_as_its_own_help_does() {
    let sandbox = Sandbox::new();
    let help = sandbox.ok("--help").stdout;
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<_> = lines.take_while(|line| !line.starts_with("  help")).collect();
    assert!(commands.len() >= 14, "{help}");
    for line in commands {
        let (command, summary) = line.trim().split_once(' ').expect(line);
        assert!(sandbox.ok(&format!("{command} --help")).stdout.starts_with(summary.trim()));
    }
}

#[test]
fn analyse_is_analyze() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.ok("analyse --json").stdout, sandbox.ok("analyze --json").stdout);
}
