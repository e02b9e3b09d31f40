//! The built-in course does what it says, and every cause that it claims has its control.

use std::time::Duration;

use super::runs::Script;
use super::{Answer, Class, Exercise, Gradebook, HandIn, Lesson, Progress, Reply, Student};
use crate::files::documents::{course, lesson};
use crate::platform::finish;

fn own(steps: &str) -> Result<Lesson, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lesson.ron");
    std::fs::write(&path, format!(r#"(title: "", steps: [{steps}])"#)).unwrap();
    lesson::load(&path).map_err(|error| error.to_string())
}

#[test]
fn every_lesson_is_in_one_week_and_every_week_has_its_teachers_page() {
    let course = course::built_in();
    assert_eq!(course.lessons().count(), lesson::built_in().len());
    assert!(lesson::built_in().iter().all(|lesson| course.lessons().any(|it| it == lesson)));
    assert!(course.weeks.iter().all(|week| (3..=4).contains(&week.lessons.len())));
    assert!(
        course.weeks.iter().all(|week| week.teacher.as_ref().is_some_and(|it| !it.plan.is_empty()))
    );
}

fn check_weeks(weeks: std::ops::Range<usize>) {
    let mut faults = Vec::new();
    for week in &course::built_in().weeks[weeks] {
        let pages = week.teacher.iter().map(|it| (it, 1));
        for (lesson, seeds) in week.lessons.iter().map(|it| (it, 4)).chain(pages) {
            for seed in lesson.seeds_to_check(seeds) {
                let found = lesson.check(seed);
                let named = |(step, fault)| {
                    format!("{}, step {}, seed {seed:?}: {fault}", lesson.title, step + 1)
                };
                faults.extend(found.failures.into_iter().chain(found.doubts).map(named));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_first_six_weeks_do_what_they_say_on_several_seeds() {
    check_weeks(0..6);
}

#[test]
fn the_last_four_weeks_do_what_they_say_on_several_seeds() {
    check_weeks(6..10);
}

#[test]
fn a_control_that_differs_twice_or_explains_nothing_is_found() {
    let doubts = |second: &str| {
        let first = r#"restart: (preset: "hubs", network: lattice, rule: best, game_t: 1.4), run: 99, expect: ["cooperation > 0.3"]"#;
        let second = second
            .replace("EXPECT", r#"run: 99, expect: ["cooperation < 0.1", "cooperation@1 > 0.3"]"#);
        let doubts = own(&format!("({first}), ({second})")).unwrap().check(None).doubts;
        doubts.into_iter().map(|it| it.1).collect::<Vec<_>>().join("\n")
    };
    assert_eq!(doubts("change: (rule: replicator), EXPECT"), "");
    assert!(
        doubts(r#"restart: (preset: "hubs", network: rrn, game_t: 1.4), EXPECT"#)
            .ends_with("differs in: network, rule")
    );
    let idle = doubts(r#"change: (game_t: 1.41), run: 9, expect: ["cooperation@1 > 0.3"]"#);
    assert_eq!(idle, "its `expect` also holds without the change of payoffs");
    assert!(doubts(r#"sentences: "Why {cooperation}?""#).contains("can quote a number"));
    assert!(doubts(r#"run: 9, expect: ["cooperation > 0"]"#).contains("claims_no_cause"));
}

#[test]
fn a_task_must_be_solvable_and_not_solved_already() {
    let failures = |goal: &str, cost: u32| {
        let task = format!(
            r#"task: (text: "", controls: [C], goal: ["{goal}"], solution: (set: {{"C": {cost}}}))"#
        );
        let lesson = own(&format!(
            r#"(restart: (game: hawk-dove), {task}, expect: ["theory.stable(Dove) > 0.55"])"#
        ))
        .unwrap();
        lesson.check(None).failures.into_iter().map(|it| it.1).collect::<Vec<_>>().join("\n")
    };
    assert_eq!(failures("theory.stable(Dove) > 0.7", 8), "");
    assert!(failures("theory.stable(Dove) > 0.7", 5).contains("0.6 is not above 0.7"));
    assert!(failures("theory.stable(Dove) > 0.4", 8).contains("without any change"));
    let then_on = r#"(restart: (), task: (text: "", controls: [p_mut], goal: ["CC > 0"], solution: (p_mut: 1))), (run: 1)"#;
    assert!(own(then_on).unwrap_err().contains("must `restart`"));
}

#[test]
fn a_share_is_typed_in_per_cent_or_as_a_fraction_and_never_guessed() {
    let step = r#"(restart: (game: hawk-dove, set: {"C": 6}), number: (question: "?", answer: "theory.stable(Hawk)", tolerance: 0.01))"#;
    let Some(Exercise::Number(question)) = own(step).unwrap().steps.remove(0).exercise else {
        panic!()
    };
    assert!(["33", " 33.3 %", "1/3", "2 / 6", "100/3"].iter().all(|it| question.is_right(it, &[])));
    assert!(
        ["32", "0.33 %", "1/2"]
            .iter()
            .all(|it| question.read(it).is_ok() && !question.is_right(it, &[]))
    );
    assert!(["0.33", "33,3", "", "a third", "1/0"].iter().all(|it| question.read(it).is_err()));
}

fn work_of(name: &str, lesson: &Lesson) -> HandIn {
    let mut progress = Progress::at_start_of(lesson, Student::seed_of(name));
    progress.answers.fill(Answer {
        is_done: true,
        reply: Reply::Given,
        typed: "0".to_owned(),
        ..Answer::default()
    });
    let steps = lesson.steps_for(&progress).unwrap();
    let results = finish(Script::of(&steps).play(steps.len(), |_| ()));
    let hashes = results.iter().map(|it| Some(it.state_hash())).collect();
    HandIn { student: name.to_owned(), time: String::new(), progress, hashes }
}

fn gradebook(lesson: &Lesson, works: Vec<HandIn>, time: Option<Duration>) -> Gradebook {
    let files = works.into_iter().map(|it| (format!("{}.ron", it.student), it)).collect();
    finish(Gradebook::of(
        Class { lesson: lesson.clone(), files, set_aside: Vec::new() },
        time,
        &|_, _| (),
    ))
}

/// The gradebook of one student, whose file lacks the state hash of the step at `damaged`.
fn graded(lesson: &Lesson, damaged: Option<usize>, time: Option<Duration>) -> Gradebook {
    let mut work = work_of("Ana", lesson);
    damaged.into_iter().for_each(|index| work.hashes[index] = None);
    gradebook(lesson, vec![work], time)
}

#[test]
fn grading_that_is_short_of_time_finds_a_copy_even_if_the_first_step_ends_alike_for_all() {
    let lesson =
        own(r#"(title: "", text: "", restart: (side: 4, p_mut: 0, start: always_defect), run: 2),
        (title: "", text: "", restart: (side: 4), run: 2), (title: "", text: "", run: 2)"#)
        .unwrap();
    let copy =
        |name, source| HandIn { hashes: work_of(source, &lesson).hashes, ..work_of(name, &lesson) };
    let works = vec![
        work_of("Ana", &lesson),
        work_of("Ben", &lesson),
        copy("Cy", "Ben"),
        copy("Di", "Someone else"),
    ];
    let book = gradebook(&lesson, works, Some(Duration::ZERO));
    assert_eq!(
        book.rows.iter().map(|it| it.marks.is_ok()).collect::<Vec<_>>(),
        [true, true, false, false]
    );
    assert_eq!(book.rows[0].remarks, ["It was replayed only to step 2 of 3."]);
}

#[test]
fn grading_that_is_short_of_time_gives_the_same_points_and_says_what_it_left_out() {
    let first =
        r#"(title: "", text: "", restart: (side: 4, p_mut: 0, start: always_defect), run: 2),"#;
    let number = r#"(title: "", text: "", run: 2, number: (question: "?", answer: "cooperation", tolerance: 0.05)),"#;
    let plain = r#"(title: "", text: "", run: 2),"#;
    for (second, needed, points) in [(number, 2, 1), (plain, 1, 0)] {
        let lesson = own(&[first, second, plain].concat()).unwrap();
        let [hurried, whole] = [Some(Duration::ZERO), None].map(|time| graded(&lesson, None, time));
        assert_eq!([&hurried, &whole].map(|it| it.rows[0].points()), [Some(points); 2]);
        assert_eq!(
            hurried.rows[0].remarks,
            [format!("It was replayed only to step {needed} of 3.")]
        );
        assert!(
            hurried.note_on_time().is_some()
                && whole.note_on_time().is_none()
                && whole.rows[0].remarks.is_empty()
        );

        let is_noticed =
            |damaged, time| !graded(&lesson, Some(damaged), time).problems().is_empty();
        assert!(is_noticed(needed - 1, Some(Duration::ZERO)) && is_noticed(2, None));
        assert!(!is_noticed(needed, Some(Duration::ZERO)));
    }
}
