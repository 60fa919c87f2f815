//! The threads of a context.

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Stop;

/// Recursion on monomial ideals goes as deep as there are variables.
const STACK_BYTES: usize = 64 << 20;
/// The cores that Slurm, PBS, Torque, Grid Engine and LSF give a job.
const ALLOTMENTS: [&str; 6] = [
    "SLURM_CPUS_PER_TASK",
    "SLURM_CPUS_ON_NODE",
    "NCPUS",
    "PBS_NUM_PPN",
    "NSLOTS",
    "LSB_DJOB_NUMPROC",
];

/// The number of threads that nobody asked for, by the variables that `environment` gives.
fn default_count(available: usize, environment: impl Fn(&str) -> Option<String>) -> usize {
    let count =
        |name: &str| environment(name)?.trim().parse().ok().filter(|&count: &usize| count > 0);
    let allotted =
        || ALLOTMENTS.into_iter().find_map(count).map_or(available, |count| count.min(available));
    count("RAYON_NUM_THREADS").unwrap_or_else(allotted)
}

/// A pool of `threads` threads; 0 means one for each core that the process is given.
pub fn pool(threads: usize) -> Result<ThreadPool, Stop> {
    let available = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if threads > 0 {
        threads
    } else {
        default_count(available(), |name| std::env::var(name).ok())
    };
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES)
        .build()
        .map_err(|error| Stop::Size(format!("the system's limit on threads was reached: {error}")))
}

#[test]
fn the_environment_limits_the_threads() {
    let count = |variables: &[(&str, &str)]| {
        default_count(64, |name| {
            variables.iter().find(|entry| entry.0 == name).map(|entry| entry.1.to_owned())
        })
    };
    assert_eq!(count(&[]), 64);
    assert_eq!(count(&[("RAYON_NUM_THREADS", "3"), ("NSLOTS", "8")]), 3);
    assert_eq!(count(&[("RAYON_NUM_THREADS", "0"), ("SLURM_CPUS_PER_TASK", "4")]), 4);
    assert_eq!(count(&[("NCPUS", "many"), ("NSLOTS", "512")]), 64);
}
