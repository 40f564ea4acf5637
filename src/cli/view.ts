import { type Command, InvalidArgumentError } from "commander";
import { valueOption } from "./options.js";

function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Give a port from 0 to 65535.");
  return Number(text);
}

export function addViewCommand(program: Command): void {
  program
    .command("view")
    .description("serve a run's report on this machine, and follow the run as it goes")
    .argument("<dir>", "the run folder")
    .addOption(valueOption("--port <port>", "the port on loopback (default: any free one)").argParser(parsePort))
    .action(view);
}

async function view(folder: string, { port = 0 }: { port?: number }): Promise<void> {
  const { serveReport } = await import("../report/server.js");
  const { url } = await serveReport(folder, port);
  console.log(`Showing ${folder} at ${url}\nPress Ctrl+C to stop.`);
}
