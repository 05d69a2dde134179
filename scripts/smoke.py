"""The main job, on an installed package with no extras. Run it outside the checkout."""

import subprocess
import sys
import tempfile
from pathlib import Path

import aeon.datasets

import aeon_lvq

aeon_lvq.show_versions()
data = Path(aeon.datasets.__file__).parent / "data" / "GunPoint"
train, test = data / "GunPoint_TRAIN.ts", data / "GunPoint_TEST.ts"
with tempfile.TemporaryDirectory() as folder:
    for arguments in (
        ["fit", train, "-o", "model.lvq"],
        ["export", "model.lvq", "-o", "model.h"],
    ):
        subprocess.run([sys.executable, "-m", "aeon_lvq", *arguments], cwd=folder, check=True)
    elastic = aeon_lvq.load_model(Path(folder, "model.lvq"))
glvq = aeon_lvq.AsymmetricGLVQClassifier(random_state=0).fit(*aeon_lvq.read_dataset(train))
scores = [model.score(*aeon_lvq.read_dataset(test)) for model in (elastic, glvq)]
print("accuracies:", scores)
assert scores[0] > 0.95
assert scores[1] > 0.85
