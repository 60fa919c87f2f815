//! Sparse products and exact quotients, term by term in descending order. After Monagan and
//! Pearce, "Sparse polynomial division using a heap".
//!
//! The heap holds one product for each *row*, a term of one factor, and a row enters only when the
//! row above has passed it. Products with equal monomials are chained in one node.

use eliminant_arith::{Context, Ring, Stop};

use crate::{Layout, Of, Polynomial};

const END: u32 = u32::MAX;

/// A monomial as a value that compares like it.
trait Key: Clone + Ord {
    fn new(monomial: &[u64], reversed: &[u64]) -> Self;
    /// The key of a product is the sum of the keys less that of 1.
    fn product(&self, other: &Self, one: &Self) -> Self;
    fn write(&self, reversed: &[u64], out: &mut Vec<u64>);
}

impl Key for u64 {
    fn new(monomial: &[u64], reversed: &[u64]) -> Self {
        monomial[0] ^ reversed[0]
    }

    #[inline]
    fn product(&self, other: &Self, one: &Self) -> Self {
        self.wrapping_add(other.wrapping_sub(*one))
    }

    fn write(&self, reversed: &[u64], out: &mut Vec<u64>) {
        out.push(self ^ reversed[0]);
    }
}

impl Key for u128 {
    fn new(monomial: &[u64], reversed: &[u64]) -> Self {
        u128::from(monomial[0] ^ reversed[0]) << 64 | u128::from(monomial[1] ^ reversed[1])
    }

    #[inline]
    fn product(&self, other: &Self, one: &Self) -> Self {
        self.wrapping_add(other.wrapping_sub(*one))
    }

    fn write(&self, reversed: &[u64], out: &mut Vec<u64>) {
        out.extend([(self >> 64) as u64 ^ reversed[0], *self as u64 ^ reversed[1]]);
    }
}

/// Keys of several words, in an array where they fit one and in a vector where they do not.
macro_rules! words_key {
    ($type:ty, $zeros:expr) => {
        impl Key for $type {
            fn new(monomial: &[u64], reversed: &[u64]) -> Self {
                let mut key: Self = $zeros(monomial.len());
                key.iter_mut()
                    .zip(monomial.iter().zip(reversed))
                    .for_each(|(out, (word, flip))| *out = word ^ flip);
                key
            }

            fn product(&self, other: &Self, one: &Self) -> Self {
                let mut key = self.clone();
                for (word, (other, one)) in key.iter_mut().zip(other.iter().zip(one)) {
                    *word = word.wrapping_add(other.wrapping_sub(*one));
                }
                key
            }

            fn write(&self, reversed: &[u64], out: &mut Vec<u64>) {
                out.extend(self.iter().zip(reversed).map(|(word, flip)| word ^ flip));
            }
        }
    };
}

words_key!([u64; 4], |_| [0; 4]);
words_key!(Vec<u64>, |length| vec![0; length]);

/// The pending products of rows and columns.
struct Products<K> {
    one: K,
    rows: Vec<K>,
    columns: Vec<K>,
    /// A binary heap of monomials, each with the first row of its chain.
    nodes: Vec<(K, u32)>,
    /// For each row: its next column, whether that product is in the heap, and its chain.
    state: Vec<(u32, bool, u32)>,
    popped: Vec<u32>,
}

impl<K: Key> Products<K> {
    #[inline(never)]
    fn new(layout: &Layout, rows: &[u64], columns: &[u64]) -> Self {
        let [rows, columns] = [rows, columns].map(|words| words.chunks_exact(layout.words()));
        let key = |monomial: &[u64]| K::new(monomial, layout.reversed());
        let rows: Vec<K> = rows.map(key).collect();
        Self {
            one: key(&vec![0; layout.words()]),
            state: vec![(0, false, END); rows.len()],
            rows,
            columns: columns.map(key).collect(),
            nodes: Vec::new(),
            popped: Vec::new(),
        }
    }

    /// Puts a row's next product into the heap, if its turn can have come.
    #[inline(always)]
    fn offer(&mut self, row: usize) {
        let Some(&(column, false, _)) = self.state.get(row) else { return };
        if column as usize >= self.columns.len() || (row > 0 && self.state[row - 1].0 <= column) {
            return;
        }
        let key = self.rows[row].product(&self.columns[column as usize], &self.one);
        let mut place = self.nodes.len();
        let mut chain = self.nodes.first().filter(|top| top.0 == key).map(|_| 0);
        while chain.is_none() && place > 0 {
            match self.nodes[(place - 1) / 2].0.cmp(&key) {
                std::cmp::Ordering::Less => place = (place - 1) / 2,
                std::cmp::Ordering::Equal => chain = Some((place - 1) / 2),
                std::cmp::Ordering::Greater => break,
            }
        }
        if let Some(node) = chain {
            self.state[row] =
                (column, true, std::mem::replace(&mut self.nodes[node].1, row as u32));
            return;
        }
        self.state[row] = (column, true, END);
        let mut hole = self.nodes.len();
        self.nodes.push((key.clone(), row as u32));
        while hole > place {
            self.nodes[hole] = self.nodes[(hole - 1) / 2].clone();
            hole = (hole - 1) / 2;
        }
        self.nodes[hole] = (key, row as u32);
    }

    #[inline(always)]
    fn remove_top(&mut self) {
        let last = self.nodes.pop().expect("there is a top");
        let (mut hole, length) = (0, self.nodes.len());
        while 2 * hole + 1 < length {
            let left = 2 * hole + 1;
            let child = left
                + usize::from(left + 1 < length && self.nodes[left + 1].0 > self.nodes[left].0);
            if self.nodes[child].0 <= last.0 {
                break;
            }
            self.nodes[hole] = self.nodes[child].clone();
            hole = child;
        }
        if length > 0 {
            self.nodes[hole] = last;
        }
    }

    /// Calls `visit` with the row and column of every product with this monomial.
    #[inline(always)]
    fn drain(&mut self, key: &K, mut visit: impl FnMut(usize, usize)) {
        while let Some(mut row) = self.nodes.first().filter(|top| top.0 == *key).map(|top| top.1) {
            self.remove_top();
            while row != END {
                let (column, _, next) = self.state[row as usize];
                visit(row as usize, column as usize);
                self.state[row as usize] = (column + 1, false, END);
                self.popped.push(row);
                row = next;
            }
        }
        self.refill();
    }

    #[inline(never)]
    fn start(&mut self, row: usize) {
        self.offer(row);
    }

    #[inline(never)]
    fn refill(&mut self) {
        while let Some(row) = self.popped.pop() {
            self.offer(row as usize + 1);
            self.offer(row as usize);
        }
    }
}

macro_rules! by_words {
    ($layout:expr, $function:ident($($argument:expr),*)) => {
        match $layout.words() {
            1 => $function::<u64, _>($($argument),*),
            2 => $function::<u128, _>($($argument),*),
            3 | 4 => $function::<[u64; 4], _>($($argument),*),
            _ => $function::<Vec<u64>, _>($($argument),*),
        }
    };
}

/// The product of two polynomials in one layout, which holds it. `short` gives the rows.
#[inline(never)]
pub fn multiply<R: Ring>(
    ring: &R,
    short: &Of<R>,
    long: &Of<R>,
    context: &Context,
) -> Result<Of<R>, Stop> {
    by_words!(short.layout(), multiply_by(ring, short, long, context))
}

fn multiply_by<K: Key, R: Ring>(
    ring: &R,
    short: &Of<R>,
    long: &Of<R>,
    context: &Context,
) -> Result<Of<R>, Stop> {
    let layout = short.layout();
    let mut products = Products::<K>::new(layout, short.words(), long.words());
    let (mut monomials, mut values, mut sum) = (Vec::new(), Vec::new(), R::Sum::default());
    let (left, right) = (short.coefficients(), long.coefficients());
    products.start(0);
    for step in 0u64.. {
        let Some((key, _)) = products.nodes.first().cloned() else { break };
        if step % 256 == 0 {
            context.check()?;
        }
        products.drain(&key, |row, column| ring.accumulate(&mut sum, &left[row], &right[column]));
        let value = ring.take(&mut sum);
        if !ring.is_zero(&value) {
            key.write(layout.reversed(), &mut monomials);
            values.push(value);
        }
    }
    Ok(Polynomial::from_parts(layout, monomials, values))
}

/// The quotient, if it is exact and within the degrees `room`. Both are in one layout. `by_leading`
/// divides a coefficient by the divisor's leading one, if it can.
#[inline(never)]
pub fn divide<R: Ring>(
    ring: &R,
    (dividend, divisor): (&Of<R>, &Of<R>),
    room: &[u32],
    by_leading: &dyn Fn(R::Element) -> Option<R::Element>,
    context: &Context,
) -> Result<Option<Of<R>>, Stop> {
    by_words!(dividend.layout(), divide_by(ring, (dividend, divisor), room, by_leading, context))
}

fn divide_by<K: Key, R: Ring>(
    ring: &R,
    (dividend, divisor): (&Of<R>, &Of<R>),
    room: &[u32],
    by_leading: &dyn Fn(R::Element) -> Option<R::Element>,
    context: &Context,
) -> Result<Option<Of<R>>, Stop> {
    let (layout, size) = (dividend.layout(), dividend.layout().words());

    let mut products = Products::<K>::new(layout, &divisor.words()[size..], &[]);
    let mut terms = dividend
        .terms()
        .map(|(monomial, value)| (K::new(monomial, layout.reversed()), value))
        .peekable();
    let (mut monomials, mut values, mut sum) =
        (Vec::new(), Vec::<R::Element>::new(), R::Sum::default());
    let tail = &divisor.coefficients()[1..];
    for step in 0u64.. {
        let tops = [products.nodes.first().map(|top| &top.0), terms.peek().map(|term| &term.0)];
        let Some(key) = tops.into_iter().flatten().max().cloned() else { break };
        if step % 256 == 0 {
            context.check()?;
        }
        products.drain(&key, |row, column| ring.accumulate(&mut sum, &tail[row], &values[column]));
        let rest = match (terms.next_if(|term| term.0 == key), ring.take(&mut sum)) {
            (Some((_, value)), sum) if *value == sum => continue,
            (Some((_, value)), sum) => ring.subtract(value, &sum),
            (None, sum) if ring.is_zero(&sum) => continue,
            (None, sum) => ring.negate(&sum),
        };
        key.write(layout.reversed(), &mut monomials);
        let monomial = &mut monomials[values.len() * size..];
        if layout.overflowed(monomial) || !layout.divides(divisor.monomial(0), monomial) {
            return Ok(None);
        }
        monomial.iter_mut().zip(divisor.monomial(0)).for_each(|(word, lead)| *word -= lead);
        let fits = room
            .iter()
            .enumerate()
            .all(|(variable, &most)| layout.exponent(monomial, variable) <= most);
        let Some(value) = by_leading(rest).filter(|_| fits) else { return Ok(None) };
        values.push(value);
        products.columns.push(K::new(monomial, layout.reversed()));
        products.start(0);
    }
    Ok(Some(Polynomial::from_parts(layout, monomials, values)))
}
