# shellcheck shell=bash
# What the checks in this folder have in common: Debian roots in a cache, and ways into them.
# All that a check installs goes into a root. The machine itself needs only debootstrap.

here=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
project=$(realpath "$here/../..")
cache=${XDG_CACHE_HOME:-$HOME/.cache}/shackd/package

say() { echo "== $*"; }
die() { echo "$0: $*" >&2; exit 1; }

((EUID == 0)) || die "making and entering a Debian root needs root; use sudo"
mkdir -p "$cache"

debian_archive() {
    # shellcheck disable=SC2016 # apt expands these itself
    apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p
}

# inside ROOT COMMAND...: the mounts, and every process started there, end with the command.
inside() {
    # shellcheck disable=SC2016 # the inner shell expands these
    unshare --mount --pid --fork --kill-child sh -ec '
        mount -t proc proc "$1/proc"
        mount -t devpts -o newinstance,ptmxmode=0666 devpts "$1/dev/pts"
        mount --bind "$1/dev/pts/ptmx" "$1/dev/ptmx"
        exec chroot "$@"' sh "$1" \
        env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 \
        DEBIAN_FRONTEND=noninteractive "${@:2}"
}

# offline ROOT COMMAND...: the same with a loopback of its own, where the default ports are free.
offline() {
    # shellcheck disable=SC2016
    unshare --net bash -ec "$(declare -f inside)"'; ip link set lo up; inside "$@"' bash "$@"
}

# apt_in ROOT ARGUMENT...: shows apt's output only if it fails.
apt_in() {
    inside "$1" apt-get -y --no-install-recommends "${@:2}" >"$1/var/log/check.log" 2>&1 </dev/null ||
        { tail -n 30 "$1/var/log/check.log" >&2; die "apt-get ${*:2} failed in $1"; }
}

# blank_root SUITE: makes $cache/SUITE, which is only ever copied.
blank_root() {
    local root=$cache/$1 archive
    [[ ! -d $root ]] || return 0
    { command -v debootstrap && command -v ip; } >/dev/null ||
        apt-get install -qq -y --no-install-recommends debootstrap iproute2 >/dev/null
    archive=$(debian_archive)
    [[ -n $archive ]] || die "apt knows no Debian archive; run apt-get update"
    say "making a blank Debian $1 in $root"
    rm -rf --one-file-system "$root.new"
    debootstrap --variant=minbase "$1" "$root.new" "$archive" >"$root.log" 2>&1 ||
        die "debootstrap failed; see $root.log"
    apt-config dump Acquire::http Acquire::https >"$root.new/etc/apt/apt.conf.d/network"
    cp /etc/hosts "$root.new/etc/hosts"
    echo force-unsafe-io >"$root.new/etc/dpkg/dpkg.cfg.d/unsafe-io"
    apt_in "$root.new" update
    apt_in "$root.new" clean
    mv "$root.new" "$root"
}

# kept_root SUITE NAME: sets $root to a copy of the blank root that lasts from run to run.
kept_root() {
    root=$cache/$1-$2
    (flock 9 && blank_root "$1") 9>"$cache/$1.lock"
    [[ -d $root ]] || { cp -aT "$cache/$1" "$root.new" && mv "$root.new" "$root"; }
}

# fresh_root SUITE NAME: the same, but whatever the last run did there is gone.
fresh_root() {
    rm -rf --one-file-system "${cache:?}/$1-$2"
    kept_root "$1" "$2"
}

# Puts the work tree, less what git ignores, in $root/build/shackd. Unchanged files keep their
# times, so a build beside it need not start over.
copy_source() {
    rm -rf "$root/build/shackd"
    mkdir -p "$root/build/shackd"
    git -c safe.directory="$project" -C "$project" ls-files -z --cached --others --exclude-standard |
        tar -C "$project" --null --ignore-failed-read -cT - | tar -C "$root/build/shackd" -x --no-same-owner
}

# build_root SUITE: sets $root to one that holds the source and what debian/control asks for.
build_root() {
    kept_root "$1" build
    copy_source
    apt_in "$root" update
    apt_in "$root" build-dep /build/shackd
}

# built_package SUITE: the path of what tests/package/deb last built.
built_package() {
    compgen -G "$cache/$1-build/build/shackd_*.deb" || die "run tests/package/deb $1 first"
}

# run_demo ROOT: the installed programs work for an ordinary user.
run_demo() {
    install "$here/demo" "$1/usr/local/bin/try-demo"
    offline "$1" setpriv --reuid=nobody --regid=nogroup --clear-groups try-demo
}
