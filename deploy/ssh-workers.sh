#!/bin/bash
# Starts or stops one worker on each of some Linux machines.
#   deploy/ssh-workers.sh start FOLDER KEY HOST:PORT MACHINE…   FOLDER comes from deploy/publish.sh
#   deploy/ssh-workers.sh stop MACHINE…                         each hands back its last work
# Files go to ~/.cdma-sweep/NAME on each machine, so a shared home folder is fine.
# Set OPTIONS for further options of the worker, such as OPTIONS="--threads 4 --for 12h".
# shellcheck disable=SC2317  # start and stop are called through $action
set -euo pipefail

usage() {
  sed -n '2,6s/^# \{0,1\}//p' "$0" >&2
  exit 2
}

# The worker holds worker.lock while it lives, so a stale worker.pid is never signalled.
# shellcheck disable=SC2016
enter='umask 077 && mkdir -p ~/.cdma-sweep/"$(hostname)" && cd ~/.cdma-sweep/"$(hostname)"'
idle='flock -n worker.lock true'

# The exit code is kept, since it alone tells whether the worker could start, and whether it handed back its work.
# shellcheck disable=SC2016
supervise='nice ./cdma-sweep worker --key lab.key "$@" & echo $! > worker.pid; wait $!; echo $? > worker.exit'
report_end='{ grep -qx 0 worker.exit || { tail -n 3 worker.log >&2; false; }; }'

start() {
  local refuse_if_busy="{ $idle || { echo a worker is running already >&2; false; }; }"
  local launch="flock -n 9 && rm -f worker.exit && { nohup sh -c '$supervise' sh $arguments > worker.log 2>&1 & }"
  local report_early_end="if flock -w 3 worker.lock true; then $report_end; fi"
  # shellcheck disable=SC2029
  tar -C "$folder" -cf - . | ssh -- "$1" "$enter && $refuse_if_busy && tar -xf -" &&
    ssh -- "$1" "$enter && cat > lab.key" < "$key" &&
    ssh -n -- "$1" "$enter && { $launch; } 9> worker.lock && $report_early_end"
}

stop() {
  local end="kill \$(cat worker.pid) && flock -w 60 worker.lock true"
  ssh -n -- "$1" "$enter && { $idle || { $end && $report_end; }; }"
}

action=${1:-}
case "$action" in
  start)
    [ $# -ge 5 ] || usage
    folder=$2 key=$3
    read -ra options <<< "${OPTIONS:-}"
    arguments=$(printf '%q ' --join "$4" "${options[@]}")
    shift 4
    ;;
  stop) [ $# -ge 2 ] || usage; shift ;;
  *) usage ;;
esac

status=0
for machine in "$@"; do
  if "$action" "$machine"; then echo "$machine: $action done"; else echo "$machine: $action failed" >&2; status=1; fi
done
exit $status
