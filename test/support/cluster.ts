import { startProxy } from "./nats-proxy.js";
import { startNats, startNatsCluster } from "./nats-server.js";
import { openSite } from "./site.js";

/** Matches the first message of a step, or of a later one. */
export function atStep(step) {
  return ({ envelope }) => envelope?.step >= step;
}

/** Matches a call of a block's method, from a step on. */
export function atCall(method, step = 0) {
  return ({ envelope }) => envelope?.body?.method === method && envelope.step >= step;
}

/**
 * A real server, with real workers and runs that reach it through a proxy. Faults are tied to the messages that pass,
 * so they strike at the same point of a run however loaded the machine is. With several `servers`, each has a proxy, and
 * a process lists them all, from the one that is its `home`.
 */
export async function startCluster(onFinished, { servers: count = 1, ...serverOptions } = {}) {
  const settings = { ...serverOptions, onFinished };
  // A process that learnt of the servers' own addresses could go round the proxies.
  const servers =
    count > 1
      ? await startNatsCluster(count, { ...settings, clustering: "no_advertise: true" })
      : [await startNats(settings)];
  const triggers = new Set();
  const workers = [];
  const workerNamed = (name) => workers.find(({ child }) => name?.split("-").at(-2) === `${child.pid}`);

  const inspect = (message, forward) => {
    const { subject, heartbeat, envelope } = message;
    const sender = workerNamed(heartbeat?.worker);
    if (sender) Object.assign(sender, { name: heartbeat.worker, heartbeat });
    if (sender?.isHidden) return;
    if (subject.endsWith(".block-0") && envelope?.body?.method === "step") cluster.steps.push(envelope.step);
    const trigger = [...triggers].find(({ matches }) => matches(message));
    triggers.delete(trigger);
    if (trigger) trigger.fire(forward);
    else cluster.filter(message, forward);
  };
  const proxies = await Promise.all(servers.map((server) => startProxy(server, onFinished, inspect)));
  const natsFlags = (home) => proxies.flatMap((_, index) => ["--nats", proxies[(home + index) % count].url]);
  const site = openSite(onFinished);

  const cluster = {
    ...site,
    nats: servers[0],
    servers,
    workers,
    /** Every step that was begun, in order. */
    steps: [],
    filter: (_, forward) => forward(),

    /** No run hears a hidden worker until `isHidden` is cleared, so it joins at a chosen moment. */
    worker({ threads = 1, isHidden = false, parameters = [], home = workers.length, ...options } = {}) {
      const started = site.silt(["worker", ...natsFlags(home), "--threads", `${threads}`, ...parameters], options);
      workers.push({ ...started, isHidden });
      return workers.at(-1);
    },

    /** Resolves with the workers once all are ready. */
    async hire(...options) {
      const hired = options.map((each) => cluster.worker(each));
      await Promise.all(hired.map((worker) => worker.says(/is ready/)));
      return hired;
    },

    run(count, parameters = [], { home = 0, ...options } = {}) {
      return site.run([...natsFlags(home), "--workers", `${count}`, ...parameters], options);
    },

    /** Acts on the next message that matches, and holds it meanwhile. If the action gives "drop", it is lost. */
    when(matches, act = () => {}) {
      return new Promise((resolve, reject) => {
        const fire = async (forward) => void ((await act()) === "drop" || forward());
        triggers.add({ matches, fire: (forward) => fire(forward).then(resolve, reject) });
      });
    },
  };
  return cluster;
}

/** Waits for the faults to be dealt, and fails at once with the log if the run ends before that. */
export function during(run, faults) {
  const early = run.ended.then(({ log }) => Promise.reject(new Error(`the run ended too early:\n${log}`)));
  return Promise.race([faults, early]);
}
