// Seeded random faults in one run. SILT_SOAK_FAULTS and SILT_SOAK_SEED choose how many, and which.
import { setTimeout as sleep } from "node:timers/promises";
import { unsafeUniformIntDistribution, xoroshiro128plus } from "pure-rand";
import { expect, test } from "vitest";
import { during, startCluster } from "../support/cluster.js";
import { expectUndisturbed } from "../support/site.js";

const FAULTS = Number(process.env.SILT_SOAK_FAULTS || 6);
/** The default deals six different faults, both of a single server among them. */
const SEED = Number(process.env.SILT_SOAK_SEED || 4);
const STEPS_PER_FAULT = 5;

test(`${FAULTS} random faults of seed ${SEED} change no bit`, {
  timeout: 120_000 + 60_000 * FAULTS,
}, async (context) => {
  const generator = xoroshiro128plus(SEED);
  const below = (count) => unsafeUniformIntDistribution(0, count - 1, generator);
  const cluster = await startCluster(context.onTestFinished, { servers: 3 });
  const steps = STEPS_PER_FAULT * (FAULTS + 2);
  const settings = ["--resume", "--set", `time.steps=${steps}`, "--set", "checkpoint.everySteps=4"];
  const healthy = new Set(await cluster.hire({}, {}, { threads: 2 }));
  let run = cluster.run(3, settings);
  let log = "";

  /** Takes a worker out of the healthy ones: one that serves the run, if there is any. */
  function victim(choice) {
    const serving = [...healthy].filter(({ heartbeat }) => heartbeat?.run);
    const among = serving.length > 0 ? serving : [...healthy];
    const worker = among[choice % among.length];
    healthy.delete(worker);
    return worker;
  }
  function replace(choice, signal) {
    victim(choice).kill(signal);
    healthy.add(cluster.worker({ threads: 1 + (choice % 2) }));
  }
  /** One server is out at a time. The run goes on meanwhile, and may meet the next fault. */
  let outage = Promise.resolve();
  async function takeOut(choice, stop, restart) {
    await outage;
    const server = cluster.servers[choice % cluster.servers.length];
    await stop(server);
    outage = sleep(1000 + 12 * choice).then(() => restart(server));
  }
  const faults = {
    kill: (choice) => replace(choice, "SIGKILL"),
    "kill two": (choice) => [choice, choice >> 1].forEach((each) => void replace(each, "SIGKILL")),
    terminate: (choice) => replace(choice, "SIGTERM"),
    freeze(choice) {
      const worker = victim(choice);
      worker.kill("SIGSTOP");
      void sleep(1000 + 8 * choice).then(() => {
        worker.kill("SIGCONT");
        healthy.add(worker);
      });
    },
    async "restart the broker"(choice) {
      await outage;
      await Promise.all(cluster.servers.map((server) => server.kill()));
      await sleep(7 * choice);
      await Promise.all(cluster.servers.map((server) => server.start()));
    },
    "kill a server": (choice) =>
      takeOut(
        choice,
        (server) => server.kill(),
        (server) => server.start(),
      ),
    "freeze a server": (choice) =>
      takeOut(
        choice,
        (server) => server.signal("SIGSTOP"),
        (server) => server.signal("SIGCONT"),
      ),
    async "kill the coordinator"() {
      run.kill();
      log += (await run.ended).log;
      run = cluster.run(2, settings);
    },
    "drop a message": () => "drop",
  };

  const dealt = {};
  for (let fault = 0; fault < FAULTS; fault++) {
    const name = Object.keys(faults)[below(Object.keys(faults).length)];
    const [step, choice] = [STEPS_PER_FAULT * fault + 1 + below(3), below(1000)];
    // Letting some messages pass first spreads the faults over the phases of a step, output and checkpoints.
    let passing = below(150);
    let strike = () => {};
    const struck = new Promise((resolve) => {
      strike = resolve;
    });
    const over = cluster.when(
      ({ envelope }) => envelope?.step >= step && passing-- <= 0,
      () => strike() ?? faults[name](choice),
    );
    await during(run, struck);
    await over;
    dealt[name] = (dealt[name] ?? 0) + 1;
  }
  await outage;
  log += await expectUndisturbed(expect, run, { steps });
  console.log(`${steps} steps, ${log.match(/Rolling back/g)?.length ?? 0} rollbacks, after`, dealt);
});
