//! Ends the process, cleanly and in one place.
//!
//! The library looks at its limits often, but not inside one operation on huge numbers, nor while
//! it waits for input. So a second thread watches them too, and ends the process itself.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use crate::Context;
use signal_hook::consts::{SIGINT, SIGTERM};
use tempfile::TempPath;

use crate::cli::arguments::Common;
use crate::cli::failure::Failure;
use crate::cli::progress::Progress;

const POLL: Duration = Duration::from_millis(10);

/// What must be put right before the process ends.
pub struct State {
    /// A partly written file, which is deleted when this is dropped.
    pub unfinished: Option<TempPath>,
    /// The result is in place, so it is too late to fail.
    pub is_done: bool,
    progress: Option<Arc<Progress>>,
}

static STATE: Mutex<State> = Mutex::new(State { unfinished: None, is_done: false, progress: None });

/// Runs `action` while the process cannot end.
pub fn exclusively<T>(action: impl FnOnce(&mut State) -> T) -> T {
    action(&mut STATE.lock().unwrap_or_else(PoisonError::into_inner))
}

pub fn exit(outcome: Result<(), Failure>) -> ! {
    exclusively(|state| {
        state.unfinished = None;
        state.progress.iter().for_each(|progress| progress.hide());
        let Some(Failure { status, message }) = outcome.err().filter(|_| !state.is_done) else {
            std::process::exit(0);
        };
        if !message.is_empty() {
            // If standard error is gone too, the status still tells.
            let _ = writeln!(io::stderr(), "error: {message}");
        }
        std::process::exit(status)
    })
}

/// The signals that would end the process. One that `nohup` or a shell's `&` has it ignore stays so.
fn ending_signals() -> Vec<i32> {
    const HANG_UP: i32 = 1;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    // A system that does not tell may be ignoring a hang-up.
    let ignored = mask
        .and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok())
        .unwrap_or(1 << (HANG_UP - 1));
    [HANG_UP, SIGINT, SIGTERM]
        .into_iter()
        .filter(|signal| ignored >> (signal - 1) & 1 == 0)
        .collect()
}

pub struct Supervisor {
    pub context: Context,
    progress: Arc<Progress>,
}

impl Supervisor {
    pub fn start(common: &Common) -> Self {
        let progress = Arc::new(Progress::new(common));
        exclusively(|state| state.progress = Some(progress.clone()));
        let observer = progress.clone();
        let mut context = Context::new()
            .with_threads(common.threads.unwrap_or(0).into())
            .with_seed(common.seed)
            .with_observer(move |event| observer.observe(event));
        if let Some(timeout) = common.timeout {
            context = context.with_timeout(timeout);
        }
        if let Some(bytes) = common.max_memory {
            context = context.with_memory_limit(bytes);
        }
        let (watched, shown, signalled) =
            (context.clone(), progress.clone(), Arc::<AtomicBool>::default());
        let flag = signalled.clone();
        let watcher = std::thread::Builder::new().spawn(move || {
            loop {
                std::thread::sleep(POLL);
                if signalled.load(Relaxed) {
                    watched.canceller().cancel();
                }
                watched.check().unwrap_or_else(|stop| exit(Err(stop.into())));
                shown.tick();
            }
        });
        // Without a watcher or a handler, the library's checks and the signal itself still stop us.
        for signal in ending_signals().into_iter().filter(|_| watcher.is_ok()) {
            let _ = signal_hook::flag::register(signal, flag.clone());
        }
        Self { context, progress }
    }

    pub fn hide_progress(&self) {
        self.progress.hide();
    }
}
