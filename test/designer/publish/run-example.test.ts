import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { runExample } from "../../../designer/publish/run-example.js";

test("a name stays text in the example's command", () => {
  const name = `it's $(echo a) "b"`;
  const plugin = {
    connection: { url: {} },
    attributes: { a: { required: "true" }, b: { required: "true", default: "x" } },
  };
  const script = `curl() { for last; do :; done; printf %s "$last"; }\n${runExample("http://host.test", name, plugin)}`;
  expect(JSON.parse(execFileSync("sh", ["-c", script], { encoding: "utf8" }))).toEqual({
    plugin: name,
    connection: "CONNECTION",
    with: { a: "VALUE" },
  });
});
