"""Checks that an executed notebook shows what its text promises.

    python3 notebook_outputs.py NOTEBOOK.ipynb

Expect no output. Otherwise it ends with 1, and says what is wrong.
"""
import json
import sys
from pathlib import Path

# What the outputs must hold, in this order.
EXPECTED = {
    "first-study": ["<svg", "<math", "<mfrac", "gather", "<svg", "error"],
    "new-motif": ["<svg", "<math", "100 %", "agree", "The reduction holds", "<svg", "<table", "contrast", "<svg"],
    "fit-tracks": ["<svg", "100 %", "no departure", "responds", "<svg", "±", 'prefer "run, reverse, flick"', "agree"],
    "paper-tasks": ["<math", "<svg", "maxima", "c = 1", "<svg", "0.6687", "0.01659"],
}


def read_outputs(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [output for cell in cells for output in cell.get("outputs", [])]


def is_complaint(output):
    return output["output_type"] == "error" or output.get("name") == "stderr"


def text_of(output):
    """What is printed, and what is displayed in every format. Each is a string or a list of lines."""
    parts = [output.get("text", ""), *output.get("data", {}).values()]
    return "".join("".join(part) for part in parts)


def check(path):
    outputs = read_outputs(path)
    if any(is_complaint(output) for output in outputs):
        sys.exit(f"{path.name} reports an error or a warning: {outputs}")

    shown = "".join(text_of(output) for output in outputs)
    position = -1
    for wanted in EXPECTED[path.stem]:
        position = shown.find(wanted, position + 1)
        if position < 0:
            sys.exit(f"{path.name} does not show {wanted!r} where it should.")


if __name__ == "__main__":
    check(Path(sys.argv[1]))
