//! What the tests share: a scratch folder, the binary, and processes that are talked to while they run.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

const BINARY: &str = env!("CARGO_BIN_EXE_sattnc");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// Only a broken test waits this long.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// The folder whose `sattnc` is tested. `SATTNC_BIN` names another, such as that of an installed one.
fn binary_folder() -> PathBuf {
    match std::env::var_os("SATTNC_BIN") {
        Some(folder) => std::path::absolute(folder).unwrap(),
        None => Path::new(BINARY).parent().unwrap().to_owned(),
    }
}

/// How a run ended.
pub struct Run {
    pub code: i32,
    pub bytes: Vec<u8>,
    pub err: String,
}

impl Run {
    fn of(command: Command, input: &[u8]) -> Self {
        let output = assert_cmd::Command::from_std(command)
            .timeout(4 * PATIENCE)
            .write_stdin(input)
            .output()
            .unwrap();
        let err = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(!err.contains("panicked"), "{err}");
        Self {
            code: output.status.code().unwrap_or(-1),
            bytes: output.stdout,
            err,
        }
    }

    pub fn out(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into_owned()
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.code, 0, "{}", self.err);
        self
    }

    /// The output of a run that succeeded.
    #[track_caller]
    pub fn text(self) -> String {
        self.ok().out()
    }

    #[track_caller]
    pub fn lines(self) -> Vec<String> {
        self.text().lines().map(String::from).collect()
    }

    /// The lines of a run that succeeded, as JSON.
    #[track_caller]
    pub fn objects(self) -> Vec<serde_json::Value> {
        self.text().lines().map(json).collect()
    }

    /// Checks the exit code, and that stderr says this.
    #[track_caller]
    pub fn says(self, code: i32, message: &str) -> Self {
        use predicates::Predicate;
        assert!(
            self.code == code && predicates::str::contains(message).eval(&self.err),
            "exit {}: {}",
            self.code,
            self.err
        );
        self
    }
}

/// Runs `sattnc` with arguments as a shell would split them.
pub fn sattnc(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    Workdir::new().pipe(&format!("sattnc {arguments}"), input)
}

/// Runs a script in one folder of `tests/data/cases`. `$WORK` is an empty folder for what it writes.
pub fn case(folder: &str, script: &str) -> Run {
    Workdir::new().run(&format!(
        "WORK=$PWD; cd $ROOT/tests/data/cases/{folder}; {script}"
    ))
}

/// A file of the field data, which is not part of the project.
pub fn field(name: &str) -> PathBuf {
    let root = std::env::var_os("SATTNC_FIELD")
        .map_or_else(|| Path::new(ROOT).join("../shared/field"), PathBuf::from);
    assert!(
        root.is_dir(),
        "{} is missing: set SATTNC_FIELD",
        root.display()
    );
    root.join(name)
}

pub struct Workdir(tempfile::TempDir);

impl Workdir {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// One that holds the files of `examples/data`.
    pub fn with_samples() -> Self {
        let work = Self::new();
        work.run(r#"cp -R "$ROOT"/examples/data/* ."#).ok();
        work
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn shell(&self, script: &str) -> Command {
        let path = format!(
            "{}:{}",
            binary_folder().display(),
            std::env::var("PATH").unwrap()
        );
        let mut command = Command::new("bash");
        command
            .args(["-eo", "pipefail", "-c", script])
            .current_dir(self.0.path())
            .env("PATH", path)
            .env("ROOT", ROOT);
        reset_signals(&mut command);
        command
    }

    /// Runs a script in the folder, with `sattnc` on its path. Any command that fails fails it.
    pub fn run(&self, script: &str) -> Run {
        self.pipe(script, "")
    }

    pub fn pipe(&self, script: &str, input: impl AsRef<[u8]>) -> Run {
        Run::of(self.shell(script), input.as_ref())
    }

    /// Starts a script with its input held open. Begin it with `exec` if it is to be signalled.
    pub fn start(&self, script: &str) -> Live {
        let mut command = self.shell(script);
        let mut child = command
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        Live {
            input: child.stdin.take(),
            out: lines_of(child.stdout.take().unwrap()),
            err: lines_of(child.stderr.take().unwrap()),
            child,
        }
    }
}

/// A script's background job and `nohup` ignore some signals, and the programs that we start would inherit that.
#[allow(unsafe_code)]
fn reset_signals(command: &mut Command) {
    let reset = || {
        for signal in 1..32 {
            // SAFETY: this sets no handler, and `signal` may be called between fork and exec.
            unsafe { libc::signal(signal, libc::SIG_DFL) };
        }
        Ok(())
    };
    // SAFETY: the closure takes no lock and allocates nothing.
    unsafe { command.pre_exec(reset) };
}

fn lines_of(stream: impl std::io::Read + Send + 'static) -> Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    let lines = BufReader::new(stream).split(b'\n').map_while(Result::ok);
    std::thread::spawn(move || {
        lines
            .map(|line| String::from_utf8_lossy(&line).into_owned())
            .try_for_each(|line| sender.send(line))
    });
    receiver
}

#[track_caller]
fn find(lines: &Receiver<String>, text: &str) -> String {
    let mut passed = Vec::new();
    while let Ok(line) = lines.recv_timeout(PATIENCE) {
        if let Some((_, rest)) = line.split_once(text) {
            return rest.to_owned();
        }
        passed.push(line);
    }
    panic!("{text:?} never came: {passed:?}");
}

/// A port on loopback that nothing uses, for a peer that cannot choose one itself.
pub fn free_port() -> u16 {
    std::net::TcpListener::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap()
        .port()
}

/// Waits for something that gives no sign but can be asked.
#[track_caller]
pub fn wait_until(mut has_happened: impl FnMut() -> bool) {
    let began = std::time::Instant::now();
    while !has_happened() {
        assert!(began.elapsed() < PATIENCE, "it never happened");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// The next connection to a server that a test plays.
pub fn accept(listener: &std::net::TcpListener) -> std::net::TcpStream {
    listener.set_nonblocking(true).unwrap();
    let mut accepted = None;
    wait_until(|| {
        accepted = listener.accept().ok();
        accepted.is_some()
    });
    let stream = accepted.unwrap().0;
    stream.set_nonblocking(false).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream
}

/// Waits until a peer that we started listens on loopback.
pub fn wait_for_port(port: u16) {
    wait_until(|| std::net::TcpStream::connect(("127.0.0.1", port)).is_ok());
}

/// A running script. Dropping it kills all that it started.
pub struct Live {
    child: Child,
    input: Option<ChildStdin>,
    out: Receiver<String>,
    err: Receiver<String>,
}

impl Live {
    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.input
            .as_mut()
            .unwrap()
            .write_all(bytes.as_ref())
            .unwrap();
    }

    #[track_caller]
    pub fn line(&self) -> String {
        self.out.recv_timeout(PATIENCE).unwrap_or_else(|_| {
            panic!(
                "no output; stderr: {:?}",
                self.err.try_iter().collect::<Vec<_>>()
            )
        })
    }

    /// Waits for a line on stderr that holds `text`, and returns what follows that.
    #[track_caller]
    pub fn wait_for(&self, text: &str) -> String {
        find(&self.err, text)
    }

    /// The same on stdout.
    #[track_caller]
    pub fn wait_for_output(&self, text: &str) -> String {
        find(&self.out, text)
    }

    /// Whether a line that has come on stdout by now holds `text`.
    pub fn has_printed(&self, text: &str) -> bool {
        self.out.try_iter().any(|line| line.contains(text))
    }

    /// What is left on stderr after `finish`.
    pub fn messages(&self) -> String {
        self.err.iter().collect::<Vec<_>>().join("\n")
    }

    pub fn signal(&self, signal: rustix::process::Signal) {
        rustix::process::kill_process(rustix::process::Pid::from_child(&self.child), signal)
            .unwrap();
    }

    pub fn wait_until_stopped(&self) {
        use rustix::process::{Pid, WaitOptions, waitpid};
        let change = waitpid(Some(Pid::from_child(&self.child)), WaitOptions::UNTRACED);
        assert!(change.unwrap().unwrap().1.stopped());
    }

    /// Closes the input, and returns the exit code.
    pub fn finish(&mut self) -> Option<i32> {
        self.input = None;
        self.child.wait().unwrap().code()
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            let _ = rustix::process::kill_process_group(
                rustix::process::Pid::from_child(&self.child),
                rustix::process::Signal::KILL,
            );
            let _ = self.child.wait();
        }
    }
}

/// This many different frames, as text.
pub fn frames(count: usize) -> String {
    let mut random = fastrand::Rng::with_seed(count as u64);
    let line = |number| {
        format!(
            "N0CALL-{}>APRS,WIDE2-1:>{number} {}\n",
            1 + number % 15,
            (0..50).map(|_| random.alphanumeric()).collect::<String>()
        )
    };
    (0..count).map(line).collect()
}

pub fn samples(raw: &[u8]) -> Vec<f32> {
    raw.as_chunks()
        .0
        .iter()
        .map(|&pair| f32::from(i16::from_le_bytes(pair)) / 32_768.0)
        .collect()
}

pub fn floats(samples: impl IntoIterator<Item = f32>) -> Vec<u8> {
    samples.into_iter().flat_map(f32::to_le_bytes).collect()
}

pub fn json(line: &str) -> serde_json::Value {
    serde_json::from_str(line).unwrap_or_else(|error| panic!("{error}: {line}"))
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn unhex(digits: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}
