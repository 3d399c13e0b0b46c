//! A folder to run shell commands in.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

/// The top folder of the workspace. Scripts know it as `$ROOT`.
pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// The options that name the ports of `examples/own-design/golay.v`.
pub const EXAMPLE_PORTS: &str = "--port clk=clock --port rst_n=reset_n --port in_valid=rx_valid --port in_data=rx \
    --port out_valid=done --port out_data=message --port out_count=errors --port out_uncorrectable=failed";

/// A folder to run shell commands in, with `qrfec` and the Python tools on the path.
pub struct Scratch(tempfile::TempDir);

impl Default for Scratch {
    fn default() -> Self {
        Self::new()
    }
}

impl Scratch {
    /// Makes an empty folder, which is removed when this is dropped.
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Returns the path of a file in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    /// Reads a text file.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Changes the first `from` in a file, which must be there.
    #[track_caller]
    pub fn tamper(&self, file: &str, from: &str, to: &str) {
        let text = self.read(file);
        assert!(text.contains(from), "no `{from}` in {file}");
        self.write(file, text.replacen(from, to, 1));
    }

    /// Prepares a Bash script that stops at its first failure, with pipes on all three streams.
    pub fn command(&self, script: &str) -> Command {
        // Cargo puts a test into the folder `deps`, which lies beside the command.
        let test = std::env::current_exe().unwrap();
        let binaries = test.parent().and_then(Path::parent).unwrap().display();
        let path = format!("{binaries}:{}:{ROOT}/.venv/bin", std::env::var("PATH").unwrap());
        let mut command = Command::new("bash");
        command
            .args(["-o", "pipefail", "-ec", script])
            .current_dir(self.0.path())
            .env("PATH", path)
            .env("ROOT", fs::canonicalize(ROOT).unwrap());
        command
            .env_remove("MAKEFLAGS")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    /// Runs a script on this input.
    pub fn feed(&self, script: &str, input: &[u8]) -> Output {
        let mut child = self.command(script).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        })
    }

    /// Runs a script that must succeed, and returns its standard output.
    #[track_caller]
    pub fn run(&self, script: &str) -> String {
        let output = self.feed(script, b"");
        let [stdout, stderr] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(
            output.status.success(),
            "`{script}` ended with {}\n{stdout}\n{stderr}",
            output.status
        );
        stdout
    }

    /// Runs a script that must end with this status, and returns all that it prints.
    #[track_caller]
    pub fn fail(&self, status: i32, script: &str) -> String {
        let output = self.feed(script, b"");
        let printed =
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert_eq!(output.status.code(), Some(status), "`{script}`\n{printed}");
        printed
    }

    /// Runs a command with `--json`, and returns its report.
    #[track_caller]
    pub fn json(&self, script: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("{script} --json"))).unwrap()
    }

    /// Returns the peak memory of a command in kilobytes. The shell text `before` may pipe into it.
    pub fn peak_memory(&self, before: &str, command: &str) -> u64 {
        self.run(&format!("{before} /usr/bin/time -f %M -o peak {command} > /dev/null; cat peak"))
            .trim()
            .parse()
            .unwrap()
    }
}
