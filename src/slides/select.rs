//! Some of a set's frames, for a command that cannot take them all.

use std::path::Path;

use super::{Slide, Slides};
use crate::error::{Error, Result, invalid, printable_path, quoted, quoted_path};
use crate::manifest::no_recipe;
use crate::pattern::Stripes;
use crate::recipe::{Recipe, shell_word};
use crate::render::Frame;
use crate::text::{counted, is_digits};

/// A message lists so many frames to choose from.
const MOST_LISTED: usize = 4;

/// The file and the frame of a path such as `set.toml#3`, unless a file has that very name.
pub(super) fn numbered_frame(path: &Path) -> Option<(&Path, usize)> {
    let (whole, number) = path.to_str()?.rsplit_once('#')?;
    let is_meant = is_digits(number) && !path.exists();
    is_meant.then(|| (Path::new(whole), number.parse().unwrap_or(usize::MAX)))
}

/// One pattern of stripes in a set.
pub(crate) struct StripeFrames<'a> {
    pub(crate) stripes: &'a Stripes,
    /// Its frame, or those of its three channels.
    pub(crate) indices: Vec<usize>,
}

impl Slides {
    /// The recipe of the one frame that a path describes. It takes what [`read`](Self::read) does.
    ///
    /// # Errors
    /// If there are several frames, or the one has no recipe. The message says how to name one.
    pub fn only_recipe(&self, path: &Path) -> Result<Recipe> {
        let [only] = &self.all[..] else {
            return Err(self.several(path, "frame", (0..self.all.len()).collect()));
        };
        only.frame()
            .map(|frame| frame.recipe().clone())
            .ok_or_else(|| no_recipe().at(quoted_path(path)))
    }

    /// As [`only_recipe`](Self::only_recipe), but frames other than stripes do not count, and three
    /// channels count as one.
    ///
    /// # Errors
    /// As [`only_recipe`](Self::only_recipe).
    pub fn only_stripes(&self, path: &Path) -> Result<Recipe> {
        match &self.stripe_frames()[..] {
            _ if self.all.len() == 1 => self.only_recipe(path),
            [] => Err(invalid!(
                "{} has no stripes with a recipe; give a pattern of stripes, or its manifest",
                quoted_path(path)
            )),
            [only] => Ok(only.stripes.recipe.clone()),
            all => Err(self.several(
                path,
                "stripe pattern",
                all.iter().map(|each| each.indices[0]).collect(),
            )),
        }
    }

    /// Each pattern of stripes, with the name of its first frame.
    pub fn stripes(&self) -> Vec<(String, &Stripes)> {
        self.stripe_frames()
            .into_iter()
            .map(|each| (self.name_of(each.indices[0]), each.stripes))
            .collect()
    }

    pub(crate) fn stripe_frames(&self) -> Vec<StripeFrames<'_>> {
        let mut all: Vec<StripeFrames<'_>> = Vec::new();
        let channel_of =
            |index: usize| self.all[index].frame().and_then(|frame| frame.recipe().channel);
        for (index, slide) in self.all.iter().enumerate() {
            let Some(stripes) = slide.frame().and_then(Frame::stripes) else { continue };
            let channel = channel_of(index);
            let whole = |stripes: &Stripes| Recipe { channel: None, ..stripes.recipe.clone() };
            let lacks_it = |last: &&mut StripeFrames<'_>| {
                channel.is_some()
                    && whole(last.stripes) == whole(stripes)
                    && last
                        .indices
                        .iter()
                        .map(|&other| channel_of(other))
                        .all(|other| other.is_some() && other != channel)
            };
            match all.last_mut().filter(lacks_it) {
                Some(last) => last.indices.push(index),
                None => all.push(StripeFrames { stripes, indices: vec![index] }),
            }
        }
        all
    }

    /// That of its file, where a set or a manifest gives it one of its own.
    pub(crate) fn name_of(&self, index: usize) -> String {
        let names = &self.file_names;
        let is_shared = |name: &String| {
            names[index.saturating_sub(1)..].iter().take(3).filter(|other| *other == name).count()
                > 1
        };
        match names.get(index) {
            Some(name) if self.all[index].file.is_none() && !is_shared(name) => name.clone(),
            _ => self.all[index].title(),
        }
    }

    /// The frames at some indices, as a set of their own.
    pub(crate) fn part(&self, indices: &[usize]) -> Self {
        let all: Vec<Slide> = indices.iter().map(|&index| self.all[index].clone()).collect();
        Self {
            all,
            sources: Vec::new(),
            file_names: Vec::new(),
            warnings: Vec::new(),
            cautions: Vec::new(),
        }
    }

    pub(super) fn only_frame(self, index: usize, path: &Path) -> Result<Self> {
        let count = self.all.len();
        if index >= count {
            return Err(invalid!(
                "{} has {}, which are counted from 0; use #0 to #{}",
                quoted_path(path),
                counted(count, "frame"),
                count - 1
            ));
        }
        let part = self.part(&[index]);
        Ok(Self { sources: self.sources, ..part })
    }

    fn several(&self, path: &Path, noun: &str, indices: Vec<usize>) -> Error {
        let listed = |&index: &usize| format!("#{index} is {}", quoted(&self.name_of(index)));
        let mut some: Vec<String> = indices.iter().take(MOST_LISTED).map(listed).collect();
        some.extend((indices.len() > MOST_LISTED).then(|| "and so on".to_owned()));
        let example = shell_word(&format!("{}#{}", printable_path(path), indices[0]));
        invalid!(
            (quoted_path(path)) " has " (counted(indices.len(), noun)) " where one is needed: "
            (some.join(", ")) "; name one by its number, as in " [from] " {example}"
        )
    }
}
