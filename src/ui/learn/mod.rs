//! The Learn tab: the map of a course, or one of its lessons beside a world of its own.

mod exercise;
mod map;
mod page;
mod player;
mod teacher;
mod text;

use egui::{Context, Ui};

use self::map::Map;
use self::player::LessonPlayer;
use self::teacher::TeachersPage;
use super::explorer::{Explorer, Sidebar};
use crate::files::documents::{course, lesson};
use crate::files::user_data::lesson_progress::ProgressFolder;
use crate::files::user_data::settings::Panels;
use crate::lesson::{Course, Lesson, Progress, Student};
use crate::live::Command;
use crate::workspace::ProgressStore;

pub(super) struct Learn {
    /// A course from a file, which takes the place of the built-in one.
    own_course: Option<Course>,
    store: ProgressStore,
    map: Option<Map>,
    /// The week of the lesson that was open last.
    week: Option<usize>,
    teachers_page: Option<TeachersPage>,
    current: Option<OpenLesson>,
    /// Whether the user's own run was playing when a lesson took its place.
    own_was_playing: Option<bool>,
    /// The student before the name was changed, while their answers are on offer.
    earlier_student: Option<Student>,
    error: Option<String>,
}

struct OpenLesson {
    player: LessonPlayer,
    explorer: Explorer,
    /// The lesson's number, counted from 1, if it is a built-in lesson.
    number: Option<usize>,
    /// The position in the course of the lesson that follows it.
    next: Option<usize>,
    stored_progress: Progress,
}

/// Where a click in the sidebar leads.
enum Navigation {
    /// To the lesson at this position in the course.
    To(usize),
    Other(Box<Lesson>),
    TeachersPage(usize),
    Leave,
    BuiltInCourse,
    /// Accepts or declines the answers that were given under the name before.
    BringAnswers(bool),
}

impl Learn {
    pub(super) fn new(progress: ProgressFolder) -> Self {
        Self {
            own_course: None,
            store: ProgressStore::new(progress),
            map: None,
            week: None,
            teachers_page: None,
            current: None,
            own_was_playing: None,
            earlier_student: None,
            error: None,
        }
    }

    fn course(&self) -> &Course {
        self.own_course.as_ref().unwrap_or_else(|| course::built_in())
    }

    /// The lessons from files that are open, which a class may have handed in.
    pub(super) fn own_lessons(&self) -> Vec<Lesson> {
        let open = self.current.iter().map(|it| &it.player.lesson);
        self.own_course.iter().flat_map(Course::lessons).chain(open).cloned().collect()
    }

    pub(super) fn explorer(&mut self) -> Option<&mut Explorer> {
        self.current.as_mut().map(|current| &mut current.explorer)
    }

    /// The number of the open lesson, counted from 1, if it is one of the built-in course. Also the given seed.
    #[cfg(any(target_family = "wasm", test))]
    pub(super) fn number(&self) -> Option<(usize, Option<u64>)> {
        let number = self.current.as_ref()?.number.filter(|_| self.own_course.is_none())?;
        Some((number, self.store.student.given_seed))
    }

    #[cfg(test)]
    pub(super) fn is_busy(&self) -> bool {
        let is_busy = |player: &LessonPlayer| {
            player.runs.is_busy() || player.phase == self::player::Phase::Loading
        };
        self.current.as_ref().is_some_and(|current| is_busy(&current.player))
    }

    /// Shows the map, of `course` if that is given.
    pub(super) fn open_course(&mut self, course: Option<Course>, seed: Option<u64>) {
        self.leave();
        // A page fetches the course of a link only after it has read the link's seed.
        self.store.student.given_seed =
            seed.or(self.store.student.given_seed.filter(|_| course.is_some()));
        if course.is_some() {
            (self.own_course, self.week) = (course, None);
        }
    }

    pub(super) fn open_lesson(&mut self, ctx: &Context, lesson: Lesson, seed: Option<u64>) {
        self.leave();
        self.store.student.given_seed = seed;
        self.begin(ctx, lesson);
    }

    fn leave(&mut self) {
        self.keep_progress();
        (self.current, self.teachers_page, self.map) = (None, None, None);
    }

    /// Opens `lesson` where the student last left it.
    fn begin(&mut self, ctx: &Context, lesson: Lesson) {
        self.leave();
        let (number, course) = (lesson::number_of(&lesson), self.course());
        let position = course.lessons().position(|it| *it == lesson);
        let next = position.map(|it| it + 1).filter(|&it| it < course.lessons().count());
        self.week =
            course.weeks.iter().position(|week| week.lessons.contains(&lesson)).or(self.week);
        let progress = self.store.open(&lesson, number);
        let mut explorer = Explorer::new(ctx, lesson.steps[0].setup.clone());
        explorer.is_of_lesson = true;
        let mut player =
            LessonPlayer::new(ctx, lesson, progress.clone(), self.store.student.clone());
        player.poll(&mut explorer);
        self.current =
            Some(OpenLesson { player, explorer, number, next, stored_progress: progress });
    }

    /// Goes on as the student with this name. What was done without a name comes along. What was done
    /// under another name is offered, since that may have been a typing mistake or another student.
    fn rename(&mut self, ctx: &Context, typed: &str) {
        let name = match Student::tidy_name(typed) {
            Ok(name) => name,
            Err(reason) => {
                return self.error = Some(format!("The name was not changed: {reason}."));
            }
        };
        self.keep_progress();
        let before = self.store.student.clone();
        self.store.set_name(name);
        let has_work =
            !self.work_to_bring(&before).is_empty() && !self.store.student.name.is_empty();
        self.earlier_student = Some(before).filter(|_| has_work);
        let nameless = self.earlier_student.take_if(|it| it.name.is_empty());
        let first_step = self.current.as_ref().and_then(|it| it.player.nameless_first_step());
        self.go_on_with_work_of(ctx, nameless);
        if let Some((open, first_step)) = self.current.as_mut().zip(first_step) {
            open.player.take_over(first_step, &mut open.explorer);
        }
    }

    /// The lessons that `other` has begun, and the present student has not.
    fn work_to_bring(&self, other: &Student) -> Vec<(Lesson, Progress)> {
        let open = self.current.iter().map(|it| &it.player.lesson);
        let work = |it: &Lesson| {
            let number = lesson::number_of(it);
            let theirs = self.store.progress_of(other, it, number);
            // At the first step, nothing is lost by starting again with the name's own seed.
            (theirs.page > 0 && !self.store.peek(it, number).has_begun())
                .then(|| (it.clone(), theirs))
        };
        self.course().lessons().chain(open).filter_map(work).collect()
    }

    /// Shows the present student's progress, after copying to it the work of `other`.
    fn go_on_with_work_of(&mut self, ctx: &Context, other: Option<Student>) {
        for (lesson, progress) in other.map(|it| self.work_to_bring(&it)).unwrap_or_default() {
            self.store.save(&lesson, lesson::number_of(&lesson), &progress);
        }
        self.map = None;
        if let Some(open) = self.current.take() {
            self.begin(ctx, open.player.lesson);
        }
    }

    /// Returns whether the open lesson has dealt with a press of Play.
    pub(super) fn press_play(&mut self) -> bool {
        self.current.as_mut().is_some_and(|it| it.player.press_play(&mut it.explorer))
    }

    /// Changes between a step's text and its explanation, in a presentation.
    pub(super) fn switch_text(&mut self) {
        self.current.iter_mut().for_each(|it| it.player.shows_text ^= true);
    }

    fn keep_progress(&mut self) {
        let Some(OpenLesson { player, number, stored_progress, .. }) = &mut self.current else {
            return;
        };
        if player.progress != *stored_progress {
            self.store.save_changes(&player.lesson, *number, stored_progress, &player.progress);
            stored_progress.clone_from(&player.progress);
        }
    }

    /// Takes the latest error about the student's name or progress, if there is one.
    pub(super) fn take_error(&mut self) -> Option<String> {
        self.error.take().or_else(|| self.store.take_error())
    }

    /// Keeps the lesson going, and pauses the user's own run for as long as a lesson hides it.
    pub(super) fn poll(&mut self, is_shown: bool, own: &mut Explorer) {
        if let Some(OpenLesson { player, explorer, .. }) = &mut self.current {
            explorer.session.poll();
            player.poll(explorer);
        }
        self.keep_progress();
        self.map.take_if(|_| !is_shown);
        if is_shown && self.current.is_some() {
            if self.own_was_playing.is_none() {
                self.own_was_playing = Some(own.session.is_playing());
                own.session.send(Command::Pause);
            }
        } else if self.own_was_playing.take() == Some(true) && own.session.is_settled() {
            // If commands are still pending, another run has just been opened, and is left alone.
            own.session.send(Command::Play);
        }
    }

    pub(super) fn ui(
        &mut self,
        ui: &mut Ui,
        own: &mut Explorer,
        panels: &mut Panels,
        is_presenting: bool,
    ) {
        let (mut navigation, mut reply, mut typed_name) = (None, None, None);
        let earlier = self.earlier_student.clone().filter(|_| !is_presenting);
        let mut show =
            |explorer: &mut Explorer, ui: &mut Ui, sidebar: Sidebar<'_>| match is_presenting {
                true => explorer.present(ui, sidebar),
                false => explorer.ui(ui, panels, sidebar),
            };
        if let Some(OpenLesson { player, explorer, next, .. }) = &mut self.current {
            let before = (player.phase, player.answer().reply);
            player.is_presented = is_presenting;
            show(
                explorer,
                ui,
                Some(&mut |ui, explorer| {
                    reply = map::offer_answers(ui, earlier.as_ref());
                    navigation = player.ui(ui, explorer, *next, &mut typed_name)
                }),
            );
            if (player.phase, player.answer().reply) != before {
                ui.ctx().request_repaint();
            }
        } else if let Some(page) = &mut self.teachers_page {
            show(own, ui, Some(&mut |ui, _| navigation = page.ui(ui)));
        } else {
            let map = self.map.take().unwrap_or_else(|| Map::of(self.course(), &self.store));
            let sidebar = &mut |ui: &mut Ui, explorer: &mut Explorer| {
                reply = map::offer_answers(ui, earlier.as_ref());
                navigation = map.ui(
                    ui,
                    self.course(),
                    &self.store.student,
                    self.week,
                    explorer,
                    &mut typed_name,
                );
                if self.own_course.is_some() && ui.button("Show the built-in course").clicked() {
                    navigation = Some(Navigation::BuiltInCourse);
                }
            };
            show(own, ui, Some(sidebar));
            self.map = Some(map);
        }
        self.keep_progress();
        // A student who opens a lesson without answering has declined.
        self.earlier_student.take_if(|_| matches!(navigation, Some(Navigation::To(_))));
        // The click that ends the typing can also lead somewhere.
        if let Some(typed) = typed_name {
            self.rename(ui.ctx(), &typed);
            ui.ctx().request_repaint();
        }
        if let Some(navigation) = navigation.or(reply) {
            self.go(ui.ctx(), navigation);
            ui.ctx().request_repaint();
        }
    }

    fn go(&mut self, ctx: &Context, navigation: Navigation) {
        match navigation {
            Navigation::To(position) => {
                let lesson = self.course().lessons().nth(position).cloned();
                lesson.into_iter().for_each(|lesson| self.begin(ctx, lesson));
            }
            Navigation::Other(lesson) => self.begin(ctx, *lesson),
            Navigation::TeachersPage(week) => {
                self.week = Some(week);
                self.teachers_page =
                    self.course().weeks[week].teacher.clone().map(|it| TeachersPage::new(ctx, it));
            }
            Navigation::Leave => self.leave(),
            Navigation::BuiltInCourse => {
                (self.own_course, self.week, self.map) = (None, None, None)
            }
            Navigation::BringAnswers(is_wanted) => {
                self.keep_progress();
                if let Some(earlier) = self.earlier_student.take().filter(|_| is_wanted) {
                    self.go_on_with_work_of(ctx, Some(earlier));
                }
            }
        }
    }
}
