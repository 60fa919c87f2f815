//! One call from Python: its options, and its run without the interpreter's lock.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use eliminant::{Canceller, Context, Error};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::failure::{exception, invalid};
use crate::input::Reading;
use crate::value::Value;
use crate::workers::{Relay, Spread};

/// How often a waiting call lets Python handle signals.
const SIGNAL_PERIOD: Duration = Duration::from_millis(25);
/// How often it looks for tasks to send, if it has an executor.
const RELAY_PERIOD: Duration = Duration::from_millis(2);
const MOST_THREADS: usize = 1024;
const MOST_IDLE: usize = 8;

/// Contexts whose threads have nothing to do, with the process that made them and their number.
/// Calls never share threads: one may be waiting for another that an executor runs.
static IDLE: Mutex<Vec<(u32, usize, Context)>> = Mutex::new(Vec::new());

/// Only with the interpreter's lock, so that a fork never finds this one taken.
fn idle<T>(_: Python, action: impl FnOnce(&mut Vec<(u32, usize, Context)>) -> T) -> T {
    action(&mut IDLE.lock().unwrap_or_else(PoisonError::into_inner))
}

pub type Options<'a, 'py> = &'a Bound<'py, PyDict>;
pub type Outcome<'py> = PyResult<Bound<'py, PyAny>>;

pub struct Call<'py> {
    pub python: Python<'py>,
    pub reading: Reading,
    threads: usize,
    seed: u64,
    timeout: Option<Duration>,
    memory: Option<u64>,
    spread: Spread,
}

impl<'py> Call<'py> {
    pub fn plain(python: Python<'py>) -> Self {
        Self {
            python,
            reading: Reading::default(),
            threads: 0,
            seed: 0,
            timeout: None,
            memory: None,
            spread: None,
        }
    }

    /// For a function that reads polynomials.
    pub fn new(options: Options<'_, 'py>) -> PyResult<Self> {
        Self::with(options, true)
    }

    /// For one that has no use for variables or a modulus.
    pub fn without_ring(options: Options<'_, 'py>) -> PyResult<Self> {
        Self::with(options, false)
    }

    fn with(options: Options<'_, 'py>, has_ring: bool) -> PyResult<Self> {
        let mut call = Self::plain(options.py());
        for (key, value) in options {
            let name: &str = key.extract()?;
            let wrong =
                |needs: &str| invalid(format!("`{name}` must be {needs}, and not {value:?}"));
            match name {
                "threads" | "seed" | "timeout" | "max_memory" | "variables" | "modulus"
                | "extension"
                    if value.is_none() => {}
                "threads" => {
                    let threads =
                        value.extract().ok().filter(|count| (1..=MOST_THREADS).contains(count));
                    call.threads =
                        threads.ok_or_else(|| wrong(&format!("from 1 to {MOST_THREADS}")))?;
                }
                "seed" => call.seed = value.extract().map_err(|_| wrong("from 0 to 2**64 - 1"))?,
                "timeout" => {
                    let time = value
                        .extract()
                        .ok()
                        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
                    call.timeout = Some(time.ok_or_else(|| wrong("a number of seconds"))?);
                }
                "max_memory" => {
                    call.memory =
                        Some(value.extract().map_err(|_| wrong("a whole number of bytes"))?)
                }
                "variables" if has_ring => call.reading.set_variables(&value)?,
                "modulus" if has_ring => call.reading.set_modulus(&value)?,
                "extension" if has_ring => call.reading.set_extension(&value)?,
                _ => {
                    return Err(PyTypeError::new_err(format!(
                        "unexpected keyword argument '{name}'"
                    )));
                }
            }
        }
        Ok(call)
    }

    pub fn spread(self, spread: Spread) -> Self {
        Self { spread, ..self }
    }

    /// Runs `work` on other threads, until it ends or a signal's handler raises an exception.
    pub fn finish<T: Send>(
        &mut self,
        work: impl FnOnce(&Reading, &Context) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        self.reading.choose_field(self.python)?;
        let (process, threads, canceller) =
            (std::process::id(), self.threads, Canceller::default());
        let base = idle(self.python, |idle| {
            // After a fork the threads are gone, and must not be waited for.
            idle.extract_if(.., |entry| entry.0 != process).for_each(std::mem::forget);
            idle.iter().rposition(|entry| entry.1 == threads).map(|place| idle.remove(place).2)
        });
        let base = base.unwrap_or_else(|| Context::new().with_threads(threads));
        let mut context = base.clone().with_seed(self.seed).with_canceller(canceller.clone());
        context = self.timeout.into_iter().fold(context, Context::with_timeout);
        context = self.memory.into_iter().fold(context, Context::with_memory_limit);
        let (mut period, mut relayed) = (SIGNAL_PERIOD, None);
        if let Some((count, function)) = &self.spread {
            let (relay, waves) = Relay::new(*count);
            (context, period, relayed) =
                (context.with_workers(Arc::new(relay)), RELAY_PERIOD, Some((waves, function)));
        }
        let (mut raised, reading) = (None, &self.reading);
        let failure = &mut raised;
        let watch = move || {
            let attend = |python: Python| {
                python.check_signals()?;
                relayed.iter().try_for_each(|(waves, function)| {
                    waves.try_iter().try_for_each(|wave| wave.send(function.bind(python)))
                })
            };
            if failure.is_none()
                && let Some(Err(error)) = Python::try_attach(attend)
            {
                canceller.cancel();
                (*failure, relayed) = (Some(error), None);
            }
        };
        let work = || context.check().map_err(Error::from).and_then(|()| work(reading, &context));
        let result = self.python.detach(|| context.run_watched(work, period, watch));
        idle(self.python, |idle| {
            idle.push((process, threads, base));
            idle.drain(..idle.len().saturating_sub(MOST_IDLE));
        });
        let warnings =
            std::mem::take(self.reading.warnings.get_mut().unwrap_or_else(PoisonError::into_inner));
        for message in warnings {
            self.python.import("eliminant._errors")?.call_method1("warn", (message,))?;
        }
        match raised {
            Some(error) => Err(error),
            None => result.map_err(exception),
        }
    }

    /// [`Self::finish`], with the result as a Python object.
    pub fn run(
        mut self,
        work: impl FnOnce(&Reading, &Context) -> Result<Value, Error> + Send,
    ) -> Outcome<'py> {
        self.finish(work)?.object(self.python, &self.reading.symbols)
    }
}
