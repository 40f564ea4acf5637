export const PLANE = { x: "periodic", y: "periodic" };
export const SPACE = { ...PLANE, z: "periodic" };
export const QUIET = { series: false, fields: false };
export const EVERY_STEP = { series: { everySteps: 1 }, fields: false };

export const sumOf = (values) => values.reduce((sum, value) => sum + value);

export const fixed = (size, x, y) => ({ shape: "rectangle", size, position: [x, y], motion: "fixed" });
