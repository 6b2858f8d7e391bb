// Where a known function can be seen.
import type { Node } from "../../model/node";
import { modulus } from "../../numerics/complex";
import type { Search } from "./search";
import { type Box, directionsOf, sampler, type Site } from "./sites";

/** The top of a known function: a barrier, a pulse, a ramp, or one branch of a formula. */
export interface Feature {
  node: Node;
  height: number;
  top: Site;
  /** How far from the top, along each direction, it stays visible. */
  box: Box;
}

/** At this share of its height, a fault in a coefficient is still far above round-off. */
const VISIBLE = 0.01;
/** The distances from the top that are tried, as shares of the domain, rising from 2⁻²⁴ to 1. */
const DISTANCES = Array.from({ length: 25 }, (_, index) => 2 ** (index - 24));

/** Nothing for a function that is 0, or that halves within the least distance: that is a pole, or round-off. */
export function featureOf(search: Search, node: Node): Feature | undefined {
  const { value: height, site: top } = search.find("largest", node);
  if (height === 0) return undefined;
  const valuesAt = sampler(node);
  let box = search.box;
  for (const direction of search.isSpent ? [] : directionsOf(node, box)) {
    const sides = [-1, 1].map((sign) => {
      const sites = DISTANCES.map((distance) => search.moved(top, direction, sign * distance));
      const sizes = valuesAt(sites).map(modulus);
      const fades = sizes.findIndex((size) => !(size >= VISIBLE * height));
      const edge = (fades < 0 ? sites.at(-1)! : (sites[fades - 1] ?? top))[direction];
      return { edge, isBroad: edge !== top[direction] && sizes[0] > height / 2 };
    });
    if (!sides.some(({ isBroad }) => isBroad)) return undefined;
    box = box.with(direction, [sides[0].edge, sides[1].edge]);
  }
  return { node, height, top, box };
}

export function isSeenAt({ node, height }: Feature, sites: readonly Site[]): boolean {
  return sampler(node)(sites).some((value) => modulus(value) >= VISIBLE * height);
}

/** A site well within a feature. It is off the top, where slopes vanish and a kink or an end may lie. */
export function siteWithin({ node, top, box }: Feature, elsewhere: Site): Site {
  const directions = directionsOf(node, box);
  return box.map(([from, to], direction) => {
    const far = to - top[direction] >= top[direction] - from ? to : from;
    const share = 0.2371 + 0.0313 * direction;
    return directions.includes(direction) ? top[direction] + share * (far - top[direction]) : elsewhere[direction];
  });
}

/** Few sites, beside those `taken`, at which all the features are seen. */
export function sitesToSee(features: readonly Feature[], taken: readonly Site[], elsewhere: Site): Site[] {
  const added: Site[] = [];
  for (const feature of features) {
    if (!isSeenAt(feature, [...taken, ...added])) added.push(siteWithin(feature, elsewhere));
  }
  return added;
}
