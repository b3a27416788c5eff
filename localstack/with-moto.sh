#!/usr/bin/env bash
# Runs a command against the DynamoDB and S3 at AWS_ENDPOINT_URL. If that is not
# set, it starts moto on a free port of this machine for as long as the command runs.
set -euo pipefail

if [ -n "${AWS_ENDPOINT_URL:-}" ]; then
  exec "$@"
fi
if ! command -v moto_server >/dev/null; then
  echo "Set AWS_ENDPOINT_URL to LocalStack or moto, or put moto_server on the PATH." >&2
  exit 1
fi

log=$(mktemp)
moto_server --host 127.0.0.1 --port 0 >"$log" 2>&1 &
moto=$!
trap 'kill "$moto" 2>/dev/null; rm -f "$log"' EXIT

for _ in $(seq 600); do
  AWS_ENDPOINT_URL=$(grep -o -m1 'http://127\.0\.0\.1:[0-9]*' "$log") && break
  kill -0 "$moto" 2>/dev/null || break
  sleep 0.1
done
if [ -z "$AWS_ENDPOINT_URL" ]; then
  echo "moto did not start:" >&2
  cat "$log" >&2
  exit 1
fi
export AWS_ENDPOINT_URL
"$@"
