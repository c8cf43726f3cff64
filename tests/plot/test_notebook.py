"""A real notebook, run by a kernel of this Python."""

import base64
import io
import os
from pathlib import Path

import nbformat
import pytest
from ipykernel.kernelspec import write_kernel_spec
from nbclient import NotebookClient
from PIL import Image

import dkcs_gt

CELLS = {
    "start": "import dkcs_gt as dk\ng = dk.read_graph('karate')\nbest = dk.densest_k_connected(g, 4)",
    "loop": "for width in (3, 4, 5):\n    dk.draw(best).figure.set_figwidth(width)",
    "after": "1 + 1",
    "value": "dk.draw(best)",
    "figure": "dk.draw(best).figure",
    "assigned": "ax = dk.draw(best)",
    "again": "ax",
    "displayed": "for _ in range(2):\n    display(dk.draw(best))",
    "kinds": "dk.draw(dk.modules(g, 3))\ndk.draw(dk.cohesive_blocks(g))\ndk.draw(dk.profile(g))",
    # With matplotlib 3.6, IPython shows no figure of pyplot's from the cell that loads the backend.
    "backend": "from matplotlib import pyplot\npyplot.close(pyplot.figure())",
    "pyplot": "for ax in pyplot.subplots(1, 2)[1]:\n    dk.draw(best, ax)",
    "loop with pyplot": "for _ in range(2):\n    dk.draw(best)",
    "hard": "import networkx as nx\nhard = nx.gnp_random_graph(200, 0.3, seed=1)",
    "stop": "def stop(progress):\n    raise KeyboardInterrupt",
    "interrupt": "dk.densest_k_connected(hard, 2, max_size=40, progress=stop)",
    "recover": "import sys; best = sys.last_value.result\ntype(best).__name__",
}


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("notebook")
    write_kernel_spec(folder / "kernels" / "own")
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in CELLS.values()])
    with pytest.MonkeyPatch.context() as patch:
        for name in ("JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
            patch.setenv(name, str(folder))
        patch.setenv("PYTHONPATH", str(Path(dkcs_gt.__file__).parents[1]), prepend=os.pathsep)
        patch.delenv("MPLBACKEND", raising=False)
        NotebookClient(notebook, kernel_name="own", timeout=600, allow_errors=True).execute()
    return {name: cell.outputs for name, cell in zip(CELLS, notebook.cells, strict=True)}


def images(outputs):
    encoded = [output.data["image/png"] for output in outputs if "image/png" in output.get("data", ())]
    return [Image.open(io.BytesIO(base64.b64decode(each))) for each in encoded]


def test_each_figure_is_shown_once(outputs):
    assert [name for name, cell in outputs.items() if any(o.output_type == "error" for o in cell)] == ["interrupt"]
    assert {name: len(images(cell)) for name, cell in outputs.items() if images(cell)} == {
        **dict.fromkeys(("value", "figure", "assigned", "again", "pyplot"), 1),
        **{"loop": 3, "displayed": 2, "kinds": 3, "loop with pyplot": 2},
    }


def test_figures_come_in_order_and_as_the_cell_left_them(outputs):
    first, second, third = (image.width for image in images(outputs["loop"]))
    assert (second / first, third / first) == pytest.approx((4 / 3, 5 / 3))


def test_the_message_of_an_interrupt_says_how_to_get_the_answer(outputs):
    (error,) = (output for output in outputs["interrupt"] if output.output_type == "error")
    assert CELLS["recover"].splitlines()[0] in "\n".join(error.traceback)
    assert outputs["recover"][0].data["text/plain"] == "'Solution'"
