//! A course of one's own, from a student's name to the gradebook.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::*;
use crate::files::documents::hand_in;
use crate::lesson::{Gradebook, Student};
use crate::platform::finish;
use crate::testing::tiny;
use crate::ui::dialogs::Dialog;

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-3/course").join(name)
}

impl Window {
    fn open_course(&mut self) {
        self.ask(Message::Open(Opened::read(&sample("course.ron")).unwrap()));
    }

    fn try_cost(&mut self, cost: &str) {
        self.enter("Value of C", cost);
        self.click("Try it");
        self.finish_run();
    }

    /// Takes the first step as `name`, and types the share of hawks with this `error`.
    fn count_hawks(&mut self, name: &str, error: f64) {
        self.enter("Your name", name);
        self.click("Fights");
        self.key(Key::Num2);
        let end = self.run_step();
        assert_eq!(Some(end.generation().params.seed), Student::seed_of(name));
        assert!(!self.shows("Hawks make up"));
        let hawks = end.generation().measures().find("Hawk").unwrap().of(end.generation());
        self.enter("Your number", &format!("{:.2}", 100.0 * hawks + error));
        assert!(self.shows("Hawks make up"));
        self.click("Next");
    }

    fn hand_in(&mut self, file: &str) {
        self.click("Hand in…");
        self.enter_path(&format!("class/{file}"));
        self.click("Leave lesson");
    }
}

#[test]
fn two_students_hand_in_and_are_graded_by_their_own_runs() {
    let mut window = Window::new(tiny());
    fs::create_dir(window.path("class")).unwrap();
    window.open_course();
    window.count_hawks("Ana", 0.5);
    window.try_cost("3.5");
    assert!(window.shows("does not reach the goal") && !window.shows("Theory now has"));
    window.click("Try again");
    window.try_cost("10");
    assert!(window.shows("The task is done") && window.shows("80"));
    window.click("Next");
    window.enter("Your sentences", "Fights cost.");
    window.click("Give this answer");
    window.click("Next");
    window.hand_in("ana.ron");

    // Ben has a solution shown, and then copies it.
    window.count_hawks("=Ben", 3.0);
    window.key(Key::PageDown);
    assert!(window.shows("Change a setting first"));
    window.click("Show a solution");
    window.finish_run();
    window.click("Do this step again");
    window.try_cost("8");
    window.click("Next");
    window.click("Skip");
    window.click("Next");
    window.hand_in("ben.ron");

    window.click("Grade…");
    window.enter("Folder path", &window.path("class").display().to_string());
    assert!(
        window.shows("Ana: 4 of 4") && window.shows("=Ben: 1 of 4") && window.shows("2: Doves")
    );
    window.click("Save the gradebook…");
    window.enter_path("book.csv");
    assert!(fs::read_to_string(window.path("book.csv")).unwrap().contains("\n'=Ben,1,4,"));
    assert!(window.shows("Ana: 4 of 4"));
    eframe::App::on_exit(window.app(), None);
    let kept = window.app().autosaver.earlier_runs();
    assert!(
        !kept.iter().any(|run| run.description.contains("Hawks")),
        "attempts are no runs to keep"
    );
}

#[test]
fn a_name_an_attempt_and_half_a_sentence_survive_a_restart() {
    let mut window = Window::new(tiny());
    window.open_course();
    window.count_hawks("Ana", 0.0);
    window.enter("Value of V", "1");
    window.enter("Value of C", "9");
    window.click("Try it");
    assert!(window.shows("You have changed 2 settings"));
    // The last control of this name is now the one in the Controls tab.
    window.click("Controls");
    window.enter("Value of V", "2");
    window.key(Key::PageDown);
    let end = window.finish_run();
    window.click("Next");
    window.enter("Your sentences", "Because");

    let mut again = window.opened_on("#lesson=2");
    again.open_course();
    again.click("Fights");
    assert!(again.control("Your sentences").value().unwrap().starts_with("Because"));
    assert_eq!(again.click("Previous").generation(), end.generation());
    assert!(again.shows("The task is done"));
}

#[test]
fn a_link_gives_a_seed_and_a_teachers_page_works_out_its_answers() {
    let mut window = Window::new(tiny()).opened_on("#lesson=2&seed=7");
    assert_eq!(window.settle().generation().params.seed, 7);
    window.open_course();
    window.click("For the teacher");
    window.wait_for("How many hawks?");
    assert!(window.shows("Vote first.") && !window.shows("There are 20"));
    window.click("Answer to exercise 1");
    window.wait_for("There are 20");
}

#[test]
fn answers_survive_a_corrected_name_another_student_and_a_second_window() {
    let mut window = Window::new(tiny());
    window.open_course();
    window.enter("Your name", "Jonh");
    window.click("Fights");
    window.key(Key::PageDown);
    assert!(window.shows("Make your prediction first"));
    let mut stale = window.opened_on("#lesson=2");
    stale.open_course();
    stale.click("Fights");
    window.click("Leave lesson");
    window.count_hawks("Jonh", 0.0);
    window.try_cost("10");

    window.click("Restart the lesson");
    window.click("Keep them");
    window.click("Not you?");
    window.enter("Your name", "Mia");
    window.click("No");
    assert!(window.shows("Step 1 of"));
    window.enter("Your name", "Jonh");
    window.click("Not you?");
    window.enter("Your name", "John");
    window.click("Yes, bring them along");
    assert!(window.shows("The task is done") && window.shows("answers of John"));

    stale.key(Key::Num1);
    let lesson = stale.app().learn.own_lessons().remove(0);
    let file = stale.app().autosaver.dirs().progress.file_of(
        &Student { name: "Jonh".to_owned(), given_seed: None },
        &lesson,
        None,
    );
    assert!(fs::read_to_string(file.path()).unwrap().contains("{\"C\": \"10\"}"));
}

#[test]
fn what_was_done_without_a_name_comes_along_and_a_given_seed_stays_in_the_address() {
    let mut window = Window::new(tiny()).opened_on("#lesson=2&seed=7");
    window.key(Key::PageDown);
    window.finish_run();
    window.click("Next");
    window.click("Leave lesson");
    window.enter("Your name", "Ana");
    window.click(&crate::files::documents::lesson::built_in()[1].title);
    assert!(window.shows("Step 2 of") && window.shows("answers of Ana"));
    assert_eq!(window.app().shown_lesson(), Some((2, Some(7))));
}

#[test]
fn a_gradebook_that_left_steps_out_offers_to_replay_them() {
    let mut window = Window::new(tiny());
    let damaged = fs::read_to_string(sample("answers.ron")).unwrap();
    let (start, end) = damaged.rsplit_once("state_hash: \"").unwrap();
    fs::write(window.path("ada.ron"), format!("{start}state_hash: \"0{end}")).unwrap();
    let class =
        hand_in::read_class(&[window.path("ada.ron"), sample("course.ron")], None, Vec::new());
    let book = finish(Gradebook::of(class.unwrap(), Some(Duration::ZERO), &|_, _| ()));
    window.app().dialog = Some(Dialog::gradebook(book.into()));
    window.settle();
    // A click beside the gradebook does not close it.
    window.drag(Pos2::new(5.0, 400.0), Pos2::new(5.0, 400.0));
    assert!(window.shows("Ada Lovelace: 4 of 4. It was replayed only to step 2 of 3."));
    window.click("Replay every step");
    assert!(window.shows("step 3 ends in another state") && !window.shows("To save time"));
}

#[test]
fn the_click_that_ends_the_typing_of_a_name_keeps_the_name_and_acts_too() {
    for is_in_lesson in [false, true] {
        let mut window = Window::new(tiny());
        window.open_course();
        if is_in_lesson {
            window.click("Fights");
        }
        window.click("Your name");
        window.control("Your name").type_text("Di");
        window.settle();
        if !is_in_lesson {
            window.click("Fights");
        }
        window.click("2. Doves");
        assert_eq!(
            Some(window.click("Run 60 generations").generation().params.seed),
            Student::seed_of("Di")
        );
        window.finish_run();
        assert!(window.shows("What share are hawks now?"));
    }
}
