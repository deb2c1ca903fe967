import fc from "fast-check";
import { expect, test } from "vitest";
import { Place, Source } from "../../runtime/definitions/index.js";
import { treeOf } from "../../runtime/documents/index.js";
import { jobKind } from "../../runtime/documents/kinds/job.js";
import { matchesName } from "../../runtime/scheduler/index.js";

const url = "http://127.0.0.1/";

test.each([
  [{}, 'a trigger needs "job", "folder", "file", "webhook" or "monitor"'],
  [{ file: "/in/*", monitor: { url } }, '"monitor" cannot go with "file"'],
  [{ file: "in/*.csv" }, '"in/*.csv" is not an absolute path'],
  [{ file: "/in/" }, '"/in/" names a folder'],
  [{ file: "/in/../etc/*" }, 'a watched path cannot hold ".."'],
  [{ file: "/**/in/**" }, 'a path can hold "**" only once'],
  [{ file: `/${"x".repeat(500)}` }, "this is longer than the limit of 500 characters"],
  [{ file: { path: "/in/*", every: "10ms" } }, "this must be 1s or more"],
  [{ file: { path: "/in/*", minSize: "large" } }, '"large" is not a size'],
  [{ file: { path: "/in/*", minAge: "2h", maxAge: "1h" } }, '"maxAge" must be more than "minAge"'],
  [{ file: { path: "/in/*", on: "deleted", minSize: 1 } }, '"minSize" cannot go with "on: deleted"'],
  [{ webhook: { endpoint: "a/b", account: "a" } }, "an endpoint starts with a letter or digit"],
  [{ webhook: { endpoint: "a", account: "a", keep: { id: "$.a[" } } }, "the JSONPath ends where"],
  [{ monitor: {} }, 'a monitor needs "ping" or "url"'],
  [{ monitor: { ping: "-f" } }, "this is not the name or the IP address of a computer"],
  [{ monitor: { ping: "localhost:80" } }, "this is not the name or the IP address of a computer"],
  [{ monitor: { ping: "::1", expect: "up" } }, '"expect" goes only with "url"'],
  [{ monitor: { url: "localhost" } }, "does not start with http:// or https://"],
  [{ monitor: { url: "http://me:secret@127.0.0.1/" } }, "the URL holds a login"],
  [{ monitor: { url: "http://me:secret@127.0.0.1/${page}" } }, "the URL holds a login"],
  [{ monitor: { url, tls: { ca: "ca.pem" } } }, '"ca" must be PEM text or the absolute path'],
  [{ file: "/in/{{var.region}}/*" }, "a {{template}} cannot stand here"],
  [{ webhook: { endpoint: "a", account: "a", events: [] } }, "nothing fires it"],
  [{ server: "far", job: "x".repeat(201) }, "a name has at most 200 characters"],
  [{ monitor: { url, expect: "(", regex: true } }, "the pattern is not valid"],
  [{ monitor: { url, forbid: "down", command: "true" } }, '"forbid" cannot go with "command"'],
  [{ monitor: { url, command: "echo {{nothing}}" } }, "nothing"],
  [{ monitor: { url, timeout: "1h" } }, "this must be 10m or less"],
])("%j is refused", (trigger, message) => {
  const source = new Source("job.yaml", "");
  jobKind.read(new Place(source, treeOf({ kind: "job", name: "a", dummy: true, triggers: [trigger] })));
  expect(source.problems.map((problem) => problem.message)).toEqual([expect.stringContaining(message)]);
});

test("wildcards match as the regular expression would", () => {
  const of = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
  const property = fc.property(of("a", "😀", "*", "?"), of("a", "😀", "*"), (pattern, name) => {
    const regex = new RegExp(`^${pattern.replaceAll("?", ".").replaceAll("*", ".*")}$`, "u");
    return matchesName(pattern, name) === regex.test(name);
  });
  fc.assert(property, { numRuns: 2000 });
  expect(matchesName(`${"*a".repeat(100)}b`, "a".repeat(255))).toBe(false);
});
