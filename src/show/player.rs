//! Which frame is up, and when the next is due.

use std::time::{Duration, Instant};

use super::camera::Camera;
use super::device_error;
use super::monitor::Monitor;
use crate::error::{Result, invalid, quoted};
use crate::slides::{Slide, Slides};

/// How often a capture looks at its camera command, its window and signals.
const POLL: Duration = Duration::from_millis(5);

pub(crate) enum Pace {
    Keys,
    Interval(Duration),
    /// A photo, so long after each frame went up.
    Camera(Duration, Camera),
}

#[derive(Clone, Copy)]
enum State {
    /// The frame is not on the screen yet.
    Due,
    UpSince(Instant),
    Photographing,
    Ended,
}

/// Is told the index and name of each frame that goes up.
type Announce<'a> = Box<dyn Fn(usize, &str) + 'a>;

pub(crate) struct Player<'a> {
    slides: Slides,
    pub(super) monitor: Monitor,
    pace: Pace,
    announce: Announce<'a>,
    index: usize,
    state: State,
}

impl<'a> Player<'a> {
    pub(crate) fn new(
        slides: Slides,
        monitor: &Monitor,
        pace: Pace,
        announce: impl Fn(usize, &str) + 'a,
    ) -> Result<Self> {
        let size = slides.size()?;
        if size != monitor.size {
            return Err(invalid!(
                "the pattern is {size} and {monitor} is not, and a stretched pattern gives wrong columns; use " [size] " "
                (monitor.size) " with a recipe or a set file, or set the monitor to {size}"
            ));
        }
        if let Pace::Camera(_, camera) = &pace {
            camera.check_folder(&slides)?;
            camera.catch_signals();
        }
        Ok(Self {
            slides,
            monitor: monitor.clone(),
            pace,
            announce: Box::new(announce),
            index: 0,
            state: State::Due,
        })
    }

    pub(super) fn slide(&self) -> &Slide {
        &self.slides.all[self.index]
    }

    pub(super) fn is_due(&self) -> bool {
        matches!(self.state, State::Due)
    }

    pub(super) fn has_ended(&self) -> bool {
        matches!(self.state, State::Ended)
    }

    /// The frame has been handed to the display.
    pub(super) fn shown(&mut self) {
        if self.is_due() {
            (self.announce)(self.index, &self.slide().name);
            self.state = State::UpSince(Instant::now());
        }
    }

    /// A key steps through the frames, around the ends, unless something else sets the pace.
    pub(super) fn step(&mut self, by: isize) {
        if matches!(self.pace, Pace::Keys) {
            self.index =
                (self.index as isize + by).rem_euclid(self.slides.all.len() as isize) as usize;
            self.state = State::Due;
        }
    }

    pub(super) fn quit(&mut self) -> Result<()> {
        self.state = State::Ended;
        match self.pace {
            Pace::Camera(..) => Err(device_error(format!(
                "stopped at the frame {}; the photos so far stay",
                quoted(&self.slide().name)
            ))),
            Pace::Keys | Pace::Interval(_) => Ok(()),
        }
    }

    /// Stops a capture once a signal has come, or its window can no longer be seen.
    pub(super) fn check_capture(&mut self, is_hidden: impl FnOnce() -> bool) -> Result<()> {
        let Pace::Camera(_, camera) = &self.pace else { return Ok(()) };
        if camera.is_interrupted() {
            return self.quit();
        }
        if !self.is_due() && is_hidden() {
            return Err(device_error(format!(
                "the window was minimised at the frame {}, so the camera could not see it; capture again, into a new folder",
                quoted(&self.slide().name)
            )));
        }
        Ok(())
    }

    /// Does what is due by now, and says how long there is nothing more to do.
    pub(super) fn advance(&mut self) -> Result<Option<Duration>> {
        let name = &self.slides.all[self.index].name;
        match (&mut self.pace, self.state) {
            (Pace::Interval(wait) | Pace::Camera(wait, _), State::UpSince(start))
                if start.elapsed() < *wait =>
            {
                return Ok(Some(wait.saturating_sub(start.elapsed()).min(POLL)));
            }
            (Pace::Camera(_, camera), State::UpSince(_)) => {
                camera.start(name)?;
                self.state = State::Photographing;
                return Ok(Some(POLL));
            }
            (Pace::Camera(_, camera), State::Photographing) => {
                if !camera.has_photo(name, &self.slides)? {
                    return Ok(Some(POLL));
                }
            }
            (Pace::Interval(_), State::UpSince(_)) => {}
            _ => return Ok(None),
        }
        let is_last = self.index + 1 == self.slides.all.len();
        (self.index, self.state) =
            if is_last { (self.index, State::Ended) } else { (self.index + 1, State::Due) };
        Ok(None)
    }
}
