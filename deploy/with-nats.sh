#!/bin/bash
# Usage: with-nats.sh CONFIGURATION COMMAND...
# Runs a command beside a NATS server of its own, since Compose cannot pair the replicas of two services. Only the
# command gets the signal to stop, so the server carries its hand-over, and ends with the container.
configuration=$1
shift
while :; do
  nats-server --config "$configuration"
  sleep 1
done &

# Silt would start on its second server if the first were not yet listening.
own=${SILT_NATS%%,*}
own=${own#*://}
for _ in {1..50}; do
  (: <"/dev/tcp/${own/://}") 2>/dev/null && break
  sleep 0.1
done
exec "$@"
