//! Writes long lists of polynomials in bounded memory, on all threads.

use std::io;
use std::ops::Range;

use eliminant_poly::Printer;
use rayon::prelude::*;

use crate::values::polynomial::require_ring;
use crate::{Context, Polynomial, Stop};

/// The terms in one piece of a polynomial.
const TERMS_PER_PIECE: usize = 1 << 10;
/// A thread makes about this much text between two writes, so that it is still in the cache.
const BYTES_PER_SHARE: usize = 1 << 19;

/// Writes polynomials of one ring as they display, with `separator` between them.
///
/// For large results this is several times faster than formatting each. A [`Stop`] of the context
/// comes back inside the error.
pub fn write_polynomials(
    out: &mut (impl io::Write + Send + ?Sized),
    polynomials: &[Polynomial],
    separator: &str,
    context: &Context,
) -> io::Result<()> {
    let Some(ring) = polynomials.first().map(Polynomial::ring) else { return Ok(()) };
    if let Some(stranger) = polynomials.iter().find(|polynomial| polynomial.ring() != ring) {
        return require_ring(ring, stranger).map_err(io::Error::other);
    }
    let mut pieces = polynomials.iter().enumerate().flat_map(|(index, polynomial)| {
        let terms = polynomial.len();
        let starts = (0..terms.max(1)).step_by(TERMS_PER_PIECE);
        starts.map(move |start| (index, start..terms.min(start + TERMS_PER_PIECE)))
    });
    let format = |printer: &mut Printer, text: &mut Vec<u8>, share: &[(usize, Range<usize>)]| {
        text.clear();
        for (index, range) in share {
            if *index > 0 && range.start == 0 {
                text.extend_from_slice(separator.as_bytes());
            }
            polynomials[*index].write(printer, range.clone(), text);
        }
    };
    let written = context.run(|| {
        let threads = rayon::current_num_threads();
        let mut printers: Vec<_> = (0..threads).map(|_| Printer::new(ring.variables())).collect();
        let (mut ready, mut next) = (vec![Vec::new(); threads], vec![Vec::new(); threads]);
        let mut share = 1;
        loop {
            context.check()?;
            let wave: Vec<_> = pieces.by_ref().take(share * threads).collect();
            let work = printers.par_iter_mut().zip(&mut next).zip(wave.par_chunks(share));
            let (written, ()) = rayon::join(
                || ready.iter_mut().try_for_each(|text| out.write_all(text).map(|()| text.clear())),
                || work.for_each(|((printer, text), share)| format(printer, text, share)),
            );
            if written.is_err() || wave.is_empty() {
                return Ok::<_, Stop>(written);
            }
            share = (share * BYTES_PER_SHARE / (next[0].len() + 1)).clamp(1, 2 * share);
            std::mem::swap(&mut ready, &mut next);
        }
    });
    written.map_err(io::Error::other)?
}
