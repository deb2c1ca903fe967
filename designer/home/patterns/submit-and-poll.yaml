format: 1
name: submit-and-poll
title: Submit and poll
description: Starts a piece of work, and waits until it is done.

# As it stands, this runs on the sample service. Change the paths and states to those of your API.
connection:
  url:
    label: Server URL
    default: http://127.0.0.1:7071
  token:
    label: API token
    type: password
    required: true
    description: The sample service takes sample-token.

attributes:
  report:
    label: Report
    default: sales
    required: true

# What all requests share.
presets:
  api:
    url: "{{url}}"
    auth:
      type: bearer
      token: "{{token}}"

show:
  id: Id
  state: State

connectionTest:
  rest:
    preset: api
    path: /reports

steps:
  - name: Submit
    rest:
      preset: api
      method: POST
      path: /exports
      json:
        report: "{{report}}"
    rules:
      # Later requests use it as {{id}}.
      - keep:
          id: $.id
    # Repeats until a rule completes or fails the step.
    verify:
      every: 2s
      timeout: 1h
      rest:
        preset: api
        path: /exports/{{id}}
      rules:
        - keep:
            state: $.state
        - when:
            $.state: done
          then: complete
        - when:
            $.state: [failed, cancelled]
          then: fail
          message: The work ended as {{state}}
    # Runs when someone aborts the job.
    abort:
      rest:
        preset: api
        method: DELETE
        path: /exports/{{id}}
