version: v2
modules:
  - path: proto
lint:
  use:
    - STANDARD
  # Every step has the same request and response.
  ignore_only:
    RPC_REQUEST_RESPONSE_UNIQUE: [proto/modeshare/v1/steps.proto]
    RPC_REQUEST_STANDARD_NAME: [proto/modeshare/v1/steps.proto]
    RPC_RESPONSE_STANDARD_NAME: [proto/modeshare/v1/steps.proto]
breaking:
  use:
    - FILE
