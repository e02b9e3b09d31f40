//! Works out the runs of an open lesson in the background.

use crossbeam_channel::{Receiver, Sender, TryRecvError, unbounded};

use super::runs::Script;
use super::{Step, StepResult};
use crate::engine::Hardware;
use crate::platform::{Job, Signal, Task, Wake, receive, transferable};
use crate::timeline::{Archive, Run};

/// The number is the step's index.
enum News {
    Start(usize, Archive),
    End(usize, Archive, StepResult),
}

/// The background's end of [`StepRuns`].
struct StepPlayer {
    script: Script,
    permits: Receiver<()>,
    news: Sender<News>,
    is_dropped: Signal,
    wake: Wake,
}

transferable! {
    enum News { Start(index, archive), End(index, archive, result) };
    struct StepPlayer { script, permits, news, is_dropped, wake };
}

impl Job for StepPlayer {
    const NAME: &'static str = "lesson";

    async fn run(self) {
        let interrupted = &|| self.is_dropped.get() != 0;
        let tell = |news: News| {
            drop(self.news.send(news));
            self.wake.call();
        };
        let Script { steps, needs_prediction } = &self.script;
        let mut run = Run::new(steps[0].setup.clone(), Hardware::default());
        for (index, step) in steps.iter().enumerate() {
            step.set_up(&mut run, interrupted).await;
            tell(News::Start(index, run.archive()));
            if receive(&self.permits, None).await.is_err() || interrupted() {
                return;
            }
            step.play(&mut run, interrupted).await;
            let result = StepResult::of(&run, *needs_prediction).await;
            tell(News::End(index, run.archive(), result));
        }
    }
}

/// The window's end of a [`StepPlayer`].
struct Connection {
    steps_asked_for: usize,
    /// Each message lets the task play one more step.
    permits: Sender<()>,
    news: Receiver<News>,
    is_dropped: Signal,
    /// `None` once its end has been noticed.
    task: Option<Result<Task<()>, String>>,
}

impl Connection {
    fn start(script: Script, wake: Wake) -> Self {
        let ((permits, permitted), (outlet, news)) = (unbounded(), unbounded());
        let is_dropped = Signal::default();
        let player = StepPlayer {
            script,
            permits: permitted,
            news: outlet,
            is_dropped: is_dropped.clone(),
            wake,
        };
        let task = Some(Task::start(player).map_err(|error| error.to_string()));
        Self { steps_asked_for: 0, permits, news, is_dropped, task }
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.is_dropped.set(1);
    }
}

/// Plays the steps in the background, in order and only as far as it is asked to. A task that dies is replaced once.
pub(crate) struct StepRuns {
    /// Each step's world after its set-up. It is known as soon as the step before has been played.
    pub(crate) starts: Vec<Archive>,
    /// Each step's world after its run.
    pub(crate) ends: Vec<Archive>,
    pub(crate) results: Vec<StepResult>,
    script: Script,
    wake: Wake,
    connection: Connection,
    /// Why each task has died.
    faults: Vec<String>,
}

impl StepRuns {
    /// `wake` is called whenever there is news.
    pub(crate) fn new(steps: &[Step], wake: impl Fn() + Send + Sync + 'static) -> Self {
        let (script, wake) = (Script::of(steps), Wake::new(wake));
        let connection = Connection::start(script.clone(), wake.clone());
        Self {
            starts: Vec::new(),
            ends: Vec::new(),
            results: Vec::new(),
            script,
            wake,
            connection,
            faults: Vec::new(),
        }
    }

    /// Asks for the runs of the first `count` steps, and collects what has been played.
    pub(crate) fn poll(&mut self, count: usize) {
        let connection = &mut self.connection;
        while connection.steps_asked_for < count.min(self.script.steps.len()) {
            connection.steps_asked_for += 1;
            _ = connection.permits.send(());
        }
        loop {
            match connection.news.try_recv() {
                Ok(News::Start(index, archive)) if index == self.starts.len() => {
                    self.starts.push(archive)
                }
                Ok(News::End(index, archive, result)) if index == self.ends.len() => {
                    self.ends.push(archive);
                    self.results.push(result);
                }
                // A replacement begins with the steps that are known.
                Ok(_) => {}
                Err(TryRecvError::Empty) => return,
                Err(TryRecvError::Disconnected) => break,
            }
        }
        let Some(Err(cause)) = connection.task.take().map(|task| task.and_then(Task::join)) else {
            return;
        };
        self.faults.push(cause);
        if self.failure().is_none() {
            let asked = self.connection.steps_asked_for;
            self.connection = Connection::start(self.script.clone(), self.wake.clone());
            self.poll(asked);
        }
    }

    /// Why a task has died, if another has taken its place.
    pub(crate) fn recovered_fault(&self) -> Option<&str> {
        self.faults.first().filter(|_| self.failure().is_none()).map(String::as_str)
    }

    /// Why no more steps will be played, if the replacement has died too.
    pub(crate) fn failure(&self) -> Option<&str> {
        self.faults.get(1).map(String::as_str)
    }

    /// Whether something that has been asked for is still to come.
    #[cfg(test)]
    pub(crate) fn is_busy(&self) -> bool {
        assert_eq!(self.faults, [""; 0]);
        let asked = self.connection.steps_asked_for;
        self.starts.len() < self.script.steps.len().min(asked + 1) || self.ends.len() < asked
    }
}
