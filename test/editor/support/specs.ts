export const STEP = "i dtf(u) + dxx(avg(u)) + beta avg(|u|^2) avg(u) = 0";

/** Crank-Nicolson on a standing soliton: of order 2 in both steps, and conserving mass. */
export const SOLITON = `{
  "problem": {
    "define": { "beta": 2 },
    "domain": { "x": [-20, 20] },
    "equations": { "u": "i u_t + u_xx + beta |u|^2 u = 0" },
    "exact": { "u": "sech(x) exp(i t)" }
  },
  "scheme": {
    "step": { "u": "${STEP}" },
    "order": { "space": 2, "time": 2 },
    "invariants": { "mass": "sum(|u|^2)" }
  },
  "checks": [
    { "name": "ladder", "kind": "convergence", "until": 1, "h": [0.2, 0.1, 0.05], "tau": "h" },
    { "name": "drift", "kind": "conservation", "until": 1, "h": 0.2, "tau": 0.1 }
  ]
}
`;

/** No check refines h, and analysis cannot confirm a spectral order where x u has no smooth odd extension. */
export const OPEN_CLAIM = `{
  "problem": {
    "domain": { "x": [0, "pi"] },
    "equations": { "u": "i u_t + u_xx - 5 x u = 0" },
    "initial": { "u": "sin(x)" }
  },
  "scheme": {
    "define": { "N(w)": "exp(i tau (-5 x)/2) w" },
    "step": { "u": "u[n+1] = N(fourier(exp(-i tau kx^2), N(u)))" },
    "order": { "space": "spectral", "time": 2 },
    "invariants": { "mass": "sum(|u|^2)" }
  },
  "checks": [{ "name": "drift", "kind": "conservation", "until": 0.05, "cells": 32, "steps": 16 }]
}
`;

/** Its second check takes 10¹² steps. */
export const ENDLESS = SOLITON.replace('"until": 1, "h": 0.2, "tau": 0.1', '"until": 1, "h": 0.2, "steps": 1e12');
