"""Times SciPy's least_squares on a curve of src/problems/curves.ts. It reads JSON, and prints JSON."""
import json
import statistics
import sys
import time

import numpy as np
import scipy
from scipy.optimize import least_squares

job = json.load(sys.stdin)
t, y, reference = (np.array(job[key]) for key in ("t", "y", "reference"))
ones = np.ones_like(t)


def decays(p):
    return p[0] * np.exp(-p[1] * t) + p[2] * np.exp(-p[3] * t) + p[4] - y


def decays_slopes(p):
    fast, slow = np.exp(-p[1] * t), np.exp(-p[3] * t)
    return np.array([fast, -p[0] * t * fast, slow, -p[2] * t * slow, ones]).T


def peak(p):
    return p[0] * np.exp(-(((t - p[1]) / p[2]) ** 2) / 2) + p[3] * t + p[4] - y


def peak_slopes(p):
    z = (t - p[1]) / p[2]
    bell = np.exp(-z * z / 2)
    moved = p[0] / p[2] * bell * z
    return np.array([bell, moved, moved * z, t, ones]).T


residuals, slopes = {"decays": (decays, decays_slopes), "peak": (peak, peak_slopes)}[job["curve"]]


def measure(method, jac):
    """The median time at the loosest tolerance that gives the accuracy. The first half of the runs only warms up."""
    for digits in range(2, 16):
        tolerance = 10.0**-digits

        def run():
            return least_squares(residuals, job["start"], jac, method=method, ftol=tolerance, xtol=tolerance, gtol=tolerance)

        x = run().x
        if np.max(np.abs(x / reference - 1)) <= job["accuracy"]:
            break
    times, end = [], time.perf_counter() + job["seconds"]
    while len(times) < 2 or time.perf_counter() < end:
        before = time.perf_counter()
        run()
        times.append(time.perf_counter() - before)
    seconds = statistics.median(times[len(times) // 2 :])
    return {"setting": f"{method}, tolerances 1e-{digits}", "hasSlopes": callable(jac), "x": x.tolist(), "seconds": seconds}


runs = [measure(method, jac) for jac in ("2-point", slopes) for method in ("trf", "lm")]
print(json.dumps({"version": scipy.__version__, "runs": runs}))
