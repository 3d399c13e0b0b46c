//! An external program, native or from YoWASP.

use crate::interrupt;
use anyhow::{Context, Result, bail};
use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

/// A temporary folder for a tool's files. Ctrl-C waits until it is removed.
pub struct TemporaryFolder {
    // Fields are dropped in this order.
    folder: tempfile::TempDir,
    _deferral: interrupt::Deferral,
}

impl TemporaryFolder {
    pub fn new() -> Result<Self> {
        let _deferral = interrupt::defer();
        let folder = tempfile::tempdir().context("cannot make a temporary folder; check TMPDIR")?;
        Ok(Self { folder, _deferral })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

pub struct Tool(PathBuf);

impl Tool {
    pub fn find(name: &str) -> Result<Self> {
        let found = which::which(name).or_else(|_| which::which(format!("yowasp-{name}"))).ok();
        let missing = || {
            format!(
                "{name} is not on PATH; install it with `apt-get install {name}` or `pip install yowasp-{name}`"
            )
        };
        Ok(Self(std::path::absolute(found.with_context(missing)?)?))
    }

    /// Runs it in `folder`, with all that it prints going to the file `log` there.
    pub fn run(&self, folder: &Path, log: &str, arguments: &[&str]) -> Result<()> {
        self.run_with_files(folder, &folder.join(log), None, arguments)
    }

    /// The same with a log that lies anywhere, and perhaps a file of its own for standard output.
    pub fn run_with_files(
        &self,
        folder: &Path,
        log: &Path,
        output: Option<&Path>,
        arguments: &[impl AsRef<OsStr>],
    ) -> Result<()> {
        let (name, file) = (self.0.display(), File::create(log)?);
        let mut command = Command::new(&self.0);
        command
            .args(arguments)
            .current_dir(folder)
            // Yosys passes its temporary paths to ABC unquoted, and leaves them when it is killed.
            .env("TMPDIR", ".")
            .stdin(Stdio::null())
            .stdout(output.map_or_else(|| file.try_clone(), File::create)?)
            .stderr(file);
        let mut child = command.spawn().with_context(|| format!("cannot start {name}"))?;
        let status = loop {
            let status = child.try_wait()?;
            // Ctrl-C may reach the tool before us, or only us.
            std::thread::sleep(Duration::from_millis(10));
            if let Err(interrupted) = interrupt::check() {
                _ = child.kill().and_then(|()| child.wait());
                return Err(interrupted.into());
            } else if let Some(status) = status {
                break status;
            }
        };
        if !status.success() {
            let printed = String::from_utf8_lossy(&fs::read(log)?).into_owned();
            let lines: Vec<&str> = printed.lines().collect();
            bail!(
                "{name} failed ({status}); its log ends:\n{}",
                lines[lines.len().saturating_sub(8)..].join("\n")
            );
        }
        Ok(())
    }
}
