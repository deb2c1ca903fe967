format: 1
name: sample
titel: Ledger close
attributes:
  period: { lable: Period, requried: true }
step:
  - name: Close
    comand: close-ledger {{period}}
    rule:
      - kep: { batch: body }
  - name: Report
    rest:
      url: https://ledger.test/{{batch}}
      auth: { typ: bearer, token: abc }
      colour: red
