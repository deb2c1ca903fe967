# A document of every kind. SERVICE is where the test's own service listens.
format: 1
name: exporter
connection:
  url: { required: true }
  token: { type: password }
attributes: { report: { default: sales } }
presets:
  api: { url: "{{url}}", auth: { type: bearer, token: "{{token}}" } }
steps:
  - name: Export
    rest: { preset: api, method: POST, path: /exports, json: { report: "{{report}}" } }
    rules: [{ keep: { id: $.id } }]
    verify:
      every: 2s
      rest: { preset: api, path: "/exports/{{id}}" }
      rules: [{ when: { $.state: done }, then: complete }]
---
{ kind: connection, name: reports, plugin: exporter, values: { url: { env: SERVICE }, token: the-stored-token } }
---
{ kind: variables, name: defaults, values: { region: Zürich } }
---
{ kind: account, name: clerk, password: the-stored-password }
---
{ kind: calendar, name: bank, holidays: [2099-01-01] }
---
{ kind: schedule, name: far-off, calendar: bank, dates: [2099-01-02], at: ["18:00"] }
---
{ kind: resource, name: ledger, count: 1 }
---
{ kind: server, name: elsewhere, url: "http://127.0.0.1:1", token: the-stored-link-token }
---
{ kind: job, name: export, plugin: exporter, connection: reports }
---
{ kind: job, name: greet, command: "echo Hello ${region}", schedule: far-off, account: clerk }
---
# Otherwise what its failure holds up would be skipped a week after the capture.
{ kind: folder, name: close, keepActive: forever }
---
{ kind: job, name: close/post, command: 'test -n "$MENDED"', uses: { ledger: 1 } }
---
{ kind: job, name: close/report, command: echo Reported, needs: [close/post] }
---
{ kind: job, name: archive, command: echo Archived, triggers: [{ folder: close, on: succeeded }] }
---
{ kind: channel, name: journal, type: syslog, server: 127.0.0.1, port: 1, facility: local3 }
---
# Only what never happens is sent, so that no delivery is left to be tried or given up.
kind: alert
name: watch
everywhere: true
rules:
  - { when: failed, console: high }
  - { when: link.lost, kinds: [server], names: nowhere/, send: journal }
