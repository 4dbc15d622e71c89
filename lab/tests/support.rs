use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use tempfile::TempDir;

/// Eight simulations of a few hundredths of a second each.
pub const TINY: &str = include_str!("fixtures/tiny.toml");

/// Settings with which a simulation takes minutes.
pub const ENDLESS: [&str; 6] = [
    "--set=protocols=ns3-aodv",
    "--set=runs=1",
    "--set=traffic.flows=2",
    "--set=duration=500000s",
    "--set=output.sample_interval=1000s",
    "--set=mobility.model=static",
];

/// A scratch working directory that holds [`TINY`] as `study.toml`.
pub struct Desk(TempDir);

pub struct Answer {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// A process that is killed at the end of a test, whether that passes or not.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Desk {
    pub fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("study.toml", TINY);
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The paths, from the desk, of the visible entries of `folder`.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).into_iter().flatten();
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let visible = names.filter(|name| !name.starts_with('.'));
        let mut paths: Vec<String> = visible.map(|name| format!("{folder}/{name}")).collect();
        paths.sort();
        paths
    }

    /// `line` is split as a shell would split it.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_manet"));
        command
            .args(shlex::split(line).unwrap())
            .current_dir(self.0.path());
        command
    }

    pub fn start(&self, line: &str) -> Running {
        let mut command = self.command(line);
        Running(
            command
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        )
    }

    pub fn ask(&self, line: &str) -> Answer {
        let output = self.command(line).output().unwrap();
        Answer {
            status: output.status.code().unwrap(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn succeed(&self, line: &str) -> Answer {
        let answer = self.ask(line);
        assert_eq!(answer.status, 0, "manet {line}\n{}", answer.err);
        answer
    }

    /// The cells under `name` in a CSV file without quotes.
    pub fn column(&self, file: &str, name: &str) -> Vec<String> {
        let text = self.read(file);
        let mut rows = text.lines().map(|line| line.split(',').collect::<Vec<_>>());
        let index = rows
            .next()
            .unwrap()
            .iter()
            .position(|cell| *cell == name)
            .unwrap();
        rows.map(|row| row[index].to_owned()).collect()
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}

#[track_caller]
pub fn eventually<T>(mut probe: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(120);
    loop {
        if let Some(found) = probe() {
            return found;
        }
        assert!(Instant::now() < deadline, "waited in vain");
        std::thread::sleep(Duration::from_millis(20));
    }
}

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}
