"""info and predict on models whose prototypes are no plain series."""

import re

import numpy as np
from cli.commands import invoke, output, save
from visualisation.chirps import RATE, chirp_classifier, chirps
from visualisation.drawn import without_shape

from aeon_lvq import save_model


def test_spectrograms_are_described_and_their_frames_are_no_length():
    save_model(model := chirp_classifier(), "m.lvq")
    bands, frames = model.prototypes_.shape[1:]
    described = rf"2 spectrograms of {frames} frames and {bands} bands, from [\d,.]+ to [\d,]+ Hz\n"
    assert re.search(described, output("info m.lvq"))
    (_, up), _ = chirps(1, seed=1)
    save("one.csv", up, "v", RATE)
    save("many.csv", np.tile(up, 6), "v", RATE)
    result = invoke("predict m.lvq one.csv")
    assert (result.stdout, result.stderr) == ("prediction\nup\n", "")
    assert re.search(r"learned from about 1,\d{3},", invoke("predict m.lvq many.csv").stderr)
    assert "need --cut" in invoke("predict m.lvq -", input="1\n").stderr


def test_prototypes_that_do_not_decide_are_said_to_be_for_show():
    save_model(without_shape()[0], "m.lvq")
    assert re.search("prototypes: .* only for show", output("info m.lvq"))
