format: 1
name: sample
show: [batch]
steps:
  - close-ledger
  - command: [close-ledger, now]
  - command:close-ledger
  - command: close-ledger
    append: sometimes
    rules:
      keep: { batch: body }
  - rest: { url: "https://ledger.test/{{batch}}", retry: -1, headers: [Accept] }
    rules:
      - when: { status: { between: [200] } }
        then: failed
      - when: { status: }
        then: fail
