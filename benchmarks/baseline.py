"""The iPRC as a competent SciPy user would write it, given the sequence of regions and a close start.

It uses solve_ivp with DOP853 and events, Newton shooting with the variational equations, and a
backward adjoint. A leg is (field, Jacobian, switching function, its gradient, direction, reset).
"""
from typing import Any, Callable

import numpy as np
from scipy.integrate import solve_ivp

TOLERANCE = {"method": "DOP853", "rtol": 1e-11, "atol": 1e-13}
Array = Any
Leg = tuple[Any, Any, Any, Any, int, Any]
Curve = Callable[[float], Array]


def affine(a: Array, b: Array, normal: Array, offset: float, direction: int) -> Leg:
    a, b, normal = np.array(a, float), np.array(b, float), np.array(normal, float)
    return (lambda x: a @ x + b, lambda x: a, lambda x: normal @ x + offset, lambda x: normal, direction, None)


def glass(a1: float = -5) -> list[Leg]:
    targets = [(a1, 11), (-10, -4), (6, -10), (10, 5)]
    exits = [((1, 0), -1), ((0, 1), -1), ((1, 0), 1), ((0, 1), 1)]
    return [affine(-np.eye(2), t, n, 0, d) for t, (n, d) in zip(targets, exits)]


def aplysia(a: float = 0.01, rho: float = 3) -> list[Leg]:
    matrix = np.array([[-1, -rho, 0], [0, 1, 0], [0, 0, 1 - rho]])
    offset = [1 - a * rho, a, -a * (1 - rho)]
    return [affine(np.roll(matrix, k, (0, 1)), np.roll(offset, k), np.roll([1, -1, 0], k), -a, -1) for k in range(3)]


def network(delta: float = 0.5, epsilon: float = 0.25) -> list[Leg]:
    weights = np.array([np.roll([0, -1 - delta, -1 + epsilon], k) for k in range(3)])
    # Each leg: which units are on, and whose input ends it by falling or rising.
    legs = [((1, 1, 1), 1, -1), ((1, 0, 1), 1, 1), ((1, 1, 1), 2, -1),
            ((1, 1, 0), 2, 1), ((1, 1, 1), 0, -1), ((0, 1, 1), 0, 1)]
    return [affine(np.diag(on) @ weights - np.eye(3), on, weights[unit], 1, d) for on, unit, d in legs]


def izhikevich(i: float = 10) -> list[Leg]:
    def field(x: Array) -> Array:
        return np.array([0.04 * x[0] ** 2 + 5 * x[0] + 140 - x[1] + i, 0.02 * (0.2 * x[0] - x[1])])

    def jacobian(x: Array) -> Array:
        return np.array([[0.08 * x[0] + 5, -1], [0.004, -0.02]])

    reset = (lambda x: np.array([-65, x[1] + 8]), np.diag([0.0, 1.0]))
    return [(field, jacobian, lambda x: x[0] - 30, lambda x: np.array([1.0, 0.0]), 1, reset)]


def hodgkin_huxley(i: float = 10) -> list[Leg]:
    from math import exp

    def rates(v: float) -> Any:
        """Each gate's opening and closing rates, and their derivatives."""
        em, en, eh = exp(-(v + 40) / 10), exp(-(v + 55) / 10), exp(-(v + 35) / 10)
        am, ah, an = 0.1 * (v + 40) / (1 - em), 0.07 * exp(-(v + 65) / 20), 0.01 * (v + 55) / (1 - en)
        bm, bh, bn = 4 * exp(-(v + 65) / 18), 1 / (1 + eh), 0.125 * exp(-(v + 65) / 80)
        return ((am, bm, (0.1 - am * em / 10) / (1 - em), -bm / 18), (ah, bh, -ah / 20, bh * bh * eh / 10),
                (an, bn, (0.01 - an * en / 10) / (1 - en), -bn / 80))

    def field(x: Array) -> Array:
        v, m, h, n = x
        current = i - 120 * m**3 * h * (v - 50) - 36 * n**4 * (v + 77) - 0.3 * (v + 54.4)
        return np.array([current] + [a * (1 - s) - b * s for s, (a, b, _, _) in zip((m, h, n), rates(v))])

    def jacobian(x: Array) -> Array:
        v, m, h, n = x
        j = np.zeros((4, 4))
        j[0] = (-120 * m**3 * h - 36 * n**4 - 0.3, -360 * m * m * h * (v - 50), -120 * m**3 * (v - 50),
                -144 * n**3 * (v + 77))
        for k, (a, b, da, db) in enumerate(rates(v), 1):
            j[k, 0], j[k, k] = da * (1 - x[k]) - db * x[k], -a - b
        return j

    # Phase zero is the maximum of v. The first leg only gets away from it.
    return [(field, jacobian, lambda x: x[0] + 50, lambda x: np.eye(4)[0], -1, None),
            (field, jacobian, lambda x: x[0], lambda x: np.eye(4)[0], 1, None),
            (field, jacobian, lambda x: field(x)[0], lambda x: jacobian(x)[0], -1, None)]


def lap(legs: list[Leg], x: Array) -> tuple[Array, Array, list[Any]]:
    """One lap: its end, the monodromy matrix, and each leg's solution, duration and saltation matrix."""
    n = len(x)
    monodromy, pieces = np.eye(n), []
    for k, (field, jacobian, h, gradient, direction, reset) in enumerate(legs):
        def event(t: float, y: Array) -> Any:
            return h(y[:n])

        def slope(t: float, y: Array) -> Array:
            return np.concatenate([field(y[:n]), (jacobian(y[:n]) @ y[n:].reshape(n, n)).ravel()])

        vars(event).update(terminal=True, direction=direction)
        solution = solve_ivp(slope, (0, 1e3), np.concatenate([x, np.eye(n).ravel()]), events=event,
                             dense_output=True, **TOLERANCE)
        end = solution.y[:n, -1]
        x, derivative = (reset[0](end), reset[1]) if reset else (end, np.eye(n))
        before, normal = field(end), gradient(end)
        after = legs[(k + 1) % len(legs)][0](x)
        saltation = derivative + np.outer(after - derivative @ before, normal) / (normal @ before)
        monodromy = saltation @ solution.y[n:, -1].reshape(n, n) @ monodromy
        pieces.append((solution.sol, solution.t[-1], saltation))
    return x, monodromy, pieces


def solve(legs: list[Leg], start: Array) -> tuple[Array, float, Array, Curve, Curve]:
    """The start, the period, the times at which legs begin, and the state and iPRC as functions of time."""
    x, n = np.array(start, float), len(start)
    for _ in range(20):
        end, monodromy, pieces = lap(legs, x)
        if np.max(np.abs(end - x)) < 1e-10 * np.max(np.abs(x)):
            break
        flow = legs[0][0](end)
        normal = np.eye(n)[0] if legs[-1][5] else legs[-1][3](end)
        return_map = monodromy - np.outer(flow, normal @ monodromy) / (normal @ flow)
        x = x + np.linalg.solve(np.eye(n) - return_map, end - x)
    times = np.cumsum([0] + [duration for _, duration, _ in pieces])
    values, vectors = np.linalg.eig(monodromy.T)
    z = vectors[:, np.argmin(abs(values - 1))].real
    z = z / (times[-1] * (z @ legs[0][0](x)))
    adjoints: list[Curve] = []
    for leg, (state, duration, saltation) in zip(legs[::-1], pieces[::-1]):
        back = solve_ivp(lambda t, y: -leg[1](state(t)[:n]).T @ y, (duration, 0), saltation.T @ z,
                         dense_output=True, **TOLERANCE)
        z = back.y[:, -1]
        adjoints.insert(0, back.sol)

    def piecewise(curves: list[Curve]) -> Curve:
        def at(t: float) -> Array:
            k = min(int(np.searchsorted(times, t + 1e-9, "right")) - 1, len(legs) - 1)
            return curves[k](t - times[k])[:n]
        return at

    return x, times[-1], times, piecewise([state for state, _, _ in pieces]), piecewise(adjoints)
