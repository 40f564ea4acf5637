// Prints the median bytes that a step allocates, for a cube of the given cells with four spheres on two slabs.
// Run it with a young generation so large that few steps see a collection.
import { buildCase, runCase } from "../../dist/src/index.js";

const [cells, out] = [Number(process.argv[2]), process.argv[3]];
const document = {
  domain: { size: [1, 1, 1], cells: [cells, cells, cells] },
  boundaries: { x: "periodic", "z+": "outflow" },
  fluid: { viscosity: 1e-4 },
  gravity: [0, 0, -1],
  particles: [{ diameter: 0.3, density: 2, lattice: { counts: [2, 2, 1] } }],
  time: { steps: 40, dt: 1e-3 },
  output: { series: false, fields: false },
  checkpoint: false,
};
const used = [];
const onProgress = () => used.push(process.memoryUsage().heapUsed + process.memoryUsage().external);
await runCase(buildCase(document), { out, threads: 1, blocks: [1, 1, 2], onProgress });
const steps = used.slice(20).map((bytes, index) => bytes - used[19 + index]);
console.log(steps.sort((first, second) => first - second)[steps.length >> 1]);
