//! Outside programs, native or from YoWASP, and temporary folders for their files.

use crate::{Error, interrupt};
use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

/// An error quotes so many lines from the end of a tool's log.
const LOG_TAIL_LINES: usize = 8;

/// A temporary folder for a tool's files. Ctrl-C waits until it is removed.
pub struct TemporaryFolder {
    // Fields are dropped in order, so the folder is gone before the deferral ends.
    folder: tempfile::TempDir,
    _deferral: interrupt::Deferral,
}

impl TemporaryFolder {
    /// Makes an empty folder below `TMPDIR`.
    pub fn new() -> Result<Self, Error> {
        let _deferral = interrupt::defer();
        let folder = tempfile::tempdir().map_err(Error::NoTemporaryFolder)?;
        Ok(Self { folder, _deferral })
    }

    /// Returns the path of the folder.
    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

/// An installed program.
pub struct Tool(PathBuf);

impl Tool {
    /// Finds the program `name` on `PATH`, or else `yowasp-name`.
    pub fn find(name: &str) -> Result<Self, Error> {
        let found = which::which(name).or_else(|_| which::which(format!("yowasp-{name}"))).ok();
        let absolute = found.and_then(|path| std::path::absolute(path).ok());
        absolute.map(Self).ok_or_else(|| Error::MissingTool(name.into()))
    }

    /// Runs the program in `folder`. All that it prints goes to the file `log` there.
    pub fn run(&self, folder: &Path, log: &str, arguments: &[&str]) -> Result<(), Error> {
        self.run_with_files(folder, &folder.join(log), None, arguments)
    }

    /// Runs the program in `folder`. Its standard output goes to `output` if that is given, and all
    /// else to `log`. A pending signal kills it.
    pub fn run_with_files(
        &self,
        folder: &Path,
        log: &Path,
        output: Option<&Path>,
        arguments: &[impl AsRef<OsStr>],
    ) -> Result<(), Error> {
        let log_file = File::create(log).map_err(Error::writing(log))?;
        let output_file = output.map_or_else(|| log_file.try_clone(), File::create);
        let mut command = Command::new(&self.0);
        command
            .args(arguments)
            .current_dir(folder)
            // Yosys passes its temporary paths to ABC unquoted, and leaves them when it is killed.
            .env("TMPDIR", ".")
            .stdin(Stdio::null())
            .stdout(output_file.map_err(Error::writing(output.unwrap_or(log)))?)
            .stderr(log_file);
        let cannot_start = |source| Error::CannotStart { tool: self.0.clone(), source };
        let mut child = command.spawn().map_err(cannot_start)?;
        let status = loop {
            let status = child.try_wait().map_err(cannot_start)?;
            // Ctrl-C may reach the tool before it reaches us, or it may reach only us.
            std::thread::sleep(Duration::from_millis(10));
            interrupt::check().inspect_err(|_| _ = child.kill().and_then(|()| child.wait()))?;
            if let Some(status) = status {
                break status;
            }
        };
        if status.success() {
            return Ok(());
        }
        let printed = read_output(log)?;
        let lines = Vec::from_iter(printed.lines());
        let log_tail = lines[lines.len().saturating_sub(LOG_TAIL_LINES)..].join("\n");
        Err(Error::ToolFailed { tool: self.0.clone(), status, log_tail })
    }
}

/// Reads a text file that a tool has written.
pub fn read_output(path: &Path) -> Result<String, Error> {
    let missing = |source| Error::MissingOutput { path: path.to_owned(), source };
    Ok(String::from_utf8_lossy(&fs::read(path).map_err(missing)?).into_owned())
}
