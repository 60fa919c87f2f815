//! Chinese remaindering of many values over the same primes.
//!
//! With M the product of the primes, a value is Σ uᵢ·M/pᵢ modulo M, where uᵢ is its residue
//! times the *weight* (M/pᵢ)⁻¹ mod pᵢ. The sum is a matrix product at the leaves of a product
//! tree, and the multiple of M to remove is Σ uᵢ/pᵢ, which floating point finds.

use crate::big::residue;
use crate::big::traits::{DivExact, ModInverse, One, SubMulAssign};
use crate::{Integer, Natural, Ring, WordField};

/// Up to about this many limbs, the quadratic sum beats products of big numbers.
const LEAF_PRIMES: usize = 96;

/// The constants for one list of distinct primes below 2⁶³.
#[derive(Debug)]
pub struct Crt {
    primes: Vec<u64>,
    weights: Vec<u64>,
    fields: Vec<WordField>,
    root: Node,
    modulus: Integer,
    half: Natural,
}

#[derive(Debug)]
struct Node {
    product: Natural,
    count: usize,
    kind: Kind,
}

#[derive(Debug)]
enum Kind {
    /// Primes go in `groups` whose product fits a word. Limb k of the node's product over that
    /// of group g is at `k * groups + g`.
    Leaf {
        group: usize,
        limbs: Vec<u64>,
    },
    Branch(Box<[Node; 2]>),
}

impl Crt {
    /// Prepares for `primes`, of which there is at least one.
    pub fn new(primes: Vec<u64>) -> Self {
        let root = Node::new(&primes);
        let mut weights = Vec::with_capacity(primes.len());
        root.weights(&primes, &Natural::ONE, &mut weights);
        let (modulus, half) = (Integer::from(&root.product), &root.product >> 1u32);
        let fields = primes.iter().map(|&prime| WordField::new(prime)).collect();
        Self { primes, weights, fields, root, modulus, half }
    }

    /// The primes.
    pub fn primes(&self) -> &[u64] {
        &self.primes
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Natural {
        &self.root.product
    }

    /// `factor` times the weight of each prime.
    pub fn weights_times(&self, factor: &Natural) -> Vec<u64> {
        let mut residues = Vec::with_capacity(self.primes.len());
        self.root.residues(&self.primes, factor, &mut residues);
        self.weigh(&residues)
    }

    /// The integer nearest to zero with these residues.
    pub fn combine(&self, residues: &[u64]) -> Integer {
        match (residues, &self.fields[..]) {
            ([residue], [field]) => field.balanced(*residue).into(),
            _ => self.combine_weighted(&self.weigh(residues)),
        }
    }

    /// [`Self::combine`] for residues that are already multiplied by their weights.
    pub fn combine_weighted(&self, weighted: &[u64]) -> Integer {
        let ratios = weighted.iter().zip(&self.primes);
        let multiple: f64 = ratios.map(|(&u, &prime)| u as i64 as f64 / prime as i64 as f64).sum();
        let mut value = Integer::from(self.root.sum(&self.primes, weighted));
        value.sub_mul_assign(&self.modulus, Integer::from((multiple + 0.5) as u64));
        match value.unsigned_abs_ref() > &self.half {
            true if value < 0 => value + &self.modulus,
            true => value - &self.modulus,
            false => value,
        }
    }

    fn weigh(&self, residues: &[u64]) -> Vec<u64> {
        residues
            .iter()
            .zip(&self.weights)
            .zip(&self.fields)
            .map(|((r, w), field)| field.multiply(r, w))
            .collect()
    }
}

impl Node {
    fn new(primes: &[u64]) -> Self {
        let count = primes.len();
        if count > LEAF_PRIMES {
            let halves = [Self::new(&primes[..count / 2]), Self::new(&primes[count / 2..])];
            let product = &halves[0].product * &halves[1].product;
            return Self { product, count, kind: Kind::Branch(Box::new(halves)) };
        }
        let product: Natural = primes.iter().map(|&prime| Natural::from(prime)).product();
        let group = if primes.iter().all(|&prime| prime < 1 << 31) { 2 } else { 1 };
        let groups = count.div_ceil(group);
        let mut limbs = vec![0; groups * product.limb_count() as usize];
        for (index, members) in primes.chunks(group).enumerate() {
            let cofactor = (&product).div_exact(Natural::from(members.iter().product::<u64>()));
            for (position, limb) in cofactor.limbs().enumerate() {
                limbs[position * groups + index] = limb;
            }
        }
        Self { product, count, kind: Kind::Leaf { group, limbs } }
    }

    /// `outside` is congruent to the product of the primes that are not under this node.
    fn weights(&self, primes: &[u64], outside: &Natural, out: &mut Vec<u64>) {
        let Kind::Branch(halves) = &self.kind else {
            let whole = outside * &self.product;
            return out.extend(primes.iter().map(|&prime| {
                let cofactor = Integer::from((&whole).div_exact(Natural::from(prime)));
                residue(&cofactor, prime).mod_inverse(prime).expect("the primes are distinct")
            }));
        };
        let [left, right] = &**halves;
        left.weights(&primes[..left.count], &(outside * &right.product % &left.product), out);
        right.weights(&primes[left.count..], &(outside * &left.product % &right.product), out);
    }

    fn residues(&self, primes: &[u64], value: &Natural, out: &mut Vec<u64>) {
        let value = value % &self.product;
        let Kind::Branch(halves) = &self.kind else {
            let value = Integer::from(value);
            return out.extend(primes.iter().map(|&prime| residue(&value, prime)));
        };
        halves[0].residues(&primes[..halves[0].count], &value, out);
        halves[1].residues(&primes[halves[0].count..], &value, out);
    }

    fn sum(&self, primes: &[u64], weighted: &[u64]) -> Natural {
        match &self.kind {
            Kind::Branch(halves) => {
                let [left, right] = &**halves;
                let split = left.count;
                left.sum(&primes[..split], &weighted[..split]) * &right.product
                    + right.sum(&primes[split..], &weighted[split..]) * &left.product
            }
            Kind::Leaf { group, limbs } => {
                let mut words = [0; LEAF_PRIMES];
                let groups = primes.chunks(*group).zip(weighted.chunks(*group));
                for (word, members) in words.iter_mut().zip(groups) {
                    *word = match members {
                        (&[p, q], &[u, v]) => u * q + v * p,
                        (_, single) => single[0],
                    };
                }
                dot_products(&words[..self.count.div_ceil(*group)], limbs)
            }
        }
    }
}

/// The number whose limbs, before carries, are the dot products of `words` with rows of `limbs`.
fn dot_products(words: &[u64], limbs: &[u64]) -> Natural {
    let mut result = Vec::with_capacity(limbs.len() / words.len() + 2);
    let mut sum = 0u128;
    for row in limbs.chunks_exact(words.len()) {
        let mut overflows = 0u64;
        for (&word, &limb) in words.iter().zip(row) {
            let (total, overflow) = sum.overflowing_add(u128::from(word) * u128::from(limb));
            (sum, overflows) = (total, overflows + u64::from(overflow));
        }
        result.push(sum as u64);
        sum = sum >> 64 | u128::from(overflows) << 64;
    }
    result.extend([sum as u64, (sum >> 64) as u64]);
    Natural::from_owned_limbs_asc(result)
}
