/**
 * A product of powers of the six variables, packed into one number with an exponent in each digit. Exponents may be
 * negative, and the product of two monomials is their sum.
 */
export type Exponents = number;

// Variables 0, 1 and 2 are the distances from the point of expansion along the axes.
export const T = 3;
export const H = 4;
export const TAU = 5;
export const VARIABLES = [0, 1, 2, T, H, TAU];

const BASE = 301;
const PLACES = [0, 1, 2, 3, 4, 5, 6].map((digit) => BASE ** digit);

/** Two exponents of this size still add up within a digit. */
export const LARGEST_EXPONENT = 72;

export const monomial = (variable: number, exponent = 1): Exponents => PLACES[variable] * exponent;

export const steps = (space: number, time: number): Exponents => monomial(H, space) + monomial(TAU, time);

export function exponentOf(key: Exponents, variable: number): number {
  return Math.round(key / PLACES[variable]) - BASE * Math.round(key / PLACES[variable + 1]) + 0;
}
