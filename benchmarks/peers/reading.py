"""Times pandas or wfdb-python on one file, and prints the seconds and the sum of its samples."""
import sys
import timeit

path = sys.argv[1]
try:
    if path.endswith(".csv"):
        import pandas

        def read():
            return pandas.read_csv(path)

        total = read().iloc[:, 1:].to_numpy().sum()
    else:
        import wfdb

        def read():
            return wfdb.rdrecord(path.removesuffix(".hea"))

        total = read().p_signal.sum()
except ImportError:
    sys.exit()
print(min(timeit.repeat(read, number=1, repeat=5)), total)
