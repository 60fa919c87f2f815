//! Primes that are spread over workers.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use eliminant::bridge::{Lanes, Worker, Workers};
use eliminant::{Context, Eliminate, Error, Groebner, Method, Order, Solve, Stop};

use crate::random::{Source, read};

/// Answers on the spot, and swaps the answers of its first wave.
#[derive(Default)]
struct Careless(AtomicUsize);

impl Workers for Careless {
    fn count(&self) -> usize {
        2
    }

    fn run(&self, job: &str, tasks: Vec<Vec<Lanes>>) -> Result<Vec<Vec<u8>>, Stop> {
        let context = Context::new().with_threads(1);
        let worker = Worker::prepare(job, &context).unwrap();
        let mut answers: Vec<_> =
            tasks.iter().map(|task| worker.answer(task, &context).unwrap()).collect();
        if self.0.fetch_add(1, Relaxed) == 0 {
            answers.reverse();
        }
        Ok(answers)
    }
}

#[test]
fn results_are_the_local_ones_even_after_mixed_up_answers() {
    let (mut source, local) = (Source::new(1), Context::new());
    let texts = [(); 3].map(|()| source.filled(&["x", "y", "z"], 2, &|source| source.number(200)));
    let (system, pair) =
        (read(&texts.join(","), "x,y,z", 0), read(&texts[..2].join(","), "x,y,z", 0));
    let (basis, eliminant) =
        (Groebner::new().order(Order::LEX), Eliminate::new().method(Method::Interpolation));
    let workers = Arc::new(Careless::default());
    let spread = Context::new().with_workers(workers.clone());
    assert_eq!(
        basis.run(&system, &spread).unwrap().polynomials(),
        basis.run(&system, &local).unwrap().polynomials()
    );
    let waves = workers.0.load(Relaxed);
    assert_eq!(
        eliminant.run(&pair, &["x"], &spread).unwrap().polynomials(),
        eliminant.run(&pair, &["x"], &local).unwrap().polynomials()
    );
    assert!(1 < waves && waves < workers.0.load(Relaxed));
}

#[test]
fn a_job_of_another_release_is_refused() {
    let refusal = Worker::prepare("0.0.0;basis;1;lex;0;0;7\nx0,", &Context::new()).err();
    assert!(
        matches!(refusal, Some(Error::Stopped(Stop::GaveUp(cause))) if cause.contains("release"))
    );
}

#[test]
fn paths_and_representations_are_the_local_ones() {
    let (mut source, local) = (Source::new(2), Context::new());
    let system =
        read(&[16, 17].map(|degree| source.dense(&["x", "y"], degree)).join(","), "x,y", 0);
    let small = read("x^2 = 10^50 + 1, y^2 = 3^99", "x,y", 0);
    for (request, system) in
        [(Solve::new().method(Method::Numeric).points_only(true), system), (Solve::new(), small)]
    {
        let workers = Arc::new(Careless::default());
        let spread = request.run(&system, &Context::new().with_workers(workers.clone())).unwrap();
        let own = request.run(&system, &local).unwrap();
        assert_eq!((spread.points, spread.representation), (own.points, own.representation));
        assert!(workers.0.load(Relaxed) > 0);
    }
}
