// Puts the simulated clock and disk in the place of Node's, and removes all else that could differ between two runs.
import crypto from "node:crypto";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import timers from "node:timers/promises";
import v8 from "node:v8";
import vm from "node:vm";
import { Run } from "../../services/run.js";
import { Subdomain } from "../../services/subdomain/subdomain.js";
import { Heartbeat } from "../../src/output/folder/heartbeat.js";
import { ownHolders } from "../../src/output/folder/lock-holder.js";
import * as identity from "../../src/output/folder/process-identity.js";
import * as plan from "../../src/planning/plan.js";
import { FIRST_DESCRIPTOR, MOUNT } from "./disk.js";
import { Patches } from "./patches.js";

function replaceClock(patches, scheduler) {
  const timer = (repeats) => (work, milliseconds) => {
    const handle = { unref: () => handle };
    const arm = () => {
      handle.event = scheduler.after(milliseconds ?? 0, () => {
        if (repeats) arm();
        work();
      });
    };
    arm();
    return handle;
  };
  const clear = (real) => (handle) => (handle?.event ? Object.assign(handle.event, { work: undefined }) : real(handle));
  const sleep = (milliseconds) => new Promise((resolve) => scheduler.after(milliseconds, resolve));
  patches.replace(globalThis, "setTimeout", () => timer(false));
  patches.replace(globalThis, "setInterval", () => timer(true));
  patches.replace(globalThis, "setImmediate", () => timer(false));
  for (const name of ["clearTimeout", "clearInterval"]) patches.replace(globalThis, name, clear);
  patches.replace(timers, "setTimeout", () => sleep);
  patches.replace(timers, "setImmediate", () => () => sleep(scheduler.random.scale(0.001, 0.1)));
  patches.replace(performance, "now", () => () => scheduler.now + scheduler.current.slept);
  patches.replace(Atomics, "wait", () => (_array, _index, _value, milliseconds) => {
    scheduler.current.slept += milliseconds;
  });
}

function replaceDisk(patches, disk) {
  const isSimulated = (file) => (typeof file === "number" ? file >= FIRST_DESCRIPTOR : String(file).startsWith(MOUNT));
  const either =
    (simulated) =>
    (real) =>
    (...parameters) =>
      (isSimulated(parameters[0]) ? simulated : real)(...parameters);
  for (const [name, call] of Object.entries(disk.calls)) patches.replace(fs, name, either(call));
  patches.replace(fs.promises, "open", either(disk.open.bind(disk)));
}

function replaceHost(patches, scheduler) {
  const { random } = scheduler;
  const nothing = () => () => {};
  let names = 0;
  patches.replace(crypto, "randomUUID", () => () => `id-${names++}`);
  patches.replace(identity, "ownIdentity", () => () => ({ pid: 1, host: scheduler.current.name }));
  // A coordinator starts only once the one before has died, on this machine or on another.
  const liveness = random.pick(["dead", "out of sight"]);
  patches.replace(identity, "livenessOf", () => () => liveness);
  patches.replace(plan, "availableBytes", () => () => 1e10);
  patches.replace(Subdomain.prototype, "canFreeze", () => () => random.chance(0.95));
  patches.replace(Heartbeat.prototype, "startThread", nothing);
  // The report and a worker's garbage collection would take most of a seed's time.
  patches.replace(Run.prototype, "report", nothing);
  patches.replace(v8, "setFlagsFromString", nothing);
  patches.replace(vm, "runInNewContext", () => nothing);
}

export async function onSimulatedMachine(scheduler, disk, work) {
  const patches = new Patches();
  const listeners = process.listeners("unhandledRejection");
  process.removeAllListeners("unhandledRejection").on("unhandledRejection", (error) => {
    if (!scheduler.current.isDead) scheduler.fail(`An unhandled rejection: ${error.stack}`);
  });
  try {
    replaceClock(patches, scheduler);
    replaceDisk(patches, disk);
    replaceHost(patches, scheduler);
    syncBuiltinESMExports();
    return await work(patches);
  } finally {
    patches.undo();
    syncBuiltinESMExports();
    for (const holder of ownHolders) if (holder.startsWith("holder-id-")) ownHolders.delete(holder);
    process.removeAllListeners("unhandledRejection");
    for (const listener of listeners) process.on("unhandledRejection", listener);
  }
}
