//! `coopscope grade`: replays what a class has handed in, and writes a gradebook.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Error, Result, bail};

use super::check::lesson_named;
use super::output::refuse_replacing;
use super::{print, print_error, progress_bar, warn};
use crate::files::FileKind;
use crate::files::documents::hand_in;
use crate::files::export::table;
use crate::files::io::output::Output;
use crate::lesson::Gradebook;
use crate::platform::finish;

#[derive(clap::Args)]
#[command(after_help = Gradebook::NO_DEFENCE)]
pub(super) struct GradeArgs {
    /// The folder with the students' files, or the files themselves
    #[arg(required = true, value_name = "FOLDER")]
    paths: Vec<PathBuf>,
    /// The lesson to grade: the number of a built-in one, or the file of a lesson or a course
    /// [default: the lesson that most files are of]
    #[arg(long, value_name = "N|FILE")]
    lesson: Option<PathBuf>,
    /// Write the gradebook, with a row for each student, to this file
    #[arg(long, value_name = "FILE", default_value = "-")]
    csv: PathBuf,
    /// Also write how the class answered each question, as CSV
    #[arg(long, value_name = "FILE")]
    questions: Option<PathBuf>,
    /// Replay every step, however long it takes [default: keep to about 45 seconds, by leaving out steps that no point depends on]
    #[arg(long)]
    every_step: bool,
}

impl GradeArgs {
    pub(super) fn run(self) -> Result<ExitCode> {
        if let Some(missing) = self.paths.iter().find(|it| !it.exists()) {
            bail!("{}: there is no such file or folder", missing.display());
        }
        let csv = Output::of_argument(&self.csv)?;
        let questions = self.questions.as_deref().map(Output::of_argument).transpose()?;
        if questions.as_ref().is_some_and(|it| it.place.clashes_with(&csv.place)) {
            bail!("--csv and --questions name the same file; choose another");
        }
        let outputs =
            || [("--csv", &csv)].into_iter().chain(questions.iter().map(|it| ("--questions", it)));
        // An earlier gradebook in the folder is no student's file, and may be replaced.
        let is_table = |it: &Path| {
            it.extension().is_some_and(|it| it.eq_ignore_ascii_case("csv"))
                && FileKind::of(it) != FileKind::HandIn
        };
        let mut files = hand_in::files_at(&self.paths)?;
        files.retain(|file| !(is_table(file) && outputs().any(|it| it.1.place.replaces(file))));
        let inputs: Vec<&Path> = files.iter().chain(&self.lesson).map(PathBuf::as_path).collect();
        outputs().try_for_each(|(flag, output)| refuse_replacing(flag, output, &inputs))?;

        let wanted = self.lesson.as_deref().map(|path| match hand_in::lessons_in(path) {
            Some(lessons) => Ok(lessons?),
            None => lesson_named(path).map(|it| vec![it]),
        });
        let class =
            hand_in::read_class(&files, wanted.transpose()?, Vec::new()).map_err(Error::msg)?;
        let bar = progress_bar(class.files.len() as u64);
        let time = (!self.every_step).then_some(Gradebook::USUAL_TIME);
        let book = finish(Gradebook::of(class, time, &|done, _| bar.set_position(done)));
        bar.finish_and_clear();

        warn(book.problems());
        let is_stdout_taken = outputs().any(|it| it.1.is_stdout());
        csv.write_with(|to| table::gradebook(&book, to))?;
        questions.map(|it| it.write_with(|to| table::class_answers(&book, to))).transpose()?;
        if is_stdout_taken {
            print_error(&summary(&book));
            return Ok(ExitCode::SUCCESS);
        }
        print(&summary(&book))
    }
}

fn summary(book: &Gradebook) -> String {
    let mut lines = vec![book.heading()];
    lines.extend(
        book.note_on_time().map(|note| format!("{note} To replay them too, add --every-step.")),
    );
    for (index, item) in book.items.iter().enumerate() {
        lines.push(format!("\nStep {}, {}: {}", item.step + 1, item.kind.key(), item.question));
        lines.extend(
            book.tally(index)
                .into_iter()
                .map(|(answer, students)| format!("  {students:>4}  {answer}")),
        );
    }
    lines.push(format!("\n{}", Gradebook::NO_DEFENCE));
    lines.join("\n")
}
