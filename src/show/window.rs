//! A window that covers one monitor, with no border, cursor or scaling.

use std::error::Error;
use std::rc::Rc;

use softbuffer::{Context, Surface};
use winit::event_loop::ActiveEventLoop;
use winit::monitor::MonitorHandle;
use winit::window::{Fullscreen, Window};

use crate::slides::Slide;

type Failure = Box<dyn Error>;

pub(super) struct Screen {
    pub(super) window: Rc<Window>,
    surface: Surface<Rc<Window>, Rc<Window>>,
}

impl Screen {
    pub(super) fn open(events: &ActiveEventLoop, monitor: MonitorHandle) -> Result<Self, Failure> {
        // Without a window manager, full screen neither moves nor sizes an X11 window.
        let attributes = Window::default_attributes()
            .with_title("fringehop")
            .with_decorations(false)
            .with_position(monitor.position())
            .with_inner_size(monitor.size())
            .with_fullscreen(Some(Fullscreen::Borderless(Some(monitor))));
        let window = Rc::new(events.create_window(attributes)?);
        window.set_cursor_visible(false);
        Ok(Self { surface: Surface::new(&Context::new(window.clone())?, window.clone())?, window })
    }

    /// Draws the slide if the window has exactly its size, and else black. Says which.
    pub(super) fn draw(&mut self, slide: &Slide) -> Result<bool, Failure> {
        let (own, size) = (self.window.inner_size(), slide.size());
        let (Ok(width), Ok(height)) = (own.width.try_into(), own.height.try_into()) else {
            return Ok(false);
        };
        self.surface.resize(width, height)?;
        let (mut buffer, fits) =
            (self.surface.buffer_mut()?, (own.width, own.height) == (size.width(), size.height()));
        if fits {
            for (pixel, &[red, green, blue]) in buffer.iter_mut().zip(slide.to_rgb8().as_chunks().0)
            {
                *pixel = u32::from_be_bytes([0, red, green, blue]);
            }
        } else {
            buffer.fill(0);
        }
        self.window.pre_present_notify();
        buffer.present()?;
        Ok(fits)
    }

    /// Under X11, keys reach a window only once it has the focus, which there may be no window
    /// manager to give.
    pub(super) fn take_keys(&self, _events: &ActiveEventLoop) {
        #[cfg(target_os = "linux")]
        if winit::platform::x11::ActiveEventLoopExtX11::is_x11(_events)
            && let Ok((server, _)) = x11rb::connect(None)
        {
            use x11rb::protocol::xproto::{InputFocus, set_input_focus};
            let window = u64::from(self.window.id()) as u32;
            let _ = set_input_focus(&server, InputFocus::POINTER_ROOT, window, x11rb::CURRENT_TIME)
                .map(|request| request.check());
        }
    }
}
