"""Run the notebooks, or those named on the command line, and store their outputs."""

import base64
import io
import os
import re
import sys
import tempfile
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from PIL import Image

NOTEBOOKS = sorted(Path(__file__).parent.glob("*.ipynb"))

#: Python prints a warning after the file that raised it, which is in a temporary folder, and before its line.
_WARNING = re.compile(r"^\S.*?:\d+: (\w*Warning: .*\n)(?:  .*\n)?", re.MULTILINE)


def executed(path: Path) -> nbformat.NotebookNode:
    """The notebook with new outputs, which are small and say nothing of the machine."""
    notebook: nbformat.NotebookNode = nbformat.read(path, as_version=4)
    # With no installed kernels to find, Jupyter falls back on this interpreter's.
    kernel = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    with tempfile.TemporaryDirectory() as folder:
        client = NotebookClient(notebook, kernel, record_timing=False, coalesce_streams=True)
        environment = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
        client.execute(
            cleanup_kc=True, cwd=folder, env=environment | {"IPYTHONDIR": folder, "TQDM_DISABLE": "1"}
        )
    notebook.metadata.language_info = {"name": "python"}
    for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
        if "text" in output:
            output.text = _WARNING.sub(r"\1", output.text)
        elif "image/png" in output.data:
            output.data["image/png"] = _with_palette(output.data["image/png"])
    return notebook


def _with_palette(png: str) -> str:
    """A third of the size, and to the eye the same."""
    image, file = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGB"), io.BytesIO()
    image.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        file, "png", optimize=True
    )
    return base64.b64encode(file.getvalue()).decode()


if __name__ == "__main__":
    for path in [Path(name) for name in sys.argv[1:]] or NOTEBOOKS:
        nbformat.write(executed(path), path)
