version: v2
clean: true
inputs:
  - directory: proto
plugins:
  - local: node_modules/.bin/protoc-gen-ts_proto
    out: src/network/control/generated
    opt:
      [
        outputServices=grpc-js,
        esModuleInterop=true,
        importSuffix=.js,
        outputJsonMethods=false,
        outputPartialMethods=false,
        annotateFilesWithVersion=false,
      ]
