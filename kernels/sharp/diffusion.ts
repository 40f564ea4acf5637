// Keeps h²∇²u as the values of a Section's places: once for each shared pair, and for each lone one.

import { axisAt, dimension } from "../block";
import { add, pair, subtract } from "../lanes";
import { prefetch } from "./prefetch";
import { offsetAt, PLACE_BYTES, Section } from "./section";

export function keepDiffusion(section: Section): void {
  const field = axisAt(section.component).velocity + section.offset - 8;
  const row = axisAt(1).stride;
  const plane = dimension == 3 ? axisAt(2).stride : 0;
  prefetch(section, axisAt(section.component).velocity + plane);
  let to = section.values;
  for (let place = section.places, end = section.sharedPlaces; place < end; place += PLACE_BYTES, to += 16) {
    const before = field + offsetAt(place, row);
    const here = v128.load(before, 8);
    const twice = add(here, here);
    const planar = add(
      add(pair(before), v128.load(before, 16)),
      add(v128.load(before - row, 8), v128.load(before + row, 8)),
    );
    // In 2D `plane` is 0, which makes this 0.
    const across = subtract(add(v128.load(before - plane, 8), v128.load(before + plane, 8)), twice);
    v128.store(to, add(subtract(planar, add(twice, twice)), across));
  }
}
