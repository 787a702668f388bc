//! `--pack`, against TI's order of planes.

use crate::support::{Sandbox, numbers};

#[test]
fn planes_run_through_green_red_and_blue_from_the_lowest_bit() {
    let sandbox = Sandbox::new();
    let packed = |bits: u32, colors: &[&str]| {
        sandbox.write(
            "set.toml",
            format!(
                "[[pattern]]\nkind = 'solid'\nsize = '4x2'\nbit-depth = {bits}\ncolor = {colors:?}"
            ),
        );
        sandbox.ok("batch set.toml --pack -o out");
        sandbox.image("out/000_packed.png")[(3, 1)].0
    };
    for (lit, pixel) in [(0, [0, 1, 0]), (8, [1, 0, 0]), (23, [0, 0, 128])] {
        assert_eq!(
            packed(
                1,
                &(0..24)
                    .map(|frame| if frame == lit { "white" } else { "black" })
                    .collect::<Vec<_>>()
            ),
            pixel
        );
    }
    assert_eq!(packed(8, &["#0a0a0a", "#141414", "#1e1e1e"]), [20, 10, 30]);
}

#[test]
fn the_manifest_says_where_each_frame_lies_and_inspect_checks_it() {
    let sandbox = Sandbox::new();
    let gray = "[[pattern]]\nkind = 'gray'\nbit-depth = 1\nplanes = ['both', 'diagonal']";
    sandbox.write(
        "set.toml",
        format!("size = '70x20'\nformat = 'bmp'\n{gray}\n[[pattern]]\nkind = 'phase'"),
    );
    sandbox.ok("batch set.toml -o plain");
    sandbox.exits(0, "batch set.toml --pack -o out", &["46 frames in 4 images"]);
    for (entry, plain) in
        sandbox.frames("out/manifest.json").iter().zip(sandbox.frames("plain/manifest.json"))
    {
        let [packed, single] = [("out", entry), ("plain", &plain)].map(|(folder, entry)| {
            sandbox.image(&format!("{folder}/{}", entry["file"].as_str().unwrap()))
        });
        for (packed, single) in packed.pixels().zip(single.pixels()) {
            let word = u32::from_le_bytes([packed[1], packed[0], packed[2], 0]);
            let mut planes = numbers(&entry["planes"]).into_iter().enumerate();
            assert!(
                planes.all(|(bit, plane)| word >> plane & 1 == u32::from(single[0]) >> bit & 1)
            );
        }
    }
    sandbox.ok("inspect out");
    let mut image = sandbox.image("out/000_packed.bmp");
    image[(5, 5)][0] ^= 2;
    image.save(sandbox.path("out/000_packed.bmp")).unwrap();
    sandbox.exits(1, "inspect out", &["'col-bit2-inv at plane 9'"]);
    sandbox.exits(1, "inspect out/000_packed.bmp --manifest out/manifest.json", &["plane 9"]);
}

#[test]
fn render_packs_too_and_refuses_what_no_plane_can_hold() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, "render --kind gray --size 64x8 --pack", &["warning", "--bit-depth 1"]);
    sandbox.ok("render --split-channels --bit-depth 1 --pack -o a.png --manifest a.json");
    sandbox.ok("inspect a.png --manifest a.json");
    sandbox.exits(2, "render --pack", &["colour", "--split-channels"]);
    sandbox.exits(2, "render --kind phase --bit-depth 16 --pack", &["16 bits"]);
    sandbox.write("set.toml", "[[pattern]]\nkind = 'solid'\nsize = ['4x4', '5x5']");
    sandbox.exits(2, "batch set.toml --pack --dry-run", &["5x5", "4x4"]);
}
