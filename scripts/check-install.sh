#!/usr/bin/env bash
# Tries what `cmake --install` and the Debian package deliver, as a user of each would. Both are
# unpacked into a temporary folder; the system is left alone.
# usage: scripts/check-install.sh BUILD     (after `make` and `make package`)
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
build=$(cd "${1:?name the build folder}" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
  echo "check-install: $*" >&2
  exit 1
}

check_program() {
  "$1/bin/overshoot" run example1 --quiet --out run >/dev/null
  [[ -s run/solution.png ]] || fail "the program drew no figure"
  "$1/bin/overshoot" reproduce fig1 --quick --quiet --out paper >/dev/null
  [[ -s paper/index.html && -s paper/fig01.pdf ]] || fail "the program wrote no report"
  ! grep -qF "$root/" "$1/bin/overshoot" || fail "the program names a path in the checkout"
  local command
  for command in "$root"/cli/*.c; do
    command=$(basename "$command" .c)
    if "$1/bin/overshoot" "$command" --help &>/dev/null; then
      zgrep -qx ".SS $command" "$1"/share/man/man1/overshoot.1* ||
        fail "the man page lacks $command"
    fi
  done
}

check_exports() {
  diff <(cc -E -P "$1/include/overshoot.h" | grep -o 'ovs_[a-z0-9_]*(' | tr -d '(' | sort -u) \
    <(nm -D --defined-only --format=just-symbols "$(find "$1" -name libovershoot.so)" | sort) ||
    fail "the library's exports (>) are not the header's functions (<)"
}

check_examples() {
  local flags example
  read -ra flags < <(pkg-config --cflags --libs "$(find "$1" -name overshoot.pc)")
  for example in "$1"/share/doc/overshoot/examples/*.c; do
    cc "$example" "${flags[@]}" -lm -o example
    LD_LIBRARY_PATH=$(dirname "$(find "$1" -name libovershoot.so)") ./example >/dev/null
  done
  cmake -S "$root/tests/install" -B user -DCMAKE_PREFIX_PATH="$1" -DEXAMPLE="$example" >/dev/null
  cmake --build user >/dev/null
  user/example >/dev/null
}

check_prefix() {
  check_program "$1"
  check_exports "$1"
  check_examples "$1"
}

cmake --install "$build" --prefix "$scratch/first" >/dev/null
mv first installed # nothing may remember where it was put
(cd "$(mktemp -d -p .)" && check_prefix "$scratch/installed")
echo "cmake --install: program, man page, exports, pkg-config and CMake package work"

packages=("$build"/overshoot_*.deb)
package=${packages[-1]}
dpkg-deb --extract "$package" unpacked
(cd "$(mktemp -d -p .)" && check_prefix "$scratch/unpacked/usr")
options=$(unpacked/usr/bin/overshoot cases --json | grep '"flags"')
[[ $options != *-march* ]] || fail "the package is not portable: $options"
for needed in gnuplot libgsl libfftw3 libinih libjansson libmuparser libgomp; do
  [[ $(dpkg-deb --field "$package" Depends) == *$needed* ]] || fail "the package lacks $needed"
done
echo "$(basename "$package"): the same, portable, with its dependencies"
