//! Bases against a textbook algorithm, methods against each other, and unlucky primes.

mod modular;
mod oracle;
mod rational;
mod shapes;
mod systems;
