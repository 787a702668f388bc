//! Nothing is lost, and nothing stale or half-written is left.

use std::fs::{self, File};
use std::process::Stdio;

use crate::support::Sandbox;

fn with_sets() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, sweep) in [("large", "10..15"), ("small", "10..11")] {
        sandbox.write(
            &format!("{name}.toml"),
            format!("size = '64x8'\n[[pattern]]\nname = 'a'\nfringes = '{sweep}'"),
        );
    }
    sandbox
}

#[test]
fn a_smaller_set_removes_our_stale_frames_and_nothing_else() {
    let sandbox = with_sets();
    sandbox.ok("batch large.toml -o out");
    sandbox.write("out/notes.txt", "mine");
    sandbox.write("out/999_copy.png", sandbox.read("out/004_a_fringes14.png"));
    sandbox.write("out/005_a_fringes15.png", "edited");
    let before = sandbox.snapshot("out");
    sandbox.exits(0, "batch small.toml -o out --dry-run", &["3 stale frames to remove"]);
    assert_eq!(sandbox.snapshot("out"), before);
    sandbox.exits(
        0,
        "batch small.toml -o out",
        &["2 unchanged", "3 stale frames removed", "'005_a_fringes15.png', '999_copy.png';"],
    );
    let left = [
        "000_a_fringes10.png",
        "001_a_fringes11.png",
        "005_a_fringes15.png",
        "999_copy.png",
        "manifest.json",
        "notes.txt",
    ];
    assert_eq!(sandbox.names("out"), left);
    assert_eq!(sandbox.frames("out/manifest.json").len(), 2);
}

#[test]
fn a_changed_set_replaces_frames_of_the_same_name() {
    let sandbox = with_sets();
    sandbox.ok("batch small.toml -o out");
    sandbox.write("small.toml", [b"gap = 1\n", &sandbox.read("small.toml")[..]].concat());
    sandbox.ok("batch small.toml -o out");
    sandbox.ok("batch small.toml -o fresh");
    assert!(sandbox.snapshot("out") == sandbox.snapshot("fresh"));
}

#[test]
fn a_foreign_file_in_the_way_stops_the_run_before_any_change() {
    for (name, earlier_set) in [
        ("003_a_fringes13.png", false),
        ("003_A_FRINGES13.PNG", true),
        ("001_a_fringes11.png", true),
        ("manifest.json", false),
    ] {
        let sandbox = with_sets();
        if earlier_set {
            sandbox.ok("batch small.toml -o out");
        }
        sandbox.write(&format!("out/{name}"), "{\"mine\": true}");
        let before = sandbox.snapshot("out");
        sandbox.exits(2, "batch large.toml -o out", &[name, "would be overwritten"]);
        assert_eq!(sandbox.snapshot("out"), before);
    }
}

#[test]
fn a_manifest_cannot_point_outside_its_folder() {
    let sandbox = with_sets();
    sandbox.ok("batch large.toml -o out");
    sandbox.write("outside.png", sandbox.read("out/005_a_fringes15.png"));
    let manifest = String::from_utf8(sandbox.read("out/manifest.json")).unwrap();
    sandbox.write("out/manifest.json", manifest.replace("005_a_fringes15.png", "../outside.png"));
    sandbox.ok("batch small.toml -o out");
    assert!(sandbox.path("outside.png").exists());
}

#[test]
fn a_frame_that_the_set_reads_is_kept() {
    let sandbox = with_sets();
    sandbox.ok("batch small.toml -o out");
    sandbox.write("next.toml", "[[pattern]]\nfrom = 'out/001_a_fringes11.png'");
    sandbox.exits(0, "batch next.toml -o out", &["001_a_fringes11.png"]);
    assert_eq!(sandbox.names("out"), ["000_stripes.png", "001_a_fringes11.png", "manifest.json"]);
}

#[test]
fn two_runs_cannot_share_a_folder() {
    let sandbox = with_sets();
    sandbox.write("out/.fringehop-journal", "");
    let journal = File::open(sandbox.path("out/.fringehop-journal")).unwrap();
    journal.lock().unwrap();
    sandbox.exits(1, "batch small.toml -o out", &["another batch"]);
}

/// Every image decodes, and a manifest lists only files that are there.
fn assert_whole(sandbox: &Sandbox) {
    for name in sandbox.names("out").iter().filter(|name| !name.starts_with('.')) {
        if name == "manifest.json" {
            let frames = sandbox.frames("out/manifest.json");
            assert!(
                frames.iter().all(|frame| sandbox
                    .path("out")
                    .join(frame["file"].as_str().unwrap())
                    .exists())
            );
        } else {
            assert_eq!(sandbox.image(&format!("out/{name}")).height(), 8);
        }
    }
}

#[test]
fn after_a_kill_the_next_run_completes_or_replaces_the_set() {
    for next in ["huge", "small"] {
        let sandbox = with_sets();
        sandbox.write("huge.toml", "size = '900x8'\n[[pattern]]\noffset = '1..3000'");
        sandbox.ok("batch large.toml -o out");
        let mut child =
            sandbox.command("batch huge.toml -o out -j 2").stderr(Stdio::null()).spawn().unwrap();
        while fs::read_dir(sandbox.path("out")).unwrap().count() < 40
            && child.try_wait().unwrap().is_none()
        {}
        child.kill().unwrap();
        assert!(!child.wait().unwrap().success(), "it ended before the kill");
        assert_whole(&sandbox);
        sandbox.ok(&format!("batch {next}.toml -o out"));
        sandbox.ok(&format!("batch {next}.toml -o fresh"));
        assert!(sandbox.snapshot("out") == sandbox.snapshot("fresh"));
    }
}

#[cfg(unix)]
#[test]
fn after_a_full_disk_the_next_run_completes_the_set() {
    let sandbox = with_sets();
    sandbox.ok("batch large.toml -o out");
    sandbox.write("set.toml", "format = 'bmp'\n[[pattern]]\nsize = ['300x8', '16000x8', '400x8']");
    let outcome = sandbox.shell("trap '' XFSZ; ulimit -f 100; \"$0\" batch set.toml -o out");
    assert!(outcome.code == 1 && outcome.stderr.contains("16000x8.bmp"), "{}", outcome.stderr);
    assert_whole(&sandbox);
    sandbox.ok("batch set.toml -o out");
    sandbox.ok("batch set.toml -o fresh");
    assert!(sandbox.snapshot("out") == sandbox.snapshot("fresh"));
}

#[cfg(unix)]
#[test]
fn a_batch_that_fails_half_way_says_what_the_folder_holds() {
    let sandbox = Sandbox::new();
    sandbox.write("good.toml", "[[pattern]]\nfringes = [20, 30]");
    sandbox.write("large.toml", "[[pattern]]\nformat = ['png', 'bmp']");
    sandbox.ok("batch good.toml -o out");
    let limited = sandbox.shell("trap '' XFSZ; ulimit -f 500; \"$0\" batch large.toml -o out -j 1");
    assert_ne!(limited.code, 0);
    for phrase in ["no whole set", "1 of the 2 new files", "same batch again"] {
        assert!(limited.stderr.contains(phrase), "{}", limited.stderr);
    }
    sandbox.ok("batch large.toml -o out");
    assert_eq!(sandbox.names("out"), ["000_stripes.png", "001_stripes.bmp", "manifest.json"]);
}
