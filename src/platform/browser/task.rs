//! Background tasks that take turns on one thread: that of the page, or that of a worker.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::io;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, TryRecvError};

use super::host;
use crate::platform::Instant;

/// How long a task works before the next task, or the page, has its turn.
const SLICE: Duration = Duration::from_millis(10);

thread_local! {
    static TASKS: RefCell<Vec<Pin<Box<dyn Future<Output = ()>>>>> = RefCell::default();
    static SLICE_END: Cell<Instant> = Cell::new(Instant::now());
    static NEXT_TURN: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// A task's result, or why its worker has died. `None` while it runs.
pub(super) type Ending<T> = Rc<RefCell<Option<Result<T, String>>>>;

pub(crate) struct Task<T>(pub(super) Ending<T>);

impl<T: 'static> Task<T> {
    pub(crate) fn spawn(_name: &str, work: impl AsyncFnOnce() -> T + 'static) -> io::Result<Self> {
        let result = Rc::new(RefCell::new(None));
        let outlet = result.clone();
        let task = async move { _ = outlet.replace(Some(Ok(work().await))) };
        TASKS.with_borrow_mut(|tasks| tasks.push(Box::pin(task)));
        host::schedule_turn(0.0);
        Ok(Self(result))
    }

    pub(crate) fn spawn_with_pool(
        name: &str,
        work: impl AsyncFnOnce() -> T + 'static,
    ) -> io::Result<Self> {
        Self::spawn(name, work)
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.0.borrow().is_some()
    }

    /// Returns the task's result, or why its worker has died. A panic on the page ends the whole page.
    pub(crate) fn join(self) -> Result<T, String> {
        self.0.take().unwrap_or_else(|| Err("it has not finished".to_owned()))
    }
}

/// A waker that schedules a turn when a JavaScript promise settles.
struct AskForTurn;

impl Wake for AskForTurn {
    fn wake(self: Arc<Self>) {
        host::schedule_turn(0.0);
    }
}

/// Lets each task work for one time slice. Sending on a channel wakes no task, so this must also be
/// called after every frame.
pub(crate) fn take_turn() {
    let waker = Waker::from(Arc::new(AskForTurn));
    let mut tasks = TASKS.take();
    tasks.retain_mut(|task| {
        SLICE_END.set(Instant::now() + SLICE);
        task.as_mut().poll(&mut Context::from_waker(&waker)).is_pending()
    });
    TASKS.with_borrow_mut(|spawned| drop(spawned.splice(..0, tasks)));
    super::workers::send_messages();
    if let Some(next) = NEXT_TURN.take() {
        let wait = next.saturating_duration_since(Instant::now());
        host::schedule_turn(1000.0 * wait.as_secs_f64());
    }
}

fn ask_for_turn(time: Instant) {
    NEXT_TURN.set(Some(NEXT_TURN.get().map_or(time, |next| next.min(time))));
}

pub(crate) async fn yield_now() {
    let now = Instant::now();
    let mut is_due = now >= SLICE_END.get();
    poll_fn(|_| {
        if std::mem::take(&mut is_due) {
            ask_for_turn(now);
            return Poll::Pending;
        }
        Poll::Ready(())
    })
    .await;
}

pub(crate) async fn receive<T>(
    channel: &Receiver<T>,
    deadline: Option<Instant>,
) -> Result<T, RecvTimeoutError> {
    yield_now().await;
    poll_fn(|_| match (channel.try_recv(), deadline) {
        (Ok(message), _) => {
            // The reply to this message may be for a task that has already had its turn.
            ask_for_turn(Instant::now());
            Poll::Ready(Ok(message))
        }
        (Err(TryRecvError::Disconnected), _) => Poll::Ready(Err(RecvTimeoutError::Disconnected)),
        (_, Some(deadline)) if deadline <= Instant::now() => {
            Poll::Ready(Err(RecvTimeoutError::Timeout))
        }
        (Err(TryRecvError::Empty), _) => {
            deadline.into_iter().for_each(ask_for_turn);
            Poll::Pending
        }
    })
    .await
}
