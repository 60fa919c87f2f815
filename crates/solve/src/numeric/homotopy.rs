//! Families of systems that begin at one with known solutions. Their parameter τ falls from infinity
//! to zero, and a random complex factor keeps the paths apart on the way.

use std::collections::HashMap;
use std::f64::consts::TAU;

use eliminant_arith::Random;
use eliminant_arith::simd::LANES;

use super::arithmetic::{Arithmetic, Doubles, Lanes, Rough, solve};
use super::equations::Equations;
use super::groups::Groups;

/// A point in doubles.
pub type Point = Vec<Rough>;

/// A family for the equations F. Its numbers come from seeds, so that any process can make them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Homotopy {
    /// F + τ·G, where G is a product of one factor Lᵈ − 1 for each group, and L is a linear form.
    Product { seed: u32 },
    /// F − c, where c goes along an arc from the value of F at the start to that at a [`node`], or to zero.
    Arc { to: Option<u32>, seed: u32 },
}

/// A family, and where to start in it.
#[derive(Clone)]
pub struct Path {
    pub homotopy: Homotopy,
    pub start: Point,
}

/// A node has coordinates of up to so many bits more or less than one.
pub const SPREADS: u32 = 32;

fn unit(turns: f64, length: f64) -> Rough {
    let (sine, cosine) = (TAU * turns).sin_cos();
    [length * cosine, length * sine]
}

/// A random point. Its seed modulo [`SPREADS`] tells how much its scales vary.
pub fn node(seed: u32, size: usize) -> Point {
    let (mut random, spread) = (Random::with_seed(seed.into()), f64::from(seed % SPREADS + 1));
    let (common, share) = (random.f64() - 0.3, random.f64());
    let mut scale = || (spread * (share * common + (1.0 - share) * (random.f64() - 0.3))).exp2();
    let scales: Vec<_> = (0..size).map(|_| scale()).collect();
    scales.into_iter().map(|scale| unit(random.f64(), scale)).collect()
}

/// Lᵈ − 1.
struct Factor<N> {
    group: usize,
    degree: u32,
    form: Vec<(usize, N)>,
}

/// For each equation, a constant and the factors of G.
fn products(groups: &Groups, seed: u32) -> Vec<(Rough, Vec<Factor<Rough>>)> {
    let mut random = Random::with_seed(seed.into());
    let product = |(row, degrees): (usize, &Vec<u32>)| {
        let constant = unit(random.f64(), 1.0);
        let factor = |(group, &degree): (usize, &u32)| {
            // With one group, each equation may as well have an unknown of its own.
            let is_member = |&variable: &usize| match degrees.len() {
                1 => variable == row,
                _ => groups.of[variable] == group,
            };
            let members: Vec<_> = (0..groups.of.len()).filter(is_member).collect();
            let length = (members.len() as f64).sqrt().recip();
            let form = members.into_iter().map(|variable| (variable, unit(random.f64(), length)));
            Factor { group, degree, form: form.collect() }
        };
        (
            constant,
            degrees.iter().enumerate().filter(|(_, degree)| **degree > 0).map(factor).collect(),
        )
    };
    groups.degrees.iter().enumerate().map(product).collect()
}

/// The paths from the solutions of G that have these indices.
pub fn starts(groups: &Groups, seed: u32, indices: std::ops::Range<u64>) -> Vec<Path> {
    let (numbers, size, products) =
        (Lanes::<Doubles>::default(), groups.of.len(), products(groups, seed));
    let (weights, mut scales) = (vec![[1.0; LANES]; size], vec![[1.0; LANES]; size]);
    let mut starts = Vec::new();
    for indices in Vec::from_iter(indices).chunks(LANES) {
        let mut matrix = vec![numbers.number([0.0; 2]); size * (size + 1)];
        for (lane, &index) in indices.iter().enumerate() {
            let rows = matrix.chunks_mut(size + 1).zip(&products).zip(groups.way(index));
            for ((row, (_, factors)), (group, root)) in rows {
                let factor =
                    factors.iter().find(|factor| factor.group == group).expect("it has roots");
                let root = (size, unit(f64::from(root) / f64::from(factor.degree), 1.0));
                for &(column, value) in factor.form.iter().chain([&root]) {
                    numbers.swap(&mut row[column], &mut numbers.number(value), lane);
                }
            }
        }
        numbers.run(
            #[inline(always)]
            || solve(numbers, &mut matrix, &weights, &mut scales),
        );
        let point =
            |lane| matrix.chunks(size + 1).map(|row| numbers.rough(&row[size], lane)).collect();
        starts.extend(
            (0..indices.len())
                .map(|lane| Path { homotopy: Homotopy::Product { seed }, start: point(lane) }),
        );
    }
    starts
}

enum Start<N> {
    Product(Vec<(N, Vec<Factor<N>>)>),
    /// The factor of τ, and for each equation its first and its last constant.
    /// Each lane has its own.
    Arc(N, Vec<[N; 2]>),
}

/// A family in some arithmetic, with room to evaluate it.
pub struct Family<'a, const W: usize, A: Arithmetic<W>> {
    numbers: A,
    equations: &'a Equations,
    coefficients: Vec<A::Coefficient>,
    start: Start<A::Number>,
    /// The values of F at the nodes so far.
    nodes: HashMap<u32, Vec<A::Number>>,
    /// The lanes whose arcs begin at the next point.
    fresh: Vec<usize>,
    monomials: Vec<A::Number>,
    /// For each factor, its value, and its derivative by L times the factors before it.
    factors: Vec<[A::Number; 2]>,
}

impl<'a, const W: usize, A: Arithmetic<W>> Family<'a, W, A> {
    pub fn new(numbers: A, equations: &'a Equations, groups: &Groups, homotopy: Homotopy) -> Self {
        let (coefficients, size) = (equations.coefficients(numbers), equations.size);
        let start = match homotopy {
            Homotopy::Product { seed } => {
                let factor = |Factor { group, degree, form }: Factor<Rough>| {
                    let form =
                        form.into_iter().map(|(column, value)| (column, numbers.number(value)));
                    Factor { group, degree, form: form.collect() }
                };
                let product = |(constant, factors): (Rough, Vec<_>)| {
                    (numbers.number(constant), factors.into_iter().map(factor).collect())
                };
                Start::Product(products(groups, seed).into_iter().map(product).collect())
            }
            Homotopy::Arc { .. } => Start::Arc(Default::default(), vec![Default::default(); size]),
        };
        let (factors, nodes, fresh) = (vec![Default::default(); size], HashMap::new(), Vec::new());
        Self {
            numbers,
            equations,
            coefficients,
            start,
            nodes,
            fresh,
            monomials: Vec::new(),
            factors,
        }
    }

    /// Prepares a lane for a path. Arcs may differ from each other, but products may not.
    pub fn begin(&mut self, homotopy: Homotopy, lane: usize) {
        let Self { numbers, equations, ref coefficients, .. } = *self;
        let (Homotopy::Arc { to, seed }, Start::Arc(factor, constants)) =
            (homotopy, &mut self.start)
        else {
            return;
        };
        let at_node = |&seed: &u32| {
            let point: Vec<_> =
                node(seed, equations.size).into_iter().map(|own| numbers.number(own)).collect();
            equations.monomials(numbers, &point, &mut self.monomials);
            let value = |row| equations.value((numbers, coefficients), &self.monomials, row, None);
            (0..equations.size).map(value).collect()
        };
        let last = to.map(|seed| &*self.nodes.entry(seed).or_insert_with_key(at_node));
        for (row, [_, own]) in constants.iter_mut().enumerate() {
            numbers.swap(own, &mut last.map(|last| last[row].clone()).unwrap_or_default(), lane);
        }
        // Half a turn would lead through infinity.
        let turns = 0.9 * (Random::with_seed(seed.into()).f64() - 0.5);
        numbers.swap(factor, &mut numbers.number(unit(turns, 1.0)), lane);
        self.fresh.push(lane);
    }

    /// Fills each row with the derivatives of an equation and two right sides: one for Newton's step,
    /// which is subtracted, and one for the velocity of the path by −ln τ.
    #[inline(always)]
    pub fn linearize(
        &mut self,
        point: &[A::Number],
        times: [A::Size; W],
        matrix: &mut [A::Number],
    ) {
        let Self { numbers, equations, ref coefficients, ref mut start, ref mut monomials, .. } =
            *self;
        let (size, one) = (equations.size, numbers.number([1.0, 0.0]));
        equations.monomials(numbers, point, monomials);
        for (index, row) in matrix.chunks_exact_mut(size + 2).enumerate() {
            for (column, entry) in row[..=size].iter_mut().enumerate() {
                let by = (column < size).then_some(column);
                *entry = equations.value((numbers, coefficients), monomials, index, by);
            }
        }
        match start {
            Start::Arc(factor, constants) => {
                let time = numbers.scale(factor, times);
                let late = numbers.inverse(&numbers.add(&one, &time));
                let early = numbers.multiply(&time, &late);
                let pace = numbers.multiply(&early, &late);
                for (row, [first, last]) in matrix.chunks_exact_mut(size + 2).zip(constants) {
                    for &lane in &self.fresh {
                        numbers.swap(first, &mut row[size].clone(), lane);
                    }
                    numbers.add_product(&mut row[size], &numbers.negate(&early), first);
                    numbers.add_product(&mut row[size], &numbers.negate(&late), last);
                    row[size + 1] =
                        numbers.multiply(&pace, &numbers.add(last, &numbers.negate(first)));
                }
                self.fresh.clear();
            }
            Start::Product(products) => {
                // On the path τ·G = −F. Rounding spares the first near the end, and the second near the start.
                let (mut late, mut early) = (times, times);
                for lane in 0..W {
                    late[lane] = A::Size::from(1.0) / (times[lane] + 1.0.into());
                    early[lane] = times[lane] * late[lane] * (-1.0).into();
                }
                for (row, (constant, factors)) in matrix.chunks_exact_mut(size + 2).zip(products) {
                    let mut product = numbers.scale(constant, times);
                    for (factor, own) in factors.iter().zip(&mut self.factors) {
                        let [value, slope] = factor.at(numbers, point);
                        own[1] = numbers.multiply(&slope, &product);
                        product = numbers.multiply(&product, &value);
                        own[0] = value;
                    }
                    let mut after = one.clone();
                    for (factor, [value, slope]) in factors.iter().zip(&self.factors).rev() {
                        let slope = numbers.multiply(slope, &after);
                        for (column, coefficient) in &factor.form {
                            numbers.add_product(&mut row[*column], &slope, coefficient);
                        }
                        after = numbers.multiply(&after, value);
                    }
                    row[size + 1] = numbers
                        .add(&numbers.scale(&product, late), &numbers.scale(&row[size], early));
                    row[size] = numbers.add(&row[size], &product);
                }
            }
        }
    }
}

impl<N: Clone + Default> Factor<N> {
    /// The value, and the derivative by L.
    #[inline(always)]
    fn at<const W: usize, A: Arithmetic<W, Number = N>>(&self, numbers: A, point: &[N]) -> [N; 2] {
        let (mut form, mut power) = (N::default(), numbers.number([1.0, 0.0]));
        for (column, coefficient) in &self.form {
            numbers.add_product(&mut form, coefficient, &point[*column]);
        }
        for bit in (0..u32::BITS - (self.degree - 1).leading_zeros()).rev() {
            power = numbers.multiply(&power, &power);
            if (self.degree - 1) >> bit & 1 == 1 {
                power = numbers.multiply(&power, &form);
            }
        }
        let mut value = numbers.number([-1.0, 0.0]);
        numbers.add_product(&mut value, &power, &form);
        [value, numbers.scale(&power, [f64::from(self.degree).into(); W])]
    }
}
