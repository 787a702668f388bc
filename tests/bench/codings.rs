//! How well each coding and method decodes, on the same simulated rigs. `make compare` prints it.

use fringehop::{
    Coding, Decoder, Frame, Method, Order, Profile, Recipe, Rig, Scene, Simulation, Size, Slides,
};

const SCENES: [Scene; 3] = [Scene::Shapes, Scene::Occluders, Scene::Texture];
const SEEDS: u64 = 2;

pub(crate) fn print_tables() {
    println!("| Pattern | Fringes | Lab: right, wrong | Error | Hard: right, wrong | Error |");
    println!("|---|---|---|---|---|---|");
    for fringes in [120, 240] {
        let base = Recipe::new().fringes(fringes).order(Order::Auto);
        let gapped = base.clone().coding(Coding::DeBruijn);
        for (name, recipe) in [
            ("hopping", base.clone()),
            ("hopping, optimized", base.clone().method(Method::Optimized)),
            ("hopping, random", base.clone().method(Method::Random)),
            ("de Bruijn, gaps", gapped.clone().gap(480 / fringes)),
            ("de Bruijn, cosine", gapped.profile(Profile::Cosine)),
            ("XOR", base.coding(Coding::Xor)),
        ] {
            let cells = [Rig::default(), hard_rig()].map(|rig| {
                let Means { right, wrong, error } = Means::of(&recipe, rig);
                format!("{right:.1}%, {wrong:.2}% | {error:.3} px")
            });
            println!("| {name} | {fringes} | {} |", cells.join(" | "));
        }
    }

    println!("\n| Camera | 80 fringes | 120 | 160 | 240 |\n|---|---|---|---|---|");
    for (width, height) in [(640, 480), (1280, 720), (1920, 1080)] {
        let cells = [80, 120, 160, 240].map(|fringes| {
            let mut rig = hard_rig();
            rig.camera = Size::new(width, height).unwrap();
            let Means { right, wrong, .. } = Means::of(&Recipe::new().fringes(fringes), rig);
            format!("{right:.1}%, {wrong:.2}%")
        });
        println!("| {width}×{height} | {} |", cells.join(" | "));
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
    error: f32,
}

impl Means {
    fn of(recipe: &Recipe, mut rig: Rig) -> Self {
        let mut scores = Vec::new();
        for scene in SCENES {
            for seed in 0..SEEDS {
                (rig.scene, rig.seed, rig.roll) = (scene, seed, 14.0 * seed as f32);
                let slides =
                    Slides::new([Frame::new(&recipe.clone().seed(seed)).unwrap()]).unwrap();
                let simulation = Simulation::new(&slides, &rig).unwrap();
                let photo = simulation.photo(0).unwrap();
                if let Ok(map) = Decoder::new(&slides).unwrap().decode(&[photo]) {
                    scores.push(map.score(simulation.truth().values()).unwrap());
                }
            }
        }
        let photos = SCENES.len() as f64 * SEEDS as f64;
        Self {
            right: scores.iter().fold(0.0, |sum, score| sum + score.right) / photos,
            wrong: scores.iter().fold(0.0, |sum, score| sum + score.wrong) / photos,
            error: scores.iter().map(|score| score.median_error).sum::<f32>() / scores.len() as f32,
        }
    }
}
