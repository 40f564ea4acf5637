// Needs root, iproute2, nftables and nats-server. Both hosts are namespaces, so this machine's network is untouched.
import { execFileSync } from "node:child_process";
import { expect, onTestFinished, test } from "vitest";
import { installedServer } from "../support/nats-server.js";
import { expectUndisturbed, openSite } from "../support/site.js";

const URL = "nats://10.77.0.1:4222";

function ip(words, input) {
  execFileSync("ip", words.split(" "), { input });
}

function joinedHosts() {
  const hosts = ["hub", "island"].map((name) => `silt-${name}-${process.pid}`);
  for (const host of hosts) {
    ip(`netns add ${host}`);
    onTestFinished(() => ip(`netns delete ${host}`));
  }
  ip(`-n ${hosts[0]} link add wire type veth peer name wire netns ${hosts[1]}`);
  for (const [index, host] of hosts.entries()) {
    ip(`-n ${host} address add 10.77.0.${index + 1}/24 dev wire`);
    for (const device of ["lo", "wire"]) ip(`-n ${host} link set ${device} up`);
  }
  return hosts;
}

test("a worker cut off by a partition is replaced, and gets blocks again once it heals", {
  timeout: 300_000,
}, async () => {
  const [hub, island] = joinedHosts();
  const on = (host) => ({ prefix: ["ip", "netns", "exec", host] });
  const site = openSite(onTestFinished);
  await site.launch([...on(hub).prefix, installedServer(), "-a", "10.77.0.1"]).says(/Server is ready/);
  const [, remote] = [hub, island].map((host) => site.silt(["worker", "--nats", URL, "--threads", "1"], on(host)));
  const [, name] = await remote.says(/The worker (\S+) is ready/);
  const run = site.run(["--nats", URL, "--workers", "2", "--set", "time.steps=1000000"], on(hub));
  await run.says(/"step":1,/);

  // Packets vanish with no error to either side, as when a switch fails.
  const chains = ["input", "output"].map(
    (hook) => `chain ${hook} { type filter hook ${hook} priority 0; policy drop; }`,
  );
  ip(`netns exec ${island} nft -f -`, `table inet cut {\n${chains.join("\n")}\n}\n`);
  await run.says(new RegExp(`Lost the worker ${name}.*Placing 4 blocks on [^,.]*\\.`, "s"));
  await remote.says(/Lost the connection to the broker/);
  ip(`netns exec ${island} nft delete table inet cut`);
  await run.says(new RegExp(`Handing the blocks over.*Placing 4 blocks on [^.]*${name}.*Resumed.*"step":`, "s"));

  run.kill("SIGTERM");
  await run.ended;
  await expectUndisturbed(expect, run, { status: 143, steps: run.summary().steps });
  expect(remote.output.log).toMatch(/has fallen silent.*Connected to the broker again.*Serving the run/s);
});
