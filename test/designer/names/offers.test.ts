import { expect, test } from "vitest";
import { offersFor } from "../../../designer/fields/offers.js";

const offered = (attributes, typed) =>
  offersFor({ attributes }, ["post"], typed).map(({ name, kind, isNew }) => (isNew ? `+${kind}` : name));

test("a word of a name comes before a new attribute, and that before any looser match", () => {
  expect(offered({}, "rep")).toEqual(["+job", "+connection", "run.callId"]);
  expect(offered({ kind: { label: "Report" }, prep: {}, lastReport: {}, report: {} }, "rep").join(" ")).toBe(
    "report lastReport +job +connection prep kind run.callId",
  );
  expect(offered({ urls: {}, url: {} }, "URL")).toEqual(["url", "urls"]);
});
