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

# A line of a memory map gives the address, permissions, offset, device and inode before the path.
COLUMNS_BEFORE_PATH = 5


def loaded_libraries():
    """The paths of every BLAS and LAPACK in this process."""
    with open("/proc/self/maps") as maps:
        mapped = {Path(line.split(maxsplit=COLUMNS_BEFORE_PATH)[-1].strip()) for line in maps}
    return sorted(str(path) for path in mapped if re.match(r"lib\w*(blas|lapack)", path.name))


def describe(library):
    """OpenBLAS's own account of its version and kernels, or else its path."""
    get_config = getattr(ctypes.CDLL(library), "openblas_get_config", None)
    if not get_config:
        return library
    get_config.restype = ctypes.c_char_p
    return get_config().decode()


def main():
    libraries = loaded_libraries()
    others = [path for path in libraries if "openblas" not in path]
    if others or not libraries:
        found = " and ".join(others) or "an unknown BLAS"
        sys.exit(f"NumPy and SciPy run on {found}, not on OpenBLAS.\n{REMEDY}")
    print(f"SciPy {scipy.__version__} on {describe(libraries[0])}")


if __name__ == "__main__":
    main()
