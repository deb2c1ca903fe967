format: 1
name: log-in
title: Log in, call, log out
description: Opens a session, does its work, and closes the session.

connection:
  url:
    label: Server URL
    required: true
  user:
    label: User
    required: true
  password:
    label: Password
    type: password
    required: true

attributes:
  task:
    label: Task
    required: true

pre:
  rest:
    url: "{{url}}"
    method: POST
    path: /login
    json:
      user: "{{user}}"
      password: "{{password}}"
  rules:
    # A secret parameter is masked wherever it would be shown.
    - keep:
        session:
          from: $.token
          secret: true

steps:
  - name: Call
    rest:
      url: "{{url}}"
      method: POST
      path: /tasks/{{task}}/run
      auth:
        type: bearer
        token: "{{session}}"

# Also runs after a failure or an abort, as long as there is a session to close.
post:
  if:
    "{{session}}":
      exists: true
  rest:
    url: "{{url}}"
    method: POST
    path: /logout
    auth:
      type: bearer
      token: "{{session}}"
