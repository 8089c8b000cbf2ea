//! Runs the calling test's closure on several ranks of this machine.

use std::any::type_name_of_val;
use std::env;
use std::process::{self, Command, Output};

use devs_runtime::Cause;
use devs_runtime::distributed::{World, launch};

/// Set in the ranks.
const FOLDER: &str = "DEVS_TEST_FOLDER";
const FLAGS: &str = "--allow-run-as-root --oversubscribe --bind-to none --timeout 100 \
                     --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo \
                     --mca mpi_yield_when_idle 1 --mca odls_base_sigkill_timeout 0";
const ENDED_WELL: &str = "this rank ended well";

/// What a job that failed has left behind.
pub struct Wreck {
    pub stderr: String,
    pub folder: tempfile::TempDir,
}

impl Wreck {
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "`{text}` is missing from:\n{}", self.stderr);
        self
    }
}

/// In a rank, a folder for files that the test will look at.
pub fn folder() -> std::path::PathBuf {
    env::var_os(FOLDER).expect("this is a rank").into()
}

/// The job must end well with each of these numbers of ranks.
pub fn succeeds(sizes: &[usize], job: impl Fn(&World) -> Result<(), Cause>) {
    for &ranks in sizes {
        let (output, _folder) = run(ranks, &job);
        let [stdout, stderr] =
            [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
        assert!(output.status.success(), "on {ranks} ranks:\n{stdout}\n{stderr}");
        assert_eq!(stdout.matches(ENDED_WELL).count(), ranks, "{stdout}");
    }
}

/// The job must end badly, and before the time limit.
pub fn fails(ranks: usize, job: impl Fn(&World) -> Result<(), Cause>) -> Wreck {
    let (output, folder) = run(ranks, &job);
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    let printed = String::from_utf8_lossy(&output.stdout) + stderr.as_str();
    assert!(!output.status.success(), "{printed}");
    assert!(!printed.contains("time limit") && !printed.contains(ENDED_WELL), "{printed}");
    Wreck { stderr, folder }
}

fn run(ranks: usize, job: &impl Fn(&World) -> Result<(), Cause>) -> (Output, tempfile::TempDir) {
    if env::var_os(FOLDER).is_some() {
        launch(job);
        println!("{ENDED_WELL}");
        process::exit(0);
    }
    // A closure's type is named `CRATE::MODULE::TEST::{{closure}}`.
    let test = type_name_of_val(job).split_once("::").unwrap().1.trim_end_matches("::{{closure}}");
    // Jobs that share Open MPI's scratch folder race to make it.
    let folder = tempfile::tempdir().unwrap();
    let output = Command::new("mpirun")
        .args(FLAGS.split_whitespace())
        .args(["--host", &format!("localhost:{ranks}"), "-n", &ranks.to_string()])
        .arg(env::current_exe().unwrap())
        .args(["--exact", test, "--nocapture"])
        .envs([(FOLDER, folder.path()), ("TMPDIR", folder.path())])
        .output()
        .expect("mpirun is installed");
    (output, folder)
}
