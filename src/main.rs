//! The `coopscope` program.

fn main() -> std::process::ExitCode {
    coopscope::main()
}
