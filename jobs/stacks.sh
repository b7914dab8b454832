#!/usr/bin/env bash
# Builds and tests motley on other compilers, MPIs and processors, each in a folder build-STACK. It needs Debian.
# usage: jobs/stacks.sh [mpich|current|aarch64]...
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
cpus=$(env -u OMP_NUM_THREADS nproc)

# check FOLDER SKIPPED_TESTS CMAKE_OPTION...
check() {
  cmake -B "$1" "${@:3}" > /dev/null
  cmake --build "$1" --parallel "$cpus" > /dev/null
  (cd "$1" && ctest --output-on-failure --parallel "$cpus" --exclude-regex "$2")
}

# apt with a state of its own, which leaves the system's packages alone: private_apt FOLDER ARCHITECTURE WORD...
private_apt() {
  mkdir -p "$1"/{lists,archives}/partial
  touch "$1/status"
  (cd "$1" && apt-get -qq -o Dir::State="$1" -o Dir::State::status="$1/status" -o Dir::Cache="$1" \
    -o APT::Architecture="$2" -o APT::Architectures="$2" -o APT::Sandbox::User="$(id -un)" "${@:3}")
}

# Debian's MPICH, and METIS with 64-bit indices, built from Debian's source with GKlib apart, as upstream has it.
mpich() {
  jobs/packages.sh build test mpich libmpich-dev
  local metis=$root/build-mpich/metis
  if [[ ! -e $metis/lib/libmetis.a ]]; then
    mkdir -p "$metis"/{sources,lib,include}
    sed 's/^Types:.*/Types: deb-src/' /etc/apt/sources.list.d/debian.sources > "$metis/sources/debian.sources"
    local sources=(-o Dir::Etc::SourceParts="$metis/sources" -o Dir::Etc::SourceList=/dev/null)
    private_apt "$metis" amd64 "${sources[@]}" update
    private_apt "$metis" amd64 "${sources[@]}" source --download-only metis
    mkdir -p "$metis/source"
    tar -xf "$metis"/metis_*.orig.tar.* -C "$metis/source" --strip-components 1
    sed 's/^#define IDXTYPEWIDTH 32/#define IDXTYPEWIDTH 64/' "$metis/source/include/metis.h" > "$metis/include/metis.h"
    for part in GKlib libmetis; do
      (cd "$metis/source/$part" && gcc -O1 -w -fPIC -DNDEBUG -DNDEBUG2 -I. -I../GKlib -I../../include -c ./*.c &&
        ar rcs "../../lib/lib${part#lib}.a" ./*.o)
    done
  fi
  check build-mpich '^$' -DMPI_EXECUTABLE_SUFFIX=.mpich -DMETIS_ROOT="$metis"
}

# The newest GCC, Open MPI, METIS and libraries of conda-forge. Its Open MPI does not speak the PMIx of Debian's SLURM,
# and its libraries cannot be loaded into Debian's Python.
current() {
  local folder=$root/build-current/conda
  if [[ ! -e $folder/motley-ready ]]; then
    micromamba create --yes --quiet --prefix "$folder" --file jobs/environment.yml
    micromamba remove --yes --quiet --prefix "$folder" --force cxx-compiler c-compiler
    micromamba install --yes --quiet --prefix "$folder" --override-channels --channel conda-forge \
      'gxx_linux-64>=15' 'openmpi>=5' 'metis>=5.2' gtest rapidcheck
    touch "$folder/motley-ready"
  fi
  export -f check
  cpus=$cpus jobs/conda.sh "$folder" bash -ec 'check build-current "slurm|^python"'
}

# One process, cross-compiled and run under qemu-user.
aarch64() {
  jobs/packages.sh build test g++-aarch64-linux-gnu qemu-user
  local system=$root/build-aarch64/system
  if [[ ! -e $system/ready ]]; then
    private_apt "$system/apt" arm64 update || true
    private_apt "$system/apt" arm64 install --yes --download-only --no-install-recommends libfmt-dev libhwy-dev \
      libcli11-dev nlohmann-json3-dev libarchive-dev zlib1g-dev libexpat1-dev libutf8proc-dev libgtest-dev \
      librapidcheck-dev libgomp1
    for package in "$system"/apt/archives/*.deb; do dpkg-deb --extract "$package" "$system"; done
    find "$system" -type l -lname '/*' -exec sh -c 'ln -sfn "$0$(readlink "$1")" "$1"' "$system" {} \;
    touch "$system/ready"
  fi
  # The tests left out limit memory or start other programs, which an emulator upsets.
  check build-aarch64 'slurm|launch|fault|output|bench|public|quality|writers|reading|meshes_|derivatives' -DMOTLEY_MPI=OFF -DCMAKE_SYSTEM_NAME=Linux \
    -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_SYSROOT="$system" -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc \
    -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DCMAKE_CROSSCOMPILING_EMULATOR="qemu-aarch64;-L;$system"
}

[[ $# -gt 0 ]] || set -- mpich current aarch64
for stack in "$@"; do
  [[ $stack =~ ^(mpich|current|aarch64)$ ]] || { echo "motley: usage: jobs/stacks.sh [mpich|current|aarch64]..." >&2 && exit 2; }
  echo "== $stack"
  "$stack"
done
