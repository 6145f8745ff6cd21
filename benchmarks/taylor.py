"""One lap of the Hodgkin-Huxley cycle with its tangents, by heyoka's compiled Taylor method.

It is given the period and a point of the cycle. It prints the median seconds of a lap, without the
compilation, and the modulus of the leading multiplier after the trivial one.
"""
import json
import statistics
import sys
import time
from typing import Any

import heyoka
import numpy as np

LAPS = 500


def gate(s: Any, opening: Any, closing: Any) -> Any:
    return s, opening * (1 - s) - closing * s


period, *point = map(float, sys.argv[1:])
v, m, h, n = heyoka.make_vars("v", "m", "h", "n")
exp = heyoka.exp
equations = [
    (v, 10 - 120 * m**3 * h * (v - 50) - 36 * n**4 * (v + 77) - 0.3 * (v + 54.4)),
    gate(m, 0.1 * (v + 40) / (1 - exp(-(v + 40) / 10)), 4 * exp(-(v + 65) / 18)),
    gate(h, 0.07 * exp(-(v + 65) / 20), 1 / (1 + exp(-(v + 35) / 10))),
    gate(n, 0.01 * (v + 55) / (1 - exp(-(v + 55) / 10)), 0.125 * exp(-(v + 65) / 80))]
integrator = heyoka.taylor_adaptive(heyoka.var_ode_sys(equations, heyoka.var_args.vars), point, tol=1e-12)
start, seconds = integrator.state.copy(), []
for _ in range(LAPS):
    integrator.time = 0
    integrator.state[:] = start
    begin = time.perf_counter()
    integrator.propagate_until(period)
    seconds.append(time.perf_counter() - begin)
multipliers = sorted(abs(np.linalg.eigvals(integrator.state[4:].reshape(4, 4))))
print(json.dumps([statistics.median(seconds), multipliers[-2]]))
