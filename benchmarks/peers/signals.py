"""Times a peer on signals that are stored as raw doubles. Prints nothing where the peer cannot be imported.

sleepecg RATE ECG...   the seconds for all files, then a line of R peak samples for each
neurokit RATE ECG PPG  the seconds for ecg_process plus ppg_process
"""
import sys
import timeit
import warnings

warnings.simplefilter("ignore")
peer, rate, *paths = sys.argv[1:]
try:
    import numpy

    library = __import__("sleepecg" if peer == "sleepecg" else "neurokit2")
except ImportError:
    sys.exit()
signals = [numpy.fromfile(path) for path in paths]

if peer == "sleepecg":
    def detect():
        return [library.detect_heartbeats(ecg, float(rate), backend="c") for ecg in signals]

    print(min(timeit.repeat(detect, number=1, repeat=5)))
    for peaks in detect():
        print(*peaks)
else:
    def process():
        library.ecg_process(signals[0], sampling_rate=int(rate))
        library.ppg_process(signals[1], sampling_rate=int(rate))

    print(min(timeit.repeat(process, number=1, repeat=2)))
