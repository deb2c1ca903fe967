format: 1
name: rest-request
title: One REST request
description: Sends one request, and checks the answer.

# What differs from one server to the next.
connection:
  url:
    label: Server URL
    default: http://127.0.0.1:7071
  token:
    label: API token
    type: password
    required: true
    description: The sample service takes sample-token.

steps:
  # A status outside 2xx fails the job. Add rules to keep or check values of the reply.
  - name: Request
    rest:
      url: "{{url}}"
      method: GET
      path: /reports
      auth:
        type: bearer
        token: "{{token}}"
