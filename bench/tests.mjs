import { againstBareNode, scratch } from "./measure.mjs";

const PLUGIN = `format: 1
name: export
connection: { url: {}, token: { type: password } }
attributes: { report: {} }
presets:
  api: { url: "{{url}}", auth: { type: bearer, token: "{{token}}" } }
steps:
  - name: Export
    rest: { preset: api, method: POST, path: /exports, json: { report: "{{report}}" } }
    rules: [{ keep: { id: $.id } }]
    verify:
      every: 30s
      rest: { preset: api, path: "/exports/{{id}}" }
      rules:
        - keep: { state: $.state }
        - { when: { $.state: done }, then: complete }
        - { when: { $.state: [failed, cancelled] }, then: fail }
`;

const testCase = (id) => `
  - name: export ${id}
    connection: { url: "https://api.test", token: token-${id} }
    with: { report: report-${id} }
    calls:
      - request: POST https://api.test/exports
        json: { report: report-${id} }
        reply: { status: 201, json: { id: ${id} } }
      - request: GET https://api.test/exports/${id}
        reply: { json: { state: running } }
        times: 120
      - request: GET https://api.test/exports/${id}
        reply: { json: { state: done } }
    expect: { status: ok, parameters: { id: "${id}" }, elapsed: 1h }`;

export default async function* () {
  const tests = Array.from({ length: 1000 }, (_, id) => testCase(id)).join("");
  const folder = scratch({ "plugin.yaml": PLUGIN, "plugin.test.yaml": `tests:${tests}\n` });
  yield againstBareNode("1,000 tests, each an hour of polling at 30 s", 100, 7, ["test"], folder);
}
