#!/usr/bin/env bash
# Usage: in-debian.sh SUITE COMMAND...
# Run a command on a copy of the checkout inside a minimal Debian system, kept in .stacks/SUITE.
source "$(dirname "$0")/common.sh"

[ $# -ge 2 ] || fail "usage: $0 SUITE COMMAND..."
suite=$1
shift
mkdir -p "${DKCS_STACKS:=.stacks}"
root=$(cd "$DKCS_STACKS" && pwd)/$suite

if [ ! -e "$root/.bootstrapped" ]; then
    PATH=$PATH:/usr/sbin have debootstrap || apt_install debootstrap
    mirror=${DEBIAN_MIRROR:-$(apt-get indextargets --no-release-info --format '$(REPO_URI)' |
        awk '/\/debian\/$/ && !found++')}
    [ -n "$mirror" ] || fail "apt has no Debian source here; set DEBIAN_MIRROR"
    say "Bootstrapping Debian $suite into $root"
    as_root rm -rf --one-file-system "$root"
    as_root debootstrap --variant=minbase --include=make "$suite" "$root" "$mirror" >/dev/null
    as_root touch "$root/.bootstrapped"
fi

# The system inside reaches the package registries the way this one does.
for file in /etc/resolv.conf /etc/hosts /etc/pip.conf; do
    [ ! -e $file ] || as_root cp -L $file "$root$file"
done
as_root cp -L /etc/ssl/certs/ca-certificates.crt "$root/etc/host-certificates.crt"
settings=(HOME=/root PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 DKCS_OFFLINE=1 PIP_CERT=/etc/host-certificates.crt)
for name in http_proxy https_proxy no_proxy PIP_INDEX_URL OPENBLAS_CORETYPE OPENBLAS_L2_SIZE; do
    [ -z "${!name:-}" ] || settings+=("$name=${!name}")
done

# Files keep their times, so the environment and the kernels compiled by an earlier run stay valid.
as_root mkdir -p "$root/src/dkcs" "$root/src/shared"
as_root find "$root/src/dkcs" -type f ! -path '*/src/dkcs/.venv/*' ! -path '*/__pycache__/*' -delete
git ls-files -z --cached --others --exclude-standard |
    tar --create --format=posix --null --ignore-failed-read --files-from - |
    as_root tar --extract --directory "$root/src/dkcs"

# The mounts exist only in this namespace, so none is left behind.
as_root unshare --mount bash -ec '
    root=$1 shared=$2
    shift 2
    mount --rbind /proc "$root/proc"
    mount --rbind /dev "$root/dev"
    [ ! -d "$shared" ] || mount --bind -o ro "$shared" "$root/src/shared"
    exec chroot "$root" env --ignore-environment --chdir=/src/dkcs "$@"
' mounts "$root" "${DKCS_SHARED:-../shared}" "${settings[@]}" "$@"
