//! Requests to stop: Ctrl-C, SIGTERM and a terminal that closes.

use std::io;

/// Calls `stop` on another thread when the program is asked to end. A signal that was ignored at
/// the start, as under `nohup`, stays ignored.
#[cfg(unix)]
pub(crate) fn on_stop(stop: impl Fn() + Send + 'static) -> io::Result<()> {
    use std::time::{Duration, Instant};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    /// Shells and `timeout` send a signal twice at once. A later one is a person who insists.
    const INSISTING_AFTER: Duration = Duration::from_secs(2);

    let heeded = [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal));
    let mut signals = signal_hook::iterator::Signals::new(heeded)?;
    let listen = move || {
        let mut first: Option<Instant> = None;
        for signal in signals.forever() {
            if first.get_or_insert_with(Instant::now).elapsed() > INSISTING_AFTER {
                drop(signal_hook::low_level::emulate_default_handler(signal));
            }
            stop();
        }
    };
    std::thread::Builder::new().name("signals".to_owned()).spawn(listen).map(drop)
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Calls `stop` on another thread when the program is asked to end.
#[cfg(not(unix))]
pub(crate) fn on_stop(stop: impl Fn() + Send + 'static) -> io::Result<()> {
    ctrlc::set_handler(stop).map_err(io::Error::other)
}
