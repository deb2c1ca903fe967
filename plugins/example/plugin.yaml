# yaml-language-server: $schema=../../schema/plugin.schema.json
format: 1
name: example
title: Report export
description: Starts an export on the sample service, follows its log, and fetches the result.

connection:
  url: { label: Server URL, default: "http://127.0.0.1:7071" }
  token: { label: API token, type: password, required: true }

attributes:
  report:
    label: Report
    type: lookup
    default: sales
    required: true
    load:
      rest: { preset: api, path: /reports }
      values: $.reports[*].name
  download: { label: Save the result as a file, type: toggle }

presets:
  api:
    url: "{{url}}"
    auth: { type: bearer, token: "{{token}}" }

show: { id: Export, state: State }

connectionTest:
  rest: { preset: api, path: /reports }

steps:
  - name: Export
    rest:
      preset: api
      method: POST
      path: /exports
      json: { report: "{{report}}" }
      retry: 2
    rules:
      - keep: { id: $.id }
      - when: { $.error: { exists: true } }
        keep: { error: $.error }
        then: fail
        message: "{{error}}"
    verify:
      every: 500ms
      timeout: 10m
      rest: { preset: api, path: "/exports/{{id}}" }
      append: false
      rules:
        - keep: { state: $.state }
        - when: { $.state: done }
          then: complete
        - when: { $.state: [failed, cancelled] }
          then: fail
          message: The export ended as {{state}}
    output:
      rest: { preset: api, path: "/exports/{{id}}/log" }
    abort:
      rest: { preset: api, method: DELETE, path: "/exports/{{id}}" }

  - name: Fetch
    rest: { preset: api, path: "/exports/{{id}}/result" }
    rules:
      - when: { status: success, "{{download}}": true }
        save: { file: "{{report}}.csv", stamp: true, keep: file }
        print: Saved as {{file}}
