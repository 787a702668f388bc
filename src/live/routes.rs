//! What each address gives. A query holds a recipe's options by their names.

use std::sync::{Arc, Mutex, PoisonError};

use oxhttp::model::StatusCode;
use serde_json::{Value as Json, json};

use super::shown::{Shown, worded};
use crate::error::{Result, invalid};
use crate::formats::Format;
use crate::recipe::{Kind, Recipe, RecipeOption};

/// The server takes 8 KiB for a request's head, of which a browser's own headers need 1.
const LONGEST_QUERY: usize = 6000;

const SCRIPT: &str = "text/javascript; charset=utf-8";
const FILES: [(&str, &str, &str); 9] = [
    ("", "text/html; charset=utf-8", include_str!("../../assets/live/index.html")),
    ("style.css", "text/css; charset=utf-8", include_str!("../../assets/live/style.css")),
    ("icon.svg", "image/svg+xml", include_str!("../../assets/live/icon.svg")),
    ("main.js", SCRIPT, include_str!("../../assets/live/main.js")),
    ("form.js", SCRIPT, include_str!("../../assets/live/form.js")),
    ("series.js", SCRIPT, include_str!("../../assets/live/series.js")),
    ("dropped.js", SCRIPT, include_str!("../../assets/live/dropped.js")),
    ("viewer.js", SCRIPT, include_str!("../../assets/live/viewer.js")),
    ("page.js", SCRIPT, include_str!("../../assets/live/page.js")),
];

pub(super) struct Reply {
    pub(super) status: StatusCode,
    pub(super) kind: &'static str,
    /// One more header.
    pub(super) extra: Option<(&'static str, String)>,
    pub(super) body: Vec<u8>,
}

impl Reply {
    fn new(kind: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self { status: StatusCode::OK, kind, extra: None, body: body.into() }
    }

    pub(super) fn text(status: StatusCode, text: &str) -> Self {
        Self { status, ..Self::new("text/plain; charset=utf-8", text) }
    }

    fn json(value: &Json) -> Self {
        Self::new("application/json", value.to_string())
    }

    fn png(bytes: Vec<u8>, extra: Option<(&'static str, String)>) -> Self {
        Self { extra, ..Self::new("image/png", bytes) }
    }
}

pub(super) struct Routes {
    form: Json,
    /// The page asks several things of each recipe. The lock also lets only one be made at a time.
    last: Mutex<Option<(Recipe, Arc<Shown>)>>,
    /// Held while a whole series is drawn, so that such requests cannot pile up their memory.
    heavy_work: Mutex<()>,
}

impl Routes {
    /// Fails for a recipe that the page could not show.
    pub(super) fn new(start: &Recipe) -> Result<Self> {
        let value = |option: RecipeOption| start.get(option.name()).ok().flatten();
        let values = RecipeOption::all().filter_map(|option| Some((option.name(), value(option)?)));
        check_length(
            &form_urlencoded::Serializer::new(String::new()).extend_pairs(values).finish(),
        )?;
        let describe = |option: RecipeOption| {
            let applies = |name: &&&str| name.parse().is_ok_and(|kind| option.applies_to(kind));
            json!({
                "name": option.name(),
                "help": option.help(),
                "group": option.group(),
                "place": option.description().place,
                "slider": option.description().slider,
                "placeholder": option.placeholder(),
                "choices": option.choices(),
                "isSwitch": option.is_switch(),
                "kinds": Kind::NAMES.iter().filter(applies).collect::<Vec<_>>(),
                "value": value(option).unwrap_or_default(),
            })
        };
        Ok(Self {
            form: json!({"options": RecipeOption::all().map(describe).collect::<Vec<_>>(), "longestQuery": LONGEST_QUERY}),
            last: Some((start.clone(), Shown::new(start)?.into())).into(),
            heavy_work: ().into(),
        })
    }

    pub(super) fn answer(&self, name: &str, query: &str) -> Reply {
        if let Some(&(_, kind, content)) = FILES.iter().find(|file| file.0 == name) {
            return Reply::new(kind, content);
        }
        self.of_recipe(name, query).unwrap_or_else(|error| {
            let problem = json!({"error": worded(error.message()), "options": error.message().options().collect::<Vec<_>>()});
            Reply { status: StatusCode::BAD_REQUEST, ..Reply::json(&problem) }
        })
    }

    fn of_recipe(&self, name: &str, query: &str) -> Result<Reply> {
        let place = |text: &str| {
            let (x, y) = text.split_once(',')?;
            x.parse().ok().zip(y.parse().ok())
        };
        Ok(match (name, name.strip_prefix("pixel/").and_then(place)) {
            ("form", _) => Reply::json(&self.form),
            ("summary", _) => Reply::json(&self.shown(query)?.summary()?),
            ("pattern.png", _) => Reply::png(self.shown(query)?.frame().encode(Format::Png)?, None),
            ("download", _) => {
                let name =
                    ("content-disposition", r#"attachment; filename="pattern.png""#.to_owned());
                Reply::png(self.shown(query)?.commanded()?.encode(Format::Png)?, Some(name))
            }
            ("strip.png", _) => {
                let (shown, _alone) = (self.shown(query)?, self.heavy_work.lock());
                Reply::png(shown.whole_series().strip()?, None)
            }
            ("patterns.zip", _) => {
                let (shown, _alone) = (self.shown(query)?, self.heavy_work.lock());
                Reply::new("application/zip", shown.whole_series().zip()?)
            }
            ("stored", _) => Reply::json(&stored_values(query)?),
            ("photo.png", _) => {
                let (shown, _alone) = (self.shown(query)?, self.heavy_work.lock());
                let (png, verdict) = shown.photo()?;
                Reply::png(
                    png,
                    Some((
                        "x-verdict",
                        form_urlencoded::byte_serialize(verdict.as_bytes()).collect(),
                    )),
                )
            }
            (_, Some((x, y))) => Reply::json(&self.shown(query)?.pixel(x, y)?),
            _ => Reply::text(StatusCode::NOT_FOUND, "there is no such page"),
        })
    }

    fn shown(&self, query: &str) -> Result<Arc<Shown>> {
        check_length(query)?;
        let mut recipe = Recipe::new();
        form_urlencoded::parse(query.as_bytes())
            .try_for_each(|(name, value)| recipe.set_without_files(&name, &value))?;
        let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
        match &*last {
            Some((known, shown)) if *known == recipe => Ok(shown.clone()),
            _ => {
                let shown = Arc::new(Shown::new(&recipe)?);
                Ok(last.insert((recipe, shown)).1.clone())
            }
        }
    }
}

/// The options of a recipe that a PNG held, from its JSON.
fn stored_values(query: &str) -> Result<Json> {
    check_length(query)?;
    let (_, text) = form_urlencoded::parse(query.as_bytes()).next().unwrap_or_default();
    let recipe = Recipe::from_json(&text)?.shortened();
    let value = |name: &'static str| Some((name.to_owned(), recipe.get(name).ok()??.into()));
    Ok(Json::Object(Recipe::option_names().filter_map(value).collect()))
}

fn check_length(query: &str) -> Result<()> {
    match query.len() > LONGEST_QUERY {
        true => Err(
            invalid!([sequence] " or " [response] " is too long for the live preview, which takes {LONGEST_QUERY} characters; use a preview sheet"),
        ),
        false => Ok(()),
    }
}
