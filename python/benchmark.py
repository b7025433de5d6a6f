"""Compares a batch in Python with the command, on the same input: python python/benchmark.py parse verses.txt

Both are whole processes that write the same bytes, so Python's start counts. They take turns, and the best runs are
compared.
"""

import argparse
import subprocess
import sys
import sysconfig
import time

# For each job: its class, and what is written of a result.
JOBS = {
    "parse": ("Parser", "result.to_conllu()"),
    "convert": ("Converter", "result.to_conllu()"),
    "split": ("Splitter", "result.text + '\\n'"),
    "compound": ("Compounder", "result.text + '\\n'"),
}
BATCH = """
import pathlib, sys, yojana
job = yojana.{job}(*sys.argv[2:])
with open(sys.stdout.fileno(), "w", encoding="utf-8") as out:
    for result in job.batch(pathlib.Path(sys.argv[1]), on_error=lambda _: None):
        out.write({written})
"""


def timed(arguments: list[str]) -> tuple[float, bytes]:
    started = time.perf_counter()
    done = subprocess.run(arguments, capture_output=True, check=False)
    if not done.stdout:
        sys.exit(done.stderr.decode(errors="replace") or "the input is empty")
    return time.perf_counter() - started, done.stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", choices=JOBS)
    parser.add_argument("input", help="a file or a folder")
    parser.add_argument("--rules", help="the pack, if not the job's usual one")
    parser.add_argument("--command", default=f"{sysconfig.get_path('scripts')}/yojana", help="such as a release binary")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()

    job, written = JOBS[options.job]
    rules = [options.rules] if options.rules else []
    command = [options.command, options.job, options.input, *(f"--rules={it}" for it in rules)]
    batch = [sys.executable, "-c", BATCH.format(job=job, written=written), options.input, *rules]
    runs = [(timed(command), timed(batch)) for _ in range(max(options.runs, 1))]
    (command_time, printed), (batch_time, streamed) = (min(side) for side in zip(*runs, strict=True))
    print(f"command {command_time:.2f} s, Python {batch_time:.2f} s: {batch_time / command_time - 1:+.0%}")
    if printed != streamed:
        sys.exit("the outputs differ; `split` and `compound` copy blank and faulty lines, and a batch does not")


if __name__ == "__main__":
    main()
