//! Monomial orders. The first variable is always the greatest.

use std::fmt;
use std::str::FromStr;

/// The order within one block of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BlockOrder {
    /// By degree, then by the smaller exponent of the last variable that differs.
    Grevlex,
    /// By degree, then as in `Lex`.
    Grlex,
    /// By the greater exponent of the first variable that differs.
    Lex,
}

/// A monomial order: one or more blocks of variables, compared in turn.
///
/// As text it is `grevlex`, `grlex`, `lex`, or blocks such as `lex:2,grevlex`, where the last
/// block takes the variables that remain.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Order {
    leading: Vec<(BlockOrder, usize)>,
    last: BlockOrder,
    /// The size of the last block, if it was stated.
    last_size: Option<usize>,
    /// The degree in this many first variables is compared before the blocks.
    weighted: usize,
}

impl Default for Order {
    fn default() -> Self {
        Self::GREVLEX
    }
}

impl Order {
    /// The graded reverse lexicographic order, usually the fastest.
    pub const GREVLEX: Self = Self::single(BlockOrder::Grevlex);
    /// The graded lexicographic order.
    pub const GRLEX: Self = Self::single(BlockOrder::Grlex);
    /// The lexicographic order.
    pub const LEX: Self = Self::single(BlockOrder::Lex);

    const fn single(last: BlockOrder) -> Self {
        Self { leading: Vec::new(), last, last_size: None, weighted: 0 }
    }

    /// Blocks of the given sizes, then one block of the remaining variables.
    pub fn blocks(
        leading: impl IntoIterator<Item = (BlockOrder, usize)>,
        last: BlockOrder,
    ) -> Self {
        Self { leading: leading.into_iter().collect(), last, last_size: None, weighted: 0 }
    }
}

/// For the crates of the engine; no part of the stable interface.
#[doc(hidden)]
impl Order {
    /// By the degree in the first `count` variables, and then by grevlex. It eliminates them with
    /// smaller bases than two blocks do: Bayer and Stillman, "A theorem on refining division orders
    /// by the reverse lexicographic order".
    pub fn eliminating(count: usize) -> Self {
        Self { weighted: count, ..Self::GREVLEX }
    }

    /// The count of [`Self::eliminating`], and zero for any other order.
    pub fn weighted(&self) -> usize {
        self.weighted
    }

    /// Whether the sizes of the blocks suit this many variables.
    pub fn fits(&self, variables: usize) -> bool {
        let sizes = self.leading.iter().map(|block| block.1).chain(self.last_size);
        let stated = sizes.fold(0, usize::saturating_add);
        if self.last_size.is_some() { stated == variables } else { stated <= variables }
    }

    /// The blocks that are not empty, with their sizes.
    pub fn sized_blocks(&self, variables: usize) -> Vec<(BlockOrder, usize)> {
        assert!(self.fits(variables));
        let rest = variables - self.leading.iter().map(|block| block.1).sum::<usize>();
        let blocks = self.leading.iter().copied().chain([(self.last, rest)]);
        blocks.filter(|block| block.1 > 0).collect()
    }

    /// Whether a monomial of higher degree is always greater.
    pub fn is_graded(&self, variables: usize) -> bool {
        let blocks = self.sized_blocks(variables);
        variables <= 1 || self.weighted == 0 && blocks.len() == 1 && blocks[0].0 != BlockOrder::Lex
    }

    /// This order, with one more variable that only breaks ties. On homogeneous polynomials,
    /// setting that variable to one keeps the leading terms.
    pub fn homogenized(&self, variables: usize) -> Self {
        if *self == Self::eliminating(self.weighted) {
            return self.clone();
        }
        Self::blocks(self.sized_blocks(variables), BlockOrder::Lex)
    }
}

impl fmt::Display for BlockOrder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Grevlex => "grevlex",
            Self::Grlex => "grlex",
            Self::Lex => "lex",
        })
    }
}

impl fmt::Display for Order {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.leading.iter().try_for_each(|(order, size)| write!(formatter, "{order}:{size},"))?;
        write!(formatter, "{}", self.last)?;
        self.last_size.map_or(Ok(()), |size| write!(formatter, ":{size}"))
    }
}

/// The text names no monomial order.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not an order; write grevlex, grlex, lex, or blocks such as lex:2,grevlex")]
pub struct InvalidOrder(String);

impl FromStr for Order {
    type Err = InvalidOrder;

    fn from_str(text: &str) -> Result<Self, InvalidOrder> {
        let block = |text: &str| {
            let (name, size) = match text.split_once(':') {
                Some((name, size)) => (name, Some(size.trim().parse::<usize>().ok()?)),
                None => (text, None),
            };
            let order = match name.trim().to_lowercase().as_str() {
                "grevlex" | "degrevlex" | "drl" => BlockOrder::Grevlex,
                "grlex" | "deglex" => BlockOrder::Grlex,
                "lex" => BlockOrder::Lex,
                _ => return None,
            };
            Some((order, size))
        };
        let order = || {
            let mut blocks = text.split(',').map(block).collect::<Option<Vec<_>>>()?;
            let (last, last_size) = blocks.pop()?;
            let leading = blocks.into_iter().map(|(order, size)| Some((order, size?)));
            Some(Self { leading: leading.collect::<Option<_>>()?, last, last_size, weighted: 0 })
        };
        order().ok_or_else(|| InvalidOrder(text.to_owned()))
    }
}
