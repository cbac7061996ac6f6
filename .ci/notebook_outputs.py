"""Checks that an executed notebook shows what its text promises."""
import json
import sys
from pathlib import Path

# What the outputs must hold, in this order.
EXPECTED = {
    "first-study": ["<svg", "<math", "<mfrac", "gather", "<svg", "error"],
    "new-motif": ["<svg", "<math", "100 %", "agree", "The reduction holds", "<svg", "<table", "contrast", "<svg"],
    "paper-tasks": ["<math", "<svg", "maxima", "c = 1", "<svg", "0.6687", "0.01659"],
}

path = Path(sys.argv[1])
outputs = [output for cell in json.loads(path.read_text(encoding="utf-8"))["cells"] for output in cell.get("outputs", [])]
if any(output["output_type"] == "error" or output.get("name") == "stderr" for output in outputs):
    sys.exit(f"{path.name} reports an error or a warning: {outputs}")
shown = "".join("".join(part) for output in outputs for part in [output.get("text", ""), *output.get("data", {}).values()])
at = 0
for wanted in EXPECTED[path.stem]:
    at = shown.find(wanted, at) + 1
    if not at:
        sys.exit(f"{path.name} does not show {wanted!r} where it should.")
