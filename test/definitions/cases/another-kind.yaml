kind: job
name: close
plugin: ledger
