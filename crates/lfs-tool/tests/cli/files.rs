//! Outputs appear whole or not at all, and harm nothing else.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

use crate::harness::{Desk, Reply, says};

const SOLVE: &str = "solve fixtures/fig1.pnml --counts 1";

#[test]
fn a_picture_on_standard_output_takes_the_reports_place() {
    let desk = Desk::new();
    desk.run(&format!("{SOLVE} --dot fig1.dot")).exits(0);
    for name in ["-", "/dev/stdout", "/dev/fd/1"] {
        assert_eq!(desk.run(&format!("{SOLVE} --dot {name}")).exits(0).stdout, desk.read("fig1.dot"));
    }
}

#[test]
fn a_parameter_of_a_greatspn_project_can_be_set() {
    let desk = Desk::new();
    desk.copy_files("fixtures/editors", "");
    assert_eq!(desk.json("info greatspn.PNPRO --param drum=4,speed=0.5", 0)["net"]["tokens"], 10);
    desk.error("info greatspn.PNPRO --param load=4", "unknown-parameter");
}

#[test]
fn a_scenario_for_pnml_has_names_and_is_read_back() {
    let desk = Desk::new();
    desk.copy_files("fixtures/editors", "");
    desk.run("solve tina.pnml --counts 1 --scn order.scn").exits(0);
    assert_eq!(desk.read("order.scn"), "{load}\nunload\n");
    desk.run("check tina.pnml --sequence @order.scn").exits(0);
}

#[test]
fn positions_reach_dot_on_request() {
    let desk = Desk::new();
    assert!(!desk.run("info fixtures/fig1.pnml --dot -").exits(0).stdout.contains("pos="));
    assert!(desk.run("info fixtures/fig1.pnml --dot - --keep-positions").exits(0).stdout.contains("pos="));
}

#[test]
fn standard_output_is_appended_to_and_never_replaced() {
    let desk = Desk::new();
    let log = File::options().append(true).open(desk.write("log", "before\n").path("log")).unwrap();
    assert!(desk.command(&format!("{SOLVE} --scn /dev/stdout")).stdout(log).status().unwrap().success());
    assert_eq!(desk.read("log"), "before\nt1\nt2\nt3\nt4\n");
}

#[test]
fn a_device_can_take_several_outputs_and_stays_a_device() {
    assert_eq!(Desk::new().run(&format!("{SOLVE} --dot /dev/null --svg /dev/null")).exits(0).stdout, "t1 t2 t3 t4\n");
    assert!(fs::metadata("/dev/null").unwrap().file_type().is_char_device());
}

#[test]
fn links_are_followed_and_permissions_kept() {
    let desk = Desk::new();
    fs::set_permissions(desk.write("old.scn", "old").path("old.scn"), Permissions::from_mode(0o640)).unwrap();
    for (link, file) in [("to-old", "old.scn"), ("to-new", "new.scn")] {
        symlink(file, desk.path(link)).unwrap();
        desk.run(&format!("{SOLVE} --scn {link}")).exits(0);
        assert!(desk.path(link).is_symlink());
        assert_eq!(desk.read(file), "t1\nt2\nt3\nt4\n");
    }
    let mode = |name| fs::metadata(desk.path(name)).unwrap().permissions().mode() & 0o777;
    desk.write("plain", "");
    assert_eq!((mode("old.scn"), mode("new.scn")), (0o640, mode("plain")));
}

#[test]
fn no_output_overwrites_an_input_or_another_output() {
    let desk = Desk::new();
    let before = desk.write("x.txt", "1").read("fixtures/fig1.pnml");
    symlink("fixtures/fig1.pnml", desk.path("alias.pnml")).unwrap();
    for line in [
        "convert fixtures/fig1.pnml -o fixtures/../fixtures/fig1.pnml",
        "convert fixtures/fig1.pnml -o alias.pnml",
        "info alias.pnml --svg fixtures/fig1.pnml",
        "solve fixtures/fig1.pnml --counts @x.txt --scn x.txt",
        "info fixtures/fig1.pnml --svg out --dot ./out",
        "info fixtures/fig1.pnml --svg -",
    ] {
        desk.error(line, "output-clash");
    }
    let redirected = File::open(desk.path("alias.pnml")).unwrap();
    Reply::from(desk.command("convert - -o alias.pnml").stdin(redirected).output().unwrap()).exits(2);
    let redirected = File::create(desk.path("both")).unwrap();
    Reply::from(desk.command(&format!("{SOLVE} --dot both")).stdout(redirected).output().unwrap()).exits(2);
    assert_eq!((desk.read("fixtures/fig1.pnml"), desk.read("x.txt")), (before, "1".to_owned()));
}

#[test]
fn a_path_that_cannot_be_written_is_refused_with_the_cause() {
    let desk = Desk::new();
    symlink("circle", desk.path("circle")).unwrap();
    for (path, cause) in [
        ("no/such.svg", "folder does not exist"),
        ("fixtures", "is a folder"),
        ("circle", "circle"),
        ("fixtures/fig1.pnml/x", "Not a directory"),
    ] {
        says(desk.error(&format!("{SOLVE} --svg {path}"), "unwritable-file")["message"].as_str().unwrap(), cause);
    }
}

#[test]
fn a_failed_run_leaves_the_old_files_and_no_drafts() {
    let desk = Desk::new();
    desk.write("old.dot", "old");
    says(&desk.run(&format!("{SOLVE} --dot old.dot --svg /dev/full")).exits(2).stderr, "No space left");
    desk.error(
        "solve fixtures/fig1.pnml --counts 1,99999999,99999999,1 --dot old.dot --scn new.scn",
        "sequence-too-long",
    );
    assert_eq!(desk.read("old.dot"), "old");
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 2);
}

#[test]
fn a_full_disk_under_standard_output_is_an_error() {
    let desk = Desk::new();
    for line in [SOLVE, "analyze fixtures/fig1.pnml --json", "--help", "generate bash"] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        says(&Reply::from(desk.command(line).stdout(full).output().unwrap()).exits(2).stderr, "No space left");
    }
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_verdicts_status() {
    let desk = Desk::new();
    for (line, status) in [
        ("analyze fixtures/fig1.pnml", 0),
        ("solve fixtures/fig1.pnml --counts 2 --json", 1),
        ("info fixtures/fig1.pnml --dot -", 0),
        ("generate zsh", 0),
        ("--help", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(Reply::from(desk.command(line).stdout(writer).output().unwrap()).exits(status).stderr, "");
    }
}
