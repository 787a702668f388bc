//! No command replaces or deletes a file that it reads, or that it cannot prove to have written.

use crate::support::Sandbox;

const SMALL: &str = "--kind phase --size 64x48 --camera 64x48";

#[test]
fn an_input_is_recognised_under_any_spelling() {
    let sandbox = Sandbox::new();
    sandbox.ok("render --fringes 40 -o p.png");
    sandbox.ok("simulate --from p.png --camera 300x200 -o s.png");
    sandbox.write("sub/keep", "");
    let absolute = format!("\"{}\"", sandbox.path("s.png").display());
    #[cfg_attr(not(unix), expect(unused_mut))]
    let mut spellings = vec!["new/../s.png", "./S.PNG", "sub/a/b/../../../s.png", &absolute];
    #[cfg(unix)]
    {
        sandbox.shell("ln -s s.png soft.png; ln s.png hard.png; ln -s . here; ln -s sub/none gone");
        spellings.extend(["soft.png", "hard.png", "here/new/../s.png", "gone/../../s.png"]);
    }
    let (names, photo) = (sandbox.names("."), sandbox.read("s.png"));
    for spelling in spellings {
        for command in [
            "decode s.png --from p.png -o",
            "simulate --from s.png -o",
            "simulate --from s.png -o other.png --truth",
        ] {
            sandbox.exits(2, &format!("{command} {spelling}"), &["would overwrite"]);
        }
    }
    sandbox.exits(2, "preview --from p.png -o new/../p.png", &["would overwrite"]);
    sandbox.exits(2, "render --from p.png -o a.png --manifest x/../p.png", &["would overwrite"]);
    assert!(sandbox.names(".") == names && sandbox.read("s.png") == photo);
}

#[test]
fn a_rig_file_of_the_users_does_not_make_real_photos_ours() {
    let sandbox = Sandbox::new();
    sandbox.ok("simulate --kind gray --size 16x16 --camera 64x48 -o real");
    sandbox.write("real/rig.json", r#"{"baseline": 300}"#);
    let before = sandbox.snapshot("real");
    sandbox.exits(2, &format!("simulate {SMALL} -o real"), &["not simulated"]);
    assert!(sandbox.snapshot("real") == before);
    sandbox.write("empty/rig.json", "mine");
    sandbox.exits(2, &format!("simulate {SMALL} -o empty"), &["rig.json", "not simulated"]);
}

#[test]
fn a_simulated_photo_that_has_changed_stays() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("simulate {SMALL} -o photos"));
    sandbox.write("photos/001_shift1of4.png", "now a real one");
    sandbox.exits(2, &format!("simulate {SMALL} -o photos"), &["001_shift1of4.png", "changed"]);
    sandbox.ok(&format!("simulate {SMALL} --steps 3 -o photos"));
    assert_eq!(sandbox.read("photos/001_shift1of4.png"), b"now a real one");
    assert_eq!(sandbox.names("photos").len(), 6);
}
