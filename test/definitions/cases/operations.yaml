format: 1
name: sample
attributes:
  report:
    type: lookup
    load: { command: reports, pre: true, append: false }
  ledger:
    type: lookup
    load: { values: line }
connectionTest:
  command: ping
  steps: [{ command: ping }]
show: { batch: Batch }
steps:
  - command: close-ledger
