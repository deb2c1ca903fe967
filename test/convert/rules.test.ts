import { describe, expect, test } from "vitest";
import { act, cli, convertStep, extract, keep, onJson, onLine, rest, verify } from "./build.js";

const fail = act("fail");
const command = async (rules, reply) => (await convertStep(cli("x", { extractInfo: rules }))).run(() => reply);
const request = async (rules, reply) => (await convertStep(rest("/", { extractInfo: rules }))).run(() => reply);

describe("return codes", () => {
  const rule = (rcOperator, rcValue, jobStatus, rcValueSec = "0") => ({ rcOperator, rcValue, jobStatus, rcValueSec });

  test.each([
    [[], [0]],
    [[rule("eq", "0, 04", "0")], []],
    [[rule("eq", "2,04", "1")], [0, 2, 4]],
    [
      [rule("lt", 3, "1"), rule("ne", "0", "0")],
      [0, 1, 2],
    ],
    [
      [rule("eq", "2", "0"), rule("lt", "4", "1")],
      [0, 1, 3],
    ],
    [
      [rule("eq", "1", "1"), rule("eq", "3", "1"), rule("lt", "5", "0"), rule("ne", "0,6", "1")],
      [1, 3, 5],
    ],
    [[rule("range", "2", "1", "4")], [0, 2, 3, 4]],
  ])("the first of %j that matches wins", async (rcRules, good) => {
    const { run } = await convertStep(cli("x", { rcRules }));
    expect([0, 1, 2, 3, 4, 5, 6].filter((exit) => run(() => ({ exit })).status === "ok")).toEqual(good);
  });

  test("in a wait, one that does not fail completes it, unless another rule does that", async () => {
    const rcRules = [rule("eq", "3", "1")];
    const answer = (line, count) => (line === "poll" ? { exit: 3, stdout: count === 2 ? "done" : "" } : {});
    const alone = await convertStep(cli("x"), verify(cli("poll", { rcRules })));
    expect(alone.run(answer)).toMatchObject({ status: "ok", elapsed: 0 });
    expect(alone.warnings).toEqual(['step "Step 1": jobStatus "1" is not known, and is taken to mean "complete"']);
    const extractInfo = [onLine("start", "done", act("setOk"))];
    const beside = await convertStep(cli("x"), verify(cli("poll", { rcRules, extractInfo })));
    expect(beside.run(answer)).toMatchObject({ status: "ok", elapsed: 2 });
  });
});

describe("lines", () => {
  test.each([
    ["start", "b", "a\nbc\n", "failed"],
    ["start", "c", "a\nbc\n", "ok"],
    ["contain", "c", "a\nbc\n", "failed"],
    ["notcontain", "c", "a\nbc\n", "ok"],
    ["notcontain", "c", "", "failed"],
    ["any", "stale", "", "failed"],
    ["endsWith", "c", "bc\na\n", "failed"],
    ["regex", "^b.$", "a\nbc\n", "failed"],
  ])("%s %j on %j", async (option, value, stdout, status) => {
    expect((await command([onLine(option, value, fail)], { stdout })).status).toBe(status);
  });

  test("all actions run, and the last line that matches is kept", async () => {
    const rules = [onLine("start", "id", keep("A"), fail), onLine("any", "", keep("B"))];
    expect(await command(rules, { stdout: "id 1\nid 2\nend\n" })).toMatchObject({
      status: "failed",
      parameters: { A: "id 2", B: "end" },
    });
  });

  const part = (partOfLineStartPosition, partOfLineEndPosition, more) => ({
    extOption: "partOfLine",
    partOfLineStartPosition,
    partOfLineEndPosition,
    searchForTextStart: "[",
    searchForTextEnd: "]",
    searchForTextStartIndex: "1",
    searchForTextEndIndex: 2,
    ...more,
  });
  const regex = (pattern) => ({ extOption: "regex", pattern });

  test.each([
    [{ extOption: "wholeLine", pattern: "stale" }, "Paid 41 slips [ May ] ok"],
    [{ extOption: { key: "Whole line", value: "wholeLine" } }, "Paid 41 slips [ May ] ok"],
    [part("startOfLine", "xWordsAfterStartPosition"), "Paid 41"],
    [part("xWordsAfter", "xWordsAfterStartPosition"), "41 slips"],
    [part("xCharsAfter", "beforeSpecificText"), "aid 41 slips [ May "],
    [part("xCharsAfter", "xCharsAfterStartPosition"), "ai"],
    [part("afterSpecificText", "endOfLine", { searchForTextEndIndex: {} }), " May ] ok"],
    [part("afterSpecificText", "beforeSpecificText", { rmvBlanks: true }), "May"],
    [part("afterSpecificText", "beforeSpecificText", { includeTextStart: true, includeTextEnd: true }), "[ May ]"],
    [regex("\\d+"), "41"],
    [regex("\\p{Digit}++\\h(?>\\p{IsLl}{2})"), "41 sl"],
    [regex("[\\p{Upper}\\d]\\w+(?= (?:\\]|,))"), "May"],
    [regex("(?<=Paid )(\\d)\\d(?= )"), "4"],
  ])("the cut %j", async (cut, kept) => {
    const { parameters } = await command([onLine("any", "", extract("A", cut))], {
      stdout: "Paid 41 slips [ May ] ok\n",
    });
    expect(parameters).toEqual({ A: kept });
  });

  test.each(["[a[b]]", "[a-z&&b]", "\\p{javaMirrored}", "(a"])(
    "the pattern %s is not run as something else",
    async (pattern) => {
      const { reason } = await command([onLine("any", "", extract("A", regex(pattern)))]);
      expect(reason).toContain("This step could not be imported: ");
    },
  );

  test.each([
    ["A", "n 3\nn 4\n", "ok"],
    ["A", "n 3\nn 12\nn 4\n", "failed"],
    ["", "n 12\n", "failed"],
    ["A", "", "ok"],
  ])("each line's value is judged: %j in %j", async (name, stdout, status) => {
    const judged = extract(name, regex("\\d+"), { failOrSucceed: true, operator: "gt", value: 9 });
    expect((await command([onLine("start", "n", judged)], { stdout })).status).toBe(status);
  });
});

describe("replies", () => {
  const json = { run: { id: 7, state: "held", "pay day": "Fri" }, items: [{ n: 1 }, { n: 5 }], note: "late" };

  test.each([
    ["run.id", "any", "failed"],
    ["run.gone", "any", "ok"],
    ["$.run.state", "eq held", "failed"],
    ["$.run.state", "ne held", "ok"],
    ["run.pay day", "eq Fri", "failed"],
    ["$.items.[*].n", "gt 4", "failed"],
    ["$.run.id", "le 6", "ok"],
    ["$", "contains held", "failed"],
  ])("%s %s", async (path, comparison, status) => {
    const { status: ended, calls } = await request([onJson(path, comparison, fail)], { json });
    expect([ended, calls]).toEqual([status, ["0s GET /"]]);
  });

  test.each([
    [{ httpCode: "successful" }, [200, 201]],
    [{ httpCode: "fail" }, [404]],
    [{ httpCode: "other", httpCodeOther: 201 }, [201]],
  ])("with no path, the status alone decides: %j", async (settings, failing) => {
    const { run } = await convertStep(
      rest("/", {
        extractInfo: [{ ...onJson("", "any", fail), ...settings }, onJson("", "any", act("ignoreFailure"))],
      }),
    );
    expect([200, 201, 404].filter((status) => run(() => ({ status, text: "?" })).status === "failed")).toEqual(failing);
  });

  test.each([
    ["or", { a: 0, b: 2 }, "failed"],
    ["or", { a: 0, b: 0 }, "ok"],
    ["and", { a: 1, b: 0 }, "ok"],
    ["and", { a: 1, b: 2 }, "failed"],
  ])("tests joined by %s on %j", async (onSectionOperator, json, status) => {
    const onSection = [{ httpCode: "any", elementPath: "b", operator: "inRange", value: "1", secValue: "3" }];
    expect((await request([{ ...onJson("a", "eq 1", fail), onSectionOperator, onSection }], { json })).status).toBe(
      status,
    );
  });

  test("values are kept from elements, headers and related elements", async () => {
    const related = (siblingElem, keepParamName) => act("relatedElem", { siblingElem, extractData: { keepParamName } });
    const { parameters, printed } = await request(
      [
        onJson("run.id", "any", keep("ID", { keepExtracted: false, keepParamInOutput: true })),
        onJson("gone", "any", keep("GONE", { keepParamInOutput: true }), related("note", "NEVER")),
        onJson("items[*].n", "gt 2", keep("BIG")),
        onJson("run.id", "eq 7", related("note", "ROOT"), related("state", "BESIDE"), related("$.items[0].n", "WHOLE")),
        { extractFrom: "HEADER", elementName: "X-Run", operator: "any", doSection: [keep("HEADER")] },
      ],
      { json, headers: { "x-run": "r1" } },
    );
    expect(parameters).toEqual({ ID: "7", BIG: "5", ROOT: "late", BESIDE: "held", WHOLE: "1", HEADER: "r1" });
    expect(printed).toEqual(["ID: 7"]);
  });

  test("an XPath can lack its slash, and the element that matched is kept", async () => {
    const rule = { ...onJson("run/n", "gt 2", keep("N", { keepParamEncrypt: true })), responseContentType: "XML" };
    const { step, run } = await convertStep(rest("/", { extractInfo: [rule] }));
    expect(run(() => ({ text: "<run><n>1</n><n>5</n></run>" })).parameters).toEqual({ N: "5" });
    expect(step.rules[0].keep.N.secret).toBe("true");
  });

  test.each(["JSON", "XML"])(
    "a rule for %s passes over a reply that is something else",
    async (responseContentType) => {
      const rules = [onJson("id", "any", keep("ID")), onJson("error", "any", fail)].map((rule) => ({
        ...rule,
        responseContentType,
      }));
      expect(await request(rules, { text: "Accepted" })).toMatchObject({ status: "ok", parameters: {} });
    },
  );

  test("a reply is saved once, whatever its lines", async () => {
    const save = act("saveToFile", {
      fileName: "/tmp/slips",
      fileExtention: "csv",
      addTimeAndDate: true,
      extractData: { keepParamName: "FILE" },
    });
    const { step, run, warnings } = await convertStep(
      rest("/", { extractInfo: [{ responseContentType: "Other", ...onLine("any", ".", save) }] }),
    );
    expect(step.rules).toEqual([{ save: { file: "slips.csv", stamp: "true", keep: "FILE" } }]);
    expect(run(() => ({ text: "a\nb\n" })).parameters.FILE).toMatch(/slips-19700101-000000\.csv$/);
    expect(warnings).toEqual([`step "Step 1": the reply is saved in the run's folder, as "slips.csv"`]);
  });

  test.each([
    [{ failOrSucceed: true }, "failed", 0],
    [{ failOrSucceed: "true" }, "failed", 0],
    [{ failOrSucceed: "false" }, "ok", 0],
    [{ failOrSucceed: false }, "ok", 2],
    [{ failOrSucceed: "fail" }, "ok", 2],
    [{}, "ok", 2],
    [{ failOrSucceed: true, operator: "" }, "ok", 2],
    [{ failOrSucceed: true, enableFailOrSucceed: false }, "ok", 2],
  ])("a kept value is judged by %j", async (settings, status, elapsed) => {
    const judged = keep("S", { operator: "eq", value: "first", ...settings });
    const extractInfo = [onJson("s", "any", judged), onJson("s", "eq second", act("setOk"))];
    const { run } = await convertStep(cli("x"), verify(rest("/", { extractInfo })));
    expect(run((_, count) => ({ json: { s: count === 1 ? "first" : "second" } }))).toMatchObject({ status, elapsed });
  });

  test("rules that say the same are written as one", async () => {
    const { step } = await convertStep(
      rest("/", {
        extractInfo: [
          onJson("s", "eq a", fail),
          onJson("x", "any", keep("X")),
          onJson("y", "any", keep("Y")),
          onJson("s", "eq b", fail),
        ],
      }),
    );
    expect(step.rules).toMatchObject([{ when: { "$.s": ["a", "b"] }, then: "fail" }, { keep: { X: "$.x", Y: "$.y" } }]);
  });
});
