"""Settles the claim of each spec in this folder with NumPy and SymPy alone, and prints the figure in its first line."""

import numpy as np
import sympy as sp
from numpy import abs, conj, cos, exp, pi, roll, sin


def ring(cells, length=2 * pi, start=0):
    h = length / cells
    return start + h * np.arange(cells), h


def dxx(u, h):
    return (roll(u, -1) - 2 * u + roll(u, 1)) / h**2


def dxc(u, h):
    return (roll(u, -1) - roll(u, 1)) / (2 * h)


def wavy(x):
    return 1 + 0.5 * cos(x) + 0.3j * sin(2 * x)


def implicit(slope, u, tau):
    """The v with v = u + tau slope(v)."""
    v = u
    for _ in range(60):
        v = u + tau * slope(v)
    return v


def march(slope, u, tau, steps):
    """All levels of (v - u)/tau = slope(u, v, t)."""
    levels = [u]
    for n in range(steps):
        levels.append(implicit(lambda v: slope(levels[-1], v, n * tau), levels[-1], tau))
    return levels


def rk4(f, u, tau, steps):
    for _ in range(steps):
        a = f(u); b = f(u + tau / 2 * a); c = f(u + tau / 2 * b); d = f(u + tau * c)
        u = u + tau / 6 * (a + 2 * b + 2 * c + d)
    return u


def order(solve, sizes):
    a, b, c = map(solve, sizes)
    return f"order {np.log2(abs(a - b).max() / abs(b - c).max()):.2f}"


def drift(values):
    values = np.array(values)
    return f"drift {abs(values - values[0]).max() / abs(values[0]):.1e}"


X, H = ring(16)
STEPS = (200, 400, 800)
nls = lambda u: 1j * (dxx(u, H) + 2 * abs(u) ** 2 * u)
mass = lambda u: H * np.sum(abs(u) ** 2)
momentum = lambda u: H * np.sum((conj(u) * dxc(u, H)).imag)
energy = lambda u: H * np.sum(abs((roll(u, -1) - u) / H) ** 2 - abs(u) ** 4)
midpoint = lambda u, v, t: nls((u + v) / 2)


def crank(potential=lambda t: 0, beta=2):
    return lambda u, v, t: 0.5j * (dxx(u + v, H) + (beta * (abs(u) ** 2 + abs(v) ** 2) / 2 - potential(t)) * (u + v))


def adams(start):
    def solve(steps):
        tau = 0.5 / steps
        us = [wavy(X)]
        for _ in range(2):
            us.append(start(us[-1], tau))
        for _ in range(steps - 2):
            us.append(us[-1] + tau / 12 * (23 * nls(us[-1]) - 16 * nls(us[-2]) + 5 * nls(us[-3])))
        return us[-1]

    return order(solve, [4 * n for n in STEPS])


def wave(share):
    def solve(steps):
        tau, force = 1 / steps, lambda u: dxx(u, H) - u**3
        old = cos(X)
        u = old + tau * sin(X) + share * tau**2 * force(old)
        for _ in range(steps - 1):
            old, u = u, 2 * u - old + tau**2 * force(u)
        return u

    return order(solve, STEPS)


def relaxation(factor):
    def solve(steps):
        tau, u = 0.5 / steps, wavy(X)
        rho = factor * abs(u) ** 2
        for _ in range(steps):
            rho = 2 * abs(u) ** 2 - rho
            u = implicit(lambda v: 0.5j * (dxx(u + v, H) + 2 * rho * (u + v)), u, tau)
        return u

    return order(solve, (100, 200, 400))


def in_time(slope, until=0.5, data=wavy(X), steps=STEPS):
    return order(lambda n: march(slope, data, until / n, n)[-1], steps)


def richardson(fine):
    euler = lambda n: march(lambda u, v, t: nls(v), wavy(X), 0.5 / n, n)[-1]
    return order(lambda n: fine * euler(2 * n) + (1 - fine) * euler(n), STEPS)


def in_space(slope, data, until, cells, tau):
    def solve(count):
        x, h = ring(count)
        return rk4(lambda u: slope(u, x, h), data(x), tau, round(until / tau))[:: count // cells[0]]

    return order(solve, cells)


def heat_with_ghosts(gain, data):
    def solve(cells):
        x, h = np.linspace(0, pi, cells + 1), pi / cells
        pad = lambda u: np.pad(u, 2, "reflect")
        slope = lambda u: np.convolve(pad(u), [-1, 16, -30, 16, -1], "valid") / (12 * h**2) + gain(x) * u
        return rk4(slope, data(x), 2e-5, 5000)[:: cells // 40]

    return order(solve, (40, 80, 160))


def sine_modes(potential):
    def solve(cells):
        x, k = np.arange(1, cells) * pi / cells, np.arange(1, cells)
        modes = np.sqrt(2 / cells) * sin(np.outer(x, k))
        rates, vectors = np.linalg.eigh(modes * k**2 @ modes.T + np.diag(potential(x)))
        return (vectors @ (exp(-0.2 * rates) * (vectors.T @ sin(x))))[cells // 16 - 1 :: cells // 16]

    return f"differences {abs(solve(16) - solve(32)).max():.1e}, {abs(solve(32) - solve(64)).max():.1e}"


def kept(measure, slope, data=wavy(X), tau=0.005, steps=200):
    return drift([measure(u) for u in march(slope, data, tau, steps)])


def conformal(rate):
    q = exp(0.1 * 0.005 / 2)
    levels = [wavy(X)]
    for _ in range(200):
        levels.append(march(midpoint, levels[-1] / q, 0.005, 1)[-1] / q)
    return drift([exp(rate * n * 0.005) * mass(u) for n, u in enumerate(levels)])


def coupled(u, v, t):
    m = (u + v) / 2
    return np.array([nls(m[0]) + 1j * m[1], nls(m[1]) + 1j * m[0]])


def burgers(flux):
    return kept(lambda u: np.sum(u * u), lambda u, v, t: -flux((u + v) / 2), 1 + 0.5 * sin(X) + 0.2 * cos(2 * X))


def radial(weight):
    r, h = (np.arange(40) + 0.5) * 0.2, 0.2
    def slope(u, v, t):
        m = np.concatenate([[0], (u + v) / 2, [0]])
        return 1j * ((r + h / 2) * (m[2:] - m[1:-1]) - (r - h / 2) * (m[1:-1] - m[:-2])) / (r * h * h)
    return kept(lambda u: np.sum(weight(r) * abs(u) ** 2), slope, exp(-r * r) + 0j, steps=50)


def leapfrog_mass():
    us = [wavy(X), wavy(X) + 0.005 * nls(wavy(X))]
    for _ in range(200):
        us.append(us[-2] + 0.01 * nls(us[-1]))
    return drift([np.sum((b * conj(a)).real) for a, b in zip(us, us[1:])])


x, t = sp.symbols("x t", real=True)


def residual(u, at=(0.3, 0.2), beta=2):
    value = sp.I * u.diff(t) + u.diff(x, 2) + beta * u * u * sp.conjugate(u)
    return f"residual {abs(complex(value.evalf(30, subs={x: at[0], t: at[1]}))):.1e}"


soliton = sp.exp(sp.I * t) / sp.cosh(x)
ramp = lambda t: 5 * np.maximum(t - 0.7, 0) ** 4
PLANE = exp(1j * X)

CASES = {
    "wrong-adams-euler-start": lambda: adams(lambda u, tau: u + tau * nls(u)),
    "right-adams-heun-start": lambda: adams(lambda u, tau: u + tau / 2 * (nls(u) + nls(u + tau * nls(u)))),
    "wrong-wave-short-start": lambda: wave(0),
    "right-wave-taylor-start": lambda: wave(0.5),
    "wrong-relaxation-first-level": lambda: relaxation(0),
    "right-relaxation-first-level": lambda: relaxation(1),
    "wrong-late-potential-lagged": lambda: in_time(lambda u, v, t: 0.5j * (dxx(u + v, H) - 40 * ramp(t) * cos(X) * (u + v)), 1),
    "wrong-second-field-lagged": lambda: in_time(
        lambda u, v, t: np.array([0.5j * (dxx(u[0] + v[0], H) + (u[1] + v[1]) / 2 * (u[0] + v[0])), abs(u[0]) ** 2 - u[1]]),
        data=np.array([wavy(X), 0 * X]),
    ),
    "wrong-richardson-weights": lambda: richardson(4 / 3),
    "right-richardson-weights": lambda: richardson(2),
    "wrong-lagged-on-plane-wave": lambda: in_time(lambda u, v, t: 0.5j * (dxx(u + v, H) + 2 * abs(u) ** 2 * (u + v))),
    "wrong-weak-one-sided-drift": lambda: in_space(lambda u, x, h: -1e-6 * (u - roll(u, 1)) / h, sin, 0.5, (64, 128, 256), 0.05),
    "wrong-upwind-where-negative": lambda: in_space(
        lambda u, x, h: -np.maximum(u, 0) * dxc(u, h) - np.minimum(u, 0) * (roll(u, -1) - u) / h, sin, 0.3, (128, 256, 512), 0.002
    ),
    "wrong-mirror-ghosts": lambda: heat_with_ghosts(lambda x: -5 * x, lambda x: 2 + cos(x)),
    "right-mirror-ghosts": lambda: heat_with_ghosts(lambda x: -5 * cos(x), lambda x: 2 + cos(x)),
    "wrong-sine-modes-odd-potential": lambda: sine_modes(lambda x: 5 * x),
    "right-sine-modes-even-potential": lambda: sine_modes(lambda x: 5 * cos(x)),
    "wrong-brief-gain-and-loss": lambda: kept(mass, crank(lambda t: 2j * (t + 0.0025 - 0.53) * 100 * exp(-(((t + 0.0025 - 0.53) / 0.01) ** 2)))),
    "wrong-faint-damping": lambda: kept(mass, crank(lambda t: -1e-8j)),
    "wrong-momentum-of-even-data": lambda: kept(momentum, crank(), wavy(X) + 0.4 * exp(1j * X)),
    "right-linear-momentum": lambda: kept(momentum, crank(beta=0), wavy(X) + 0.4 * exp(1j * X)),
    "wrong-energy-under-driving": lambda: kept(energy, crank(lambda t: ramp(t + 0.0025) * cos(X))),
    "wrong-mass-of-one-twin": lambda: kept(lambda u: mass(u[0]), coupled, np.array([wavy(X), PLANE + 0.5])),
    "right-mass-of-both-twins": lambda: kept(mass, coupled, np.array([wavy(X), PLANE + 0.5])),
    "wrong-mass-with-offset": lambda: kept(mass, lambda u, v, t: nls(v)),
    "wrong-mass-in-tiny-units": lambda: kept(lambda u: 1e-30 * mass(u), lambda u, v, t: nls(v)),
    "wrong-mass-with-faint-admixture": lambda: kept(lambda u: mass(u) + 1e-7 * H * np.sum(abs(u) ** 4), crank()),
    "right-conformal-mass": lambda: conformal(0.2),
    "wrong-conformal-rate": lambda: conformal(0.1),
    "wrong-midpoint-energy-of-faint-data": lambda: kept(energy, midpoint),
    "right-energy-of-huge-data": lambda: kept(lambda u: energy(u / 1e4), crank(beta=2e-8), 1e4 * wavy(X)),
    "right-energy-in-metres": lambda: kept(energy, crank()),
    "right-energy-far-from-origin": lambda: kept(energy, crank(), wavy(X + 1000)),
    "wrong-fourth-power-of-plane-wave": lambda: kept(lambda u: np.sum(abs(u) ** 4), crank()),
    "right-leapfrog-mass": leapfrog_mass,
    "wrong-clipper-above-the-data": lambda: kept(
        mass, lambda u, v, t: midpoint(u, v, t) - np.maximum(abs(u + v) ** 2 / 4 - 2.6, 0) ** 3 * (u + v) / 2
    ),
    "wrong-burgers-flux-form": lambda: burgers(lambda u: dxc(u * u, H) / 2),
    "right-burgers-skew-form": lambda: burgers(lambda u: (dxc(u * u, H) + u * dxc(u, H)) / 3),
    "right-radial-mass": lambda: radial(lambda r: r),
    "wrong-radial-mass-unweighted": lambda: radial(lambda r: 1),
    "wrong-exact-narrow-bump": lambda: residual(soliton + sp.exp(-400 * (x - sp.Rational(73, 10)) ** 2) / 1000, (7.3, 0.2)),
    "rounded-exact-frequency": lambda: residual(soliton * sp.exp(sp.I * t / 10**6)),
    "wrong-exact-other-data": lambda: f"misses the data by {float(soliton.subs({x: 0, t: 0}) * 0.02):.1e}",
    "wrong-exact-neumann-slope": lambda: f"slope {float(sp.exp(sp.I * (x - t)).diff(x).subs({x: 0, t: 0}) / sp.I):.1f} at x = 0",
    "right-peregrine": lambda: residual((1 - 4 * (1 + 4 * sp.I * t) / (1 + 4 * x**2 + 16 * t**2)) * sp.exp(2 * sp.I * t)),
    "right-dark-soliton": lambda: residual(sp.tanh(x) * sp.exp(-2 * sp.I * t), beta=-2),
}

if __name__ == "__main__":
    for name, settle in CASES.items():
        print(name, settle(), sep="\t", flush=True)
