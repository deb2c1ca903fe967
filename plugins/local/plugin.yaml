# yaml-language-server: $schema=../../schema/plugin.schema.json
format: 1
name: local
title: Local workers
description: Provides a managed queue with machines that are worker processes on the host's own computer.

connection:
  folder:
    label: Folder
    required: true
    env: MACHINES
    description: An absolute path outside the host's data folder. Each machine gets a folder in it.
  database:
    label: Database URL
    type: password
    required: true
    env: JOBWRIGHT_DATABASE
  key:
    label: Secret key
    type: password
    required: true
    env: JOBWRIGHT_SECRET_KEY
    description: The installation's JOBWRIGHT_SECRET_KEY, or the text of its secret.key.
  flags:
    label: Flags
    type: list
    description: More arguments of "jobwright worker", one a line.

attributes:
  action: { label: Action, type: select, required: true, options: [find, create, start, stop, terminate, list] }
  machine: { label: Machine, env: MACHINE }
  prefix: { label: Prefix, description: What the names of a queue's machines begin with. }
  reference: { label: Computer, description: Where the machine was last seen. }

# A machine is a folder. It is running while its worker holds the lock in there.
pre:
  command: |
    refuse() { echo "refused: $1"; exit 1; }
    command -v flock > /dev/null && command -v setsid > /dev/null || refuse "this needs Linux, with flock and setsid"
    case $MACHINES in /*) ;; *) refuse "the folder must be an absolute path" ;; esac
    [ -z {{reference}} ] || [ {{reference}} = "$(uname -n)" ] || refuse "it is on the computer {{reference}}, and this is $(uname -n)"
    case {{action}}:${MACHINE-} in list:*) ;; *: | *:*[!a-z0-9-]*) refuse "a name has only lower-case letters, digits and hyphens" ;; esac
    umask 077
    why=$(mkdir -p "$MACHINES" 2>&1 && ls "$MACHINES" 2>&1) || refuse "$why"
  rules: &refusal
    - when: { line: { startsWith: "refused: " } }
      keep: { why: { from: line, after: "refused: " } }
      then: fail
      message: "{{why}}"

steps:
  - name: Find
    if: { "{{action}}": find }
    repeatable: true
    command: |
      if [ ! -d "$MACHINES/$MACHINE" ]; then echo "state missing"; exit; fi
      flock --shared --nonblock --conflict-exit-code 9 "$MACHINES/$MACHINE/lock" true
      case $? in 0) echo "state stopped" ;; 9) echo "state running" ;; *) exit 1 ;; esac
      echo "computer $(uname -n)"
    rules:
      - keep: { state: { from: line, after: "state " }, reference: { from: line, after: "computer " } }

  - name: Create
    if: { "{{action}}": create }
    command: mkdir -m 700 "$MACHINES/$MACHINE"

  # In a session of its own, the worker outlives this command and the host. Its secrets are in its environment.
  - name: Start
    if: { "{{action}}": start }
    repeatable: true
    command: |
      cd "$MACHINES/$MACHINE" || exit 1
      flock --shared --nonblock lock true || exit 0
      [ ! -f worker.log ] || mv worker.log worker.log.1
      : > worker.log
      set -- --queued-only --name "$MACHINE" --data "$PWD/data" {{flags}}
      unset JOBWRIGHT_COMMAND_ID JOBWRIGHT_CHECKPOINT_FILE MACHINE MACHINES
      setsid --wait flock --close --wait 2 lock sh -c 'echo $$ > pid; exec jobwright worker "$@"' sh "$@" \
        < /dev/null >> worker.log 2>&1 &
      for _ in $(seq 300); do
        if grep -q " is ready" worker.log; then exit 0; fi
        if ! kill -0 $! 2> /dev/null; then echo "refused: its worker has ended: $(tail -n 3 worker.log | tr '\n' ' ')"; exit 1; fi
        sleep 0.1
      done
    rules: *refusal

  - name: Stop
    if: { "{{action}}": [stop, terminate] }
    repeatable: true
    command: |
      cd "$MACHINES/$MACHINE" 2> /dev/null || exit 0
      for signal in TERM KILL; do
        flock --shared --nonblock lock true && exit 0
        pid=$(cat pid) && grep -qzxF -e "$MACHINE" "/proc/$pid/cmdline" && kill -s $signal "$pid"
        flock --shared --wait 60 lock true && exit 0
      done
      echo "refused: its worker does not end"
    rules: *refusal

  - name: Remove
    if: { "{{action}}": terminate }
    repeatable: true
    command: rm -rf "${MACHINES:?}/${MACHINE:?}"

  - name: List
    if: { "{{action}}": list }
    repeatable: true
    command: ls "$MACHINES"
    rules:
      - when: { line: { startsWith: "{{prefix}}" } }
        keep: { machines: line }
        all: true
