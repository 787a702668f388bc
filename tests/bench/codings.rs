//! How well each coding and method decodes, on the same simulated rigs. `make compare` prints it.

use fringehop::{Candidates, Frame, Recipe, Rig, Scene, Slides};

const SCENES: [Scene; 3] = [Scene::Shapes, Scene::Occluders, Scene::Texture];
const SEEDS: u64 = 2;

pub(crate) fn print_tables() {
    print_codings();
    print_counts();
    print_palettes();
}

fn print_codings() {
    println!("| Pattern | Fringes | Lab: right, wrong | Error | Hard: right, wrong | Error |");
    println!("|---|---|---|---|---|---|");
    for fringes in [120, 240] {
        let gaps = format!("coding=de-bruijn gap={}", 480 / fringes);
        for (name, options) in [
            ("hopping", ""),
            ("hopping, optimized", "method=optimized"),
            ("hopping, random", "method=random"),
            ("de Bruijn, gaps", &gaps),
            ("de Bruijn, gaps, random", &format!("{gaps} method=random")),
            ("de Bruijn, cosine", "coding=de-bruijn profile=cosine"),
            ("de Bruijn, cosine, random", "coding=de-bruijn profile=cosine method=random"),
            ("XOR", "coding=xor"),
            ("XOR, random", "coding=xor method=random"),
        ] {
            let cells = [Rig::default(), hard_rig()].map(|rig| {
                let means = Means::of(&format!("fringes={fringes} {options}"), rig);
                format!("{:.1}%, {:.2}% | {:.3} px", means.right, means.wrong, means.error)
            });
            println!("| {name} | {fringes} | {} |", cells.join(" | "));
        }
    }
}

fn print_counts() {
    println!("\n| Camera | 80 fringes | 120 | 160 | 240 |\n|---|---|---|---|---|");
    for camera in ["640x480", "1280x720", "1920x1080"] {
        let cells = [80, 120, 160, 240].map(|fringes| {
            let mut rig = hard_rig();
            rig.camera = camera.parse().unwrap();
            let Means { right, wrong, .. } = Means::of(&format!("fringes={fringes}"), rig);
            if wrong.is_nan() { "refused".to_owned() } else { format!("{right:.1}%, {wrong:.2}%") }
        });
        println!("| {} | {} |", camera.replace('x', "×"), cells.join(" | "));
    }
}

fn print_palettes() {
    const PALETTES: [&str; 4] = ["rgb7", "rgb6", "rgb3", "#404040,#808080,#c0c0c0,white"];
    println!("\n| Object | `rgb7` | `rgb6` | `rgb3` | Four greys |\n|---|---|---|---|---|");
    for (name, color) in [
        ("white", "#ffffff"),
        ("skin", "#e0ac8c"),
        ("red", "#cc1010"),
        ("green", "#20a030"),
        ("blue", "#1030cc"),
    ] {
        let cells = PALETTES.map(|palette| {
            let mut rig = Rig::default();
            rig.object_color = Some(color.parse().unwrap());
            let means = Means::of(&format!("fringes=160 palette={palette}"), rig);
            format!("{:.1}%, {:.3} px", means.on_objects, means.error)
        });
        println!("| {name}, `{color}` | {} |", cells.join(" | "));
    }
}

fn hard_rig() -> Rig {
    let mut rig = Rig::default();
    (rig.blur, rig.crosstalk, rig.ambient, rig.noise) = (1.6, 0.3, 0.5, 3.0);
    rig
}

/// Over all scenes and seeds. A photo that is refused has no right pixel.
struct Means {
    right: f64,
    wrong: f64,
    on_objects: f64,
    error: f64,
}

impl Means {
    /// `options` are those of a recipe, as in `fringes=120 gap=4`.
    fn of(options: &str, mut rig: Rig) -> Self {
        let mut recipe = Recipe::new();
        for option in format!("order=auto {options}").split_whitespace() {
            let (key, value) = option.split_once('=').unwrap();
            recipe.set(key, value).unwrap();
        }
        let mut rows = Vec::new();
        for scene in SCENES {
            for seed in 0..SEEDS {
                (rig.scene, rig.seed, rig.roll) = (scene, seed, 14.0 * seed as f32);
                let slides =
                    Slides::new([Frame::new(&recipe.clone().seed(seed)).unwrap()]).unwrap();
                let scores = Candidates::new(&slides).unwrap().score(&rig, || ()).unwrap();
                rows.push(serde_json::to_value(&scores.rows()[0]).unwrap());
            }
        }
        let mean = |key: &str| {
            let values: Vec<f64> = rows.iter().filter_map(|row| row[key].as_f64()).collect();
            values.iter().sum::<f64>() / values.len() as f64
        };
        Self {
            right: mean("right"),
            wrong: mean("wrong"),
            on_objects: mean("right_on_objects"),
            error: mean("median_error"),
        }
    }
}
