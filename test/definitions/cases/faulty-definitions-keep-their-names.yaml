format: 1
name: sample
attributes:
  - name: period
  - company
presets:
  short: https://ledger.test
  listed: { url: [https://ledger.test], method: [POST] }
pre: log-in
connectionTest: { command: ping, pre: true }
steps:
  - rest: { preset: short, path: "/{{company}}/{{period}}" }
    handlers:
      - keep: { batch: body }
  - rest: { preset: listed, json: { batch: "{{batch}}" } }
