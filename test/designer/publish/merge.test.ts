import fc from "fast-check";
import { expect, test } from "vitest";
import { merge } from "../../../designer/publish/merge.js";

const of = (text, files = {}) => ({ text, files });
const pick = (merged, choice) => merged.resolve(new Map(merged.conflicts.map((each) => [each, choice])));

test("changes to neighbouring lines and to other files are all kept", () => {
  const merged = merge(
    of("title: a\ndescription: b\n", { gone: "x", kept: "1\n2\n3\n" }),
    of("title: mine\ndescription: b\n", { kept: "one\n2\n3\n", constructor: "" }),
    of("title: a\ndescription: theirs\n", { gone: "x", kept: "1\n2\nthree\n", added: "y" }),
  );
  expect(merged.conflicts).toEqual([]);
  expect(pick(merged)).toEqual(
    of("title: mine\ndescription: theirs\n", { added: "y", constructor: "", kept: "one\n2\nthree\n" }),
  );
});

test("a choice for one line does not decide the line beside it", () => {
  const merged = merge(of("a: 1\nb: 1"), of("a: mine\nb: 1"), of("a: theirs\nb: theirs"));
  expect(pick(merged, "mine").text).toBe("a: mine\nb: theirs");
});

test("where both add a step, either or both can be kept", () => {
  const merged = merge(of("steps:\n- a\n"), of("steps:\n- a\n- mine\n"), of("steps:\n- a\n- theirs\n"));
  expect(merged.conflicts).toMatchObject([
    { line: 3, context: ["steps:", "- a"], mine: ["- mine"], theirs: ["- theirs"] },
  ]);
  expect(["mine", "theirs", "both"].map((choice) => pick(merged, choice).text)).toEqual([
    "steps:\n- a\n- mine\n",
    "steps:\n- a\n- theirs\n",
    "steps:\n- a\n- theirs\n- mine\n",
  ]);
});

test("a file that one removed and the other changed is a conflict, and so are texts without a base", () => {
  const merged = merge(of("t", { a: "1" }), of("t"), of("t", { a: "2" }));
  expect([pick(merged, "mine").files, pick(merged, "theirs").files]).toEqual([{}, { a: "2" }]);
  expect(merge(undefined, of("a\nb"), of("a\nc")).conflicts).toMatchObject([{ mine: ["a", "b"], theirs: ["a", "c"] }]);
});

test("no line that either side wrote is dropped without a choice", () => {
  const edits = fc.array(fc.constantFrom("keep", "keep", "change", "remove", "add"), { minLength: 8, maxLength: 8 });
  const edited = (side, verbs) =>
    verbs.flatMap((verb, at) => {
      const [old, own] = [`k${at}: base`, `k${at}: ${side}`];
      return { keep: [old], change: [own], remove: [], add: [old, own] }[verb];
    });
  fc.assert(
    fc.property(edits, edits, (a, b) => {
      const sides = { mine: edited("mine", a), theirs: edited("theirs", b) };
      const base = edited("", Array(8).fill("keep"));
      const merged = merge(...[base, sides.mine, sides.theirs].map((lines) => of(["top", ...lines].join("\n"))));
      for (const [side, lines] of Object.entries(sides)) {
        const result = pick(merged, side).text.split("\n");
        expect(result.filter((line) => line.endsWith(side))).toEqual(lines.filter((line) => line.endsWith(side)));
      }
    }),
  );
});

test("a hundred like steps merge, and a huge text of like lines becomes one conflict", () => {
  const steps = Array.from(
    { length: 100 },
    (_, at) => `- name: s${at}\n${"  rest:\n    preset: api\n".repeat(2)}`,
  ).join("");
  const around = (body) => [of(`a\n${body}z`), of(`A\n${body}z`), of(`a\n${body}Z`)];
  expect(pick(merge(...around(steps))).text).toBe(`A\n${steps}Z`);
  expect(merge(...around("x\n".repeat(50_000))).conflicts).toHaveLength(1);
});

const stepText = ({ name, path, method = "GET", extra }) =>
  `  - ${name ? `name: ${name}\n    ` : ""}rest:\n      path: /${path}\n      preset: api\n      method: ${method}\n` +
  `      retry: 2\n${extra ? `    ${extra}: true\n` : ""}`;
const pluginOf = (steps, gap = "") => of(`name: p\nsteps:\n${steps.map(stepText).join(gap)}show: {}\n`);
const [A, B, C, D] = ["a", "b", "c", "d"].map((path) => ({ name: path.toUpperCase(), path }));

test("an edit follows its step to where the other side has moved it", () => {
  const [base, moved, edited] = [
    [A, B],
    [B, A],
    [{ ...A, method: "PUT" }, B],
  ].map((steps) => pluginOf(steps));
  for (const merged of [merge(base, moved, edited), merge(base, edited, moved)])
    expect(merged.resolve(new Map())).toEqual(pluginOf([B, { ...A, method: "PUT" }]));
});

test("an edit follows an attribute that was moved, and one that was renamed", () => {
  const file = (...entries) =>
    of(`attributes:\n${entries.map(([key, type]) => `  ${key}:\n    label: ${key[0]}\n    type: ${type}\n`).join("")}`);
  const merged = merge(
    file(["a", "text"], ["b", "text"]),
    file(["b", "text"], ["a2", "text"]),
    file(["a", "password"], ["b", "text"]),
  );
  expect(merged.resolve(new Map())).toEqual(file(["b", "text"], ["a2", "password"]));
});

test("two different orders are a conflict, and so is a move in a text that cannot be read", () => {
  const [base, mine, theirs] = [pluginOf([A, B, C]), pluginOf([B, C, A]), pluginOf([B, A, C])];
  const merged = merge(base, mine, theirs);
  expect(merged.conflicts).toMatchObject([{ canKeepBoth: false }]);
  expect([pick(merged, "mine"), pick(merged, "theirs")]).toEqual([mine, theirs]);
  const edited = pluginOf([{ ...A, method: "PUT" }, B, C]);
  expect(merge(base, of(`${mine.text}[`), edited).conflicts).toHaveLength(1);
});

test("a line at the end of a step stays there when the other side adds the next step", () => {
  const [base, longer, more] = [[A], [{ ...A, extra: "repeatable" }], [A, B]].map((steps) => pluginOf(steps));
  for (const merged of [merge(base, longer, more), merge(base, more, longer)])
    expect(merged.resolve(new Map())).toEqual(pluginOf([{ ...A, extra: "repeatable" }, B]));
});

test("however one side moves, adds and removes steps, the other's edit is on its own step or is a conflict", () => {
  const change = fc.constantFrom({ method: "PUT" }, { extra: "repeatable" });
  const shapes = fc.record({ isNamed: fc.boolean(), isMine: fc.boolean(), gap: fc.constantFrom("", "\n") });
  const orders = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 1 });
  fc.assert(
    fc.property(orders, fc.nat(2), change, shapes, (order, target, edit, { isNamed, isMine, gap }) => {
      const steps = [A, B, C, D].map((step) => (isNamed ? step : { path: step.path }));
      const edited = steps.with(target, { ...steps[target], ...edit });
      const sides = [order.map((at) => steps[at]), edited.slice(0, 3)].map((each) => pluginOf(each, gap));
      const merged = merge(pluginOf(steps.slice(0, 3), gap), ...(isMine ? sides : sides.toReversed()));
      if (!order.includes(target)) {
        // Without a name, a step that took the place of another is that one, changed.
        if (isNamed || !order.includes(3)) expect(merged.conflicts).not.toEqual([]);
      } else if (merged.conflicts.length === 0 || order.toSorted().join("") === "012") {
        const expected = order.map((at) => edited[at]);
        expect(merged.resolve(new Map())).toEqual(pluginOf(expected, gap));
      }
    }),
    { numRuns: Number(process.env.RUNS ?? 60) },
  );
});
