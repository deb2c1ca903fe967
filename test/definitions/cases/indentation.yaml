format: 1
name: sample
steps:
  - name: Close
   command: close-ledger
   rules: []
  - command: report
