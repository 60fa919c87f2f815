//! The `eliminant` command. Its body is in the library, where the Python package finds it too.

fn main() {
    eliminant::cli::main(std::env::args_os().collect())
}
