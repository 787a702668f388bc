//! Sets under version control: `--check`, `--with`, and what `--from` takes.

use crate::support::Sandbox;

const SET: &str =
    "size = '64x48'\n[[pattern]]\nfringes = 8\n[[pattern]]\nkind = 'phase'\nsteps = 3\n";

fn library() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("set.toml", SET);
    sandbox.ok("batch set.toml -o out");
    sandbox
}

#[test]
fn check_lists_what_a_run_then_does_and_writes_nothing() {
    let sandbox = library();
    assert_eq!(sandbox.ok("batch set.toml -o out --check").stdout, "");
    sandbox.write("set.toml", SET.replace("= 8", "= 9").replace("= 3", "= 4"));
    let before = sandbox.snapshot("out");
    let listed = sandbox.exits(1, "batch set.toml -o out --check", &[]).stdout;
    sandbox.exits(1, "batch set.toml -o missing --check", &[]);
    assert!(sandbox.snapshot("out") == before && sandbox.names(".") == ["out", "set.toml"]);

    sandbox.ok("batch set.toml -o out");
    let after = sandbox.snapshot("out");
    let mut done: Vec<String> = before
        .keys()
        .filter(|name| !after.contains_key(*name))
        .map(|name| format!("removed {name}"))
        .collect();
    for (name, bytes) in &after {
        match before.get(name) {
            None => done.push(format!("new {name}")),
            Some(old) if old != bytes => done.push(format!("changed {name}")),
            Some(_) => {}
        }
    }
    let mut listed: Vec<String> =
        listed.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    listed.sort();
    done.sort();
    assert_eq!(listed, done);
    sandbox.ok("batch set.toml -o out --check");
}

#[test]
fn with_sets_a_key_wherever_it_applies() {
    let sandbox = library();
    sandbox.ok("batch set.toml -o with --with gamma=2.2 --with format=bmp --with period=16");
    sandbox.write("edited.toml", format!("gamma = 2.2\nformat = 'bmp'\n{SET}period = 16"));
    sandbox.ok("batch edited.toml -o edited");
    assert!(sandbox.snapshot("with") == sandbox.snapshot("edited"));
    for (pair, phrase) in
        [("gama=2", "gamma"), ("gamma", "="), ("gamma=-1", "-1"), ("tint=blue", "tint")]
    {
        sandbox.exits(2, &format!("batch set.toml -o none --with {pair}"), &[phrase]);
    }
    assert!(!sandbox.path("none").exists());
}

#[test]
fn from_takes_an_image_a_manifest_a_set_or_a_folder_in_every_command() {
    let sandbox = library();
    sandbox.write("one.toml", "format = 'bmp'\nsize = '64x48'\n[[pattern]]\nfringes = 8");
    sandbox.ok("batch one.toml -o kit");
    for command in ["sequence", "analyze", "locate rmy", "preview", "render -o -"] {
        let wanted = sandbox.ok(&format!("{command} --from out/000_stripes.png")).bytes;
        for source in ["kit/000_stripes.bmp", "kit/manifest.json", "one.toml", "kit"] {
            assert!(
                sandbox.ok(&format!("{command} --from {source}")).bytes == wanted,
                "{command} {source}"
            );
        }
    }
    sandbox.write("two.toml", "[[pattern]]\nfringes = [8, 9]");
    let message = sandbox.exits(2, "sequence --from two.toml", &["two.toml#"]).stderr;
    let advised = message.split("as in ").nth(1).unwrap();
    assert_eq!(sandbox.codes(advised).len(), 8);
}

#[test]
fn a_merge_conflict_in_the_manifest_is_settled_by_a_run() {
    let sandbox = library();
    sandbox.write("set.toml", SET.replace("= 8", "= 9"));
    sandbox.ok("batch set.toml -o theirs");
    let [ours, theirs] = ["out", "theirs"]
        .map(|folder| String::from_utf8(sandbox.read(&format!("{folder}/manifest.json"))).unwrap());
    let [own, other] = [&ours, &theirs].map(|text| text.lines().nth(1).unwrap());
    sandbox.write(
        "out/manifest.json",
        ours.replace(own, &format!("<<<<<<< HEAD\n{own}\n=======\n{other}\n>>>>>>> theirs")),
    );
    sandbox.ok("batch set.toml -o out");
    assert!(sandbox.snapshot("out") == sandbox.snapshot("theirs"));
}

#[test]
fn a_subfolder_may_be_named_like_an_image_and_a_template_has_a_limit() {
    let sandbox = Sandbox::new();
    sandbox.write("set.toml", format!("file = 'x.png/{{index}}'\n{SET}"));
    sandbox.ok("batch set.toml -o out");
    sandbox.ok("inspect out");
    sandbox.write("set.toml", format!("file = '{}'\n{SET}", "{index}".repeat(1000)));
    sandbox.exits(2, "batch set.toml --dry-run", &["128"]);
}
