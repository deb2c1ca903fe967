format: 1
name: sample
steps:
  - command: 'close-ledger
  - command: report
