import type { Command } from "commander";
import type { Order } from "../control/client.js";
import type { Status } from "../control/generated/silt/v1/control.js";
import { InputError } from "../errors.js";
import { brief, briefDuration } from "../output/brief.js";
import { tabulate } from "./display.js";
import { type GrpcOptions, grpcOptions, grpcSecurityOf } from "./network-options.js";

interface Options extends GrpcOptions {
  json?: boolean;
  watch?: boolean;
}

const COMMANDS: [name: string, order: Order, description: string][] = [
  ["status", "getStatus", "show how a live run stands"],
  ["pause", "pause", "pause a live run after its current step"],
  ["resume", "resume", "let a paused run go on"],
  ["checkpoint", "checkpoint", "make a live run write a checkpoint now"],
  ["stop", "stop", "end a live run after its current step, with a checkpoint"],
];

export function addControlCommands(program: Command): void {
  for (const [name, order, description] of COMMANDS) {
    const command = program.command(name).description(description).option("--json", "print the status as JSON");
    if (order === "getStatus")
      command.option("--watch", "print it every second, and when the state changes, until the run ends");
    for (const option of grpcOptions("client")) command.addOption(option);
    command.action((options: Options) => control(order, options));
  }
}

function describe(status: Status): string {
  return tabulate([
    ["Case", status.name],
    ["State", status.state],
    ["Step", String(status.step)],
    ["Time", `${brief(status.time)}, with dt ${brief(status.dt, 3)} and cfl ${status.cfl.toFixed(2)}`],
    ["Particles", `${status.particles}, with ${status.contacts} contacts`],
    ["Blocks", status.blocks.join("x")],
    ["Workers", String(status.workers)],
    ["Recoveries", String(status.recoveries)],
    ["Checkpoint", status.checkpointStep === undefined ? "none" : `step ${status.checkpointStep}`],
    ["Time left", briefDuration(status.stepsLeft * status.secondsPerStep)],
  ]);
}

async function control(order: Order, options: Options): Promise<void> {
  if (!options.grpc) throw new InputError("Name the run's control API. Give --grpc HOST:PORT, or set SILT_GRPC.");
  const { Control } = await import("../control/client.js");
  const client = new Control(options.grpc, grpcSecurityOf(options));
  const print = (status: Status): void =>
    console.log(options.json ? JSON.stringify(status) : `${describe(status)}${options.watch ? "\n" : ""}`);
  try {
    if (options.watch) for await (const status of client.watch(1)) print(status);
    else print(await client.order(order));
  } finally {
    client.close();
  }
}
