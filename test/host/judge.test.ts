import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { plugin, startHost, until } from "../support/host.js";
import { service } from "../support/service.js";
import { CROWD, ENDLESS } from "./judge/support.js";

const MIDDLING = JSON.stringify({ id: "7", rest: "x".repeat(100_000) });

/** The ids of the living processes that judge for a host. */
function judgesOf({ child }) {
  return readdirSync("/proc").filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, "utf8").endsWith(`judge-replies.js\0${child.pid}\0`);
    } catch {
      return false;
    }
  });
}

async function hostWithEndlessRun() {
  const { url } = await service(({ url }) => ({ body: url === "/crowd" ? CROWD : MIDDLING }));
  const host = await startHost();
  await host.apply(
    plugin(
      `steps:
  - rest: { url: "${url}" }
    verify: { rest: { url: "${url}/crowd" }, rules: [{ when: { ${ENDLESS}: 1 }, then: complete }] }
    abort: { rest: { url: "${url}/stop" } }`,
      "endless",
    ),
    plugin(`steps: [{ rest: { url: "${url}" }, rules: [{ keep: { id: $.id } }] }]`, "quick"),
  );
  const { id } = await host.submit({ plugin: "endless" });
  await until(() => judgesOf(host).length > 0);
  return { host, id };
}

test("other runs end while one is being judged, and an abort does not wait for it", async () => {
  const { host, id } = await hostWithEndlessRun();
  const [busy] = judgesOf(host);
  expect(await host.run({ plugin: "quick" })).toMatchObject({ status: "ok", parameters: { id: "7" } });
  expect((await host.get(id)).status).toBe("running");
  await host.act(id, "abort");
  expect((await host.ended(id)).status).toBe("aborted");
  expect(await host.output(id)).toContain("/stop");
  await until(() => !judgesOf(host).includes(busy));
});

test("a host that is stopped or killed leaves no judge behind, and the run goes on", async () => {
  const { host, id } = await hostWithEndlessRun();
  expect((await host.kill("SIGTERM")).code).toBe(0);
  const second = await host.again();
  await until(() => judgesOf(second).length > 0);
  expect((await second.get(id)).status).toBe("running");
  await second.kill();
  await until(() => judgesOf(host).length + judgesOf(second).length === 0);
});

test("long prints and logs are whole and masked, and a long parameter is shown cut", async () => {
  const text = `${"x".repeat(64 * 1024 - 5)}open-sesame${"y".repeat(100_000)}`;
  const masked = text.replace("open-sesame", "******");
  const { url } = await service(() => ({ body: text }));
  const host = await startHost();
  await host.apply(
    plugin(`
connection: { key: { type: password, default: open-sesame } }
steps:
  - { name: A, rest: { url: "${url}" }, append: false, rules: [{ keep: { all: body }, print: "{{all}}" }] }
  - { name: B, rest: { url: "${url}" }, append: false, output: { rest: { url: "${url}" } } }
  - { name: C, command: seq 30000, append: false, rules: [{ when: { line: { endsWith: "0" } }, keep: { n: line }, print: "{{n}}" }] }`),
  );
  const { id, status, parameters } = await host.run({ plugin: "sample" });
  expect(status).toBe("ok");
  expect(parameters.all).toBe(`${"x".repeat(64 * 1024 - 5)}… [cut here: it has ${text.length} characters]`);
  const tens = Array.from({ length: 3000 }, (_, index) => `${index + 1}0\n`).join("");
  expect(await host.output(id)).toBe(`== A\n${masked}\n== B\n${masked}\n== C\n${tens}`);
});
