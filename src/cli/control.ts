import type { Command } from "commander";
import { brief, briefDuration } from "../brief.js";
import { InputError } from "../errors.js";
import type { Order } from "../network/control/client.js";
import { tabulate } from "./display.js";
import { type FolderStatus, folderStatus, watchFolder } from "./folder-status.js";
import { type GrpcOptions, grpcOptions, grpcSecurityOf } from "./network-options.js";

interface Options extends GrpcOptions {
  json?: boolean;
  watch?: boolean;
}

const COMMANDS: [name: string, order: Order, description: string][] = [
  ["status", "getStatus", "show how a run stands"],
  ["pause", "pause", "pause a live run after its current step"],
  ["resume", "resume", "let a paused run go on"],
  ["checkpoint", "checkpoint", "make a live run write a checkpoint now"],
  ["stop", "stop", "end a live run after its current step, with a checkpoint"],
];

const ENDINGS = ["finished", "stopped", "diverged", "failed"];

export function addControlCommands(program: Command): void {
  for (const [name, order, description] of COMMANDS) {
    const command = program.command(name).description(description).option("--json", "print the status as JSON");
    if (order === "getStatus") {
      command
        .argument("[dir]", "a run folder, in place of --grpc")
        .option("--watch", "print it every second, and when the state changes, until the run ends");
    }
    for (const option of grpcOptions("client")) command.addOption(option);
    command.action(() => {
      const [folder] = command.args;
      if (folder === undefined) return control(order, command.opts());
      // A folder on the command line beats SILT_GRPC.
      if (command.getOptionValueSource("grpc") === "cli")
        throw new InputError("Give a run folder or --grpc, not both.");
      return showFolder(folder, command.opts());
    });
  }
}

/** A row is left out if a folder does not know it. */
function describe(status: FolderStatus): string {
  const { time, dt, cfl, particles, contacts, checkpointStep, secondsLeft, warnings = [] } = status;
  const step = dt === undefined || cfl === undefined ? "" : `, with dt ${brief(dt, 3)} and cfl ${cfl.toFixed(2)}`;
  const left = secondsLeft === undefined ? "not known yet" : briefDuration(secondsLeft);
  const rows: [string, string | number | undefined][] = [
    ["Case", status.name],
    ["State", status.state],
    ["Step", status.step],
    ["Time", time === undefined ? undefined : `${brief(time)}${step}`],
    ["Particles", contacts === undefined ? particles : `${particles}, with ${contacts} contacts`],
    ["Blocks", status.blocks?.join("x")],
    ["Workers", status.workers],
    ["Recoveries", status.recoveries],
    ["Checkpoint", checkpointStep === undefined ? "none" : `step ${checkpointStep}`],
    ["Time left", ENDINGS.includes(status.state) ? undefined : left],
    ["Error", status.error],
    ...warnings.map((warning): [string, string] => ["Warning", warning]),
  ];
  return tabulate(rows.flatMap(([label, value]) => (value === undefined ? [] : [[label, String(value)]])));
}

function print(status: FolderStatus, { json, watch }: Options): void {
  console.log(json ? JSON.stringify(status) : `${describe(status)}${watch ? "\n" : ""}`);
}

async function showFolder(folder: string, options: Options): Promise<void> {
  if (options.watch) for await (const status of watchFolder(folder)) print(status, options);
  else print(folderStatus(folder), options);
}

async function control(order: Order, options: Options): Promise<void> {
  if (!options.grpc) {
    const folder = order === "getStatus" ? "a run folder or " : "";
    throw new InputError(`Name the run's control API. Give ${folder}--grpc HOST:PORT, or set SILT_GRPC.`);
  }
  const { Control } = await import("../network/control/client.js");
  const client = new Control(options.grpc, grpcSecurityOf(options));
  try {
    if (options.watch) for await (const status of client.watch(1)) print(status, options);
    else print(await client.order(order), options);
  } finally {
    client.close();
  }
}
