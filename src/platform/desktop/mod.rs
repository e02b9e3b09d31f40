//! The desktop platform: Linux, Windows and macOS.

pub(crate) mod disk;
mod drafts;
mod output;
mod task;
#[cfg(unix)]
mod unix;
#[cfg(feature = "gui")]
mod user;
#[cfg(windows)]
mod windows;

use std::task::{Context, Poll};

use rayon::iter::{ParallelBridge, ParallelIterator};

pub(crate) use self::drafts::abandon_drafts;
pub(crate) use self::output::{DRAFT_PREFIX, Place, Sink};
pub(crate) use self::task::{Task, receive};
#[cfg(unix)]
use self::unix as system;
#[cfg(feature = "gui")]
pub(crate) use self::user::*;
#[cfg(windows)]
use self::windows as system;
pub(crate) use system::{alert_if_no_console, arguments, on_stop, survive_file_size_limit};

/// A second stop signal ends the program at once only if it comes this long after the first. Shells
/// and `timeout` send a signal twice in quick succession, but a later one comes from a person.
const FORCE_QUIT_AFTER: std::time::Duration = std::time::Duration::from_secs(2);

/// Yields for a moment. Long work awaits this between its steps, so that the caller can cancel the
/// work there.
pub(crate) async fn yield_now() {
    let mut has_paused = false;
    let pause = |_: &mut Context<'_>| match std::mem::replace(&mut has_paused, true) {
        true => Poll::Ready(()),
        false => Poll::Pending,
    };
    std::future::poll_fn(pause).await;
}

/// Does the pieces of `batch` on all cores, and stops when `finished` refuses an output.
pub(crate) async fn do_batch<B: super::Batch, E: Send>(
    batch: &B,
    pieces: impl Iterator<Item = u64> + Send,
    finished: impl Fn(B::Output) -> Result<(), E> + Sync,
) -> Result<(), E> {
    pieces.par_bridge().try_for_each(|piece| finished(super::finish(batch.do_piece(piece))))
}

pub(super) fn worker_number() -> u32 {
    0
}
