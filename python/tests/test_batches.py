"""Streaming, threads and Ctrl-C. A timeout here only turns a hang into a failure."""

import itertools
import os
import signal
import subprocess
import sys
import threading
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import yojana

PATIENCE = 300
LINES = ["rāmaḥ vanam gacchati", "sītā paṭhati", "bālāḥ phalāni khādanti"]


@pytest.fixture(scope="module")
def parser():
    return yojana.Parser()


def test_the_order_is_the_inputs_for_any_number_of_threads(parser):
    for threads in (1, 4):
        assert [it.text for it in parser.batch(LINES * 50, threads=threads)] == LINES * 50


def test_an_endless_corpus_is_read_only_a_little_ahead_and_on_the_callers_thread(parser):
    readers = []

    def endless():
        for line in itertools.cycle(LINES):
            readers.append(threading.current_thread())
            yield line

    assert [it.text for it in itertools.islice(parser.batch(endless(), threads=2), 300)] == LINES * 100
    assert len(readers) < 5_000 and set(readers) == {threading.current_thread()}


def test_what_a_generator_raises_comes_after_the_results_before_it(parser):
    def failing():
        yield from LINES
        raise KeyError("mine")

    batch = parser.batch(failing())
    assert [next(batch).text for _ in LINES] == LINES
    with pytest.raises(KeyError, match="mine"):
        next(batch)


def test_one_parser_serves_many_threads(parser):
    with ThreadPoolExecutor(4) as pool:
        assert [it[0].text for it in pool.map(parser.parse, LINES * 8)] == LINES * 8


@pytest.mark.skipif(sys.platform != "linux", reason="counts the threads in /proc")
def test_a_batch_starts_its_threads_and_they_end_when_it_is_dropped(parser):
    before = set(os.listdir("/proc/self/task"))
    batch = parser.batch(itertools.cycle(LINES), threads=3)
    next(batch)
    started = set(os.listdir("/proc/self/task")) - before
    assert len(started) == 4
    del batch
    deadline = time.monotonic() + PATIENCE
    while started & set(os.listdir("/proc/self/task")):
        assert time.monotonic() < deadline
        time.sleep(0.01)


def interrupted_at_pipe(arguments):
    """Presses Ctrl-C once the program waits for the named pipe `pipe.txt`, and gives its status."""
    os.mkfifo("pipe.txt")
    # Tests that run in the background ignore the signal, and a child would inherit that.
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with subprocess.Popen(arguments) as process, open("pipe.txt", "w"):
            process.send_signal(signal.SIGINT)
            return process.wait(PATIENCE)
    finally:
        signal.signal(signal.SIGINT, usual)


@pytest.mark.skipif(sys.platform == "win32", reason="needs named pipes and signals")
class TestWhileTheWorkWaits:
    def test_other_threads_run(self, parser):
        os.mkfifo("pipe.txt")
        # The batch can only end if this thread gets to write.
        writer = threading.Thread(target=Path("pipe.txt").write_bytes, args=[LINES[0].encode()])
        writer.start()
        assert [it.text for it in parser.batch(Path("pipe.txt"))] == LINES[:1]
        writer.join()

    @pytest.mark.parametrize("call", ["parse", "Parser().evaluate"])
    def test_ctrl_c_raises(self, call):
        program = f"try: yojana.{call}(pathlib.Path('pipe.txt'))\nexcept KeyboardInterrupt: exit(7)"
        assert interrupted_at_pipe([sys.executable, "-c", "import pathlib, yojana\n" + program]) == 7

    def test_ctrl_c_ends_the_command(self, command):
        assert interrupted_at_pipe([command, "parse", "pipe.txt"]) == -signal.SIGINT


def test_the_interpreter_can_end_in_the_middle_of_a_batch():
    program = f"import itertools, yojana\nbatch = yojana.Parser().batch(itertools.cycle({LINES!a}))\nnext(batch)"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=PATIENCE, check=False)
    assert (done.returncode, done.stderr) == (0, b"")


def test_the_command_serves_the_workbench(command):
    with subprocess.Popen([command, "serve", "--port=0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with direct.open(server.stdout.readline().strip(), timeout=PATIENCE) as page:
                assert b"Yojana" in page.read()
        finally:
            server.kill()
