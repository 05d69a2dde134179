"""Seeded mutations of good files give a sound dataset or a ValueError, and nothing else."""

import gzip
import io
import random
import warnings
import zipfile

import cbor2
import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.io import savemat, wavfile

from aeon_lvq.io import read_dataset

PIECES = [
    *(bytes([byte]) for byte in b",;:\t \n\r\"'(){}%#@?.-\\0\xff\x00"),
    *(
        b"1e999",
        b"1e308",
        b"-1e308",
        b"nan",
        b"\n\n",
        b"1,234",
        b"label",
        b"id",
        b"time",
        b"9" * 30,
    ),
    *(b"+01:00", b"@data\n", b"@end\n", b" relational", "²".encode(), "٣".encode()),
]
OPTIONS = [
    *[{}] * 6,
    *({"label_column": value} for value in ("first", "last", "none", "2")),
    *({"header": value} for value in (True, False)),
    *({"layout": value} for value in ("wide", "long")),
    {"id_column": "none", "time_column": "none"},
    {"id_column": "1", "time_column": "2"},
    {"ignore_columns": "1,2"},
    {"decimal": ","},
    {"separator": "space"},
    {"rate": 25},
    {"cut": 2},
    {"channels": "2"},
]


def saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def workbook(file):
    book = openpyxl.Workbook()
    book.active.append(["a", 1.5, 2])
    book.save(file)


def zipped(file):
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(zipfile.ZipInfo("up/1.csv"), "x,y,z\n1,2,3\n4,5,6\n")


SAMPLES = {
    "wide.csv": b'Title\n,label,t0,t1,t2\n0,"a b",0.5,,2\n1,007,3,4.5,\n',
    "long.csv": b"id;time;x;class\n1;01.02.2024 10:00;0,5;a\n1;13.02.2024 10:00;1;a\n",
    "iso.csv": b"id,t,x\na,2024-01-01T10:00:00,1\na,2024-01-01T10:00:01,2\n",
    "bare.tsv": b"1\t0.5\t1.5\t2\n2\t2.5\tNaN\t3.5\n",
    "spaces.txt": b"0 1 2\n 0.5  1.5 2.5\n",
    "plain.ts": b"@dimensions 2\n@classLabel true a b\n@data\n1,?,3:4,5,6:a\n1,2:3,4:b\n",
    "stamped.ts": b"@timeStamps true\n@classLabel true a\n@data\n(0,1),(1,-2):(0,3),(1,4):a\n",
    "flat.arff": b"@attribute a real\n@attribute b real\n@attribute c {x}\n@data\n1,2,'x'\n",
    "nested.arff": b"@attribute r relational\n@attribute a real\n@end r\n@data\n'1\\n2'\n",
    "a.npy": saved(lambda file: np.save(file, np.ones((2, 3)))),
    "a.npz": saved(lambda file: np.savez_compressed(file, X=np.ones((2, 3)), y=[1, 2])),
    "log.csv": b"Ready\ntime,x,y,activity\ns,g,g,\n"
    + b"".join(b"%d,0.%d,-1.5,a\n" % (k % 9 * 20, k * 7) + b"\n" * (k == 4) for k in range(14)),
    "bare.log": b"".join(b"%d,0.%d,%d.5;\n" % (500 + 20 * k, k * 7, k % 3) for k in range(24)),
    "plotter.txt": b"x:1.5,y:2\nx:2.5,y:3\nx:0,y:-1\nx:4,y:5\n",
    "a.json": b'[{"t":0,"a":{"x":1},"label":"a"},{"t":0.5,"a":{"x":2},"label":"a"}]',
    "a.jsonl": b'{"fs":50,"x":[1,2,3],"label":"a"}\n{"fs":50,"x":[4,5],"label":"b"}\n',
    "a.csv.gz": gzip.compress(b"x,y,z\n1,2,3\n4,5,6\n", mtime=0),
    "a.cbor": cbor2.dumps(
        {"payload": {"interval_ms": 16, "sensors": [{"name": "x"}], "values": [[1.5], [2]]}}
    ),
    "a.grt": b"GRT_LABELLED_TIME_SERIES_CLASSIFICATION\nNumDimensions: 2\n"
    b"TotalNumTrainingExamples: 1\n*TIME_SERIES\nClassID: 1\nTimeSeriesLength: 2\n1 2\n3 4\n",
    "a.zip": saved(zipped),
    "a.wav": saved(lambda file: wavfile.write(file, 100, np.arange(20, dtype="i2"))),
    "a.mat": saved(lambda file: savemat(file, {"X": np.ones((2, 3)), "y": ["a", "b"]})),
    "a.parquet": saved(pd.DataFrame({"time": [0, 0.5], "x": [1.5, 2]}).to_parquet),
    "a.xlsx": saved(workbook),
}


def read_mutant(folder, name, seed):
    rng = random.Random(seed)
    data = bytearray(SAMPLES[name])
    for _ in range(rng.randint(1, 5)):
        start, source = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        piece = rng.choice([b"", rng.choice(PIECES), rng.choice(PIECES), data[source:][:20]])
        data[start : start + rng.choice([0, 1, len(piece), 8])] = piece
    path = folder / name
    path.write_bytes(data)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", UserWarning)
        try:
            X, y = read_dataset(path, **rng.choice(OPTIONS))
        except ValueError as error:
            return str(error)
    assert all(x.ndim == 2 and x.size and x.dtype == float and np.isfinite(x).all() for x in X)
    assert y is None or y.shape == (len(X),)
    return None


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.slow
def test_mutants_are_read_or_refused_with_advice(tmp_path, name):
    for seed in range(40):
        message = read_mutant(tmp_path, name, seed)
        assert message is None or ((name in message or "cut=" in message) and "\n" not in message)
