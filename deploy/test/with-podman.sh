#!/usr/bin/env bash
# Runs a command with a podman engine of its own, and a NATS image made from the local nats-server. Nothing is pulled.
# Example: deploy/test/with-podman.sh npm run test:containers
set -euo pipefail
# Podman makes a mount namespace of its own, except for root.
[ "$(id -u)" != 0 ] || [ -n "${UNSHARED:-}" ] || UNSHARED=1 exec unshare --mount "$0" "$@"
cd "$(dirname "$0")/../.."

folder=$(mktemp -d)
# These settings need neither systemd nor overlay mounts, which a machine may lack.
podman=(podman --root "$folder/root" --runroot "$folder/run" --tmpdir "$folder/tmp"
  --runtime runc --storage-driver vfs --cgroup-manager cgroupfs --events-backend file)
# By default podman asks for higher limits than it may be allowed to set.
export CONTAINERS_CONF=$folder/containers.conf
printf '[containers]\ndefault_ulimits = ["nofile=1024:1024", "nproc=4096:4096"]\n' >"$CONTAINERS_CONF"
tidy() {
  "${podman[@]}" rm --all --force >/dev/null || true
  [ -z "${engine:-}" ] || { kill "$engine" && wait "$engine"; } || true
  rm -rf "$folder" || true
}
trap tidy EXIT

export MODESHARE_NATS_IMAGE=localhost/modeshare-test-nats:latest
server=${MODESHARE_NATS_SERVER:-$(PATH=$PATH:/usr/sbin command -v nats-server)}
mapfile -t libraries < <(ldd "$server" | grep -o '/[^ ]*')
tar --create --dereference --absolute-names "$server" "${libraries[@]}" |
  "${podman[@]}" import --quiet --change "ENTRYPOINT [\"$server\"]" - "$MODESHARE_NATS_IMAGE" >/dev/null

"${podman[@]}" --log-level fatal system service --time 0 "unix://$folder/engine.sock" &
engine=$!
curl --silent --fail --retry 30 --retry-delay 1 --retry-all-errors --output /dev/null \
  --unix-socket "$folder/engine.sock" http://localhost/_ping

# Ryuk, which removes leftover containers, is an image that would have to be pulled.
DOCKER_HOST=unix://$folder/engine.sock TESTCONTAINERS_HOST_OVERRIDE=127.0.0.1 TESTCONTAINERS_RYUK_DISABLED=true "$@"
