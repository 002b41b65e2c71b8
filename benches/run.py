#!/usr/bin/env python3
"""Runs benches/peer.c on every library in turn, and prints medians and ratios. See docs/performance.md."""

import ctypes
import fcntl
import os
import pty
import select
import shutil
import statistics
import struct
import subprocess
import sys
import tempfile
import termios
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

BUILD = Path(sys.argv[1]).resolve()
ROUNDS = int(sys.argv[2])
ONLY = sys.argv[3:]
PEERS = ["libtecla", "readline", "libedit"]
# One program runs on these two, and its LD_LIBRARY_PATH picks between them. An empty directory leaves it with GNU's,
# after the same vain search for the other libraries.
READLINES = {"our readline": str(BUILD / "tecla"), "GNU's readline": str(BUILD / "benches/empty")}


@dataclass
class Sample:
    cpu: float
    elapsed: float
    kilobytes: int
    # What each burst of keys made the editor send.
    output_bytes: tuple[int, ...] = ()


def command(library: str, workload: str, size: int, file: str) -> tuple[list[str], dict[str, str]]:
    program = "tecla" if library in ("ours", "modern", "libtecla") else library
    directory = BUILD / "debian/reference-lib" if library == "libtecla" else BUILD
    environment = {"LD_LIBRARY_PATH": str(directory), "TERM": "xterm", "LANG": "C.UTF-8", "HOME": os.getcwd()}
    if library in READLINES:
        program = "readline"
        environment |= {"LD_LIBRARY_PATH": READLINES[library], "AS_IT_COMES": "1"}
    environment |= {"TECLA_PRESET": "modern"} if library == "modern" else {}
    return [str(BUILD / "benches" / program), workload, str(size), file], environment


def collect(process: "subprocess.Popen[bytes]", output_bytes: tuple[int, ...] = ()) -> Sample:
    report = process.communicate()[1].replace(b"\a", b"").split()
    if process.returncode != 0:
        sys.exit(f"{process.args!r} gave the wrong result")
    return Sample(float(report[-3]), float(report[-2]), int(report[-1]), output_bytes)


def plain(library: str, workload: str, size: int, file: str = "", piped: str = "/dev/null") -> Sample:
    words, environment = command(library, workload, size, file)
    feeder = subprocess.Popen(["cat", piped], stdout=subprocess.PIPE)
    sample = collect(subprocess.Popen(words, env=environment, stdin=feeder.stdout, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE))
    feeder.wait()
    return sample


def is_waiting(pid: int) -> bool:
    return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] in "SZ"


def on_terminal(library: str, workload: str, size: int, bursts: list[bytes], file: str = "", before: list[str] | None = None, is_slow: bool = False) -> Sample:
    """Sends each burst once the program has dealt with the last."""
    master, slave = pty.openpty()
    if is_slow:
        settings = termios.tcgetattr(slave)
        settings[4] = settings[5] = termios.B9600
        termios.tcsetattr(slave, termios.TCSANOW, settings)
    fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
    os.set_blocking(master, False)
    words, environment = command(library, workload, size, file)
    launch = [str(BUILD / "ctests/launch"), *(before or []), *words]
    process = subprocess.Popen(launch, env=environment, stdin=slave, stdout=slave, stderr=subprocess.PIPE)

    def exchange(keys: bytes) -> int:
        unsent, received = memoryview(keys), 0
        while True:
            readable, writable, _ = select.select([master], [master] if unsent else [], [], 0.0005)
            if readable:
                received += len(os.read(master, 1 << 16))
            if writable:
                unsent = unsent[os.write(master, unsent[:4096]):]
            unread = struct.unpack("i", fcntl.ioctl(slave, termios.FIONREAD, bytes(4)))[0]
            if process.poll() is not None or (received and not (readable or unsent or unread) and is_waiting(process.pid)):
                return received

    exchange(b"")
    counts = [exchange(burst) for burst in bursts]
    while process.poll() is None:
        exchange(b"")
    os.close(master), os.close(slave)
    return collect(process, tuple(counts))


def text(length: int) -> bytes:
    return (b"lorem ipsum dolor sit amet " * (length // 27 + 1))[:length]


def history_file(library: str, count: int) -> str:
    """The same lines in each library's own format, a minute apart."""
    name = f"history-{library}-{count}"
    if not os.path.exists(name):
        with open(name, "w") as file:
            file.write("_HiStOrY_V2_\n" if library == "libedit" else "")
            for number in range(count):
                line, when = f"git commit -m 'change number {number:07}'", 1_500_000_000 + 60 * number
                if library == "libedit":
                    file.write(line.replace(" ", "\\040") + "\n")
                else:
                    header = f"#{when}" if library == "readline" else time.strftime("# %Y%m%d%H%M%S 0", time.gmtime(when))
                    file.write(f"{header}\n{line}\n")
    return name


def directory(count: int) -> str:
    name = f"files-{count}"
    if not os.path.exists(name):
        os.mkdir(name)
        for number in range(count):
            os.close(os.open(f"{name}/file{number:06}.txt", os.O_CREAT))
    return name


def saving_time(library: str, count: int) -> float:
    """With no editor, the same bytes are only written, synced and renamed."""
    if library != "none":
        return plain(library, "save", count, history_file(library, count)).elapsed
    contents, began = Path(history_file("ours", count)).read_bytes(), time.perf_counter()
    with open("new", "wb", buffering=0) as file:
        file.write(contents)
        os.fsync(file.fileno())
    os.rename("new", "saved")
    return 1000 * (time.perf_counter() - began)


def history_megabytes(library: str, count: int) -> float:
    return plain(library, "load", count, history_file(library, count)).kilobytes / 1024


def piped_lines(count: int) -> str:
    Path("piped").write_bytes(b"a line of about thirty letters\n" * count)
    return "piped"


def insert_before(library: str, size: int) -> Sample:
    return on_terminal(library, "edit", size, [b"\r" + text(size) + b"\x01", text(size).upper(), b"\r"])


def insertion_cost(library: str, size: int) -> float:
    """The time for the whole line, less that for the same line without the paste."""
    return insert_before(library, size).cpu - on_terminal(library, "edit", size, [b"\r" + text(size) + b"\x01", b"\r"]).cpu


def calls_for_each(library: str, workload: str, bursts: Callable[[int], list[bytes]]) -> float:
    def count(times: int) -> int:
        on_terminal(library, workload, 0, bursts(times), before=[shutil.which("strace") or "strace", "-D", "-o", "calls"])
        return len(Path("calls").read_text().splitlines())

    return round((count(60) - count(10)) / 50)


def system_calls(library: str, _size: int) -> float:
    return calls_for_each(library, "edit", lambda keys: [b"\r", *[b"a"] * keys, b"\r"])


def empty_line_calls(library: str, _size: int) -> float:
    return calls_for_each(library, "empty", lambda lines: [*[b"\r"] * lines, b"a\r"])


def key_cost(start: bytes, keys: list[bytes], size: int, file: str = "", library: str = "ours") -> float:
    """The time for the whole line, less that for the same line without the keys, for each key."""
    with_keys = on_terminal(library, "edit", size, [b"\r", start, *keys, b"\x07\r"], file).cpu
    return (with_keys - on_terminal(library, "edit", size, [b"\r", start, b"\x07\r"], file).cpu) / len(keys)


def bytes_for(start: bytes, keys: list[bytes]) -> Callable[[str, int], float]:
    """What an editor sends for `keys`, typed one at a time after `start`, with ten lines in the history."""
    lines = b"".join(b"%s %d\r" % (text(10 + 7 * number % 31), number) for number in range(10))

    def measure(library: str, _size: int) -> float:
        return sum(on_terminal(library, "read", 0, [lines, start, *keys, b"\x05.\r", b"\r"]).output_bytes[2:-2])

    return measure


def bytes_for_slow_lines(library: str, _size: int) -> float:
    bursts = [b"\r"] * 11 + [b"a\r"]
    sample = on_terminal("modern" if library == "ours" else library, "empty", 0, bursts, is_slow=True)
    return sum(sample.output_bytes[1:-1])


def typed_key(library: str, _size: int) -> float:
    return 1000 * key_cost(text(10), [b"a"] * 1000, 1000, library=library)


def tab_in_directory(word: bytes) -> Callable[[str, int], float]:
    def measure(library: str, size: int) -> float:
        start = directory(size).encode() + b"/"
        # libtecla is given the start of the name.
        typed = word if library == "ours" else b"file012345"
        return on_terminal("modern" if library == "ours" else library, "edit", 0, [b"\r", start + typed, b"\t", b"\r"]).cpu

    return measure


def growth_with_terminals(_library: str, count: int) -> float:
    return plain("modern", "terminals", count).cpu / plain("modern", "terminals", count // 10).cpu


@dataclass
class Workload:
    name: str
    size: int
    measure: Callable[[str, int], float]
    # The most that ours may be, as a ratio to the best of `against`; or, with none, outright. `None` for a cost that we accept.
    target: float | None
    against: list[str]
    others: list[str]
    scales: bool = True


# The rows that a user would choose a library by.
MAIN_WORKLOADS = [
    Workload("Start a process, read one line and exit, ms", 0,
             lambda library, size: on_terminal(library, "once", size, [b"a\r"]).cpu, None, ["libtecla"], PEERS[1:], False),
    Workload("Resident memory after start-up, MB", 0,
             lambda library, size: on_terminal(library, "read", size, [b"\r"]).kilobytes / 1024, 1, ["readline"], ["libtecla", "libedit"], False),
    Workload("Processor time for one typed key, µs", 1, typed_key, 1, ["readline"], ["libtecla", "libedit"], False),
    Workload("Bytes sent for ten letters typed at the start of a line of three screen rows", 1, bytes_for(text(200) + b"\x01", [b"X"] * 10), 1, PEERS, [], False),
    Workload("Paste 50,000 characters as one line, ms", 50_000,
             lambda library, size: on_terminal(library, "read", size, [text(size) + b"\r", b"\r"]).cpu, 0.65, PEERS, ["none"]),
    Workload("Paste 2,000 characters in front of 2,000 others, ms", 2000, insertion_cost, 0.7, PEERS, []),
    Workload("Load 100,000 history lines, ms", 100_000,
             lambda library, size: plain(library, "load", size, history_file(library, size)).elapsed, 0.8, PEERS, []),
    Workload("Save 100,000 history lines, ms", 100_000, saving_time, None, ["libtecla"], [*PEERS[1:], "none"]),
    Workload("Complete in a directory of 20,000 files, ms", 20_000,
             lambda library, size: plain(library, "complete", size, directory(size) + "/f").cpu, 0.5, ["libtecla"], []),
    Workload("Read 200,000 lines from a pipe, ms", 200_000,
             lambda library, size: plain(library, "read", 1000, piped=piped_lines(size)).cpu, 0.02, ["libtecla"], ["none"]),
]

FURTHER_WORKLOADS = [
    Workload("System calls for one typed key", 1, system_calls, 4, [], PEERS, False),
    Workload("Bytes sent for ten letters typed at the start of a line of 67 characters", 1, bytes_for(text(67) + b"\x01", [b"X"] * 10), 1, PEERS, [], False),
    Workload("Bytes sent for ten backspaces, 30 characters from the end of the line", 1, bytes_for(text(67) + b"\x02" * 30, [b"\x7f"] * 10), 1, PEERS, [], False),
    Workload("Bytes sent for thirty steps to the right", 1, bytes_for(text(67) + b"\x01", [b"\x06"] * 30), 1, PEERS, [], False),
    Workload("Bytes sent for recalling ten lines", 1, bytes_for(b"a\r", [b"\x10"] * 10), 1, PEERS, [], False),
    Workload("Bytes sent for ten empty lines at 9,600 baud (ours under `modern`)", 1, bytes_for_slow_lines, 1, ["readline"], ["libtecla", "libedit"], False),
    Workload("System calls for an empty line", 1, empty_line_calls, None, [], PEERS, False),
    Workload("Create and delete 1,000 editors, ms", 1000,
             lambda library, size: on_terminal(library, "create", size, [b"\r"]).cpu, 1, ["libtecla"], []),
    Workload("Time to read pasted rows from 500 terminals, over the time for 50", 500, growth_with_terminals, 12, [], [], False),
    Workload("Look up 5,000 history lines, ms", 5000,
             lambda library, size: plain(library, "lookup", size, history_file(library, size)).cpu, 1, ["libtecla"], []),
    Workload("Bytes sent for pasting 2,000 characters in front of 2,000 others", 2000, lambda library, size: insert_before(library, size).output_bytes[1], 10_000, [], PEERS),
    Workload("Paste 2,000 short lines, ms", 2000,
             lambda library, size: on_terminal(library, "read", size, [(text(24) + b"\r") * size, b"\r"]).cpu, 0.7, PEERS, ["none"]),
    Workload("Resident memory with 100,000 history lines, MB", 100_000, history_megabytes, 1, PEERS, []),
    Workload("Collect and sort 50,000 completions, ms", 50_000, lambda library, size: plain(library, "collect", size).cpu, 0.5, ["libtecla"], []),
    Workload("Expand a pattern in a directory of 20,000 files, ms", 20_000,
             lambda library, size: plain(library, "expand", size, directory(size) + "/*7.txt").cpu, 0.9, ["libtecla"], ["none"]),
    Workload("Tab among 200,000 files (ours under `modern`, given the middle of a name), ms", 200_000, tab_in_directory(b"E012345"), 1, ["libtecla"], [], False),
]


def figure(value: float | None) -> str:
    return "" if value is None else f"{value:,.0f}" if value >= 100 or value == int(value) else f"{value:.3g}"


def compare(workload: Workload) -> str:
    samples: dict[str, list[float]] = {library: [] for library in ["ours", *workload.against, *workload.others]}
    spent = dict.fromkeys(samples, 0.0)
    for _ in range(ROUNDS):
        for library in samples:
            # A library that takes seconds is far enough behind to need no more rounds.
            if spent[library] < 4 or library == "ours":
                began = time.monotonic()
                samples[library].append(workload.measure(library, workload.size))
                spent[library] += time.monotonic() - began
    medians = {library: statistics.median(values) for library, values in samples.items()}
    result = medians["ours"] / min((medians[library] for library in workload.against), default=1)
    growth = statistics.median(workload.measure("ours", 10 * workload.size) for _ in range(3)) / medians["ours"] if workload.scales else None
    basis = {0: "", 1: f" of {''.join(workload.against)}"}.get(len(workload.against), " of the best")
    verdict = "" if workload.target is None else f"{figure(workload.target)}{basis}: {'met' if result <= workload.target else '**missed**'}"
    cells = [figure(medians.get(library)) for library in ["ours", *PEERS, "none"]]
    return " | ".join(["", workload.name, *cells, f"{result:.3g}" if workload.against else "", verdict, figure(growth), ""]).strip()


def compare_all(workloads: list[Workload]) -> None:
    chosen = [workload for workload in workloads if not ONLY or any(word in workload.name for word in ONLY)]
    if chosen:
        print("\n| Workload | Ours | libtecla | readline | libedit | No editor | Ratio | Target | Growth at 10× the size |")
        print("|---|--:|--:|--:|--:|--:|--:|---|--:|")
    for workload in chosen:
        print(compare(workload), flush=True)


def row(name: str, value: float, target: float | None = None) -> None:
    """A time has no `target`, as it depends on the machine and on its load."""
    verdict = "" if target is None else f"{figure(target)}: {'met' if value <= target else '**missed**'}"
    print(f"| {name} | {figure(value)} | {verdict} |", flush=True)


def ratio(measure: Callable[[], float], baseline: Callable[[], float], rounds: int) -> float:
    """The two take turns, so that a slow spell of the machine slows both."""
    measured, baselines = zip(*((measure(), baseline()) for _ in range(rounds)))
    return float(statistics.median(measured) / statistics.median(baselines))


def plain_scan() -> float:
    """The milliseconds that the C library's memmem takes to find nothing in a file of 1,000,000 entries, held in memory."""
    contents, absent = Path(history_file("ours", 1_000_000)).read_bytes(), b"number 0x"
    memmem = ctypes.CDLL(None).memmem
    memmem.restype = ctypes.c_void_p
    began = time.process_time()
    if memmem(contents, ctypes.c_size_t(len(contents)), absent, ctypes.c_size_t(len(absent))):
        sys.exit("The plain scan stopped before the end of the file")
    return 1000 * (time.process_time() - began)


def last_key_cost(size: int) -> float:
    return key_cost(text(size), [b"a"] * 1000, size)


def failed_search_cost(start: bytes) -> float:
    """With the x, the text is in no line, so the whole history is searched. Without it, the newest line matches."""
    Path(".teclarc").write_text("set suggestions on\n")
    cost = 2 * key_cost(start, [b"x", b"\x7f"] * 200, 1_000_000, history_file("ours", 1_000_000))
    Path(".teclarc").unlink()
    return cost


def single_keys() -> None:
    print("\n| Processor time, unless memory is named | Ours | Target |\n|---|--:|---|")
    row("A key at the end of a short line, ms", statistics.median(last_key_cost(10) for _ in range(5)))
    row("A key at the end of 50,000 characters, over a key at the end of a short line", ratio(lambda: last_key_cost(50_000), lambda: last_key_cost(10), ROUNDS), 1.5)
    row("A key at the end of a short line under `modern`, ms", statistics.median(key_cost(text(10), [b"a"] * 1000, 1000, library="modern") for _ in range(5)))
    row("Start a process, read one line and exit under `modern`, ms", statistics.median(on_terminal("modern", "once", 0, [b"a\r"]).cpu for _ in range(ROUNDS)))
    row("Pasting 40,000 characters in front of 40,000, over 4,000 in front of 4,000", ratio(lambda: insertion_cost("ours", 40_000), lambda: insertion_cost("ours", 4000), ROUNDS))
    for name, start in [("An incremental search", b"\x12number 0"), ("A suggestion", b"git commit -m '")]:
        row(f"{name} that finds nothing in 1,000,000 lines, over a plain scan", ratio(lambda: failed_search_cost(start), plain_scan, 5), 0.2)
    row("Resident memory with 1,000,000 lines, over that of libedit", history_megabytes("ours", 1_000_000) / history_megabytes("libedit", 1_000_000), 1)


def answer_times(count: int, keys: list[bytes], rests: bool) -> tuple[list[float], int]:
    """Under modern, beside a journal of `count` entries: the milliseconds until the prompt and until each key's echo,
    and the resident kilobytes. If it `rests`, the keys start once the journal has been read."""
    journal = Path(".local/state/tecla/tecla.history")
    journal.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(history_file("ours", count), journal)
    Path(".teclarc").write_text(f"set history-size {max(count, 1)}\n")
    master, slave = pty.openpty()
    fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
    words, environment = command("modern", "read", 0, "")
    began, times = time.perf_counter(), []
    process = subprocess.Popen(words, env=environment, stdin=slave, stdout=slave, stderr=subprocess.PIPE)
    for key in [*keys, b"\x07\x15\r"]:
        os.read(master, 1 << 16)
        times.append(1000 * (time.perf_counter() - began))
        while select.select([master], [], [], 0.001)[0] and os.read(master, 1 << 16) or (rests and not is_waiting(process.pid)):
            pass
        began = time.perf_counter()
        os.write(master, key)
    kilobytes = collect(process).kilobytes
    os.close(master), os.close(slave), journal.unlink(), Path(".teclarc").unlink()
    return times, kilobytes


def vi_command_cost(keys: bytes, row: bytes, count: int) -> float:
    """Under modern, the time for a vi command at the start of `count` copies of `row`, less that for the entry alone."""
    Path(".teclarc").write_text("edit-mode vi\nset persistent-history off\n")
    entry = b"\x1b[200~" + row * count + b"\x1b[201~\x1b%dk0" % count
    # The keys may leave the screen as it was, so they share a burst with those that end the line.
    with_keys, without = (on_terminal("modern", "edit", 0, [b"\r", entry, typed + b"9999999dd\r"]).cpu for typed in (keys, b""))
    Path(".teclarc").unlink()
    return with_keys - without


def key_in_tall_entry() -> float:
    """Under modern, beside a journal of 100,000 entries: the time for a key at the end of 1,000 rows."""
    journal = Path(".local/state/tecla/tecla.history")
    shutil.copy(history_file("ours", 100_000), journal)
    cost = key_cost(b"\x1b[200~" + (text(30) + b"\n") * 1000 + b"\x1b[201~", [b"a", b"\x7f"] * 2000, 0, library="modern")
    journal.unlink()
    return cost


def slowest_search_key(typed: bytes) -> float:
    return max(answer_times(1_000_000, [b"\x12", *(bytes([letter]) for letter in typed)], True)[0][1:])


def long_history() -> None:
    print("\n| Under `modern` | Ours | Target |\n|---|--:|---|")
    prompts = [[answer_times(count, [], False)[0][0] for count in (100_000, 0)] for _ in range(ROUNDS)]
    row("Time to the first prompt with 100,000 entries on disk, over the time with none", statistics.median(long for long, _ in prompts) / statistics.median(none for _, none in prompts), 1.5)
    search = [b"\x12", *(bytes([letter]) for letter in b"number 000 git zq")]
    typing = [*search, b"\x07", b"g", b"z", b"\x15", b"\x10", b"\r"]
    row("The slowest key with 100,000 entries, typing from the first prompt on, ms", statistics.median(max(answer_times(100_000, typing, False)[0][1:]) for _ in range(5)))
    row("^R at the very first prompt with 100,000 entries, ms", statistics.median(answer_times(100_000, [b"\x12"], False)[0][1] for _ in range(ROUNDS)))
    journal = Path(".local/state/tecla/tecla.history")
    shutil.copy(history_file("ours", 100_000), journal)
    one, many = (on_terminal("modern", "objects", count, [b"\x1b<\x15\r"] * count).kilobytes for count in (1, 200))
    row("Resident memory of 200 editors that have read 100,000 entries, over that of one", many / one, 4)
    for name, typed in [("words", b"number 000 git zq"), ("letters that every entry holds", b"gtcmchnb99")]:
        row(f"The slowest key of a search for {name} in 1,000,000 entries, over a plain scan", ratio(lambda: slowest_search_key(typed), plain_scan, 5), 2)
    row("Resident memory with 1,000,000 entries, over the size of their file", answer_times(1_000_000, search, True)[1] * 1024 / os.path.getsize(history_file("ours", 1_000_000)), 2)
    entries = [b"\x1b[200~" + (text(30) + b"\n") * rows + b"\x1b[201~\x1b%d\x10" % (rows // 2) for rows in (10, 10_000)]
    short, tall = (statistics.median(key_cost(entry, [b"a", b"\x7f"] * 2000, 0, library="modern") for _ in range(5)) for entry in entries)
    row("A key in the middle of 10,000 rows, over a key in the middle of 10", tall / short, 2)
    row("A key at the end of 1,000 rows with 100,000 entries, over a key in a short line with none", ratio(key_in_tall_entry, lambda: key_cost(text(10), [b"a", b"\x7f"] * 2000, 0, library="modern"), 5), 2)
    for name, keys, text_of_row in [("`J` on 200,000 rows", b"%dJu", b"a row\n"), ("`dw` over 200,000 empty rows", b"d%dwu", b"\n")]:
        few, many = (statistics.median(vi_command_cost(keys % rows * 20, text_of_row, rows) for _ in range(5)) for rows in (20_000, 200_000))
        row(f"Vi's {name}, over the same on 20,000", many / few, 15)


def serve_clients(count: int) -> tuple[float, float]:
    """The milliseconds that so many clients take, and the kilobytes of each."""
    environment = command("ours", "", 0, "")[1]
    output = subprocess.run([BUILD / "benches/clients", str(count)], env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, check=True).stdout
    milliseconds, kilobytes = output.split()
    return float(milliseconds), float(kilobytes)


def sockets() -> None:
    print("\n| Clients on sockets, under `modern` | Ours | Target |\n|---|--:|---|")
    few, many = zip(*((serve_clients(100), serve_clients(1000)) for _ in range(ROUNDS)))
    row("Resident memory for each of 1,000 clients, KB", statistics.median(kilobytes for _, kilobytes in many), 48)
    growth = statistics.median(time for time, _ in many) / statistics.median(time for time, _ in few)
    row("Time to read pasted rows from 1,000 clients, over the time for 100", growth, 12)


def flood_time(wrapper: list[str]) -> float:
    master, slave = pty.openpty()
    fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
    words = [str(BUILD / "ctests/launch"), *wrapper, shutil.which("cat") or "cat", "flood"]
    began, received = time.perf_counter(), 0
    process = subprocess.Popen(words, env=command("ours", "", 0, "")[1], stdin=slave, stdout=slave, stderr=slave)
    while received < os.path.getsize("flood"):
        received += sum(len(os.read(master, 1 << 16)) for _ in range(1 if received > 30_000_000 else 100))
    elapsed = time.perf_counter() - began
    process.kill(), process.wait(), os.close(master), os.close(slave)
    return 1000 * elapsed


def wrappers() -> None:
    print("\n| Elapsed ms | No wrapper | rlwrap | enhance | Ratio | Target |\n|---|--:|--:|--:|--:|---|")
    Path("flood").write_bytes((text(69) + b"\n") * 500_000)
    # The time with no wrapper varies by half between rounds, so these two need them all. rlwrap takes 20 s for one.
    rounds = [(flood_time([]), flood_time([str(BUILD / "enhance")])) for _ in range(ROUNDS)]
    bare, ours = map(statistics.median, zip(*rounds))
    theirs = flood_time([shutil.which("rlwrap") or "rlwrap"])
    verdict = "met" if ours <= 1.5 * bare else "**missed**"
    print(f"| 35 MB of output | {figure(bare)} | {figure(theirs)} | {figure(ours)} | {ours / bare:.3g} | 1.5 of no wrapper: {verdict} |")


def search_cost(library: str, keys: list[bytes]) -> float:
    """The time for a line that is only a search of 100,000 entries."""
    return on_terminal(library, "edit", 0, [b"\r", *keys, b"\x07\r"], history_file("readline", 100_000)).cpu


def one_program_on_both_readlines() -> None:
    (BUILD / "benches/empty").mkdir(exist_ok=True)
    for library, place in [("our readline", str(BUILD / "tecla")), ("GNU's readline", "/")]:
        words, environment = command(library, "", 0, "")
        loaded = subprocess.run(words[:1], env=environment | {"LD_TRACE_LOADED_OBJECTS": "1"}, capture_output=True, text=True, check=True).stdout
        if f"libreadline.so.8 => {place}" not in loaded:
            sys.exit(f"the program does not load {library}")

    def paste(keys: bytes, size: int) -> Callable[[str], float]:
        return lambda library: on_terminal(library, "read", size, [keys, b"\r"]).cpu

    starting = "A process that reads one line, ms"
    letters = [b"\x12", *(bytes([letter]) for letter in b"number 0000042")]
    rows: list[tuple[str, Callable[[str], float], float]] = [
        ("50,000 characters pasted as one line, ms", paste(text(50_000) + b"\r", 50_000), 1),
        ("The same as a bracketed paste, ms", paste(b"\x1b[200~" + text(50_000) + b"\x1b[201~\r", 50_000), 1),
        ("2,000 short lines pasted, ms", paste((text(24) + b"\r") * 2000, 48_000), 1),
        ("Load 100,000 history lines, ms", lambda library: plain(library, "load", 100_000, history_file("readline", 100_000)).elapsed, 1),
        ("A process that loads them and recalls one, ms", lambda library: on_terminal(library, "once", 0, [b"\x10\r"], history_file("readline", 100_000)).cpu, 1),
        ("Find one of the oldest with `^R`, in 15 keys, ms", lambda library: search_cost(library, letters), 1),
        ("A `^R` that finds nothing, in 3 keys, ms", lambda library: search_cost(library, [b"\x12", b"z", b"q"]), 1),
        ("One typed key, µs", lambda library: typed_key(library, 0), 1.1),
        (starting, lambda library: on_terminal(library, "once", 0, [b"a\r"]).cpu, 1.1),
    ]
    print("\n| One program on both | Our libreadline | GNU's | Ratio | Target |\n|---|--:|--:|--:|---|")
    for name, measure, target in rows:
        # One start is so short that a few of them say little, and the libraries differ by less than two starts do.
        rounds = 20 * ROUNDS if name == starting else ROUNDS
        ours, theirs = map(statistics.median, zip(*([measure(library) for library in READLINES] for _ in range(rounds))))
        verdict = "met" if ours <= target * theirs else "**missed**"
        print(f"| {name} | {figure(ours)} | {figure(theirs)} | {ours / theirs:.3g} | {figure(target)}: {verdict} |", flush=True)


def with_teclarc(lines: int) -> Sample:
    Path(".teclarc").write_text("".join(f"bind ^Xq{number:06} yank\n" for number in range(lines)))
    sample = on_terminal("ours", "read", 0, [b"\r"])
    Path(".teclarc").unlink()
    return sample


def limited_inputs() -> None:
    print("\n| Input with a limit | ms | at 10× | Resident MB | at 10× |\n|---|--:|--:|--:|--:|")
    inputs: list[tuple[str, int, Callable[[int], Sample]]] = [
        ("A teclarc of 4,000 bindings", 4000, with_teclarc),
        ("100 escape sequences of 400 bytes", 400, lambda size: on_terminal("ours", "read", 1, [(b"\x1b[" + b"1" * size + b"~") * 100 + b"a\r", b"\r"])),
        ("A bracketed paste of 100,000 bytes", 100_000, lambda size: on_terminal("ours", "read", size, [b"\x1b[200~" + text(size) + b"\x1b[201~\r", b"\r"])),
        ("50,000 matches", 50_000, lambda size: plain("ours", "collect", size)),
    ]
    for name, size, measure in inputs:
        usual, large = (sorted((measure(scale * size) for _ in range(3)), key=lambda sample: sample.cpu)[1] for scale in (1, 10))
        print(f"| {name} | {' | '.join(map(figure, [usual.cpu, large.cpu, usual.kilobytes / 1024, large.kilobytes / 1024]))} |")


def main() -> None:
    with tempfile.TemporaryDirectory(dir=BUILD) as scratch:
        os.chdir(scratch)
        compare_all(MAIN_WORKLOADS)
        compare_all(FURTHER_WORKLOADS)
        if not ONLY or "Input" in ONLY:
            limited_inputs()
        if not ONLY or "One" in ONLY:
            single_keys()
        if not ONLY or "modern" in ONLY:
            long_history()
        if not ONLY or "sockets" in ONLY:
            sockets()
        if not ONLY or "libreadline" in ONLY:
            one_program_on_both_readlines()
        if not ONLY or "enhance" in ONLY:
            wrappers()
        subprocess.run(["strip", "-o", "stripped", BUILD / "libtecla.so.1"], check=True)
        print(f"\nThe stripped shared library has {os.path.getsize('stripped'):,} bytes; a test raises the alarm at 1.5 MiB.")


if __name__ == "__main__":
    main()
