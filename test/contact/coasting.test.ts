import { afterEach, describe, expect, test, vi } from "vitest";
import { areApart } from "../../src/geometry/collision/apart.js";
import { collisionSurfaceOf, PlacedSurface } from "../../src/geometry/collision/surface.js";
import { rotationMatrix } from "../../src/geometry/rotation.js";
import { CoastingPairs } from "../../src/physics/contact/shapes/coasting-pairs.js";
import { wet } from "./films/support.js";
import { ball, box, ellipsoid, turned } from "./vacuum.js";

afterEach(() => vi.restoreAllMocks());

/** A row that closes up across a periodic face and falls onto a moving wall, light enough for its films to tell. */
function row(dimension, contact) {
  const oblong = ellipsoid(0.6, 0.5, dimension === 3 ? 0.45 : 0);
  const shapes = [oblong, oblong, undefined, box(1, 1, dimension === 3 ? 1 : 0)];
  const particles = shapes.map((shape, id) => ({
    shape,
    position: [0.3 + 1.2 * id, 0.6 + 0.02 * id, 2].slice(0, dimension),
    velocity: [id & 1 ? -0.3 : 0.3, -0.2, 0],
    spin: [0, dimension === 3 ? 0.3 : 0, 0.2],
    orientation: turned(0, 0, 0.02 * id),
  }));
  const boundaries = { x: "periodic", "y-": { type: "wall", velocity: [0.5, 0, 0].slice(0, dimension) } };
  const options = { density: 50, gravity: [0, -1], boundaries, contact: { roughness: 1e-3, ...contact } };
  return wet([5, 4, 4].slice(0, dimension), particles, options);
}

describe.each([
  [3, { model: "soft-sphere" }],
  [2, { model: "soft-sphere" }],
  [3, { model: "repulsion", range: 0.01 }],
])("in %iD with %o", (dimension, contact) => {
  test("pairs that coast give the motion and loads of pairs that are followed", () => {
    const advance = vi.spyOn(CoastingPairs.prototype, "advance");
    const coasted = row(dimension, contact).run(0.5);
    expect(advance.mock.results.filter(({ value }) => value).length).toBeGreaterThan(100);
    vi.spyOn(CoastingPairs.prototype, "enter").mockImplementation(() => {});
    const followed = row(dimension, contact).run(0.5);
    if (contact.model === "soft-sphere") expect(followed.peakOverlap()).toBeGreaterThan(0);
    const numbersOf = ({ bodies, contacts }) => [...bodies.records, ...contacts.filmForces];
    expect(numbersOf(coasted)).toEqual(numbersOf(followed).map((value) => expect.closeTo(value, 7)));
  });

  test("points that have served other pairs give the same bits as new ones", () => {
    const [used, fresh] = [row(dimension, contact).run(0.3), row(dimension, contact)];
    fresh.bodies.records.set(used.bodies.records);
    fresh.contacts.load(used.contacts.save());
    fresh.contacts.pairs.update();
    expect(fresh.run(0.2).bodies.records).toEqual(used.run(0.2).bodies.records);
  });
});

test("along an axis of symmetry, ellipsoids are apart by their true gap, and other shapes never", () => {
  const placed = (shape, x, angle) => {
    const body = new PlacedSurface(collisionSurfaceOf(shape), 1);
    body.position.set(x, 1, 2);
    rotationMatrix(body.rotation, turned(0, 0, angle));
    return body;
  };
  // They reach from 1.5 to 2.5, and from 3.3 to 4.3, in the image that is meant.
  const first = placed(ellipsoid(0.9, 0.5, 0.4), 7, Math.PI / 2);
  const second = placed({ ...ball(0.5), centre: [0.2, 0, 0] }, 4, Math.PI);
  expect([0.799, 0.801].map((limit) => areApart(first, second, [-5, 0, 0], limit))).toEqual([true, false]);
  expect([0.799, 0.801].map((limit) => areApart(second, first, [5, 0, 0], limit))).toEqual([true, false]);
  for (const shape of [box(1, 1, 1), { ...ball(0.5), inverted: true }])
    expect(areApart(first, placed(shape, 0, 0), [0, 0, 0], 0.1)).toBe(false);
});
