// Times the registry alone, on a jostling suspension at a volume fraction of 0.3. The blocks are stood in for by
// the sums of a fluid at rest, since a grid for 100,000 particles would not fit beside it.
import { median } from "../services/coordinator/run-log.js";
import { blockName, REGISTRY } from "../services/protocol.js";
import { Registry } from "../services/registry/registry.js";
import { acquireBuffer, releaseBuffer } from "../src/grid/buffers.js";
import { perAxis } from "../src/grid/domain.js";
import { Layout } from "../src/grid/layout.js";
import { buildCase } from "../src/index.js";
import { Mailbox } from "../src/network/messaging/mailbox.js";
import { ThreadTransport } from "../src/network/messaging/thread-transport.js";
import { bodyVolume } from "../src/physics/bodies/state.js";
import { Response, Sums } from "../src/physics/coupling/records.js";
import { stagesOf } from "../src/physics/flow/stage.js";

const CELLS_PER_DIAMETER = 8;
const DT = 0.02;
const WARM_UP_STEPS = 3;
const TIMED_STEPS = 5;

export async function registrySecondsPerParticle(count: number): Promise<number> {
  const cells = Math.round(CELLS_PER_DIAMETER * Math.cbrt((count * Math.PI) / 6 / 0.3));
  const definition = buildCase({
    domain: { size: perAxis(() => cells / CELLS_PER_DIAMETER), cells: perAxis(() => cells) },
    boundaries: { x: "periodic", y: "periodic" },
    fluid: { viscosity: 0.03 },
    particles: [{ diameter: 1, density: 200, random: { count } }],
    time: { steps: 0 },
  }).case;
  for (const [id, particle] of definition.particles.entries())
    particle.velocity = perAxis((axis) => 0.3 * Math.sin(id * (axis + 1.1)));

  const transport = new ThreadTransport();
  const layout = new Layout(definition.domain, [1, 1, 1]);
  const scope = { run: "bench", epoch: 0 };
  const volume = bodyVolume(3, CELLS_PER_DIAMETER / 2);
  const inertia = (volume * CELLS_PER_DIAMETER ** 2) / 10;
  const block = new Mailbox(transport, scope, blockName(0));
  const registry = new Registry(new Mailbox(transport, scope, REGISTRY), definition, layout);
  await registry.placeBodies();
  const seconds: number[] = [];
  for (let step = 0; step < WARM_UP_STEPS + TIMED_STEPS; step++) {
    const stages = stagesOf(step * DT, DT, (step + 1) * DT, DT);
    const stepping = registry.step(stages);
    for (const { index } of stages) {
      releaseBuffer((await block.receive(REGISTRY, "placements")).body as Float64Array);
      block.stamp = { step: 0, stage: index };
      const sums = acquireBuffer(Sums.length * count).fill(0);
      for (let at = 0; at < sums.length; at += Sums.length) {
        sums.fill(volume, at + Response.volumes, at + Response.volumes + 3);
        sums.fill(inertia, at + Response.squares, at + Response.squares + 3);
      }
      block.send(REGISTRY, "sums", sums);
    }
    const report = await stepping;
    if (report && step >= WARM_UP_STEPS) seconds.push(report.seconds);
  }
  return median(seconds) / count;
}
