//! examples/console.c, with real clients.

use crate::harness::*;
use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

struct Server {
    process: Child,
    port: String,
    /// Holds the server's home.
    launch: Launch,
}

impl Server {
    fn start(launch: Launch) -> Self {
        let launch = launch.args(&["0"]).teclarc("edit-mode vi\nnonsense").file("secret.txt", "");
        let mut process = launch.command().stdout(Stdio::piped()).spawn().unwrap();
        let mut greeting = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut greeting).unwrap();
        Self { process, port: greeting.trim().rsplit(' ').next().unwrap().into(), launch }
    }

    fn new() -> Self {
        Self::start(Launch::new(built("examples/console")))
    }

    /// Debian's telnet, on a terminal of 50 columns.
    fn telnet(&self) -> Pty {
        let mut pty = Launch::new("telnet").args(&["127.0.0.1", &self.port]).env("TERM", "XTERM").size(50, 24).start();
        pty.shows_last("Username:");
        pty
    }

    fn logged_in(&self) -> Pty {
        let mut pty = self.telnet();
        pty.press("admin\r").shows_last("Password:").press("tecla\r").shows_last("router>").press("^L");
        pty.shows(&["router>"], (0, 8));
        pty
    }

    /// A client that answers no negotiation.
    fn bare(&self) -> TcpStream {
        let mut stream = TcpStream::connect(format!("127.0.0.1:{}", self.port)).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
        stream.write_all(b"admin\ntecla\n").unwrap();
        read_until(&mut stream, "router> ");
        stream
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn read_until(stream: &mut TcpStream, text: &str) {
    let mut seen = Vec::new();
    while !String::from_utf8_lossy(&seen).contains(text) {
        let mut bytes = [0; 4096];
        let length = stream.read(&mut bytes).unwrap();
        assert!(length > 0, "the server hung up before {text:?}");
        seen.extend(&bytes[..length]);
    }
}

fn is_missing(program: &str) -> bool {
    let is_missing = Command::new(program).arg("--help").stdin(Stdio::null()).output().is_err();
    if is_missing {
        not_run(&format!("as {program} is missing: the console with that client"));
    }
    is_missing
}

#[test]
fn a_telnet_user_logs_in_behind_a_mask_and_reaches_nothing_before() {
    if is_missing("telnet") {
        return;
    }
    let mut server = Server::new();
    let mut pty = server.telnet();
    pty.press("sec\t^X^F^\\^Z?^C").shows_text("Username: sec^C").press("admin\r").shows_last("Password:");
    pty.press("wr?ng^B").shows_last("Password: *****");
    pty.wait_until("the cursor to move among the masks", |pty| pty.view().cursor.1 == 14);
    pty.press("\r").shows_text("Login incorrect").press("admin\rtecla\r").shows_last("router>");
    assert!(!pty.wrote("secret.txt") && !pty.wrote("teclarc") && !pty.wrote("tecla\r"));
    pty.press("^P^Pexit\r").shows_text("router> exit").exit_status();
    assert!(server.process.try_wait().unwrap().is_none() && !server.launch.path(".local").exists());
}

#[test]
fn a_question_mark_lists_what_may_follow_in_the_programs_order() {
    if is_missing("telnet") {
        return;
    }
    let server = Server::new();
    let mut pty = server.logged_in();
    let commands = ["  show     Show information", "  gateway  Set the default route", "  exit     Log out"];
    pty.press("?").shows(&[&["router>"], &commands[..], &["router>"]].concat(), (4, 8));
    let gateways = [
        "router> gateway",
        "  A.B.C.D  The address of the host that is to get",
        "           every packet for which the routing",
        "           table has no entry",
        "  none     Drop such packets",
        "router> gateway",
    ];
    pty.press("^Lga\t?").shows(&gateways, (5, 16));
    pty.press("^L\t?").shows(&["router> gateway none", "  <cr>", "router> gateway none"], (2, 21));
    assert!(!pty.wrote("\x07"));
    pty.press("x ?").wait_until("the bell", |pty| pty.wrote("\x07"));
}

#[test]
fn help_that_is_taller_than_the_window_comes_a_page_at_a_time() {
    if is_missing("telnet") {
        return;
    }
    let server = Server::new();
    let mut pty = server.logged_in();
    pty.resize(50, 4).wait_until("the prompt at the new size", |pty| {
        pty.press("^L?").waited_for(Duration::from_millis(200), |pty| pty.wrote("(1 more"))
    });
    pty.press("?").shows_text("  exit     Log out").shows_last("router>");
}

#[test]
fn a_log_line_goes_above_a_half_typed_command_and_no_history_is_shared() {
    if is_missing("telnet") {
        return;
    }
    let server = Server::new();
    let mut watcher = server.logged_in();
    watcher.press("show ver").shows_last("router> show ver");
    server.logged_in().press("gateway 192.0.2.7\r").shows_text("%LOG: configured");
    watcher.shows(&["%LOG: admin has logged in", "%LOG: configured: gateway 192.0.2.7", "router> show ver"], (2, 16));
    watcher.press("\r").shows_text("Example router 1.0").press("^P^Pg").shows_last("router> show verg");
}

#[test]
fn netcat_runs_a_script_and_its_unfinished_last_line_is_not_run() {
    if is_missing("nc") {
        return;
    }
    let server = Server::new();
    let mut watcher = server.bare();
    let script = r"printf 'admin\ntecla\nshow version\r\ngateway none\ngateway half' | nc -N 127.0.0.1 $0";
    let output = output_of(Command::new("sh").args(["-c", script, &server.port]));
    assert!(output.contains("router> show version\r\n") && output.contains("Example router 1.0\r\n"), "{output}");
    watcher.write_all(b"exit\n").unwrap();
    let mut log = Vec::new();
    watcher.read_to_end(&mut log).unwrap();
    let log = String::from_utf8_lossy(&log);
    assert!(log.contains("configured: gateway none") && !log.contains("half"), "{log}");
}

#[test]
fn a_stalled_client_and_a_flooding_one_leave_the_others_served() {
    if is_missing("telnet") {
        return;
    }
    let server = Server::new();
    let mut stalled = server.bare();
    stalled.set_nonblocking(true).unwrap();
    // The server stops taking a client's commands only once their output has filled every buffer.
    let commands = "show routes\n".repeat(1000);
    while !stalled.write(commands.as_bytes()).is_err_and(|error| error.kind() == ErrorKind::WouldBlock) {}

    let flooding = server.bare();
    std::thread::scope(|scope| {
        let flood = "show version\nsome text that never ends \x01\x0b\x19\x12a\x07".repeat(1000);
        let mut writer = &flooding;
        scope.spawn(move || while writer.write_all(flood.as_bytes()).is_ok() {});
        scope.spawn(|| std::io::copy(&mut &flooding, &mut std::io::sink()));
        let served = std::panic::catch_unwind(|| {
            let mut pty = server.logged_in();
            pty.press("gateway none\r").shows_text("%LOG: configured: gateway none").shows_last("router>");
        });
        flooding.shutdown(Shutdown::Both).unwrap();
        served.unwrap();
    });
}

#[test]
fn a_key_costs_one_read_and_one_write() {
    if !can_trace() {
        return not_run("as strace is missing or may not trace: the system calls of a key on a socket");
    }
    let server = Server::start(Launch::new("strace").args(&["-D", "-o", "calls"]).args(&[built("examples/console")]));
    let mut client = server.bare();
    for key in ["Q", "R", "S", "T", "U"] {
        client.write_all(key.as_bytes()).unwrap();
        read_until(&mut client, key);
    }
    let trace = std::fs::read_to_string(server.launch.path("calls")).unwrap();
    let calls = trace.lines().skip_while(|call| !call.contains("\"Q\"")).take_while(|call| !call.contains("\"T\""));
    let names: Vec<&str> = calls.map(|call| call.split('(').next().unwrap()).collect();
    // The poll is the example's own.
    assert_eq!(names.join(" ").replace("ppoll", "poll"), ["recvfrom sendto poll"; 3].join(" "), "{trace}");
}
