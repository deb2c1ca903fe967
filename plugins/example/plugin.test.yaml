# yaml-language-server: $schema=../../schema/test.schema.json
connection: { url: "https://reports.test", token: test-token }

tests:
  - name: follows the export and its log, and saves the result
    with: { report: payroll, download: true }
    calls:
      - request: POST https://reports.test/exports
        headers: { authorization: Bearer test-token }
        json: { report: payroll }
        reply: { status: 202, json: { id: 7 } }
      - repeat:
          - request: GET https://reports.test/exports/7
            reply: { json: { state: running } }
          - request: GET https://reports.test/exports/7/log
            reply: { text: "Reading\n" }
        times: 4
      - request: GET https://reports.test/exports/7
        reply: { json: { state: done } }
      - request: GET https://reports.test/exports/7/log
        reply: { text: "Reading\nFinished\n" }
      - request: GET https://reports.test/exports/7/result
        reply: { text: "north,1200\n" }
    expect:
      status: ok
      elapsed: 2s
      output: { contains: "}\nReading\nFinished\n" }
      files: { payroll-20250101-000002.csv: "north,1200\n" }

  - name: submits again when the service is busy, and fails when the export does
    calls:
      - request: POST https://reports.test/exports
        reply: { status: 429, headers: { retry-after: 20 } }
      - request: POST https://reports.test/exports
        reply: { status: 202, json: { id: 7 } }
      - request: GET https://reports.test/exports/7
        reply: { json: { state: failed } }
      - request: GET https://reports.test/exports/7/log
        reply: { text: The ledger is locked }
    expect:
      status: failed
      reason: { contains: The export ended as failed }
      steps: { Fetch: skipped }
      elapsed: 20s

  - name: never submits twice when the first answer is lost
    calls:
      - request: POST https://reports.test/exports
        reply: { error: connection reset }
    expect: { status: failed }

  - name: gives the service's reason for refusing a report
    with: { report: unknown }
    calls:
      - request: POST https://reports.test/exports
        reply: { status: 422, json: { error: There is no such report } }
    expect:
      status: failed
      reason: { contains: There is no such report }

  - name: cancels the export on an abort
    abortAfter: 100ms
    calls:
      - request: POST https://reports.test/exports
        reply: { status: 202, json: { id: 7 } }
      - request: GET https://reports.test/exports/7
        reply: { json: { state: queued } }
      - request: GET https://reports.test/exports/7/log
      - request: DELETE https://reports.test/exports/7
      - request: GET https://reports.test/exports/7/log
    expect: { status: aborted }

  - name: lists the reports
    load: report
    calls:
      - request: GET https://reports.test/reports
        reply: { json: { reports: [{ name: sales }, { name: payroll }] } }
    expect: { values: [sales, payroll] }

  - name: fails the connection test on a wrong token
    connectionTest: true
    calls:
      - request: GET https://reports.test/reports
        reply: { status: 401 }
    expect: { status: failed }
