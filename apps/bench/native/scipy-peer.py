"""Solves the problems of src/problems/simulations.ts with SciPy. It reads JSON, and prints JSON."""
import json
import sys

import numpy as np
import scipy
from scipy.optimize import least_squares, minimize


def tick(setup, state, weight, start):
    """SLSQP on one horizon. A point is simulated once, however often and in whatever order SciPy asks for it."""
    h, runs = setup["step"], {}

    def run(forces):
        key = forces.tobytes()
        if key not in runs:
            (p, v), cost, velocities = state, 0.0, []
            for u in forces.tolist():
                p, v = p + h * v, v + h * ((1 - p * p) * v - p + u)
                cost += h * (p * p + v * v + weight * u * u)
                velocities.append(v)
            runs[key] = cost, np.array(velocities)
        return runs[key]

    result = minimize(
        lambda u: run(u)[0],
        start,
        method="SLSQP",
        bounds=[(-setup["mostForce"], setup["mostForce"])] * len(start),
        constraints={"type": "ineq", "fun": lambda u: run(u)[1] - setup["leastVelocity"]},
        tol=setup["tolerance"],
    )
    return {"x": result.x.tolist(), "calls": len(runs), "steps": int(result.nit), "success": bool(result.success)}


def calibration(setup, counts, start):
    people, substeps, calls = setup["people"], setup["substeps"], []

    def residuals(x):
        calls.append(x)
        contact, onset, recovery, first = x.tolist()
        s, e, i, days = people - first, 0.0, first, []
        for _ in counts:
            for _ in range(substeps):
                infected, ill, recovered = contact * s * i / people, onset * e, recovery * i
                s, e, i = s - infected / substeps, e + (infected - ill) / substeps, i + (ill - recovered) / substeps
            days.append(i)
        return np.array(days) - counts

    result = least_squares(residuals, start, bounds=(0, np.inf))
    return {"x": result.x.tolist(), "calls": len(calls), "steps": int(result.njev), "success": bool(result.success)}


job = json.load(sys.stdin)
solve = {"tick": tick, "calibration": calibration}[job["kind"]]
print(json.dumps({"version": scipy.__version__, "runs": [solve(job["setup"], **case) for case in job["cases"]]}))
