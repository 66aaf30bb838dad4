#!/usr/bin/env bash
# Writes the samples of run's and sweep's stored formats in tests/samples/. A sample of a released
# format is never written again: give a changed format a new version, and add its sample here.
# usage: scripts/make-samples.sh [BUILD_FOLDER]
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
build=${1:-$root/build}
program=$build/overshoot
samples=$root/tests/samples
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cmake --build "$build" --target overshoot >/dev/null
"$program" run "$samples/run.ini" --set domain.end=0.5 --out "$scratch" --quiet
"$program" sweep "$samples/run.ini" --vary model.tau=0.5 --out "$scratch" --quiet
cp "$scratch/checkpoint.ovs" "$samples/checkpoint-1.ovs"
cp "$scratch/snapshots/00002.vts" "$samples/snapshot-1.vts"
cp "$scratch/result.json" "$samples/result-1.json"
cp "$scratch"/points/*.json "$samples/sweep-point-1.json"
