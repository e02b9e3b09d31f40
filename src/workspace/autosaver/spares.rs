//! Saves the spare copies of runs that a page holds, where no later copy can be waited for.

use super::Autosaver;
use crate::live::{Live, RunCopy};

impl Autosaver {
    /// A thread that has died sends no last copy, and a page may be closed before that of a dropped one arrives.
    pub(super) fn keep_spares_of_ended_runs(&mut self, simulations: &[&mut Live]) {
        let spares = |has_died: bool| -> Vec<RunCopy> {
            simulations
                .iter()
                .filter(|live| live.failure().is_some() == has_died)
                .filter_map(|live| live.spare_copy())
                .collect()
        };
        let (living, dead) = (spares(false), spares(true));
        for spare in std::mem::replace(&mut self.spares, living) {
            let is_same_run = |other: &&RunCopy| other.version.run == spare.version.run;
            match dead.iter().find(is_same_run) {
                Some(latest) => self.keep_spare(latest.clone()),
                None if spare.is_work && !self.spares.iter().any(|it| is_same_run(&it)) => {
                    self.keep_spare(spare)
                }
                None => {}
            }
        }
    }

    /// Saves the spare copy of a run, unless a later copy has arrived.
    pub(super) fn keep_spare(&mut self, spare: RunCopy) {
        let writing = self.writing.iter().flat_map(|batch| &batch.copies);
        let unsaved = self
            .waiting
            .iter()
            .chain(writing)
            .chain(self.failed.iter().map(|it| &it.0))
            .map(|copy| &copy.version);
        if !unsaved.chain(self.saved.values()).any(|known| known.includes(spare.version)) {
            self.add(spare);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::user_data::user_dirs::UserDirs;
    use crate::live::Command;
    use crate::platform::SystemTime;
    use crate::testing::tiny;

    #[test]
    fn a_copy_that_arrives_after_a_later_spare_does_not_replace_it() {
        let folder = tempfile::tempdir().unwrap();
        let mut autosaver =
            Autosaver::new(UserDirs::within(folder.path()), Default::default(), SystemTime::now());
        let mut live = Live::start(tiny().setup(), || ());
        let [earlier, later] = [(); 2].map(|()| {
            live.send(Command::Step);
            live.ask_for_copy();
            live.copies().recv().unwrap()
        });
        autosaver.keep_spare(later);
        autosaver.add(earlier);
        assert_eq!(Vec::from_iter(autosaver.waiting.iter().map(|it| it.archive.cursor)), [2]);
    }
}
