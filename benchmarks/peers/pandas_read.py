"""Reads a table of tracks with pandas, and prints seconds, CPU seconds and peak MB; nothing without pandas."""
import resource
import sys
import time

try:
    import pandas
except ImportError:
    sys.exit()

started, cpu_started = time.perf_counter(), time.process_time()
pandas.read_csv(sys.argv[1], usecols=["particle", "frame", "x", "y"])
peak_kilobytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(time.perf_counter() - started, time.process_time() - cpu_started, peak_kilobytes * 1024 / 1e6)
