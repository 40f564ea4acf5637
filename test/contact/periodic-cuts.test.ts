import { describe, expect, test } from "vitest";
import { Pair } from "../../src/physics/contact/pairs.js";
import { boxTriangles, icosphere } from "../support/stl.js";
import { MODELS } from "./dry-cases.js";
import { resistances, wet } from "./films/support.js";
import { ball, box, cylinder, ellipsoid, mesh, polygon, turned, Vacuum } from "./vacuum.js";

const held = (shape, position, spans, parts) => ({ shape, position, motion: "fixed", obstacle: { spans }, ...parts });
const inverted = (shape) => ({ ...shape, inverted: true });
const along = (axis) => [0, 1, 2].map((each) => each === axis);
const ALONG_X = { boundaries: { x: "periodic" } };
const ALONG_Y = { boundaries: { y: "periodic" } };
const ring = (radius, count) =>
  Array.from({ length: count }, (_, index) => ((2 * index + 1) * Math.PI) / count).map((angle) => [
    radius * Math.sin(angle),
    -radius * Math.cos(angle),
  ]);

/** The particle is the one with this id, so that the obstacle is the pair's second body or its first. */
const ordered = (id, particle, obstacle) => [obstacle].toSpliced(id, 0, particle);
const gapsOf = ({ contacts }) =>
  contacts.pairs.shapePairs.near.flatMap(({ points }) => points.map(({ gap }) => gap)).sort((a, b) => a - b);

/** The particle's own resistances. */
function ownResistances(size, id, particle, obstacle, options) {
  const own = (values) => values.slice(6 * id, 6 * id + 6);
  return own(resistances(size, ordered(id, particle, obstacle), options)).flatMap(own);
}

function expectSame(found, expected, tolerance) {
  const scale = Math.max(...expected.map(Math.abs));
  expect(scale).toBeGreaterThan(0);
  expect(found.length).toBe(expected.length);
  expect(Math.max(...found.map((value, index) => Math.abs(value - expected[index])))).toBeLessThan(tolerance * scale);
}

describe.each([
  ["disc", ball(2.95, 2), undefined],
  ["disc that touches the faces", ball(3, 2), ellipsoid(0.7, 0.5)],
  ["ellipse", ellipsoid(2.5, 2.95), ellipsoid(0.7, 0.5)],
  ["rectangle", box(5, 5.9), box(1, 1)],
  ["polygon", polygon(ring(2.95 / Math.cos(Math.PI / 16), 16)), box(1, 1)],
  ["sphere", ball(2.95), ellipsoid(0.7, 0.5, 0.6)],
  ["cylinder", cylinder(2.95, 4), undefined],
  ["cubic mesh", mesh(boxTriangles([5, 5.9, 5])), box(1, 1, 1)],
  ["round mesh", mesh(icosphere(2.95, 1)), undefined],
])("a closed %s", (_, outline, shape) => {
  const { dimension } = outline;
  const size = [7, 6, 7].slice(0, dimension);
  const container = (isPeriodic) =>
    held(inverted(outline), [3.5, 3, 3.5].slice(0, dimension), along(isPeriodic ? 1 : -1));
  const at = (height) => [3.52, height, 3.5].slice(0, dimension);
  // The faces themselves must give neither contact nor a film.
  const open = { boundaries: { "y-": "outflow", "y+": "outflow" } };

  test.each([0, 1])("throws back particle %i the same whether or not the axis is periodic", (id) => {
    const particle = { shape, position: at(0.8), velocity: [0, -1, 0], spin: [0, 0, 0.3] };
    const [periodic, plain] = [true, false].map((isPeriodic) =>
      new Vacuum(size, ordered(id, particle, container(isPeriodic)), isPeriodic ? ALONG_Y : open).run(0.4),
    );
    expect(plain.velocity(id).y).toBeGreaterThan(-0.8);
    expect(periodic.bodies.records).toEqual(plain.bodies.records);
  });

  test.each([0, 1])("gives particle %i the same films", (id) => {
    const particle = { shape, position: at(0.65), orientation: turned(0, 0, 0.02) };
    const expected = ownResistances(size, id, particle, container(false), open);
    expectSame(ownResistances(size, id, particle, container(true), ALONG_Y), expected, 1e-12);
  });
});

test("a fixed particle near the periodic face of a closed container is not listed as buried in it", () => {
  const particles = [held(inverted(ball(2.95, 2)), [3, 3], along(1)), { position: [3, 0.65], motion: "fixed" }];
  expect(new Vacuum([6, 6], particles, ALONG_Y).contacts.pairs.records[Pair.gap]).toBeCloseTo(0.1, 12);
});

describe.each([2, 3])("in %iD, a round container that is wider than its period", (dimension) => {
  const size = [8, 6, 8].slice(0, dimension);
  const at = (x, y) => [4 + x, y, 4].slice(0, dimension);
  const withNeck = (radius) => held(inverted(ball(Math.hypot(3, radius), dimension)), at(0, 3), along(1));

  test.each([0, 1])("has the gaps of its wall and of its neck's rim, for particle %i", (id) => {
    const gapsAt = (x, y) => gapsOf(new Vacuum(size, ordered(id, { position: at(x, y) }, withNeck(1.5)), ALONG_Y));
    const rim = 3e-4 * 1.5;
    expect(gapsAt(0, 0.1)).toEqual([]);
    for (const y of [0, 0.2, -0.2, 0.4]) {
      const least = gapsAt(1.5 - Math.sqrt(0.51 ** 2 - y * y), (y + 6) % 6)[0];
      expect(Math.abs(least - 0.01)).toBeLessThan(rim);
    }
    // Just clear of the rim, only the wall is closest.
    for (const side of [-1, 1]) {
      const distance = Math.hypot(3, 1.5) - 0.499;
      expect(gapsAt(distance * Math.sin(0.52), 3 + side * distance * Math.cos(0.52))).toEqual([
        expect.closeTo(-0.001, 12),
      ]);
    }
  });

  test.each(MODELS)("with %s lets a particle through a wide neck, and not through a narrow one", (model) => {
    const particle = { position: at(0, 1), velocity: [0, -1, 0] };
    const [wide, narrow] = [0.8, 0.3].map((radius) =>
      new Vacuum(size, [withNeck(radius), particle], { ...ALONG_Y, contact: { model, friction: 0 } }).run(1.2),
    );
    expect(wide.velocity(1).y).toBe(-1);
    expect(wide.position(1).y).toBeCloseTo(5.8, 12);
    expect(narrow.velocity(1).y).toBeGreaterThan(0.5);
    expect(narrow.position(1).y).toBeLessThan(1.5);
  });
});

describe("a periodic wall is the same wherever it is cut", () => {
  /** A period of 6 of this profile, from `start`, with level ends beyond the faces as a case gives it. */
  function wall(profile, start, dimension = 2) {
    const all = [-6, 0, 6, 12].flatMap((shift) => profile.map(([x, y]) => [x + shift - start, y]));
    const heightAt = (x) => {
      const next = all.findIndex(([each]) => each > x);
      const [[left, low], [right, high]] = [all[next - 1], all[next]];
      return low + ((high - low) * (x - left)) / (right - left);
    };
    const ends = (x, beyond) => [x, beyond].sort((a, b) => a - b).map((each) => [each, heightAt(x)]);
    const top = [...ends(0, -3), ...all.filter(([x]) => x > 0 && x < 6), ...ends(6, 9)];
    const shape = dimension === 2 ? polygon([[-3, -0.5], [9, -0.5], ...top.toReversed()]) : mesh(prismUnder(top));
    const { vertices } = shape.outline;
    const lowest = (axis) => Math.min(...vertices.filter((_, index) => index % dimension === axis));
    return held(shape, [-3 - lowest(0), -0.5 - lowest(1), 3].slice(0, dimension), along(0));
  }
  function prismUnder(top) {
    const sections = top.map(([x, y]) => [
      [x, -0.5, -6],
      [x, y, -6],
      [x, y, 6],
      [x, -0.5, 6],
    ]);
    const sides = sections
      .slice(1)
      .flatMap((next, index) =>
        [0, 1, 2, 3].map((corner) => [
          sections[index][corner],
          sections[index][(corner + 1) % 4],
          next[(corner + 1) % 4],
          next[corner],
        ]),
      );
    return [sections[0].toReversed(), ...sides, sections.at(-1)].flatMap(([a, b, c, d]) => [
      [a, b, c],
      [a, c, d],
    ]);
  }
  const pairsOf = (values) => values.flatMap((value, index) => (index & 1 ? [] : [[value, values[index + 1]]]));
  const WAVE = pairsOf([0, 1, 2, 1.6, 3, 1.95, 4.5, 1.35]);
  const RIBS = pairsOf([0, 1, 1.5, 1, 1.6, 2, 3.4, 2, 3.5, 1]);
  const moved = (particle, start) => ({
    ...particle,
    position: [(particle.position[0] - start + 6) % 6, ...particle.position.slice(1)],
  });

  describe.each([0, 1])("for particle %i", (id) => {
    test.each([
      ["a disc on a slope", WAVE, { position: [1, 1.85] }],
      ["a disc left of a crest", WAVE, { position: [2.9, 2.47] }],
      ["a disc right of a crest", WAVE, { position: [3.1, 2.47] }],
      ["a disc on a kink", WAVE, { position: [4.65, 1.86] }],
      ["a box on a slope", WAVE, { shape: box(1, 0.6), position: [0.9, 1.62], orientation: turned(0, 0, 0.3) }],
      ["a box over the end of a rib", RIBS, { shape: box(1, 0.6), position: [3.2, 2.33] }],
      ["a sphere on the slope of a mesh", WAVE, { position: [1, 1.85, 3] }],
      ["a sphere beside the crest of a mesh", WAVE, { position: [2.9, 2.47, 3] }],
      [
        "a box on the slope of a mesh",
        WAVE,
        { shape: box(1, 0.6, 0.8), position: [0.9, 1.62, 3], orientation: turned(0, 0, 0.3) },
      ],
    ])("%s has the same gaps and films", (_, profile, particle) => {
      const [x] = particle.position;
      const size = particle.position.map(() => 6);
      const measure = (start) => {
        const bodies = [moved(particle, start), wall(profile, start, size.length)];
        const gaps = gapsOf(wet(size, ordered(id, ...bodies), ALONG_X));
        return { gaps, films: ownResistances(size, id, ...bodies, ALONG_X) };
      };
      const expected = measure((x + 3) % 6);
      for (const start of [x - 0.3, x, x + 0.13, 3, 4.5]) {
        const { gaps, films } = measure(start);
        expectSame(gaps, expected.gaps, 1e-9);
        expectSame(films, expected.films, 1e-6);
      }
    });

    test("a disc bounces along the same path", () => {
      const particle = { position: [2.6, 2.65], velocity: [0.5, -1] };
      const options = { ...ALONG_X, gravity: [0, -2], contact: { friction: 0, restitution: 0.5 } };
      const velocityOf = (start) =>
        new Vacuum([6, 6], ordered(id, moved(particle, start), wall(WAVE, start)), options).run(1).velocity(id);
      const expected = velocityOf(0);
      expect(expected.x).toBeLessThan(0.4);
      for (const start of [2.5, 2.8, 3]) expect(velocityOf(start).distanceTo(expected)).toBeLessThan(1e-4);
    });

    test("a cylinder that lies in a pipe has the same film across the cut", () => {
      const pipe = held(inverted(cylinder(1.5, 12)), [3, 2, 2], along(0), { orientation: turned(0, Math.PI / 2, 0) });
      const [expected, found] = [3, 0.2].map((x) => {
        const particle = { shape: cylinder(0.5, 2), position: [x, 2, 1.02], orientation: pipe.orientation };
        return ownResistances([6, 4, 4], id, particle, pipe, ALONG_X);
      });
      expectSame(found, expected, 1e-6);
    });
  });
});

describe.each([6, 9])("a straight obstacle of length %d in a period of 6", (length) => {
  const LYING = turned(0, Math.PI / 2, 0);
  // Each has its top, or its floor, at y = 1.5 under the particle.
  const OBSTACLES = [
    ["rectangle", box(length, 1), [3, 1], along(0)],
    ["channel", inverted(box(length, 3)), [3, 3], along(0)],
    ["slab", box(length, 1, length), [3, 1, 3], [true, false, true]],
    ["mesh slab", mesh(boxTriangles([length, 1, length])), [3, 1, 3], [true, false, true]],
    ["rod", cylinder(0.5, length), [3, 1, 3], along(0), LYING],
    ["pipe", inverted(cylinder(1.5, length)), [3, 3, 3], along(0), LYING],
  ];

  test.each(OBSTACLES)(
    "as a %s, is as near to a particle on the cut as anywhere",
    (_, shape, position, spans, orientation) => {
      const { dimension } = shape;
      const size = [6, 6, 6].slice(0, dimension);
      const boundaries = spans[2] ? { x: "periodic", z: "periodic" } : { x: "periodic" };
      const oval = dimension === 2 ? ellipsoid(0.7, 0.5) : ellipsoid(0.7, 0.5, 0.6);
      for (const [id, particle] of [undefined, oval].entries()) {
        for (const offset of [3, 0.02, 0.006, 1e-4, 0, -1e-4, -0.006, -0.02]) {
          const x = (offset + 6) % 6;
          const near = { shape: particle, position: [x, 1.999, spans[2] ? x : 3].slice(0, dimension) };
          const obstacle = held(shape, position, spans, orientation && { orientation });
          const gaps = gapsOf(new Vacuum(size, ordered(id, near, obstacle), { boundaries }));
          expect(gaps[0], `at ${offset}`).toBeCloseTo(-0.001, 9);
          expect(gaps.filter((gap) => gap < 0).length, `at ${offset}`).toBe(1);
        }
      }
    },
  );
});
