// A container, a body that makes a quarter turn from one diagonal to the other, an obstacle on the floor, and a plain one.
const common = { boundaries: { x: "periodic" }, fluid: { viscosity: 0.1 }, time: { dt: 0.01, steps: 40 } };
const SPIN = Math.PI / 2 / 0.4;

export const shapes2d = {
  ...common,
  domain: { size: [4, 3], cells: [40, 30] },
  particles: [
    { shape: "rectangle", size: [4, 2.6], position: [2, 1.5], inverted: true },
    {
      shape: "ellipse",
      semiAxes: [0.7, 0.25],
      position: [1, 1.7],
      orientation: 45,
      motion: "prescribed",
      angularVelocity: -SPIN,
    },
    { shape: "rectangle", size: [1, 2], position: [3, -0.3], motion: "fixed" },
    { diameter: 0.6, position: [3, 2], motion: "fixed" },
  ],
};

export const shapes3d = {
  ...common,
  domain: { size: [4, 3, 3], cells: [24, 18, 18] },
  gravity: [0, 0, -1],
  particles: [
    {
      shape: "cylinder",
      diameter: 2.8,
      length: 4,
      position: [2, 1.5, 1.5],
      orientation: { axis: [0, 1, 0], degrees: 90 },
      inverted: true,
    },
    {
      shape: "box",
      size: [1.2, 0.8, 0.6],
      position: [1, 1.5, 1.7],
      orientation: { axis: [0, 1, 0], degrees: -45 },
      motion: "prescribed",
      angularVelocity: [0, SPIN, 0],
    },
    { diameter: 1.6, position: [3, 1.5, 0], motion: "fixed" },
    { diameter: 0.6, position: [3, 1.5, 2], motion: "fixed" },
  ],
};
