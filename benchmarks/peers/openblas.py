"""Stops unless NumPy and SciPy run on OpenBLAS: the reference BLAS would make every Python peer look slow.

    python3 openblas.py      prints the version and the kernels in use
"""
import ctypes
import re
import sys
from pathlib import Path

REMEDY = """Install Debian's libopenblas0-pthread. If it is there, check LD_LIBRARY_PATH, and select it with
    update-alternatives --config libblas.so.3-$(gcc -print-multiarch)
and the same for liblapack.so.3."""

try:
    # Imported for the libraries that they load.
    import numpy.linalg
    import scipy.linalg
    import scipy.sparse.linalg
except ImportError as error:
    sys.exit(f"{error}. Install Debian's python3-scipy and libopenblas0-pthread.")

with open("/proc/self/maps") as maps:
    mapped = {Path(line.split(maxsplit=5)[-1].strip()) for line in maps}
libraries = sorted(str(path) for path in mapped if re.match(r"lib\w*(blas|lapack)", path.name))
others = [path for path in libraries if "openblas" not in path]
if others or not libraries:
    sys.exit(f"NumPy and SciPy run on {' and '.join(others) or 'an unknown BLAS'}, not on OpenBLAS.\n{REMEDY}")

describe = getattr(ctypes.CDLL(libraries[0]), "openblas_get_config", None)
if describe:
    describe.restype = ctypes.c_char_p
print(f"SciPy {scipy.__version__} on {describe().decode() if describe else libraries[0]}")
