"""What only a process of its own shows: imports, pipes, encodings and signals."""

import os
import pty
import re
import signal
import subprocess
import sys

import pytest

DKCS = [sys.executable, "-m", "dkcs_gt"]


def run(command, **settings):
    return subprocess.run(command, capture_output=True, timeout=600, **settings)


def run_after(code, *arguments):
    script = f"import sys; {code}; from dkcs_gt.cli import main; sys.exit(main())"
    return run([sys.executable, "-c", script, *arguments], text=True)


@pytest.mark.parametrize(("line", "status"), [("--help", 0), ("solve --help", 0), ("solve x -k 0", 2)])
def test_help_and_refusals_need_no_heavy_library(line, status):
    heavy = ["numpy", "scipy", "graph_tool", "numba", "matplotlib", "pulp"]
    done = run_after(f"sys.modules.update(dict.fromkeys({heavy}))", *line.split())
    assert done.returncode == status and "import" not in done.stderr


def test_a_missing_graph_tool_says_how_to_get_it():
    done = run_after("sys.modules['graph_tool'] = None", "info", "lesmis")
    assert done.returncode == 2 and done.stderr.count("\n") == 1
    assert all(word in done.stderr for word in ("conda", "apt", "brew"))


def test_a_numpy_that_would_crash_graph_tool_is_refused(tmp_path):
    packages = tmp_path / "dist-packages"
    (packages / "numpy-1.24.2.egg-info").mkdir(parents=True)
    (packages / "graph_tool").mkdir()
    (packages / "graph_tool" / "__init__.py").write_text("import os; os._exit(139)")
    code = f"sys.path.insert(0, {str(packages)!r}); import numpy; numpy.__version__ = '2.0.0'"
    done = run_after(code, "info", "lesmis")
    assert done.returncode == 2 and "numpy<2" in done.stderr


def test_standard_input_and_an_ascii_terminal():
    done = run([*DKCS, "densest", "-"], input="é 中\n".encode(), env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0 and rb"\u4e2d" in done.stdout


def test_a_file_on_standard_input_is_not_replaced(tmp_path):
    path = tmp_path / "g.txt"
    path.write_text("a b\n")
    with path.open() as stream:
        assert run([*DKCS, "densest", "-", "-o", path], stdin=stream).returncode == 2


def test_a_closed_pipe_is_silent_and_the_file_is_still_saved(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    command = [*DKCS, "densest", "lesmis", "-o", tmp_path / "out.csv"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, timeout=600)
    os.close(writer)
    assert done.returncode == 0 and b"pipe" not in done.stderr.replace(bytes(tmp_path), b"").lower()
    assert (tmp_path / "out.csv").exists()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_disk_is_an_error():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*DKCS, "--version"], stdout=full, stderr=subprocess.PIPE, timeout=600)
    assert done.returncode == 2 and done.stderr.count(b"\n") == 1


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_solver_and_no_file(tmp_path, number):
    scratch, cbc, note = tmp_path / "scratch", tmp_path / "cbc", tmp_path / "pid"
    scratch.mkdir()
    cbc.write_text(f"#!/bin/sh\necho $$ > '{note}'\nkill -{number.value} $PPID\nexec sleep 600\n")
    cbc.chmod(0o755)
    done = run(
        [*DKCS, "densest", "lesmis", "--method", "lp"],
        env=os.environ | {"DKCS_CBC": str(cbc), "TMPDIR": str(scratch)},
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),  # a background job ignores SIGINT
    )
    assert done.returncode == 130 and done.stderr.endswith(b"dkcs: interrupted\n")
    assert not list(scratch.iterdir())
    with pytest.raises(ProcessLookupError):
        os.kill(int(note.read_text()), 0)


@pytest.mark.parametrize(
    ("slow", "line", "activity"),
    [
        ("dkcs_gt.io.read_graph", "info lesmis", b"reading the graph"),
        ("dkcs_gt.densest_subgraph", "densest lesmis --method lp", b"solving the linear program"),
        ("dkcs_gt.cohesive_blocks", "blocks lesmis", b"computing"),
    ],
)
def test_a_slow_step_keeps_a_terminal_informed(slow, line, activity):
    """The step here never ends, so the test waits for the line to be redrawn and then interrupts it."""
    owner, name = slow.rsplit(".", 1)
    code = f"import sys, time, {owner}; {owner}.{name} = lambda *_, **__: time.sleep(600)"
    script = f"{code}; from dkcs_gt.cli import main; sys.exit(main())"
    screen, device = pty.openpty()
    with subprocess.Popen([sys.executable, "-c", script, *line.split()], stderr=device) as process:
        os.close(device)
        shown = b""
        while len(set(re.findall(rb"\r\d+ s: %s (\S)" % activity, shown))) < 3:
            shown += os.read(screen, 1000)
        process.terminate()
        while b"\n" not in shown.rpartition(activity)[2]:
            shown += os.read(screen, 1000)
    os.close(screen)
    assert re.search(rb"\r +\rdkcs: interrupted\r\n$", shown)


def test_a_command_on_cached_kernels_imports_no_compiler_and_no_drawing(tmp_path):
    (tmp_path / "g.txt").write_text("a b\nb c\nc a\nc d\n")
    slow = {"numba.np.linalg", "scipy.linalg", "scipy.sparse", "matplotlib", "pulp", "pandas", "pooch"}
    # Newer releases of graph-tool import scipy.sparse themselves.
    code = f"import atexit, graph_tool; ours = {slow} - set(sys.modules)"
    code += "; atexit.register(lambda: print(ours & set(sys.modules)))"
    *_, cached = (run_after(code, "densest", tmp_path / "g.txt") for _ in range(2))
    assert cached.returncode == 0 and cached.stdout.endswith("\nset()\n")


def test_every_cached_kernel_links_without_the_compiler():
    """LLVM would end the process at a symbol that only the compiler's modules define."""
    script = """
import sys, dkcs_gt, dkcs_gt._warm
from numba.core.dispatcher import Dispatcher
[getattr(dkcs_gt, name) for name in dkcs_gt.__all__]
modules = [module for name, module in sys.modules.items() if name.startswith("dkcs_gt.")]
for kernel in {value for module in modules for value in vars(module).values() if isinstance(value, Dispatcher)}:
    for signature, machine, _ in kernel._cache._cache_file._load_index():
        if machine == kernel.targetctx.codegen().magic_tuple():
            kernel._cache.load_overload(signature, kernel.targetctx)
            print(kernel.__name__)
"""
    assert run([*DKCS, "densest", "karate"]).returncode == 0
    done = run([sys.executable, "-c", script], text=True)
    assert done.returncode == 0 and done.stdout, done.stderr


def test_a_notebook_gets_the_best_answer_by_following_the_message():
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    interrupted = """
import os, random, signal, dkcs_gt as dk
draw = random.Random(0).random
edges = [(u, v, 1 + 99 * (draw() < 0.05)) for u in range(200) for v in range(u) if draw() < 0.2]
dk.densest_k_connected(edges, 20, time_limit=None, progress=lambda _: os.kill(os.getpid(), signal.SIGINT))
"""
    advice = "import sys; best = sys.last_value.result"
    cells = [nbformat.v4.new_code_cell(code) for code in (interrupted, advice, "best.status, best.notes")]
    notebook = nbformat.v4.new_notebook(cells=cells)
    first, _, last = nbclient.NotebookClient(notebook, allow_errors=True, timeout=600).execute().cells
    assert first.outputs[-1].evalue.endswith(advice)
    assert last.outputs[-1].data["text/plain"] == "('feasible', ('interrupted',))"
