version: v2
clean: true
plugins:
  - local: [node, node_modules/ts-proto/protoc-gen-ts_proto]
    out: libs/contracts/src/generated
    strategy: all
    opt:
      - outputServices=generic-definitions
      - useExactTypes=false
      - importSuffix=.js
      - enumsAsLiterals=true
      - stringEnums=true
      - removeEnumPrefix=true
      - unrecognizedEnum=false
      - exportCommonSymbols=false
      - oneof=unions-value
