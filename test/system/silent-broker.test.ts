import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { connectBroker, envelopeOf, inboxOf } from "../support/brokers.js";
import { until } from "../support/cli.js";
import { writeCertificates } from "../support/credentials.js";
import { deafAddress } from "../support/deaf-address.js";
import { startNats } from "../support/nats-server.js";
import { openSite } from "../support/site.js";

// Many processes start at once, and then wait out real silences.
vi.setConfig({ testTimeout: 300_000 });

/** A server's TLS settings, and a client's certificate authority as a file and as text. */
function tlsOf({ write }) {
  const { ca, server } = writeCertificates(write);
  const configuration = `tls { cert_file: "${server.cert}", key_file: "${server.key}", timeout: 30 }`;
  return { configuration, ca, options: { tls: { ca: readFileSync(ca, "utf8") } } };
}

test.each(["plain", "TLS"])("a frozen broker is noticed behind a full %s socket, and rejoined", async (kind) => {
  const { configuration, options } = kind === "TLS" ? tlsOf(openSite(onTestFinished)) : {};
  const nats = await startNats({ configuration });
  const warnings = [];
  const broker = await connectBroker(nats.url, options, (message) => warnings.push(message));
  await inboxOf(broker);
  nats.signal("SIGSTOP");
  // Far more than the kernel's buffers take.
  for (let count = 0; count < 48; count++) broker.send("receiver", envelopeOf(new Float64Array(120_000)));
  await until(() => !broker.isConnected);
  nats.signal("SIGCONT");
  await until(() => broker.isConnected);
  await inboxOf(broker);
  expect(warnings.join(" ")).toMatch(/^Lost the connection.*Connected to the broker again\.$/);
});

/** Each gives the options that lead a process to a broker which falls silent at one point of the dial. */
const SILENCES = {
  async "before the connection is made"(site, onFinished) {
    return ["--nats", await deafAddress(site, onFinished)];
  },
  async "before its greeting"(_, onFinished) {
    const nats = await startNats({ onFinished });
    nats.signal("SIGSTOP");
    return ["--nats", nats.url];
  },
  async "in the TLS handshake"(site, onFinished) {
    const { configuration, ca } = tlsOf(site);
    const nats = await startNats({ configuration, onFinished });
    const upstream = connect(nats.port, nats.host);
    const [greeting] = await once(upstream, "data");
    upstream.destroy();
    const server = createServer((client) => client.on("error", () => {}).write(greeting));
    await once(server.listen(0, "127.0.0.1"), "listening");
    onFinished(() => void server.close());
    return ["--nats", `tls://127.0.0.1:${server.address().port}`, "--nats-ca", ca];
  },
};

describe.concurrent.each(Object.keys(SILENCES))("with a broker that falls silent %s", (name) => {
  test("a run gives up, and SIGTERM ends a run and a worker", async ({ expect, onTestFinished }) => {
    const site = openSite(onTestFinished);
    const flags = await SILENCES[name](site, onTestFinished);
    const impatient = site.run([...flags, "--wait", "1"], { name: "impatient" });
    const terminate = async (patient) => {
      await patient.says(/TIMEOUT.*Trying again/);
      patient.kill("SIGTERM");
      return (await patient.ended).status;
    };
    expect(await Promise.all([site.run(flags), site.silt(["worker", ...flags])].map(terminate))).toEqual([143, 143]);
    expect(await impatient.ended).toMatchObject({
      status: 4,
      stderr: expect.stringMatching(/Cannot connect.*TIMEOUT/),
    });
  });
});

test.concurrent.for(["plain", "TLS"])(
  "a run and a worker end while they redial a frozen %s broker",
  async (kind, { expect, onTestFinished }) => {
    const site = openSite(onTestFinished);
    const { configuration, ca } = kind === "TLS" ? tlsOf(site) : {};
    const nats = await startNats({ configuration, onFinished: onTestFinished });
    const flags = ["--nats", nats.url, ...(ca ? ["--nats-ca", ca] : [])];
    const worker = site.silt(["worker", "--threads", "1", ...flags]);
    const run = site.run([...flags, "--wait", "12", "--set", "time.steps=1000000"]);
    await run.says(/"step":1\b/);
    nats.signal("SIGSTOP");
    expect(await run.ended).toMatchObject({ status: 4, stderr: expect.stringContaining("still out of reach") });
    await worker.says(/Lost the connection/);
    worker.kill("SIGTERM");
    expect((await worker.ended).status).toBe(143);
  },
);
