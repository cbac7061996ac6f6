"""Reads a table of tracks with pandas.

    python3 pandas_read.py TRACKS.csv

Prints the seconds, the seconds of CPU time, and the peak memory in MB. Without pandas, expect no output.
"""
import resource
import sys
import time

try:
    import pandas
except ImportError:
    sys.exit()

BYTES_PER_KIBIBYTE = 1024
BYTES_PER_MEGABYTE = 1e6

started = time.perf_counter()
cpu_started = time.process_time()
pandas.read_csv(sys.argv[1], usecols=["particle", "frame", "x", "y"])
seconds = time.perf_counter() - started
cpu_seconds = time.process_time() - cpu_started

peak_bytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * BYTES_PER_KIBIBYTE
print(seconds, cpu_seconds, peak_bytes / BYTES_PER_MEGABYTE)
