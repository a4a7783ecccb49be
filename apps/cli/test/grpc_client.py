"""Uses a gateway knowing only its address: the messages come from its reflection service. Prints what it found."""
import json
import sys

import grpc
from google.protobuf import descriptor_pb2, descriptor_pool, json_format, message_factory
from google.protobuf.internal import decoder, encoder

address, token, text = sys.argv[1:4]
roots = open(sys.argv[4], 'rb').read() if len(sys.argv) > 4 else None
options = [('grpc.enable_http_proxy', 0)]
if roots:
    channel = grpc.secure_channel(address, grpc.ssl_channel_credentials(roots), options)
else:
    channel = grpc.insecure_channel(address, options)
metadata = [('authorization', 'Bearer ' + token)]


def field(number, text):
    return bytes([number << 3 | 2]) + encoder._VarintBytes(len(text)) + text.encode()


def fields(message, number):
    """The values of one length-delimited field. Debian does not package the messages of health and reflection."""
    at = 0
    while at < len(message):
        tag, at = decoder._DecodeVarint(message, at)
        size, at = decoder._DecodeVarint(message, at)
        if tag >> 3 == number:
            yield message[at:at + size]
        at += size


def reflect(version, request, number):
    call = channel.stream_stream(f'/grpc.reflection.{version}.ServerReflection/ServerReflectionInfo')
    return list(fields(next(fields(next(call(iter([request]), metadata=metadata)), number)), 1))


pool = descriptor_pool.DescriptorPool()
loaded = set()


def load(request):
    file = descriptor_pb2.FileDescriptorProto.FromString(reflect('v1alpha', request, 4)[0])
    loaded.add(file.name)
    for name in (name for name in file.dependency if name not in loaded):
        load(field(3, name))
    pool.Add(file)


[name] = [next(fields(service, 1)).decode() for service in reflect('v1', field(7, '*'), 6)]
load(field(4, name))
factory = message_factory.MessageFactory(pool)


def call(rpc, kind, request, metadata=metadata):
    method = pool.FindServiceByName(name).FindMethodByName(rpc)
    asked, answered = factory.GetPrototype(method.input_type), factory.GetPrototype(method.output_type)
    stub = getattr(channel, kind)(f'/{name}/{rpc}', asked.SerializeToString, answered.FromString)
    if kind.startswith('stream'):
        return stub((asked(**one) for one in request), metadata=metadata)
    return stub(json_format.ParseDict(request, asked()), metadata=metadata)


artifact = call('PutArtifact', 'stream_unary', [{'chunk': line.encode()} for line in text.splitlines(True)]).artifact
call('PutDataset', 'unary_unary', {'name': 'python', 'files': [{'name': 'p.csv', 'artifact': artifact}]})
study = {'inputs': {'file': {'dataset': 'python'}}, 'regress': {'settings': {'formula': 'y ~ 1'}}}
started = call('StartRun', 'unary_unary', {'study': study}).run
*_, last = call('WatchRun', 'unary_stream', {'id': started.id})
try:
    call('ListRuns', 'unary_unary', {}, metadata=[])
    refusal = None
except grpc.RpcError as error:
    refusal = error.code().name

check = channel.unary_unary('/grpc.health.v1.Health/Check')
print(json.dumps({
    'service': name,
    'health': [check(field(1, service)).hex() for service in ['', name]],
    'refusal': refusal,
    'run': json_format.MessageToDict(last.run),
}))
