//! The threads of a context.

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Stop;

/// Recursion on monomial ideals goes as deep as there are variables.
const STACK_BYTES: usize = 64 << 20;

/// A pool of `threads` threads; 0 means one for each core.
///
/// A pool that fills the machine gives each thread its own core. Our threads sleep for short
/// spells between steps, and some schedulers wake them on a core that is already busy.
pub fn pool(threads: usize) -> Result<ThreadPool, Stop> {
    let available = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if threads == 0 { available } else { threads };
    let mut builder = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    let cores = core_affinity::get_core_ids().filter(|cores| threads > 1 && cores.len() == threads);
    if let Some(cores) = cores {
        // Processes side by side must not all put their first thread on the same core.
        let first = std::process::id() as usize % threads;
        builder = builder.start_handler(move |index| {
            core_affinity::set_for_current(cores[(first + index) % threads]);
        });
    }
    builder
        .build()
        .map_err(|error| Stop::Size(format!("the system's limit on threads was reached: {error}")))
}
