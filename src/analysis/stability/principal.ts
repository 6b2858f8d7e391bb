import { hasPole } from "../../grid/ends";
import type { Model } from "../../model/model";
import { ModalSystem, type Site } from "./modal-system";
import { type Entry, Unanalysable } from "./linearise";
import { genericModes, peakOf, shortWave, Sites } from "./samples";
import { Growth, NOISE } from "./growth";

// The principal part is what is left at an h so small that no term of lower order counts.

const TINY = 1e-20;
/** Where waves of two orders meet in one system, a step must span both their periods within the precision of doubles. */
const TINY_FOR_TWO_ORDERS = 1e-9;

/** Shares of an axis by which sites keep off its ends: as near as may be, near, and clear of a singularity. */
const MARGINS = { atEnds: 1e-9, nearEnds: 1e-6, clear: 1 / 8 };
/** A rate that rises with a lower power of the wave number than this is taken as bounded. */
const LEAST_POWER = 0.1;
/** The steps that are tried, in periods of the shortest wave: beyond them a step is as good as 0 or ∞. */
const STEPS = { shortest: 1e-5, short: 0.3, long: 30, longest: 1e4 };

/** The time `coefficient` × h^`power`. */
export interface PowerLaw {
  coefficient: number;
  power: number;
}

/** One system of a step, beside the equations of the fields in it. */
export interface PrincipalPart {
  system: ModalSystem;
  equations: ModalSystem;
  sites: Sites;
  /** The times in which the equation's fastest and slowest short waves turn by a radian. */
  fast: PowerLaw;
  slow: PowerLaw;
  /** The same on every axis. */
  h: number[];
  /** Waves grow ever faster towards an end, which was therefore left out: no one power of h gives the limit. */
  isSingular: boolean;
}

const lengthOf = (model: Model) => model.axes[0].to - model.axes[0].from;

function timeScaleOf(model: Model, equations: ModalSystem, sites: Sites): PowerLaw | undefined {
  const mode = shortWave(model.axes.length);
  const rate = (h: number) => {
    const rates = equations.largest(sites.withMode(mode, [h, h, h], 0));
    return peakOf(rates).value;
  };
  const h = TINY * lengthOf(model);
  const power = Math.round(1e3 * Math.log2(rate(h) / rate(2 * h))) / 1e3;
  return power > LEAST_POWER && Number.isFinite(power) ? { coefficient: 1 / (rate(h) * h ** power), power } : undefined;
}

export function principalPart(model: Model, system: ModalSystem, pde: readonly Entry[], until: number): PrincipalPart {
  const { axes, fields } = model;
  const inside = (margin: number) =>
    axes.map(({ from, to }) => [from + margin * (to - from), to - margin * (to - from)] as const);
  const everyField = fields.map((_, index) => index);
  // A system whose own equations have no short waves, such as a lone auxiliary's, takes the time scale of all the fields.
  for (const variables of [system.variables.filter((variable) => variable < fields.length), everyField]) {
    const equations = new ModalSystem(pde, variables);
    const sitesWithin = (margin: number) => new Sites([...inside(margin), [0, until]], [system, equations]);
    const [atEnds, nearEnds] = [MARGINS.atEnds, MARGINS.nearEnds].map(
      (margin) => timeScaleOf(model, equations, sitesWithin(margin))?.coefficient ?? 0,
    );
    const isSingular = atEnds < 0.9 * nearEnds || axes.some(hasPole);
    const sites = sitesWithin(isSingular ? MARGINS.clear : MARGINS.atEnds);
    const fast = timeScaleOf(model, equations, sites);
    if (!fast) continue;
    const own = variables.length > 1 && variables !== everyField ? variables : [];
    const slow = own
      .map((variable) => timeScaleOf(model, new ModalSystem(pde, [variable]), sites) ?? fast)
      .reduce((slowest, law) => (law.power < slowest.power ? law : slowest), fast);
    const fraction = slow === fast ? TINY ** (1 / Math.min(1, Math.max(fast.power, 0.25))) : TINY_FOR_TWO_ORDERS;
    return { system, equations, sites, fast, slow, isSingular, h: axes.map(() => fraction * lengthOf(model)) };
  }
  throw new Unanalysable("linearised about 0, the equation has no term that grows with the wave number");
}

export const valueAt = ({ coefficient, power }: PowerLaw, h: number): number => coefficient * h ** power;

/** Where the waves are fastest, and where a long and a short step amplify most. */
export function worstSites({ system, equations, sites, fast, h }: PrincipalPart): Site[] {
  const mode = shortWave(h.length);
  const period = valueAt(fast, h[0]);
  const speeds = equations.largest(sites.withMode(mode, h, 0));
  return sites.worst([
    speeds,
    ...[STEPS.short, STEPS.long].map((times) => system.largest(sites.withMode(mode, h, times * period))),
  ]);
}

/** The largest stable τ as a power law: its coefficient is 0 if there is none, and ∞ if there is no limit. */
export function limitOf(part: PrincipalPart, fieldCount: number): PowerLaw {
  const { system, equations, fast, slow, h } = part;
  const [shortest, longest] = [
    STEPS.shortest * valueAt(fast, h[0]),
    (slow === fast ? STEPS.longest : STEPS.long) * valueAt(slow, h[0]),
  ];
  const limits = worstSites(part).map((site) => {
    const rates = equations.largest({ ...site, h, tau: 0, theta: genericModes(h.length) }, ({ re }) => re);
    if (peakOf(rates).value * valueAt(fast, h[0]) > NOISE) {
      throw new Unanalysable("the equation itself lets short waves grow without bound");
    }
    const growth = new Growth(system, site, h);
    const limit = growth.limit(shortest, longest);
    if (limit > 0 && system.variables.some((variable) => variable < fieldCount) && !growth.keepsAMode(shortest)) {
      throw new Unanalysable("linearised about 0, the step no longer resembles the equation");
    }
    return limit;
  });
  const limit = Math.min(...limits);
  const { power } = limit ** 2 > valueAt(fast, h[0]) * valueAt(slow, h[0]) ? slow : fast;
  return { coefficient: limit / h[0] ** power, power };
}
