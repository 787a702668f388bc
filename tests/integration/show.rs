//! `show`, on a virtual X server of the test's own.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use crate::support::{Outcome, Sandbox};

struct Desktop {
    server: Child,
    display: String,
    sandbox: Sandbox,
}

impl Desktop {
    /// `None`, with a note, on a machine without the tools. `.ci/run` installs and demands them.
    fn start(test: &str) -> Option<Self> {
        let is_missing = |tool: &&str| Command::new(tool).arg("-help").output().is_err();
        if let Some(tool) = ["Xvfb", "xdotool", "import"].into_iter().find(is_missing) {
            assert!(std::env::var_os("FRINGEHOP_NEEDS_XVFB").is_none(), "{tool} is missing");
            // The test harness would hide what `eprintln!` says.
            let note = format!("skipped the test of {test}: {tool} is not installed\n");
            io::stderr().write_all(note.as_bytes()).unwrap();
            return None;
        }
        let arguments = "-displayfd 1 -screen 0 320x200x24 -noreset -nolisten tcp".split(' ');
        let mut server = Command::new("Xvfb")
            .args(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let number = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Some(Self { server, display: format!(":{number}"), sandbox: Sandbox::new() })
    }

    fn command(&self, line: &str) -> Command {
        let mut command = self.sandbox.command(line);
        command
            .env("DISPLAY", &self.display)
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("WAYLAND_SOCKET");
        command
    }

    #[track_caller]
    fn exits(&self, code: i32, line: &str, phrases: &[&str]) -> Outcome {
        Outcome::of(&mut self.command(line)).checked(code, line, phrases)
    }

    fn press(&self, key: &str) {
        assert!(
            Command::new("xdotool")
                .args(["key", key])
                .env("DISPLAY", &self.display)
                .status()
                .unwrap()
                .success()
        );
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        // Unlike `Child::kill`, this lets the server remove its socket.
        let _ = Command::new("sh").args(["-c", &format!("kill {}", self.server.id())]).status();
        let _ = self.server.wait();
    }
}

const SCREENSHOT: &str = "-- import -window root -depth 8 {}.ppm";

#[test]
fn screenshots_equal_the_rendered_files_at_any_scale_factor() {
    let Some(desktop) = Desktop::start("screenshots") else { return };
    for (options, scale) in
        [("--kind chart", "1"), ("--kind chart", "1.5"), ("--fringes 90", "1.5")]
    {
        let folder = format!("{}{scale}", options.replace([' ', '-'], ""));
        let outcome = Outcome::of(
            desktop
                .command(&format!("show {options} -o {folder} {SCREENSHOT}"))
                .env("WINIT_X11_SCALE_FACTOR", scale),
        );
        assert_eq!(outcome.code, 0, "{}", outcome.stderr);
        desktop.sandbox.ok(&format!("render --size 320x200 {options}"));
        let shot = format!("{folder}/{}", desktop.sandbox.names(&folder)[0]);
        assert!(
            desktop.sandbox.image(&shot) == desktop.sandbox.image("pattern.png"),
            "{options} at {scale}"
        );
    }
}

#[test]
fn a_captured_gray_series_decodes_to_the_identity() {
    let Some(desktop) = Desktop::start("capture") else { return };
    let show = format!("show --kind gray --settle 60 -o shots {SCREENSHOT}");
    desktop.exits(0, &show, &["035_black (36 of 36)"]);
    desktop.sandbox.ok("decode shots");
    let identity = (0..200_u16).flat_map(|y| (0..320_u16).flat_map(move |x| [x, y].map(f32::from)));
    assert!(desktop.sandbox.array("decoded.npy") == (vec![200, 320, 2], identity.collect()));

    let before = desktop.sandbox.snapshot("shots");
    desktop.exits(2, &show, &["never overwritten"]);
    assert!(desktop.sandbox.snapshot("shots") == before);
}

#[test]
fn keys_step_through_the_frames_and_escape_quits() {
    let Some(desktop) = Desktop::start("keys") else { return };
    let mut child = desktop.command("show --kind phase").stderr(Stdio::piped()).spawn().unwrap();
    let mut lines =
        BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap).skip(1);
    for (shift, key) in
        [(0, "Right"), (1, "space"), (2, "Left"), (1, "Up"), (0, "Left"), (3, "Escape")]
    {
        assert!(lines.next().unwrap().starts_with(&format!("showing 00{shift}_shift{shift}of4")));
        desktop.press(key);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn plus_and_minus_change_the_fringes_and_print_their_flags() {
    let Some(desktop) = Desktop::start("+ and -") else { return };
    let mut command = desktop.command("show --fringes 40 --gap 1");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut flags = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut shown = BufReader::new(child.stderr.take().unwrap()).lines().skip(1);
    let mut last = String::new();
    shown.next();
    for (key, fringes) in [("plus", 41), ("plus", 42), ("minus", 41)] {
        desktop.press(key);
        last = flags.next().unwrap();
        assert_eq!(last, format!("--fringes {fringes} --size 320x200 --gap 1"));
        shown.next();
    }
    let mut screenshot = Command::new("import");
    screenshot.args(["-window", "root", "-depth", "8"]).arg(desktop.sandbox.path("shot.ppm"));
    assert!(screenshot.env("DISPLAY", &desktop.display).status().unwrap().success());
    desktop.press("Escape");
    assert!(child.wait().unwrap().success());
    desktop.sandbox.ok(&format!("render {last}"));
    assert!(desktop.sandbox.image("shot.ppm") == desktop.sandbox.image("pattern.png"));

    // The camera presses the key itself, so that it falls within the capture.
    let capture = "show --fringes 40 --split-channels -o shots -- sh -c \"xdotool key plus; sleep 0.1; import -window root $0\" {}.png";
    assert_eq!(desktop.exits(0, capture, &[]).stdout, "");
    assert!(
        desktop
            .sandbox
            .frames("shots/manifest.json")
            .iter()
            .all(|frame| frame["recipe"]["fringes"] == 40)
    );
}

#[test]
fn a_capture_stops_with_all_its_processes_when_it_is_interrupted_or_hidden() {
    let Some(desktop) = Desktop::start("a hanging camera") else { return };
    for (interruption, phrase) in [
        ("xdotool key Escape", "stopped"),
        ("kill $0", "stopped"),
        ("xdotool search --name fringehop windowunmap", "minimised"),
    ] {
        let mut command = desktop.command(
            "show -o shots --settle 0 -- sh -c \"touch $0; echo; sleep 600; true\" {}.jpg",
        );
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        lines.next();
        let id = child.id().to_string();
        Command::new("sh")
            .args(["-c", interruption, &id])
            .env("DISPLAY", &desktop.display)
            .status()
            .unwrap();
        // The pipe closes only once `sleep` has ended too.
        assert!(lines.next().is_none());
        let output = child.wait_with_output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1)
                && said.contains(&format!("{phrase} at the frame '000_stripes'")),
            "{said}"
        );
    }
}

#[test]
fn a_set_takes_the_size_that_is_advised_and_an_empty_photo_is_no_obstacle() {
    let Some(desktop) = Desktop::start("a set's size") else { return };
    desktop.sandbox.write("set.toml", "[[pattern]]\nkind = 'phase'");
    desktop.exits(2, "show --from set.toml", &["--size 320x200"]);
    let show = "show --from set.toml --size 320x200 --settle 0 -o shots";
    desktop.exits(1, &format!("{show} -- touch {{}}.ppm"), &["wrote no file"]);
    desktop.exits(0, &format!("{show} {SCREENSHOT}"), &["(4 of 4)"]);
    assert!(desktop.exits(0, "show --list", &[]).stdout.contains("primary"));
}

#[test]
fn sizes_monitors_and_failing_cameras_are_explained() {
    let Some(desktop) = Desktop::start("messages") else { return };
    assert!(desktop.exits(0, "show --list", &[]).stdout.contains("320x200"));
    desktop.exits(0, "show --kind phase --interval 1", &["(1 of 4)", "(4 of 4)"]);
    desktop.exits(2, "show --size 640x480", &["640x480", "--size 320x200"]);
    desktop.exits(2, "show --monitor 3", &["no monitor 3"]);
    let show = "show --kind phase --settle 0 -o";
    desktop.exits(1, &format!("{show} a -- true {{}}"), &["000_shift0of4", "wrote no file"]);
    desktop.exits(
        1,
        &format!("{show} a -- no-such-camera {{}}"),
        &["no-such-camera", "cannot be started"],
    );
    desktop.sandbox.write("camera.sh", "case $1 in *shift2*) exit 7;; esac; echo photo > \"$1\"");
    desktop.exits(1, &format!("{show} \"a $b\" -- sh camera.sh {{}}.jpg"), &["002_shift2of4", "7"]);
    assert_eq!(
        desktop.sandbox.names("a $b"),
        ["000_shift0of4.jpg", "001_shift1of4.jpg", "manifest.json"]
    );
}

#[test]
fn without_a_display_it_says_so() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("show");
    let outcome = Outcome::of(
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET"),
    );
    assert!(
        outcome.code == 1 && outcome.stderr.starts_with("error: cannot open a display (neither"),
        "{}",
        outcome.stderr
    );
    sandbox.exits(2, "show -o shots -- camera photo.jpg", &["no {}"]);
}
