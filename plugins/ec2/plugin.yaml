# yaml-language-server: $schema=../../schema/plugin.schema.json
format: 1
name: ec2
title: Amazon EC2
description: Makes, starts, stops and terminates the EC2 instances of a managed queue.

connection:
  region: { label: Region, required: true, exclude: "./:@?#\\ ", description: Such as eu-west-1. }
  accessKey: { label: Access key, description: "Without keys, the host's own AWS credentials serve." }
  secretKey: { label: Secret key, type: password }
  sessionToken: { label: Session token, type: password }
  role: { label: Role, description: The ARN of a role to assume. }
  externalId: { label: External ID }
  url: { label: Endpoint, default: "https://ec2.{{region}}.amazonaws.com" }

attributes:
  action: { label: Action, type: select, options: [find, create, start, stop, terminate, list], default: find }
  machine: { label: Machine, exclude: "*?[]'\\ ", description: The queue sets it. }
  prefix: { label: Prefix, exclude: "*?[]'\\ ", description: The queue sets it. }
  queue: { label: Queue, description: The queue sets it. }
  image: { label: Machine image, required: true, description: The id of an AMI that starts a worker. }
  instanceType: { label: Instance type, required: true }
  subnets: { label: Subnets, type: list, exclude: " ", description: Their ids. Machines are spread over them. }
  zone: { label: Availability zone, description: "For the default VPC, in place of subnets." }
  securityGroups: { label: Security groups, type: list, exclude: " ", description: Up to 5 ids. }
  internalIps: { label: Use internal IPs only, type: toggle, default: true, checked: "false", unchecked: "true" }
  placementGroup: { label: Placement group }
  tenancy: { label: Tenancy, type: select, options: [default, dedicated, host] }
  keyPair: { label: Key pair }
  instanceProfile: { label: Instance profile, description: The name of the machine's own IAM profile. }
  userData: { label: User data, type: textarea }
  tags: { label: Tags, type: list, separator: "\n", description: "Up to 8, each as Key=Value." }

presets:
  ec2:
    method: POST
    url: "{{url}}/"
    timeout: 1m
    retry: 3
    auth:
      type: aws
      service: ec2
      region: "{{region}}"
      accessKey: "{{accessKey}}"
      secretKey: "{{secretKey}}"
      sessionToken: "{{sessionToken}}"
      role: "{{role}}"
      externalId: "{{externalId}}"

connectionTest:
  rest: { preset: ec2, form: { Action: DescribeInstances, Version: &version 2016-11-15, MaxResults: 5 } }
  append: { response: false }

steps:
  - name: List
    if: { "{{action}}": list }
    repeatable: true
    rest:
      preset: ec2
      form:
        {
          Action: DescribeInstances,
          Version: *version,
          Filter.1.Name: "tag:jobwright:machine",
          Filter.1.Value.1: "{{prefix}}*",
          Filter.2.Name: client-token,
          Filter.2.Value.1: "{{prefix}}*",
        }
    rules:
      - keep:
          machines: //instancesSet/item[instanceState/name != 'terminated']/tagSet/item[key = 'jobwright:machine']/value
        all: true
      - &error
        when: { status: failure, //Error/Message: { exists: true } }
        keep: { code: //Error/Code, error: //Error/Message }
        then: fail
        message: "EC2 answered {{code}}: {{error}}"
      - &whole
        when: { status: success, not: { "/DescribeInstancesResponse[not(string(nextToken))]": { exists: true } } }
        then: fail
        message: The answer is not a whole list of instances

  # Somebody's copy of an instance can have its tags, but not its client token.
  - name: Find
    if: { "{{action}}": { notEquals: list } }
    repeatable: true
    rest: &describe
      preset: ec2
      form:
        {
          Action: DescribeInstances,
          Version: *version,
          Filter.1.Name: "tag:jobwright:machine",
          Filter.1.Value.1: "{{machine}}",
          Filter.2.Name: client-token,
          Filter.2.Value.1: "{{machine}}",
        }
    rules:
      - keep: { state: "missing {{machine}}" }
      - when: { //instancesSet/item/instanceState/name: [running, stopping, stopped] }
        keep: { state: "//instancesSet/item/instanceState/name[. != 'terminated']" }
      - when: { //instancesSet/item/instanceState/name: pending }
        keep: { state: "starting {{machine}}" }
      - when: { //instancesSet/item/instanceState/name: shutting-down }
        keep: { state: "terminating {{machine}}" }
      - keep:
          reference: //instancesSet/item[instanceState/name != 'terminated']/instanceId
          address: //instancesSet/item[instanceState/name != 'terminated']/privateIpAddress
      - *error
      - *whole
      - when: { "{{machine}}": "" }
        then: fail
        message: The action {{action}} needs a machine
      # For Create. The name chooses the subnet, since a client token holds only within one zone.
      # This gives a pattern's repeat, such as {2}. "/none" only marks it as an XPath.
      - keep:
          turn: >-
            concat(/none, '{', string-length(substring-before('0123456789abcdefghijklmnopqrstuvwxyz', substring({{machine}}, string-length({{machine}}))))
            mod (string-length({{subnets}}) - string-length(translate({{subnets}}, ' ', '')) + 1), '}')
      # EC2 wants each item of a list under a number.
      - keep:
          subnet: { from: "{{subnets}}", regex: '^(?:\S+ ){{turn|raw}}(\S+)' }
          group1: { from: "{{securityGroups}}", column: 1 }
          group2: { from: "{{securityGroups}}", column: 2 }
          group3: { from: "{{securityGroups}}", column: 3 }
          group4: { from: "{{securityGroups}}", column: 4 }
          group5: { from: "{{securityGroups}}", column: 5 }
          key1: { from: "{{tags}}", regex: '^(?:.*\n){0}(.+?)=' }
          value1: { from: "{{tags}}", regex: '^(?:.*\n){0}.+?=(.*)' }
          key2: { from: "{{tags}}", regex: '^(?:.*\n){1}(.+?)=' }
          value2: { from: "{{tags}}", regex: '^(?:.*\n){1}.+?=(.*)' }
          key3: { from: "{{tags}}", regex: '^(?:.*\n){2}(.+?)=' }
          value3: { from: "{{tags}}", regex: '^(?:.*\n){2}.+?=(.*)' }
          key4: { from: "{{tags}}", regex: '^(?:.*\n){3}(.+?)=' }
          value4: { from: "{{tags}}", regex: '^(?:.*\n){3}.+?=(.*)' }
          key5: { from: "{{tags}}", regex: '^(?:.*\n){4}(.+?)=' }
          value5: { from: "{{tags}}", regex: '^(?:.*\n){4}.+?=(.*)' }
          key6: { from: "{{tags}}", regex: '^(?:.*\n){5}(.+?)=' }
          value6: { from: "{{tags}}", regex: '^(?:.*\n){5}.+?=(.*)' }
          key7: { from: "{{tags}}", regex: '^(?:.*\n){6}(.+?)=' }
          value7: { from: "{{tags}}", regex: '^(?:.*\n){6}.+?=(.*)' }
          key8: { from: "{{tags}}", regex: '^(?:.*\n){7}(.+?)=' }
          value8: { from: "{{tags}}", regex: '^(?:.*\n){7}.+?=(.*)' }
      - when:
          "{{action}}": create
          any:
            - "{{securityGroups}}": { matches: '^(\S+ ){5}' }
            - "{{tags}}": { matches: '^(.*\n){8}|(?m)^([^=\n]+$|=)' }
        then: fail
        message: A machine takes up to 5 security groups, and up to 8 tags that are written as Key=Value

  - name: Create
    if: { "{{action}}": create, "{{reference}}": { exists: false } }
    repeatable: true
    rest:
      preset: ec2
      form:
        Action: RunInstances
        Version: *version
        ClientToken: "{{machine}}"
        MinCount: 1
        MaxCount: 1
        ImageId: "{{image}}"
        InstanceType: "{{instanceType}}"
        KeyName: "{{keyPair|omitEmpty}}"
        UserData: "{{userData|base64|omitEmpty}}"
        IamInstanceProfile.Name: "{{instanceProfile|omitEmpty}}"
        MetadataOptions.HttpTokens: required
        MetadataOptions.InstanceMetadataTags: enabled
        Placement.AvailabilityZone: "{{zone|omitEmpty}}"
        Placement.GroupName: "{{placementGroup|omitEmpty}}"
        Placement.Tenancy: "{{tenancy|omitEmpty}}"
        NetworkInterface.1.DeviceIndex: 0
        NetworkInterface.1.DeleteOnTermination: true
        NetworkInterface.1.AssociatePublicIpAddress: "{{internalIps}}"
        NetworkInterface.1.SubnetId: "{{subnet|omitEmpty}}"
        NetworkInterface.1.SecurityGroupId.1: "{{group1|omitEmpty}}"
        NetworkInterface.1.SecurityGroupId.2: "{{group2|omitEmpty}}"
        NetworkInterface.1.SecurityGroupId.3: "{{group3|omitEmpty}}"
        NetworkInterface.1.SecurityGroupId.4: "{{group4|omitEmpty}}"
        NetworkInterface.1.SecurityGroupId.5: "{{group5|omitEmpty}}"
        TagSpecification.1.ResourceType: instance
        TagSpecification.1.Tag.1.Key: jobwright:machine
        TagSpecification.1.Tag.1.Value: "{{machine}}"
        TagSpecification.1.Tag.2.Key: jobwright:queue
        TagSpecification.1.Tag.2.Value: "{{queue}}"
        TagSpecification.1.Tag.3.Key: Name
        TagSpecification.1.Tag.3.Value: "{{machine}}"
        TagSpecification.1.Tag.4.Key: "{{key1|omitEmpty}}"
        TagSpecification.1.Tag.4.Value: "{{value1|omitEmpty}}"
        TagSpecification.1.Tag.5.Key: "{{key2|omitEmpty}}"
        TagSpecification.1.Tag.5.Value: "{{value2|omitEmpty}}"
        TagSpecification.1.Tag.6.Key: "{{key3|omitEmpty}}"
        TagSpecification.1.Tag.6.Value: "{{value3|omitEmpty}}"
        TagSpecification.1.Tag.7.Key: "{{key4|omitEmpty}}"
        TagSpecification.1.Tag.7.Value: "{{value4|omitEmpty}}"
        TagSpecification.1.Tag.8.Key: "{{key5|omitEmpty}}"
        TagSpecification.1.Tag.8.Value: "{{value5|omitEmpty}}"
        TagSpecification.1.Tag.9.Key: "{{key6|omitEmpty}}"
        TagSpecification.1.Tag.9.Value: "{{value6|omitEmpty}}"
        TagSpecification.1.Tag.10.Key: "{{key7|omitEmpty}}"
        TagSpecification.1.Tag.10.Value: "{{value7|omitEmpty}}"
        TagSpecification.1.Tag.11.Key: "{{key8|omitEmpty}}"
        TagSpecification.1.Tag.11.Value: "{{value8|omitEmpty}}"
        TagSpecification.2.ResourceType: volume
        TagSpecification.2.Tag.1.Key: jobwright:machine
        TagSpecification.2.Tag.1.Value: "{{machine}}"
    rules:
      - keep: { reference: //instancesSet/item/instanceId }
      - *error

  - name: Start
    if: { "{{action}}": start, "{{reference}}": { exists: true } }
    repeatable: true
    rest: { preset: ec2, form: { Action: StartInstances, Version: *version, InstanceId.1: "{{reference}}" } }
    rules: [*error]

  - name: Stop
    if: { "{{action}}": stop, "{{reference}}": { exists: true } }
    repeatable: true
    rest: { preset: ec2, form: { Action: StopInstances, Version: *version, InstanceId.1: "{{reference}}" } }
    rules: [*error]

  - name: Terminate
    if: { "{{action}}": terminate, "{{reference}}": { exists: true } }
    repeatable: true
    rest: { preset: ec2, form: { Action: TerminateInstances, Version: *version, InstanceId.1: "{{reference}}" } }
    rules: [*error]
    verify:
      every: 5s
      timeout: 15m
      repeatable: true
      append: false
      rest: *describe
      rules:
        - when: { status: success, "//instancesSet/item[instanceState/name != 'terminated']": { exists: false } }
          then: complete

  # An image can have volumes that outlive their instance. Each poll deletes one.
  - name: Delete volumes
    if: { "{{action}}": terminate }
    repeatable: true
    rest:
      preset: ec2
      form:
        {
          Action: DescribeVolumes,
          Version: *version,
          Filter.1.Name: "tag:jobwright:machine",
          Filter.1.Value.1: "{{machine}}",
        }
    rules:
      - keep: { volumes: "//volumeSet/item[not(starts-with(status, 'delet'))]/volumeId" }
        all: true
      - &next
        keep: { volume: { from: "{{volumes}}", regex: 'vol-\w+' } }
      - when: { status: success, "{{volumes}}": { exists: false } }
        then: complete
      - *error
    verify:
      every: 1s
      timeout: 10m
      repeatable: true
      rest: { preset: ec2, form: { Action: DeleteVolume, Version: *version, VolumeId: "{{volume}}" } }
      rules:
        - when: { any: [{ status: success }, { //Error/Code: InvalidVolume.NotFound }] }
          keep: { volumes: { from: "{{volumes}}", after: '{{volume}}"' } }
          then: proceed
        - *next
        - when: { "{{volumes}}": { notContains: vol- } }
          then: complete
