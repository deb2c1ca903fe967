format: 1
name: soap
title: SOAP call
description: Calls one operation of a web service.

connection:
  url:
    label: Service URL
    required: true

attributes:
  order:
    label: Order number
    required: true

show:
  state: State

steps:
  # Load the service's WSDL to pick an operation, or adapt this envelope. A fault fails the job.
  - name: Call
    soap:
      endpoint: "{{url}}"
      action: urn:orders:GetState
      envelope: |
        <s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
          <s:Body>
            <GetState xmlns="urn:orders">
              <order>{{order}}</order>
            </GetState>
          </s:Body>
        </s:Envelope>
    rules:
      # A name without a prefix matches in any namespace.
      - keep:
          state: //state
