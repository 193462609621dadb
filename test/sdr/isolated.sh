#!/bin/sh
# Runs a command in a network namespace that has only loopback, because UHD and SoapyRemote broadcast when they
# look for radios. With SERVER_PORT, a SoapySDRServer listens there for as long as the command runs.
set -eu
if [ "${1-}" != --inside ]; then
  [ "$(id -u)" -eq 0 ] && exec unshare --net sh "$0" --inside "$@"
  exec unshare --map-root-user --net sh "$0" --inside "$@"
fi
shift
PATH=$PATH:/usr/sbin:/sbin
ip link set lo up
if [ "$(ip -o link | wc -l)" -ne 1 ]; then
  echo 'the namespace has more than loopback' >&2
  exit 99
fi
# A namespace does not hide the system's D-Bus.
export DBUS_SYSTEM_BUS_ADDRESS=unix:path=/nonexistent
[ -n "${SERVER_PORT-}" ] || exec "$@"

folder=$(mktemp -d)
export DBUS_SYSTEM_BUS_ADDRESS=unix:path=$folder/bus
dbus-daemon --session --nofork --address="$DBUS_SYSTEM_BUS_ADDRESS" >/dev/null 2>&1 &
helpers=$!
trap 'kill -KILL $helpers; rm -rf "$folder"' EXIT
until [ -S "$folder/bus" ]; do kill -0 $helpers; sleep 0.02; done
SoapySDRServer --bind="127.0.0.1:$SERVER_PORT" >/dev/null 2>&1 &
helpers="$! $helpers"
until ss -ltn | grep -q ":$SERVER_PORT "; do kill -0 $helpers; sleep 0.02; done
"$@"
