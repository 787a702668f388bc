//! `inspect DIR`.

use serde_json::json;

use crate::support::Sandbox;

#[test]
fn each_missing_changed_and_extra_frame_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("set.toml", "size = '64x8'\n[[pattern]]\nname = 'a'\nfringes = '10..14'");
    sandbox.ok("batch set.toml -o out");
    // Other bytes with the same pixels, and files that are no images, do no harm.
    sandbox.image("out/000_a_fringes10.png").save(sandbox.path("out/000_a_fringes10.png")).unwrap();
    sandbox.write("out/notes.txt", "mine");
    assert!(sandbox.ok("inspect out").stdout.contains("5 of 5"));

    std::fs::rename(sandbox.path("out/001_a_fringes11.png"), sandbox.path("out/x.PNG")).unwrap();
    sandbox.write("out/002_a_fringes12.png", sandbox.read("out/003_a_fringes13.png"));
    sandbox.write("out/004_a_fringes14.png", "");
    let named = [
        "fringes11.png' is missing",
        "fringes12.png' has changed",
        "fringes14.png' has changed",
        "'x.PNG' is extra",
    ];
    let json = sandbox.exits(1, "inspect out --json", &named).json();
    assert_eq!(
        [&json["missing"], &json["extra"]],
        [&json!(["001_a_fringes11.png"]), &json!(["x.PNG"])]
    );
    assert_eq!(json["changed"].as_array().unwrap().len(), 2);
    sandbox.exits(2, "inspect .", &["no manifest.json"]);
}
