// Where an axis has its ticks, and what they read.
import { brief } from "../src/brief.js";

/** Enough digits to tell the ticks of a narrow range apart, and too few to show round-off. */
export function tickLabel(value: number): string {
  return brief(value, 12).replace("e+", "e").replaceAll("-", "−");
}

/** At most about six round values in a range. uPlot's own give out below 1e-32 and on very narrow ranges. */
export function linearTicks(least: number, most: number, count = 6): number[] {
  const rough = (most - least) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(least / step - 1e-9);
  return Array.from({ length: Math.floor(most / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step);
}

/** Ticks for a range of base-10 logarithms. */
export function logarithmicTicks(least: number, most: number, count = 6): number[] {
  if (most - least > 3) return linearTicks(least, most, count).filter(Number.isInteger);
  if (most - least < 0.5) return linearTicks(10 ** least, 10 ** most, Math.min(count, 4)).map(Math.log10);
  const decades = [0, 1, 2, 3, 4].map((index) => Math.floor(least) + index);
  const ticks = decades.flatMap((decade) => [1, 2, 5].map((factor) => decade + Math.log10(factor)));
  return ticks.filter((tick) => tick >= least && tick <= most);
}

/**
 * The most ticks, up to about `count`, of which no two neighbours clash. Rounder ones are tried first, and then every
 * second or third of them. An axis always keeps one.
 */
export function spacedTicks(
  ticksFor: (count: number) => number[],
  count: number,
  clash: (lower: number, upper: number) => boolean,
): number[] {
  const areClear = (ticks: number[]): boolean =>
    ticks.every((tick, index) => index === 0 || !clash(ticks[index - 1], tick));
  let ticks = ticksFor(count);
  for (let fewer = count - 1; fewer > 0 && !areClear(ticks); fewer--) {
    const rounder = ticksFor(fewer);
    if (rounder.length > 1) ticks = rounder;
  }
  for (let stride = 1; ; stride++) {
    const some = ticks.filter((_, index) => index % stride === 0);
    if (areClear(some)) return some;
  }
}
