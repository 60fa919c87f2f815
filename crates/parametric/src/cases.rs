//! A basis for every value of the parameters, after Kapur, Sun and Wang, "A new algorithm for
//! computing comprehensive Gröbner systems".

use eliminant_arith::Event;

use crate::algebra::{Algebra, Outcome, Poly};
use crate::space::Space;

/// Values of the parameters, and the basis for them.
#[derive(Clone, Debug)]
pub struct Case {
    /// All of these vanish. They are a reduced basis.
    pub zero: Vec<Poly>,
    /// None of these irreducible polynomials vanishes.
    pub none_of: Vec<Poly>,
    /// One of these does not vanish, if there are any.
    pub some_of: Vec<Poly>,
    /// A minimal Gröbner basis at each of those values. No leading coefficient vanishes there.
    pub basis: Vec<Poly>,
}

/// Disjoint cases that cover all values. None is empty over the algebraic closure, and the first
/// holds for almost all values.
pub fn cases(algebra: &Algebra, inputs: &[Poly], space: &Space) -> Outcome<Vec<Case>> {
    algebra.context.report(Event::Stage("cases"));
    Splitter { algebra, space }.cases(inputs, Vec::new(), &[])
}

struct Splitter<'a> {
    algebra: &'a Algebra<'a>,
    space: &'a Space,
}

impl Splitter<'_> {
    /// A basis with the same zeros, from which factors that are repeated or not zero have gone.
    fn simplified(&self, mut zero: Vec<Poly>, none_of: &[Poly]) -> Outcome<Vec<Poly>> {
        let (algebra, variables) = (self.algebra, self.space.variables);
        loop {
            zero = algebra.basis(&zero, variables)?;
            let mut simpler = Vec::new();
            for element in &zero {
                let mut factors = algebra.distinct_factors([element])?;
                factors.retain(|factor| !none_of.contains(factor));
                simpler.push(algebra.product(variables, &factors)?);
            }
            if simpler == zero {
                return Ok(zero);
            }
            zero = simpler;
        }
    }

    fn is_empty(&self, zero: &[Poly], none_of: &[Poly]) -> Outcome<bool> {
        self.algebra.vanishes_on(&self.algebra.product(self.space.variables, none_of)?, zero)
    }

    /// The factors that remain of `none_of` where `zero` vanishes; `None` if one is zero there.
    fn restricted(&self, zero: &[Poly], none_of: &[Poly]) -> Outcome<Option<Vec<Poly>>> {
        let rests = self.algebra.remainders(zero, none_of)?;
        let has_zero = rests.iter().any(Poly::is_empty);
        (!has_zero).then(|| self.algebra.distinct_factors(&rests)).transpose()
    }

    fn cases(&self, inputs: &[Poly], zero: Vec<Poly>, none_of: &[Poly]) -> Outcome<Vec<Case>> {
        let (algebra, space) = (self.algebra, self.space);
        let zero = self.simplified(zero, none_of)?;
        let Some(none_of) = self.restricted(&zero, none_of)? else { return Ok(Vec::new()) };
        if self.is_empty(&zero, &none_of)? {
            return Ok(Vec::new());
        }
        let basis = space.block_basis(algebra, &[inputs, &zero].concat())?;
        let (conditions, elements): (Vec<_>, Vec<_>) =
            basis.into_iter().partition(|own| space.is_scalar(own));
        let mut some_of = Vec::new();
        for condition in
            algebra.remainders(&zero, &conditions)?.into_iter().filter(|own| !own.is_empty())
        {
            if !self.is_empty(&zero, &[&none_of[..], std::slice::from_ref(&condition)].concat())? {
                let mut factors = algebra.distinct_factors([&condition])?;
                factors.retain(|factor| !none_of.contains(factor));
                some_of.push(algebra.product(space.variables, &factors)?);
            }
        }
        if !some_of.is_empty() {
            // The conditions may be far from radical, which the next level mends.
            let rest = self.cases(&elements, [&conditions[..], &zero].concat(), &none_of)?;
            let mut first =
                Case { zero, none_of, some_of, basis: vec![algebra.constant(space.variables, 1)] };
            if rest.is_empty() {
                first.some_of.clear();
            }
            return Ok([first].into_iter().chain(rest).collect());
        }
        if !algebra.contains(&zero, &conditions)? {
            return self.cases(&elements, [&conditions[..], &zero].concat(), &none_of);
        }

        let minimal = space.minimal(&elements)?;
        let leads =
            minimal.iter().map(|own| Ok(space.lead(own)?.1)).collect::<Outcome<Vec<_>>>()?;
        let mut fresh = algebra.distinct_factors(&leads)?;
        fresh.retain(|factor| !none_of.contains(factor));
        let (mut all, mut branches) = (none_of, Vec::new());
        for factor in fresh {
            let branch =
                self.cases(&elements, [&zero[..], std::slice::from_ref(&factor)].concat(), &all)?;
            // A factor that vanishes nowhere in the case is no condition.
            if !branch.is_empty() {
                all.push(factor);
                branches.push(branch);
            }
        }
        let mut own = Vec::new();
        if !self.is_empty(&zero, &all)? {
            let basis = self.tidy(&space.interreduced(algebra, &minimal)?, &zero)?;
            // The last branch and this case together are the case without its last condition.
            while let Some([only]) = branches.last().map(Vec::as_slice) {
                if !self.serves(&basis, only)? {
                    break;
                }
                branches.pop();
                all.pop();
            }
            own.push(Case { zero, none_of: all, some_of: Vec::new(), basis });
        }
        Ok(own.into_iter().chain(branches.into_iter().flatten()).collect())
    }

    /// The elements with their coefficients reduced by `zero`, and made primitive.
    fn tidy(&self, basis: &[Poly], zero: &[Poly]) -> Outcome<Vec<Poly>> {
        self.space.prepared(self.algebra, &self.algebra.remainders(zero, basis)?)
    }

    /// Whether `basis` is that of `case` too, with leading coefficients that are constants there.
    fn serves(&self, basis: &[Poly], case: &Case) -> Outcome<bool> {
        let (algebra, space) = (self.algebra, self.space);
        let rests = algebra.remainders(&case.zero, basis)?;
        for rest in &rests {
            if rest.is_empty() || !space.lead(rest)?.1.is_constant() {
                return Ok(false);
            }
        }
        Ok(space.leads(&rests)? == space.leads(basis)?
            && space.prepared(algebra, &rests)? == case.basis)
    }
}
