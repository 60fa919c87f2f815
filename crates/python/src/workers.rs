//! Both ends of a task that holds primes: the call that sends it, and the worker that answers.

use std::sync::mpsc::{self, Receiver, Sender};

use eliminant::Stop;
use eliminant::bridge::{self, Lanes, Workers};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::call::{Call, Options, Outcome};
use crate::value::Value;

/// The number of tasks to send at once, and a function that gives the answers to a job's tasks.
pub type Spread = Option<(usize, Py<PyAny>)>;

/// Tasks that wait to be sent.
pub struct Wave {
    job: String,
    tasks: Vec<Vec<Lanes>>,
    reply: Sender<Vec<Vec<u8>>>,
}

impl Wave {
    pub fn send(self, function: &Bound<PyAny>) -> PyResult<()> {
        let answers = function.call1((self.job, self.tasks))?.try_iter()?;
        let answers = answers.map(|answer| Ok(answer?.cast::<PyBytes>()?.as_bytes().to_vec()));
        // The thread that asked waits for this.
        let _ = self.reply.send(answers.collect::<PyResult<_>>()?);
        Ok(())
    }
}

/// Passes tasks to the thread that made the call. Ours must not submit them: an executor may then
/// fork or start threads, which would inherit a place in our pool and its one core.
pub struct Relay {
    count: usize,
    waves: Sender<Wave>,
}

impl Relay {
    pub fn new(count: usize) -> (Self, Receiver<Wave>) {
        let (waves, receiver) = mpsc::channel();
        (Self { count, waves }, receiver)
    }
}

impl Workers for Relay {
    fn count(&self) -> usize {
        self.count
    }

    fn run(&self, job: &str, tasks: Vec<Vec<Lanes>>) -> Result<Vec<Vec<u8>>, Stop> {
        let (reply, answers) = mpsc::channel();
        self.waves.send(Wave { job: job.to_owned(), tasks, reply }).map_err(|_| Stop::Cancelled)?;
        answers.recv().map_err(|_| Stop::Cancelled)
    }
}

/// A prepared job.
#[pyclass(frozen, module = "eliminant._engine")]
pub struct Worker(bridge::Worker);

#[pymethods]
impl Worker {
    #[new]
    fn new(job: &str, options: Options) -> PyResult<Self> {
        Call::without_ring(options)?
            .finish(|_, context| bridge::Worker::prepare(job, context))
            .map(Self)
    }

    fn answer<'py>(&self, task: Vec<Lanes>, options: Options<'_, 'py>) -> Outcome<'py> {
        Call::without_ring(options)?
            .run(|_, context| self.0.answer(&task, context).map(Value::Bytes))
    }
}
