#!/usr/bin/env bash
# clang-format, clang-tidy and shellcheck on the files or folders named, or on the whole project.
# usage: scripts/lint.sh [--fix] [PATH...]     (--fix reformats first; JOBS=N limits the processes)
set -euo pipefail

format=(--dry-run --Werror)
if [[ ${1:-} == --fix ]]; then
  format=(-i)
  shift
fi
root=$(cd "$(dirname "$0")/.." && pwd)
(($#)) || set -- "$root"

code=() sources=() scripts=()
files=$(find "$@" -type d \( -name .git -o -exec test -e {}/CMakeCache.txt \; \) -prune -o \
  -path "$root/build*" -prune -o -type f -print)
while read -r file; do
  case $file in
  *.c) code+=("$file") sources+=("$file") ;;
  *.h) code+=("$file") ;;
  *.sh | *.ci/run) scripts+=("$file") ;;
  esac
done <<<"$files"

status=0
if ((${#code[@]})); then
  clang-format "${format[@]}" "${code[@]}" || status=1
fi
if ((${#scripts[@]})); then
  shellcheck "${scripts[@]}" || status=1
fi
if ((${#sources[@]})); then
  cmake -S "$root" -B "$root/build-lint" -DOVERSHOOT_NATIVE=OFF >/dev/null
  printf '%s\0' "${sources[@]}" |
    xargs -0 -n 1 -P "${JOBS:-$(getconf _NPROCESSORS_ONLN)}" clang-tidy --quiet -p "$root/build-lint" 2>&1 |
    sed '/^[0-9]* warnings\? generated\.$/d' || status=1
fi
exit $status
