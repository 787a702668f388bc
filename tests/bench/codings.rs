//! How well each coding and method decodes, on the same simulated rigs. `make compare` prints it.

use fringehop::{Coding, Decoder, Frame, Method, Profile, Recipe, Rig, Scene, Simulation, Slides};

const SCENES: [Scene; 3] = [Scene::Shapes, Scene::Occluders, Scene::Texture];
const SEEDS: u64 = 4;

pub(crate) fn print_table() {
    println!(
        "| Pattern | Fringes | Lab: right, wrong | Error | Hard: right, wrong | Error |\n|---|---|---|---|---|---|"
    );
    for fringes in [120, 240] {
        let base = Recipe::new().fringes(fringes).order(fringehop::Order::Auto);
        let gapped = base.clone().coding(Coding::DeBruijn);
        for (name, recipe) in [
            ("hopping", base.clone()),
            ("hopping, optimized", base.clone().method(Method::Optimized)),
            ("hopping, random", base.clone().method(Method::Random)),
            ("de Bruijn, gaps", gapped.clone().gap(480 / fringes)),
            ("de Bruijn, cosine", gapped.profile(Profile::Cosine)),
            ("XOR", base.coding(Coding::Xor)),
        ] {
            println!(
                "| {name} | {fringes} | {} | {} |",
                cells(&recipe, false),
                cells(&recipe, true)
            );
        }
    }
}

/// The means over all scenes and seeds. A photo that is refused has no right pixel.
fn cells(recipe: &Recipe, is_hard: bool) -> String {
    let (mut right, mut wrong, mut errors) = (0.0, 0.0, Vec::new());
    for (scene, seed) in
        SCENES.into_iter().flat_map(|scene| (0..SEEDS).map(move |seed| (scene, seed)))
    {
        let mut rig = Rig::default();
        (rig.scene, rig.seed, rig.roll) = (scene, seed, 7.0 * seed as f32);
        if is_hard {
            (rig.blur, rig.crosstalk, rig.ambient, rig.noise) = (1.6, 0.3, 0.5, 3.0);
        }
        let slides = Slides::new([Frame::new(&recipe.clone().seed(seed)).unwrap()]).unwrap();
        let simulation = Simulation::new(&slides, &rig).unwrap();
        if let Ok(map) = Decoder::new(&slides).unwrap().decode(&[simulation.photo(0).unwrap()]) {
            let score = map.score(simulation.truth().values()).unwrap();
            (right, wrong) = (right + score.right, wrong + score.wrong);
            errors.push(score.median_error);
        }
    }
    let (count, error) =
        ((SCENES.len() as u64 * SEEDS) as f64, errors.iter().sum::<f32>() / errors.len() as f32);
    format!("{:.1}%, {:.2}% | {error:.3} px", right / count, wrong / count)
}
