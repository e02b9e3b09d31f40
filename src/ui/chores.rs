//! Reading and writing on threads of their own, so that the window never freezes.

use std::path::PathBuf;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use egui::Context;

use super::Opened;
use crate::live::panic_message;

/// What a chore leaves for the window to do.
pub(super) enum Done {
    Quietly,
    Say(String),
    Open(Box<Opened>),
    /// From the system's file dialog; `None` if it was cancelled or there is none.
    Picked(Option<PathBuf>),
}

pub(super) type Outcome = Result<Done, Box<dyn std::error::Error + Send + Sync>>;

struct Chore {
    /// `None` for one that nobody waits for.
    label: Option<&'static str>,
    thread: JoinHandle<Outcome>,
}

#[derive(Default)]
pub(super) struct Chores {
    running: Vec<Chore>,
    unstarted: Vec<Outcome>,
}

impl Chores {
    pub(super) fn start(
        &mut self,
        label: Option<&'static str>,
        work: impl FnOnce() -> Outcome + Send + 'static,
    ) {
        match std::thread::Builder::new().spawn(work) {
            Ok(thread) => self.running.push(Chore { label, thread }),
            Err(error) => self.unstarted.push(Err(error.into())),
        }
    }

    /// What is going on, for the menu bar.
    pub(super) fn label(&self) -> Option<&'static str> {
        self.running.iter().find_map(|chore| chore.label)
    }

    pub(super) fn finished(&mut self, ctx: &Context) -> Vec<Outcome> {
        let ended = self.running.extract_if(.., |chore| chore.thread.is_finished());
        let outcomes = ended.map(|chore| {
            chore.thread.join().unwrap_or_else(|panic| Err(panic_message(&*panic).into()))
        });
        let outcomes = self.unstarted.drain(..).chain(outcomes).collect();
        if !self.running.is_empty() {
            ctx.request_repaint_after(Duration::from_millis(100));
        }
        outcomes
    }

    /// Gives the labelled chores time to end before the program does.
    pub(super) fn wait(&self, mut meanwhile: impl FnMut()) {
        let deadline = Instant::now() + Duration::from_secs(30);
        while self.running.iter().any(|chore| chore.label.is_some() && !chore.thread.is_finished())
            && Instant::now() < deadline
        {
            meanwhile();
            std::thread::sleep(Duration::from_millis(10));
        }
    }
}
