# What `jobwright serve --sample` stores, beside the plug-in `example` and its connection `sample`.
kind: job
name: sample/export
plugin: example
connection: sample
with: { report: sales }
---
kind: job
name: sample/archive
description: Takes five minutes, so that there is something to watch, hold or abort.
plugin: example
connection: sample
with: { report: archive }
queue: sample/pool
expect: { elapsed: { max: 10m } }
---
kind: job
name: sample/payout
description: Waits until an operator confirms it.
command: echo Paid 212 suppliers
confirm: true
---
kind: queue
name: sample/lane-1
description: An execution queue. It names no worker, so the host runs its jobs.
limit: 2
---
kind: queue
name: sample/lane-2
limit: 1
---
kind: queue
name: sample/pool
description: Passes its jobs to the two lanes, and plans each day ahead.
members: [sample/lane-1, sample/lane-2]
heuristic: true
---
kind: job
name: sample/rates
description: Runs by itself every quarter of an hour.
queue: sample/pool
command: echo Fetched the exchange rates of %%ODATE
schedule: { every: 15m }
missed: skip
---
kind: calendar
name: sample/bank
weekend: [sat, sun]
---
kind: schedule
name: sample/month-end
description: The last working day of each month.
calendar: sample/bank
monthDays: [L1]
at: ["18:00"]
---
kind: resource
name: sample/ledger
count: 1
---
kind: alert
name: sample/night-shift
rules:
  - { when: [failed, sla.breached], console: high }
---
format: 1
name: sample-ledger
title: Ledger posting
description: Fails at its first attempt, to give you something to restart.
attributes:
  book: { label: Book, default: main }
show: { batch: Batch }
steps:
  - name: Open a batch
    command: echo B-4711
    rules: [{ keep: { batch: line } }]
  - name: Post the entries
    command: |
      echo Posting 412 entries to the book {{book}}
      test -e tried && exit
      touch tried
      echo "The backup had locked the ledger. It is free now, so restart this run."
      exit 3
  - name: Close the batch
    command: echo Closed {{batch}}
---
kind: folder
name: sample/close
description: A month-end close. It is paused, so it starts only by hand.
schedule: sample/month-end
paused: true
sla: { duration: 1h }
alerts: [{ use: sample/night-shift, covers: all }]
variables: { book: main }
---
kind: job
name: sample/close/sales
plugin: example
connection: sample
with: { report: sales }
---
kind: job
name: sample/close/payroll
plugin: example
connection: sample
with: { report: payroll }
---
kind: job
name: sample/close/post
plugin: sample-ledger
with: { book: "${book}" }
needs: [sample/close/sales, sample/close/payroll]
uses: { sample/ledger: 1 }
---
kind: job
name: sample/close/tax-report
command: echo Wrote the tax report
needs: [sample/close/post]
---
kind: job
name: sample/close/board-report
command: echo Wrote the board report
needs: [sample/close/post]
---
kind: job
name: sample/close/sign-off
dummy: true
needs: [sample/close/tax-report, sample/close/board-report]
