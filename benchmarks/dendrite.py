"""The iPRC of models/dendrite.ode with SciPy's Radau and a sparse Jacobian, from the model's start.

It iterates the return map, and then the backward adjoint, until each repeats. It prints T and z of v at phase 1/2.
"""
import json
from typing import Any

import numpy as np
import scipy.sparse as sparse
from scipy.integrate import solve_ivp

N, G, D = 98, 0.5, 100
TOLERANCE = {"method": "Radau", "rtol": 1e-9, "atol": 1e-11, "dense_output": True}
cable = sparse.diags([D, -2 * D - 1 / 20, D], [-1, 0, 1], (N, N)).tolil()
cable[0, 0] += D - G
cable[-1, -1] += D
LINEAR = sparse.block_diag([sparse.diags([-(2 + G) / 20, 0]), cable]).tolil()
LINEAR[0, 2], LINEAR[2, 0] = G / 20, G
LINEAR = LINEAR.tocsc()
OFFSET = np.array([(150 - 120) / 20, 0] + [-3.0] * N)


def soma(v: Any, w: Any) -> Any:
    return np.array([(-8 * w * (v + 84) - 2.2 * (1 + np.tanh((v + 1.2) / 18)) * (v - 120)) / 20,
                     0.04 * np.cosh((v - 2) / 60) * ((1 + np.tanh((v - 2) / 30)) / 2 - w)])


def field(t: float, x: Any) -> Any:
    rate = LINEAR @ x + OFFSET
    rate[:2] += soma(x[0], x[1])
    return rate


def jacobian(t: float, x: Any) -> Any:
    block = np.array([soma(x[0] + 1e-30j, x[1]).imag, soma(x[0], x[1] + 1e-30j).imag]).T * 1e30
    return LINEAR + sparse.csc_matrix((block.ravel(), ([0, 0, 1, 1], [0, 1, 0, 1])), LINEAR.shape)


def peak(t: float, x: Any) -> Any:
    return field(t, x)[0] if t > 20 else -1


def solve() -> tuple[float, float]:
    vars(peak).update(terminal=True, direction=-1)
    x = np.array([-60.0] + [0] * (N + 1))
    while True:
        lap = solve_ivp(field, (0, 1e3), x, jac=jacobian, events=peak, **TOLERANCE)
        x, before = lap.y[:, -1], x
        if np.max(np.abs(x - before)) < 1e-7:
            break
    period, z = lap.t[-1], np.eye(N + 2)[1]
    while True:
        z = z / (period * (z @ field(0, x)))
        back = solve_ivp(lambda t, y: -jacobian(t, lap.sol(t)).T @ y, (period, 0), z,
                         jac=lambda t, y: -jacobian(t, lap.sol(t)).T, **TOLERANCE)
        z, before = back.y[:, -1], z
        if np.max(np.abs(z - before)) < 1e-8 * np.max(np.abs(z)):
            return period, back.sol(period / 2)[0]


if __name__ == "__main__":
    print(json.dumps(solve()))
