import { hasPole } from "../../grid/ends";
import type { Model } from "../../model/model";
import { Block, type Site } from "./block";
import { type Entry, Unanalysable } from "./linearise";
import { genericModes, peakOf, shortWave, Sites } from "./samples";
import { Growth, NOISE } from "./threshold";

// The principal part is what is left at an h so small that no term of lower order counts.

const TINY = 1e-20;
/** Where waves of two orders meet in one block, a step must span both their periods within the precision of doubles. */
const TINY_FOR_TWO_ORDERS = 1e-9;

/** The equation's short waves turn or decay in about `period` × h^`power`. */
export interface Pace {
  period: number;
  power: number;
}

/** One block of a step, beside the equations of the fields in it. */
export interface PrincipalPart {
  block: Block;
  equations: Block;
  sites: Sites;
  /** Of the fastest waves, and of the slowest. */
  fast: Pace;
  slow: Pace;
  /** The same on every axis. */
  h: number[];
  /** Waves grow ever faster towards an end, which was therefore left out: no one power of h gives the limit. */
  isSingular: boolean;
}

const lengthOf = (model: Model) => model.axes[0].to - model.axes[0].from;

function paceOf(model: Model, equations: Block, sites: Sites): Pace | undefined {
  const mode = shortWave(model.axes.length);
  const rate = (h: number) => {
    const rates = equations.largest(sites.trial(mode, [h, h, h], 0));
    return peakOf(rates).value;
  };
  const h = TINY * lengthOf(model);
  const power = Math.round(1e3 * Math.log2(rate(h) / rate(2 * h))) / 1e3;
  return power > 0.1 && Number.isFinite(power) ? { period: 1 / (rate(h) * h ** power), power } : undefined;
}

export function principalPart(model: Model, block: Block, pde: readonly Entry[], until: number): PrincipalPart {
  const { axes, fields } = model;
  const inside = (margin: number) =>
    axes.map(({ from, to }) => [from + margin * (to - from), to - margin * (to - from)] as const);
  const everyField = fields.map((_, index) => index);
  // A block whose own equations have no short waves, such as a lone auxiliary's, is stepped at the pace of the rest.
  for (const variables of [block.variables.filter((variable) => variable < fields.length), everyField]) {
    const equations = new Block(pde, variables);
    const sitesWithin = (margin: number) => new Sites([...inside(margin), [0, until]], [block, equations]);
    const [atEnds, nearEnds] = [1e-9, 1e-6].map((margin) => paceOf(model, equations, sitesWithin(margin))?.period ?? 0);
    const isSingular = atEnds < 0.9 * nearEnds || axes.some(hasPole);
    const sites = sitesWithin(isSingular ? 1 / 8 : 1e-9);
    const fast = paceOf(model, equations, sites);
    if (!fast) continue;
    const own = variables.length > 1 && variables !== everyField ? variables : [];
    const slow = own
      .map((variable) => paceOf(model, new Block(pde, [variable]), sites) ?? fast)
      .reduce((slowest, pace) => (pace.power < slowest.power ? pace : slowest), fast);
    const fraction = slow === fast ? TINY ** (1 / Math.min(1, Math.max(fast.power, 0.25))) : TINY_FOR_TWO_ORDERS;
    return { block, equations, sites, fast, slow, isSingular, h: axes.map(() => fraction * lengthOf(model)) };
  }
  throw new Unanalysable("linearised about 0, the equation has no term that grows with the wave number");
}

export const periodAt = ({ period, power }: Pace, h: number): number => period * h ** power;

/** Where the waves are fastest, and where a long and a short step amplify most. */
export function worstSites({ block, equations, sites, fast, h }: PrincipalPart): Site[] {
  const mode = shortWave(h.length);
  const period = periodAt(fast, h[0]);
  const speeds = equations.largest(sites.trial(mode, h, 0));
  return sites.worst([speeds, ...[0.3, 30].map((times) => block.largest(sites.trial(mode, h, times * period)))]);
}

/** The largest stable τ as a pace: a period of 0 if there is none, and of ∞ if there is no limit. */
export function limitOf(part: PrincipalPart, fieldCount: number): Pace {
  const { block, equations, fast, slow, h } = part;
  const [shortest, longest] = [1e-5 * periodAt(fast, h[0]), (slow === fast ? 1e4 : 30) * periodAt(slow, h[0])];
  const limits = worstSites(part).map((site) => {
    const rates = equations.largest({ ...site, h, tau: 0, theta: genericModes(h.length) }, ({ re }) => re);
    if (peakOf(rates).value * periodAt(fast, h[0]) > NOISE) {
      throw new Unanalysable("the equation itself lets short waves grow without bound");
    }
    const growth = new Growth(block, site, h);
    const limit = growth.limit(shortest, longest);
    if (limit > 0 && block.variables.some((variable) => variable < fieldCount) && !growth.keepsAMode(shortest)) {
      throw new Unanalysable("linearised about 0, the step no longer resembles the equation");
    }
    return limit;
  });
  const limit = Math.min(...limits);
  const { power } = limit ** 2 > periodAt(fast, h[0]) * periodAt(slow, h[0]) ? slow : fast;
  return { period: limit / h[0] ** power, power };
}
