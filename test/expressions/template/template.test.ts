import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Refusal } from "../../../runtime/definitions/index.js";
import { fillText, parseTemplate } from "../../../runtime/expressions/index.js";
import { problemsOf, run } from "../../support/plugin.js";
import { service } from "../../support/service.js";

const VALUES = { a: "A", empty: "", list: "[1, 2]", größe: "G", again: "{{a}}" };
const scope = { pastes: false, lookup: ({ name }) => (name in VALUES ? { text: VALUES[name] } : undefined) };
const filled = (text) => fillText(parseTemplate(text), scope);

describe("syntax", () => {
  test.each([
    ["{{a}}{{größe}}", "AG"],
    ["{{{a}}}", "{A}"],
    ["{{again}}", "{{a}}"],
    ["{{a|base64}} {{a | base64 | base64}}", "QQ== UVE9PQ=="],
    ['{{a|default:"x"}} {{empty|default:"x"}} {{unset|default: \'y"\'}}', 'A x y"'],
    ['{{unset|default:"a|b }} \\" {{a}}"}}', 'a|b }} " {{a}}'],
    ['{{list|json}} {{empty|default:"{}"|json}}', "[1, 2] {}"],
    ["{{end|literal}} {{day|upper | literal}}", "{{end}} {{day|upper}}"],
  ])("%s gives %s", (text, expected) => {
    expect(filled(text)).toBe(expected);
  });

  test.each(["{{.State}}", "{{json .Config}}", "{{ a }}", "{{}}", "{{a", '{{"a":1}}', "{{a.b}}", "${{ x.y }}"])(
    "%s is text",
    (text) => {
      expect(parseTemplate(text)).toEqual([text]);
    },
  );

  test.each([
    ["{{a|upper}}", '"upper" is not a filter'],
    ["{{a|default:x}}", "needs a text in quotes"],
    ["{{a|raw:1}}", "takes no argument"],
    ["{{a|literal|raw}}", "must come last"],
    ["{{a|json}}", "{{a|json}} needs JSON, but the value is not valid JSON"],
    ["{{unset}}", 'no rule has kept the parameter "unset" yet'],
  ])("%s is refused", (text, message) => {
    expect(() => filled(text)).toThrow(message);
  });

  test("any text is parsed without loss, or refused", () => {
    const unit = fc.constantFrom(
      "{{",
      "}}",
      "{{a",
      "|",
      ":",
      " ",
      '"',
      "'",
      "\\",
      "env.",
      "|raw",
      '|default:"',
      "x",
      "\n",
    );
    const property = fc.property(fc.string({ unit, maxLength: 14, size: "max" }), (text) => {
      try {
        expect(
          parseTemplate(text)
            .map((part) => part.source ?? part)
            .join(""),
        ).toBe(text);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
    });
    fc.assert(property, { numRuns: 3000 });
  });

  test("braces that never close do not make it backtrack", () => {
    for (const text of [`{{a${"|b:   ".repeat(5000)}`, `{{a:b${" ".repeat(500_000)}`, "{{a|b".repeat(100_000)]) {
      expect(parseTemplate(text)).toEqual([text]);
    }
  });
});

describe("in a job", () => {
  test("every kind of name has its value", async () => {
    const job = await run(
      `
connection: { host: }
attributes: { area: , blank: }
steps:
  - command: "true"
    rules:
      - keep:
          x: "{{host}}|{{blank}}|{{env.SITE}}|{{env.UNSET}}|{{var.batch}}|{{area:a b |raw}}|{{run.checkpoint}}"
          at: "{{run.scheduledFor}}"
          id: "{{run.id}}"`,
      {
        connection: { host: "h" },
        with: { area: '{"a b": 1.50}' },
        env: { SITE: "{{host}}" },
        variables: { batch: "7" },
        now: new Date("2030-01-02T03:04:05Z"),
      },
    );
    const at = "2030-01-02T03:04:05.000Z";
    expect(job.parameters).toEqual({ x: "h||{{host}}||7|1.50|", at, id: expect.stringMatching(/./) });
  });

  test("a parameter that is not set yet fails its step before the call", async () => {
    const job = await run(`steps: [{ command: "echo {{id}}", rules: [{ keep: { id: body } }] }]`);
    expect(job.reason).toContain('{{id}} has no value: no rule has kept the parameter "id" yet');
  });

  test.each([
    ["{{reprot}}", 'error: nothing defines "reprot" (Did you mean "report"?)'],
    ["{{run.ids}}", 'error: a run has no "ids" (Did you mean "id"?)'],
    ["{{report|jsno}}", 'error: "jsno" is not a filter (Did you mean "json"?)'],
    ["{{ report }}", "warning: {{ report }} stays as it is"],
  ])("validation reports %s", async (text, message) => {
    const problems = await problemsOf(`attributes: { report: }\nsteps: [{ command: "echo ${text}" }]`);
    expect(problems).toEqual([expect.stringContaining(message)]);
  });

  test("substitution: text pastes values, and encodes only what a URL cannot carry", async () => {
    const api = await service(() => ({}));
    const plugin = `
substitution: text
attributes: { x: , words: }
steps:
  - command: printf '<%s>' {{words}}{{nobody}}
  - rest:
      url: ${api.url}
      method: POST
      path: /{{x}}
      query: { q: "{{x}}" }
      headers: { Content-Type: application/json }
      text: '{"a": {{words}}}'`;
    const job = await run(plugin, { with: { x: "a/b c%20&é#", words: '1 "2 3"' } });
    expect(job.output).toContain("<1><2 3>");
    expect(api.requests[0]).toMatchObject({
      url: "/a/b%20c%20&%C3%A9%23?q=a/b%20c%20&%C3%A9%23",
      body: '{"a": 1 "2 3"}',
    });
    expect(await problemsOf(plugin)).toContainEqual(
      expect.stringContaining('warning: nothing defines "nobody", so it is empty'),
    );
  });
});
