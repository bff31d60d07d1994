"""Writes the fixtures that must come from another program than Cuffless. Needs h5py, NumPy and `flac`."""
import pathlib
import subprocess

import h5py
import numpy as np

here = pathlib.Path(__file__).parent
n = np.arange(1200)

# Two channels that are alike, a flat stretch and a stretch of multiples of four bring out each kind of FLAC subframe.
first = np.round(9000 * np.sin(n / 9) + 700 * np.sin(n * 1.3)).astype(int)
first[400:800] = 12
first[800:] *= 2
stereo = np.column_stack([first, first + n % 7 * 4]).astype("<i2")
subprocess.run(
    ["flac", "-8", "-f", "-s", "--no-padding", "--no-seektable", "--blocksize=200", "--force-raw-format",
     "--endian=little", "--sign=signed", "--channels=2", "--bps=16", "--sample-rate=96000",
     "-o", here / "stereo.flac", "-"],
    input=stereo.tobytes(), check=True)


def matlab(name, fill):
    with h5py.File(here / name, "w", userblock_size=512) as file:
        fill(file)
    with open(here / name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def array(group, name, values, kind="double", **storage):
    dataset = group.create_dataset(name, data=np.atleast_2d(values).T, **storage)
    dataset.attrs["MATLAB_class"] = np.bytes_(kind)
    return dataset


def cells(file):
    store = file.create_group("#refs#")
    records = [np.array([n[:length] + 1000.0 * row for row in range(3)]) for length in (40, 60)]
    references = [array(store, name, record, compression="gzip").ref for name, record in zip("ab", records)]
    array(file, "Part_1", np.array(references, dtype=h5py.ref_dtype), "cell")


def vectors(file):
    array(file, "ecg", n[:50] / 4)
    array(file.create_group("finger"), "ppg", n[:50, None].astype("i2"), "int16")
    array(file, "fs", 250.0)
    array(file, "note", np.frombuffer("a resting recording".encode("utf-16-le"), "u2"), "char").attrs[
        "MATLAB_int_decode"] = 2


def elsewhere(file):
    file.create_dataset("ecg", (1, 50), "f8", external=[("elsewhere.bin", 0, 400)])


matlab("cells73.mat", cells)
matlab("vectors73.mat", vectors)
matlab("elsewhere73.mat", elsewhere)
