//! Runs the calling test's closure on several ranks of this machine.

use std::any::type_name_of_val;
use std::process::{self, Command, Output};
use std::{env, fs};

use devs_runtime::Cause;
use devs_runtime::distributed::{World, launch};

/// Set in the ranks.
const FOLDER: &str = "DEVS_TEST_FOLDER";
const FLAGS: &str = "--allow-run-as-root --oversubscribe --bind-to none --timeout 200 \
                     --mca btl self,vader --mca oob_tcp_if_include lo \
                     --mca mpi_yield_when_idle 1 --mca odls_base_sigkill_timeout 0";
const PLAIN: &str = "--mca pml ob1";
/// Has Open MPI write what each rank sent to `letters.RANK.prof`.
const MONITORED: &str = "--mca pml ob1,monitoring --mca pml_monitoring_enable 2 \
                         --mca pml_monitoring_enable_output 3 \
                         --mca pml_monitoring_filename letters";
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
        assert_ended_well(&run(ranks, PLAIN, &job).0, ranks);
    }
}

/// What a job that ends well writes to standard error.
#[cfg(feature = "quantized")]
pub fn warnings(ranks: usize, job: impl Fn(&World) -> Result<(), Cause>) -> String {
    let (output, _) = run(ranks, PLAIN, &job);
    assert_ended_well(&output, ranks);
    String::from_utf8_lossy(&output.stderr).into_owned()
}

/// How many letters each rank sends to each in a job that ends well, as MPI itself counts them.
pub fn letters(ranks: usize, job: impl Fn(&World) -> Result<(), Cause>) -> Vec<Vec<usize>> {
    let (output, folder) = run(ranks, MONITORED, &job);
    assert_ended_well(&output, ranks);
    let row = |from: usize| {
        let text = fs::read_to_string(folder.path().join(format!("letters.{from}.prof"))).unwrap();
        let count = |to: usize| {
            let line = text.lines().find(|line| line.starts_with(&format!("E\t{from}\t{to}\t")))?;
            let field = line.split('\t').find_map(|field| field.strip_suffix(" msgs sent"));
            Some(field.unwrap().parse().unwrap())
        };
        (0..ranks).map(|to| count(to).unwrap_or(0)).collect()
    };
    (0..ranks).map(row).collect()
}

fn assert_ended_well(output: &Output, ranks: usize) {
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    assert!(output.status.success(), "on {ranks} ranks:\n{stdout}\n{stderr}");
    assert_eq!(stdout.matches(ENDED_WELL).count(), ranks, "{stdout}");
}

/// The job must end badly, and before the time limit.
pub fn fails(ranks: usize, job: impl Fn(&World) -> Result<(), Cause>) -> Wreck {
    let (output, folder) = run(ranks, PLAIN, &job);
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    let printed = String::from_utf8_lossy(&output.stdout) + stderr.as_str();
    assert!(!output.status.success(), "{printed}");
    assert!(!printed.contains("time limit") && !printed.contains(ENDED_WELL), "{printed}");
    Wreck { stderr, folder }
}

fn run(
    ranks: usize,
    flags: &str,
    job: &impl Fn(&World) -> Result<(), Cause>,
) -> (Output, tempfile::TempDir) {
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
        .current_dir(folder.path())
        .args(FLAGS.split_whitespace().chain(flags.split_whitespace()))
        .args(["--host", &format!("localhost:{ranks}"), "-n", &ranks.to_string()])
        .arg(env::current_exe().unwrap())
        .args(["--exact", test, "--nocapture"])
        .envs([(FOLDER, folder.path()), ("TMPDIR", folder.path())])
        .output()
        .expect("mpirun is installed");
    (output, folder)
}
