#!/bin/sh
# Finds which packages are missing and installs them with apt, as root or through sudo. Where it
# cannot, or with INSTALL_DEPS=no, it prints the line to type and fails. It also fails, with the
# version to get, on a library that is too old.
# usage: scripts/setup.sh [package | lint | vtk]...    (the build's own needs are always included)
# shellcheck disable=SC2317 # the probes are called through need
set -eu

missing=
too_old=

# need PACKAGE PROBE...: the probe decides, so that software from a module system counts too.
need() {
  package=$1
  shift
  "$@" >/dev/null 2>&1 || missing="$missing $package"
}
has() { command -v "$1"; }
has_header() { echo "#include <$1>" | "$2" -E -x c -; }
has_font() { ! has dpkg || ls -d /usr/share/fonts/truetype/*/*.ttf; }
has_vtk() { /usr/bin/python3 -c "import vtkmodules" || python3 -c "import vtkmodules"; }

compiler=${CC:-cc}
need gcc has "${compiler%% *}"
need libc6-dev has_header stdio.h "${compiler%% *}"
need make has make
need cmake has cmake
need pkg-config has pkg-config
while read -r library oldest package call; do
  case $library in '#'*) continue ;; esac
  need "$package" pkg-config --exists "$library"
  if found=$(pkg-config --modversion "$library" 2>/dev/null) &&
    ! pkg-config --atleast-version="$oldest" "$library"; then
    echo "$library $found is too old: overshoot needs $oldest or newer, for $call." >&2
    too_old=yes
  fi
done <"$(dirname "$0")/../cmake/libraries.txt"
need gnuplot-nox has gnuplot
need fonts-dejavu-core has_font

for purpose in "$@"; do
  case $purpose in
  package)
    need dpkg-dev has dpkg-shlibdeps
    need file has file
    ;;
  lint)
    need clang-format has clang-format
    need clang-tidy has clang-tidy
    need libomp-dev sh -c 'ls /usr/lib/llvm-*/lib/clang/*/include/omp.h || ! command -v dpkg'
    need shellcheck has shellcheck
    ;;
  vtk) # without it, the test that opens our snapshots with VTK's own reader is skipped
    need python3-vtk9 has_vtk
    ;;
  *)
    echo "setup.sh: '$purpose' is not a purpose; choose package, lint or vtk" >&2
    exit 2
    ;;
  esac
done
case $(gnuplot --version 2>/dev/null) in
"gnuplot "[1-4].* | "gnuplot 5."[0-3]" "*)
  echo "Warning: $(gnuplot --version) may not draw the figures, which are written for 5.4 and 6." >&2
  ;;
esac
if [ -n "$too_old" ]; then
  echo "Install a newer one, or load its module, and put the folder of its .pc file on PKG_CONFIG_PATH." >&2
  [ -z "$missing" ] || echo "Also missing:$missing" >&2
  exit 1
fi
[ -n "$missing" ] || exit 0

echo "Missing packages:$missing" >&2
sudo=
[ "$(id -u)" = 0 ] || sudo="sudo "
if ! has apt-get >/dev/null; then
  echo "Install your system's equivalents, then try again. On Debian the line is:" >&2
elif [ "${INSTALL_DEPS:-yes}" = no ]; then
  echo "INSTALL_DEPS=no, so nothing was installed. Type:" >&2
elif [ -n "$sudo" ] && ! has sudo >/dev/null; then
  echo "There is no sudo here. As root, type:" >&2
  sudo=
else
  # One unreachable source should not stop an install that the others can serve.
  $sudo apt-get update -qq || true
  # shellcheck disable=SC2086 # one word for each package
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing &&
    exit 0
  echo "That failed. Mend the cause above, then type:" >&2
fi
echo "  ${sudo}apt-get install --no-install-recommends$missing" >&2
exit 1
