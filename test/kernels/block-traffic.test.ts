import { describe, expect, test } from "vitest";
import { buildCase } from "../../src/case/load.js";
import { withGhostLayer } from "../../src/grid/field.js";
import { Flow } from "../../src/physics/flow/flow.js";
import { stagesOf } from "../../src/physics/flow/stage.js";
import { blocksOf, largestMiss, noise, valuesOf } from "../support/blocks.js";

const PERIODIC = { x: "periodic", y: "periodic", z: "periodic" };
const STIRRED = { initialVelocity: ["sin(x + 2 * y + z)", "cos(x * y - z)", "sin(3 * x - y * z)"] };

/** One stage of a flow on all blocks. Returns them, and the stage's messages in the order sent. */
async function stageOn(cells, counts, { boundaries = PERIODIC, fluid = {}, isImplicit = false, onSend } = {}) {
  const document = {
    domain: { size: cells, cells },
    boundaries,
    fluid: { viscosity: 1, ...fluid },
    time: { steps: 1 },
  };
  const { domain, flow: settings } = buildCase(document).case;
  const messages = [];
  const blocks = blocksOf(cells, counts, domain.periodic, {
    onSend(message, deliver) {
      messages.push(message);
      if (onSend) onSend(message, deliver);
      else deliver();
    },
  });
  const flows = blocks.map((block) => new Flow(block, settings));
  await Promise.all(flows.map((flow) => flow.initialise()));
  messages.length = 0;
  const dt = isImplicit ? 2.5 : 0.1;
  const [stage] = stagesOf(0, dt, dt, dt, isImplicit);
  for (const flow of flows) flow.predict(stage, [0, 0, 0]);
  await Promise.all(flows.map((flow) => flow.project(stage)));
  return { blocks, flows, messages, stage };
}

/** The most bytes that enter and leave any group of consecutive blocks, in the phases that match. */
function busiest(messages, phases, groupSize = 1) {
  const totals = new Map();
  for (const { from, to, phase, bytes } of messages) {
    const groups = [from, to].map((block) => Math.floor(block / groupSize));
    if (!phases.test(phase) || groups[0] === groups[1]) continue;
    for (const group of groups) totals.set(group, (totals.get(group) ?? 0) + bytes);
  }
  expect(totals.size).toBeGreaterThan(0);
  return Math.max(...totals.values());
}

/** Holds back each sender's messages by a repeatable, uneven number of turns. */
function delayed(seed) {
  const queues = new Map();
  let count = 0;
  return ({ from }, deliver) => {
    const turns = Math.floor(6 * Math.abs(noise([from, count++, 0], seed)));
    const wait = async () => {
      for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
      deliver();
    };
    queues.set(from, (queues.get(from) ?? Promise.resolve()).then(wait));
  };
}

function fieldsOf(block) {
  const wide = withGhostLayer(block.box, block.domain.dimension);
  return [...block.velocity, block.pressure].map((field) => valuesOf(field, wide));
}

describe("traffic", () => {
  test.each(["periodic", "wall"])("of the busiest slab does not grow with their number, between %s ends", async (z) => {
    const options = { boundaries: { ...PERIODIC, z }, isImplicit: true };
    const on = async (slabs) => (await stageOn([16, 16, 10 * slabs], [1, 1, slabs], options)).messages;
    const few = await on(4);
    for (const many of [await on(13), await on(32)]) {
      for (const phases of [/interfaces/, /viscosity/, /./]) {
        expect(busiest(many, phases), `${phases}`).toBeLessThan(1.05 * busiest(few, phases));
      }
    }
  });

  test("between workers of four slabs is little more than a plane each way for the pressure", async () => {
    const { messages } = await stageOn([32, 32, 320], [1, 1, 32]);
    const plane = 8 * 32 * 32;
    expect(busiest(messages, /interfaces/, 4)).toBeLessThan(5 * plane);
    // A step on planes of 320² cells has three such stages.
    expect(3 * 100 * busiest(messages, /./, 4)).toBeLessThan(65e6);
  });

  test("of the pressure is one message each way between two slabs", async () => {
    const { messages } = await stageOn([8, 8, 16], [1, 1, 2]);
    const senders = messages.filter(({ phase }) => phase === "interfaces").map(({ from }) => from);
    expect(senders.toSorted()).toEqual([0, 1]);
  });

  test("of the pressure leaves out blocks whose slab has no levels", async () => {
    const { blocks, messages } = await stageOn([12, 12, 8], [3, 3, 2]);
    const talkers = new Set(messages.filter(({ phase }) => phase === "interfaces").map(({ from }) => from));
    const solvers = blocks.filter(({ layout, index }) => layout.slabOf(index).size[2] > 0).map(({ index }) => index);
    expect(solvers).toHaveLength(8);
    expect(talkers).toEqual(new Set(solvers));
  });
});

test.each([1, 2, 5, 6, 23, 90])("%i blocks get the same sum, with at most 16 messages each", async (count) => {
  const messages = [];
  const sumsWith = (onSend) => {
    const blocks = blocksOf([4, 4 * count], [1, count], undefined, { onSend });
    return Promise.all(
      blocks.map((block) => block.sumOverBlocks("sum", [block.index + 1, noise([block.index, 0, 0])])),
    );
  };
  const sums = await sumsWith((message, deliver) => {
    messages.push(message);
    deliver();
  });
  expect(sums[0][0]).toBe((count * (count + 1)) / 2);
  expect(sums).toEqual(Array(count).fill(sums[0]));
  expect(await sumsWith(delayed(1))).toEqual(sums);
  for (let block = 0; block < count; block++) {
    expect(messages.filter(({ from, to }) => (from === block) !== (to === block)).length).toBeLessThanOrEqual(16);
  }
});

test("a stage has the same bits however its messages are delayed", async () => {
  const options = { fluid: { ...STIRRED, meanVelocity: [1, 0, 0] }, isImplicit: true };
  const fieldsWith = async (onSend) =>
    (await stageOn([6, 5, 90], [1, 1, 21], { ...options, onSend })).blocks.map(fieldsOf);
  expect(await fieldsWith(delayed(2))).toEqual(await fieldsWith());
});

test("an implicit stage between moving walls is the same on many slabs as on one", async () => {
  const wall = (speed) => ({ type: "wall", velocity: [`${speed} * (1 + t) * sin(y)`, "t", 0] });
  const boundaries = { x: "periodic", y: "periodic", "z-": wall(1), "z+": wall(-2) };
  const [[whole], slabs] = await Promise.all(
    [1, 7].map(async (count) => {
      return (await stageOn([6, 5, 29], [1, 1, count], { boundaries, fluid: STIRRED, isImplicit: true })).blocks;
    }),
  );
  for (const { velocity, box } of slabs) {
    for (const [axis, field] of velocity.entries()) {
      expect(largestMiss(valuesOf(field), valuesOf(whole.velocity[axis], box))).toBeLessThan(1e-13);
    }
  }
});

describe("halos", () => {
  const inflow = (velocity) => ({ type: "inflow", velocity });
  test.each([
    PERIODIC,
    { x: "wall", "y-": "slip", "y+": { type: "wall", velocity: ["sin(z + t)", 0, "x"] }, z: "periodic" },
    { "x-": inflow(["1 + sin(z)", "z", 0]), "x+": "outflow", y: "periodic", z: "wall" },
    { "x-": "outflow", "x+": inflow([-1, 0, "y"]), y: "wall", z: "periodic" },
    { x: "slip", y: "wall", "z-": "outflow", "z+": inflow([0, 0, -1]) },
  ])("sent early are those of a plain update, with %j", async (boundaries) => {
    const { blocks, flows, stage } = await stageOn([7, 6, 33], [1, 1, 3], { boundaries, fluid: STIRRED });
    const early = blocks.map(fieldsOf);
    await Promise.all(flows.map((flow) => flow.resume(stage.endTime)));
    expect(blocks.map(fieldsOf)).toEqual(early);
  });

  test("sent early in 2D, by sheets of rows, leave the fields of one block", async () => {
    const fluid = { initialVelocity: ["sin(x + y)", "cos(x * y)"] };
    const options = { boundaries: { x: "wall", y: "periodic" }, fluid };
    const [whole] = (await stageOn([7, 700], [1, 1], options)).blocks;
    for (const { velocity, box } of (await stageOn([7, 700], [1, 2], options)).blocks) {
      const wide = withGhostLayer(box, 2);
      for (const [axis, field] of velocity.entries()) {
        expect(largestMiss(valuesOf(field, wide), valuesOf(whole.velocity[axis], wide))).toBeLessThan(1e-11);
      }
    }
  });

  test("leave a slab before its interior is corrected, and are awaited after some of it is transformed", async () => {
    const events = [];
    const onSend = ({ from, phase }, deliver) => {
      if (from === 0) events.push(phase);
      deliver();
    };
    const { blocks, flows, stage } = await stageOn([4, 4, 24], [1, 1, 2], { onSend });
    const [block] = blocks;
    const { kernels, receive } = block;
    const noted =
      (name) =>
      (level, ...rest) => {
        events.push(`${name} ${level}`);
        kernels[name](level, ...rest);
      };
    block.kernels = { ...kernels, correct: noted("correct"), divergence: noted("divergence") };
    block.receive = (from, phase) => {
      events.push(`await ${phase}`);
      return receive.call(block, from, phase);
    };
    events.length = 0;
    await Promise.all(flows.map((flow) => flow.project(stage)));
    const order = ["normal-2+", "divergence 5", "await normal-2+", "divergence 0", "halo-2+", "halo-2-", "correct 5"];
    expect(events.filter((event) => order.includes(event))).toEqual(order);
  });
});
