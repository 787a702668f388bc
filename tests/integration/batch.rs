//! What a set renders: defaults, sweeps, names and the manifest.

use serde_json::{Value as Json, json};

use crate::support::{Sandbox, project_file};

/// The file names that a set would write.
fn plan(set: &str) -> Vec<String> {
    let sandbox = Sandbox::new();
    sandbox.write("set.toml", set);
    let names = sandbox.ok("batch set.toml --dry-run -o out").stdout;
    assert_eq!(sandbox.names("."), ["set.toml"]);
    names.lines().map(str::to_owned).collect()
}

#[test]
fn sweeps_nest_in_the_order_they_are_written() {
    let set = "format = 'bmp'\n[[pattern]]\nname = 'scan'\nfringes = ['63..64', 114]\n\
        orientation = ['vertical', 'horizontal']";
    let expected = [63, 64, 114].into_iter().flat_map(|count| {
        ["vertical", "horizontal"].map(|way| format!("scan_fringes{count}_{way}.bmp"))
    });
    assert_eq!(
        plan(set),
        expected.enumerate().map(|(index, name)| format!("00{index}_{name}")).collect::<Vec<_>>()
    );
}

#[test]
fn a_default_reaches_only_the_patterns_that_it_applies_to() {
    let set = "fringes = [8, 9]\n[[pattern]]\n[[pattern]]\nkind = 'solid'\n[[pattern]]\nfringes \
        = 5\nsplit-channels = true";
    let names = [
        "000_stripes_fringes8",
        "001_stripes_fringes9",
        "002_solid",
        "003_stripes_r",
        "004_stripes_g",
        "005_stripes_b",
    ];
    assert_eq!(plan(set), names.map(|name| format!("{name}.png")));
}

#[test]
fn a_list_of_colours_or_codes_is_one_value() {
    assert_eq!(
        plan("[[pattern]]\npalette = ['red', 'green', 'blue']\nsequence = [0, 1, 2]").len(),
        1
    );
    assert_eq!(
        plan(
            "[[pattern]]\npalette = ['rgb3', ['red', 'cyan', 'white']]\nsequence = ['012', '021']"
        )
        .len(),
        4
    );
}

#[test]
fn name_order_is_projection_order() {
    for count in [12, 1001] {
        let names = plan(&format!(
            "[[pattern]]\nname = 'z'\n[[pattern]]\nname = 'a'\noffset = '2..{count}'"
        ));
        assert!(names.len() == count && names.is_sorted() && names[0].contains("_z"));
    }
}

#[test]
fn frames_are_those_of_render_at_any_thread_count() {
    let sandbox = Sandbox::new();
    sandbox.write("sets/codes.txt", "rgbycm");
    sandbox.ok("render --size 200x9 --fringes 30 -o sets/old.png");
    sandbox.write(
        "sets/set.toml",
        "size = '320x20'\n[[pattern]]\nmethod = ['random', 'optimized']\nseed = '1..4'\nfringes \
         = 40\n[[pattern]]\nsequence-file = 'codes.txt'\n[[pattern]]\nfrom = 'old.png'\ngap = 1\n\
         [[pattern]]\nkind = 'phase'\nperiods = [1, 7.5]",
    );
    sandbox.exits(0, "batch sets/set.toml -o one --jobs 1", &["18 frames"]);
    sandbox.ok("batch sets/set.toml -o many --jobs 7");
    assert!(sandbox.snapshot("one") == sandbox.snapshot("many"));

    let frames = sandbox.frames("one/manifest.json");
    let listed: Vec<Json> =
        frames.iter().map(|frame| frame["file"].clone()).chain([json!("manifest.json")]).collect();
    assert_eq!(json!(sandbox.names("one")), json!(listed));
    for (index, options) in [
        (6, "--size 320x20 --method optimized --seed 3 --fringes 40"),
        (8, "--size 320x20 --sequence rgbycm"),
        (9, "--size 200x9 --fringes 30 --gap 1"),
        (15, "--size 320x20 --kind phase --periods 7.5 --frame 1"),
    ] {
        let file = format!("one/{}", frames[index]["file"].as_str().unwrap());
        assert!(
            sandbox.read(&file) == sandbox.ok(&format!("render -o - {options}")).bytes,
            "{options}"
        );
    }
}

#[test]
fn the_sets_in_assets_render_and_pass_inspection() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.ok("batch --example").bytes,
        std::fs::read(project_file("assets/sets/starter.toml")).unwrap()
    );
    for (set, count) in [
        ("starter.toml", 58),
        ("lightcrafter4500.toml", 54),
        ("multi-frequency.toml", 14),
        ("codings.csv", 9),
    ] {
        sandbox.write(set, std::fs::read(project_file(&format!("assets/sets/{set}"))).unwrap());
        assert!(!sandbox.ok(&format!("batch {set} -o out")).stderr.contains("warning"));
        let names = sandbox.names("out");
        assert_eq!(names.len(), count + 1, "{set}");
        for name in names[..count].iter().step_by(3) {
            sandbox.ok(&format!("inspect out/{name} --manifest out/manifest.json"));
        }
    }
}

#[test]
fn frames_of_two_sizes_draw_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("set.csv", "kind,size\nphase,800x600\nsolid,\n");
    sandbox.exits(0, "batch set.csv --dry-run", &["line 3", "1920x1080", "line 2", "800x600"]);
}
