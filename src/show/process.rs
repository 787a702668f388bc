//! The camera command's process, together with those that it starts.

use std::ffi::{OsStr, OsString};
use std::io;
use std::process::{Child, Command, ExitStatus, Stdio};

/// A running command. Dropping it ends it and its children, since a photo that is taken after its
/// frame has gone would be of something else.
pub(super) struct Process {
    child: Child,
    has_succeeded: bool,
}

impl Process {
    pub(super) fn start(
        program: &OsStr,
        arguments: impl Iterator<Item = OsString>,
    ) -> io::Result<Self> {
        // By a bare name, Windows itself finds only `.exe` files, and no `.bat` or `.cmd` script.
        #[cfg(windows)]
        let program = which::which(program)
            .or_else(|_| which::which(std::path::Path::new(".").join(program)))
            .map_or_else(|_| program.to_owned(), Into::into);
        let mut command = Command::new(program);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let child = command.args(arguments).stdin(Stdio::null()).spawn()?;
        Ok(Self { child, has_succeeded: false })
    }

    /// `None` while it runs.
    pub(super) fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        let status = self.child.try_wait()?;
        // A command that has done its work may leave a helper running for the next photo.
        self.has_succeeded = status.is_some_and(|status| status.success());
        Ok(status)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if self.has_succeeded {
            return;
        }
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        }
        #[cfg(windows)]
        let _ = Command::new("taskkill")
            .args(["/T", "/F", "/PID", &self.child.id().to_string()])
            .output();
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
