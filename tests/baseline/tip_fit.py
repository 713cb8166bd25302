"""Fit a tip's path, given as lines of "t x y" on the standard input, and print the fit as JSON.

Each motion is z = centre + sum of a_k exp(i f_k t), plus v t for a drift. It is linear but for its
frequencies. A path that turns clockwise is mirrored first.
"""

import argparse
import json
import sys

import numpy as np
from scipy.optimize import least_squares


class TipPath:
    def __init__(self, times, points):
        self.times, self.points = np.asarray(times) - np.mean(times), np.asarray(points)
        headings = np.unwrap(np.angle(np.diff(self.points)))
        self.turning = np.polyfit(self.times[1:], headings, 1)[0]
        if self.turning < 0:
            self.points, self.turning = self.points.conj(), -self.turning

    def amplitudes(self, frequencies, drifts=False):
        """Those of the centre, the frequencies and the drift, and what they leave unexplained."""
        basis = np.exp(1j * np.outer(self.times, np.r_[0, frequencies]))
        basis = np.c_[basis, self.times] if drifts else basis
        amplitudes = np.linalg.lstsq(basis, self.points, rcond=None)[0]
        return amplitudes, (basis @ amplitudes - self.points).view(float)

    def best(self, frequencies_of, guess, drifts=False):
        return least_squares(lambda unknowns: self.amplitudes(frequencies_of(unknowns), drifts)[1],
                             guess, xtol=1e-14).x


def fit_circle(path):
    omega = path.best(lambda omega: omega, [path.turning])
    (centre, radius), misfit = path.amplitudes(omega)
    return {"omega": omega[0], "core_radius": abs(radius), "centre": [centre.real, centre.imag],
            "misfit": misfit.std()}


def fit_drift(path):
    """A weak field also gives the circle its nearest harmonics."""
    harmonics = np.array([-2, -1, 1, 2, 3])
    omega = path.best(lambda omega: omega * harmonics, [path.turning], drifts=True)
    amplitudes, misfit = path.amplitudes(omega * harmonics, drifts=True)
    return {"omega": omega[0], "drift": [amplitudes[-1].real, amplitudes[-1].imag],
            "misfit": misfit.std()}


def fit_flower(path, modulation):
    """The frequencies are flower + k modulation. The misfit has many minima, hence a search."""

    def comb(pair, width):
        return pair[0] + pair[1] * np.arange(1 - width, width + 2)

    tries = [[path.turning - trial + offset, trial]
             for trial in modulation * np.linspace(0.85, 1.15, 60)
             for offset in modulation * np.linspace(-0.04, 0.04, 20)]
    pair = min(tries, key=lambda pair: path.amplitudes(comb(pair, 1))[1].std())
    for width in (1, 3, 12):
        pair = path.best(lambda pair: comb(pair, width), pair)
    amplitudes, misfit = path.amplitudes(comb(pair, width))
    distances = abs(path.points - amplitudes[0])
    return {"flower_frequency": pair[0], "modulation_period": 2 * np.pi / pair[1],
            "nearest": distances.min(), "farthest": distances.max(), "misfit": misfit.std()}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("since", type=float, help="the time at which the transient is over")
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--drift", action="store_true", help="a circle that moves uniformly")
    kind.add_argument("--flower", type=float, help="a guess at the frequency of modulation")
    arguments = parser.parse_args()
    rows = [row for row in np.loadtxt(sys.stdin, ndmin=2) if row[0] >= arguments.since]
    if len(rows) < 30:
        parser.error("the path has too few points after that time")
    times, x, y = np.transpose(rows)
    path = TipPath(times, x + 1j * y)
    fit = fit_flower(path, arguments.flower) if arguments.flower else (
        fit_drift(path) if arguments.drift else fit_circle(path))
    print(json.dumps(fit))


if __name__ == "__main__":
    main()
