import { randomBytes } from "node:crypto";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { connect } from "nats";
import { expect, onTestFinished, test } from "vitest";
import { encodeEnvelope, packValue } from "../../src/network/messaging/nats/codec.js";
import { writeFrame } from "../../src/network/messaging/nats/frames.js";
import { packagePath } from "../../src/package-path.js";
import { startCluster } from "../support/cluster.js";
import { expectUndisturbed } from "../support/site.js";

/** A copy of the program that differs only in its version. */
function otherVersion({ folder, write }) {
  for (const part of ["bin", "dist"]) cpSync(packagePath(part), join(folder, part), { recursive: true });
  symlinkSync(packagePath("node_modules"), join(folder, "node_modules"));
  write("package.json", JSON.stringify({ ...JSON.parse(readFileSync(packagePath("package.json"))), version: "9.9.9" }));
  return join(folder, "bin", "silt.js");
}

function frameOf(head) {
  return Buffer.concat(writeFrame(0, [head, new Uint8Array(0)], 0, head.length));
}

const frameWith = (envelope) => frameOf(encodeEnvelope(envelope)[0]);

test("runs on 1, 2 and 3 workers share a broker with each other, another version and malformed messages", async () => {
  const cluster = await startCluster(onTestFinished);
  const vandal = await connect({ servers: cluster.nats.url });
  onTestFinished(() => vandal.close());
  const foreign = { run: "gone", epoch: 99, step: 0, stage: 0, phase: "assignment", from: "coordinator", sequence: 0 };
  const rubbish = [
    new Uint8Array(0),
    randomBytes(300),
    packValue({ worker: 7, run: [], claims: null }),
    frameOf(packValue(null)),
    frameWith({ step: "one" }),
    frameWith({ ...foreign, body: { blocks: [0] } }),
    frameWith({ ...foreign, body: null }),
    frameWith({ ...foreign, body: null }).subarray(0, 30),
  ];
  // Every subject that is in use gets all of it: beats, assignments, and each actor's.
  const subjects = new Set();
  cluster.filter = ({ subject, envelope }, forward) => {
    forward();
    subjects.add(subject);
    if (envelope?.phase !== "reply" || envelope.from !== "block-0" || envelope.step % 15 !== 5) return;
    for (const target of subjects)
      for (const data of rubbish) vandal.publish(target, data, { reply: `silt.${target.split(".")[1]}.fetch.nobody` });
  };
  const elsewhere = { parameters: ["--cluster", "other"] };
  const [stranger, counter] = await cluster.hire(
    { program: otherVersion(cluster) },
    { parameters: ["--metrics", "127.0.0.1:0"] },
    {},
    {},
    elsewhere,
    elsewhere,
    elsewhere,
  );
  // Without checkpoints no run takes on the workers that another has finished with.
  const settings = ["--set", "checkpoint=false"];
  const runs = [1, 2, 3].map((count) =>
    cluster.run(count, count === 3 ? [...settings, ...elsewhere.parameters] : settings, { name: `on-${count}` }),
  );
  for (const [index, run] of runs.entries()) {
    const log = await expectUndisturbed(expect, run);
    expect(log.match(/Placing 4 blocks on [^.]*/g).map((line) => line.split(",").length)).toEqual([index + 1]);
    expect(log.includes(`Refused the worker ${stranger.name}: it has version 9.9.9+`)).toBe(index < 2);
  }
  expect(stranger.output.log).toMatch(/refuses this worker/);
  expect(stranger.output.log).not.toMatch(/Serving/);
  const [url] = await counter.says(/http:[^"]*metrics/);
  expect(await (await fetch(url)).text()).toMatch(/^silt_nats_malformed_messages_total [1-9]/m);
});
