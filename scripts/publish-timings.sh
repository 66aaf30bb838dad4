#!/usr/bin/env bash
# Copies a whole run of `overshoot bench` into reports/machines/, and makes its tables and figures
# those of docs/performance.md.
# usage: scripts/publish-timings.sh PROGRAM TIMINGS.json
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
program=${1:?name the program} timings=${2:?name the timing file}

block=$("$program" compare "$timings")
for problem in example1 cylinder; do
  cp "${timings%.json}-$problem.png" "$root/docs/time-$problem.png"
  block+=$'\n\n'"![Error against time: $problem](time-$problem.png)"
done
install -D -m 644 -t "$root/reports/machines" "$timings"
printf '\n%s\n\n' "$block" |
  sed -i -e '/^<!-- figures/,/^<!-- end of figures/{/^<!--/!d}' -e '/^<!-- figures/r /dev/stdin' \
    "$root/docs/performance.md"
echo "Updated docs/performance.md, docs/time-*.png and reports/machines/$(basename "$timings")"
