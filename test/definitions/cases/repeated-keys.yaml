format: 1
name: sample
steps:
  - command: close-ledger
    name: Close
    command: report
name: again
---
name: second
