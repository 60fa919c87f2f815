//! The flags of msolve.

use std::path::PathBuf;

use clap::Args;

use super::Common;

#[derive(Args)]
pub struct Msolve {
    /// The input, in msolve's format
    #[arg(short = 'f', value_name = "FILE")]
    pub file: PathBuf,
    /// The output [default: standard output]
    #[arg(short = 'o', value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// 1 gives the leading monomials, and 2 the reduced basis
    #[arg(short = 'g', value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u8).range(0..=2))]
    pub basis: u8,
    /// With -g, eliminate so many first variables
    #[arg(short = 'e', value_name = "N", default_value_t = 0)]
    pub eliminated: usize,
    /// 1 adds the rational parametrization, and 2 gives it alone
    #[arg(short = 'P', value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u8).range(0..=2))]
    pub parametrization: u8,
    /// The bits of the real solutions
    #[arg(short = 'p', value_name = "BITS", default_value_t = 128)]
    pub precision: u32,
    /// Threads
    #[arg(short = 't', value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: u16,
    /// msolve's kind of linear algebra, which changes nothing here
    #[arg(short = 'l', value_name = "N", value_parser = ["1", "2", "42", "44"])]
    pub linear_algebra: Option<String>,
    /// From 1, show the stages on standard error
    #[arg(short = 'v', value_name = "N", default_value_t = 0)]
    pub verbose: u8,
}

impl Msolve {
    pub fn common(&self) -> Common {
        let (file, output) = (Some(self.file.clone()), self.output.clone());
        Common {
            file,
            output,
            threads: Some(self.threads),
            verbose: self.verbose.min(1),
            quiet: self.verbose == 0,
            ..Common::default()
        }
    }
}
