# yaml-language-server: $schema=../../schema/plugin.schema.json
format: 1
name: vmware
title: VMware vCenter
description: Deploys, starts, stops and deletes the vSphere virtual machines of a managed queue.

connection:
  url: { label: Server URL, required: true, description: "Such as https://vcenter.example." }
  user: { label: User, required: true }
  password: { label: Password, type: password, required: true }
  ca: { label: Certificate authority, type: textarea, description: "In PEM, if vCenter uses its own." }

attributes:
  action: { label: Action, type: select, options: [find, create, start, stop, terminate, list], default: find }
  machine: { label: Machine, exclude: "*?[]'\\ ", description: The queue sets it. }
  prefix: { label: Prefix, exclude: "*?[]'\\ ", description: The queue sets it. }
  queue: { label: Queue, description: The queue sets it. }
  template: { label: Template, required: true, description: The name of a VM template in a content library. }
  library: { label: Content library, description: Needed if several have a template of that name. }
  datacenter: { label: Datacenter, required: true }
  cluster: { label: Cluster, required: true }
  folder: { label: Folder path, description: Such as Batch/Workers. }
  datastore: { label: Datastore, description: The template's by default. }
  customization:
    label: Customization specification
    required: true
    description: One that makes the virtual machine's name its host name.

presets:
  vcenter:
    url: "{{url}}/api"
    headers: { vmware-api-session-id: "{{session}}" }
    tls: { ca: "{{ca}}" }
    timeout: 1m

connectionTest:
  pre: true
  post: true
  rest: { preset: vcenter, path: /vcenter/datacenter }

pre:
  repeatable: true
  rest:
    method: POST
    url: "{{url}}/api/session"
    auth: { type: basic, user: "{{user}}", password: "{{password}}" }
    tls: { ca: "{{ca}}" }
    timeout: 1m
    retry: 3
  rules:
    - when: { status: success }
      keep: { session: { from: $, secret: true } }
    - &error
      when: { status: failure, $.error_type: { notEquals: ALREADY_IN_DESIRED_STATE } }
      keep: { code: $.error_type, error: "$.messages[0].default_message" }
      then: fail
      message: 'vCenter answered {{code}}: {{error|default:"it gave no cause"}}'

steps:
  - name: Find
    if: { "{{action}}": { notEquals: list } }
    rest: &find { preset: vcenter, path: /vcenter/vm, query: { names: "{{machine}}" } }
    rules:
      - keep: { state: "missing {{machine}}" }
      - when: { "$[0].name": "{{machine}}" }
        keep: { reference: "$[0].vm", state: "stopped {{machine}}", power: "$[0].power_state" }
      - when: { "{{power}}": POWERED_ON }
        keep: { state: "running {{machine}}" }
      - *error
      - when:
          {
            status: success,
            any: [{ not: { $: { startsWith: "[" } } }, { $.length: { gt: 1 } }, { "{{machine}}": "" }],
          }
        then: fail
        message: vCenter's answer does not tell which machine is called "{{machine}}"

  - name: Find the datacenter
    if: { any: [{ "{{action}}": list }, &absent { "{{action}}": create, "{{reference}}": { exists: false } }] }
    rest: { preset: vcenter, path: /vcenter/datacenter, query: { names: "{{datacenter}}" } }
    rules:
      - keep: { datacenterId: "$[0].datacenter", path: '{{folder|default:"vm"}}' }
      - &part
        keep: { part: { from: "{{path}}", regex: "[^/]+" } }
      - *error
      - when: &unclear { status: success, not: { $.length: 1 } }
        then: fail
        message: vCenter has no datacenter "{{datacenter}}", or several

  - name: List
    if: { "{{action}}": list }
    rest: { preset: vcenter, path: /vcenter/vm, query: { datacenters: "{{datacenterId}}" } }
    append: { response: false }
    rules:
      - keep: { machines: "$[?(@.name.startsWith({{prefix}}))].name" }
        all: true
      - *error

  # Each poll goes one folder deeper.
  - name: Find the folder
    if: *absent
    rest: &folder
      preset: vcenter
      path: /vcenter/folder
      query:
        type: VIRTUAL_MACHINE
        datacenters: "{{datacenterId}}"
        names: "{{part}}"
        parent_folders: "{{folderId|omitEmpty}}"
    rules: &deeper
      - when: *unclear
        then: fail
        message: vCenter has no folder "{{part}}" there, or several
      - when: { status: success }
        keep: { folderId: "$[0].folder", path: { from: "{{path}}", regex: "^/*[^/]+/*(.*)" } }
      - *part
      - when: { "{{path}}": "" }
        then: complete
      - *error
    verify: { every: 100ms, timeout: 2m, rest: *folder, rules: *deeper }

  - name: Find the cluster
    if: *absent
    rest: { preset: vcenter, path: /vcenter/cluster, query: { datacenters: "{{datacenterId}}", names: "{{cluster}}" } }
    rules:
      - keep: { clusterId: "$[0].cluster" }
      - *error
      - when: *unclear
        then: fail
        message: vCenter has no cluster "{{cluster}}" there, or several

  - name: Find the datastore
    if: { all: [*absent, { "{{datastore}}": { notEquals: "" } }] }
    rest:
      { preset: vcenter, path: /vcenter/datastore, query: { datacenters: "{{datacenterId}}", names: "{{datastore}}" } }
    rules:
      - keep: { datastoreId: "$[0].datastore" }
      - *error
      - when: *unclear
        then: fail
        message: vCenter has no datastore "{{datastore}}" there, or several

  - name: Find the library
    if: { all: [*absent, { "{{library}}": { notEquals: "" } }] }
    repeatable: true
    rest: { preset: vcenter, method: POST, path: /content/library?action=find, json: { name: "{{library}}" } }
    rules:
      - keep: { libraryId: "$[0]" }
      - *error
      - when: *unclear
        then: fail
        message: vCenter has no content library "{{library}}", or several

  - name: Find the template
    if: *absent
    repeatable: true
    rest:
      preset: vcenter
      method: POST
      path: /content/library/item?action=find
      json: { name: "{{template}}", type: vm-template, library_id: "{{libraryId|optional}}" }
    rules:
      - keep: { templateId: "$[0]" }
      - *error
      - when: *unclear
        then: fail
        message: vCenter's content libraries have no VM template "{{template}}", or several

  # vCenter refuses a second machine of one name in a folder.
  - name: Deploy
    if: *absent
    rest:
      preset: vcenter
      method: POST
      path: /vcenter/vm-template/library-items/{{templateId}}?action=deploy
      timeout: 25m
      json:
        name: "{{machine}}"
        description: A machine of the Jobwright queue {{queue}}
        placement: { folder: "{{folderId}}", cluster: "{{clusterId}}" }
        vm_home_storage: { datastore: "{{datastoreId|optional:2}}" }
        disk_storage: { datastore: "{{datastoreId|optional:2}}" }
        guest_customization: { name: "{{customization}}" }
        powered_on: true
    rules:
      - when: { status: success }
        keep: { reference: $ }
      - *error
    # It is customised and powered on after the answer. A start in between would boot it without its name.
    verify:
      every: 2s
      timeout: 3m
      rest: *find
      rules: [{ when: { "$[0].power_state": POWERED_ON }, then: complete }]

  - name: Power on
    if: { "{{action}}": start, "{{power}}": [POWERED_OFF, SUSPENDED] }
    rest: { preset: vcenter, method: POST, path: "/vcenter/vm/{{reference}}/power?action=start" }
    rules: &power
      - &already { when: { $.error_type: ALREADY_IN_DESIRED_STATE }, then: proceed }
      - *error

  - name: Shut down
    if: { "{{action}}": stop, "{{power}}": POWERED_ON }
    rest: { preset: vcenter, method: POST, path: "/vcenter/vm/{{reference}}/guest/power?action=shutdown" }
    rules:
      - *already
      # VMware Tools are not running.
      - when: { $.error_type: SERVICE_UNAVAILABLE }
        keep: { unanswered: $.error_type }
        then: proceed

  - name: Power off
    if:
      {
        any:
          [{ "{{unanswered}}": { exists: true } }, { "{{action}}": terminate, "{{power}}": [POWERED_ON, SUSPENDED] }],
      }
    rest: { preset: vcenter, method: POST, path: "/vcenter/vm/{{reference}}/power?action=stop" }
    rules: *power

  - name: Delete
    if: { "{{action}}": terminate, "{{reference}}": { exists: true } }
    rest: { preset: vcenter, method: DELETE, path: "/vcenter/vm/{{reference}}", timeout: 10m }
    rules: [*error]

# vCenter allows only so many sessions.
post:
  if: { "{{session}}": { exists: true } }
  rest: { preset: vcenter, method: DELETE, path: /session }
  rules: [{ then: proceed }]
