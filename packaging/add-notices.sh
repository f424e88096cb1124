#!/usr/bin/env bash
# add-notices.sh FOLDER LIBRARY: gives the unpacked wheel in FOLDER the licence notice of each
# library in its vibench.libs, which auditwheel copied from those that LIBRARY loads. The notice of
# libNAME is $VIBENCH_NOTICES/libNAME.txt, or else that of the Debian package that installed it.
set -euo pipefail

declare -ra info=("$1"/*.dist-info)
declare -r licenses=${info[0]}/licenses
declare -A originals

die() {
    echo "add-notices: $*" >&2
    exit 1
}

# dpkg knows some files of /usr/lib by their path in /lib.
package_of() {
    { dpkg-query --search "$1" || dpkg-query --search "${1#/usr}"; } 2>/dev/null | cut -d : -f 1
}

debian_notice() {
    local package
    package=$(package_of "$1") && [[ -s /usr/share/doc/$package/copyright ]] &&
        dpkg-query --show -f 'From the source package ${source:Package} ${source:Version}.\n\n' "$package" &&
        cat "/usr/share/doc/$package/copyright"
}

# auditwheel puts a hash before the first dot of a library's real name.
for path in $(ldd "$2" | awk '$2 == "=>" { print $3 }' | xargs realpath); do
    originals[${path##*/}]=$path
done
[[ -z ${VIBENCH_NOTICES:-} ]] || cp "$VIBENCH_NOTICES"/*.txt "$licenses"
for copy in "$1"/vibench.libs/*; do
    name=$(basename "$copy" | sed -E 's/-[0-9a-f]{8}\././')
    [[ ${originals[$name]:-} ]] || die "cannot tell where $name came from"
    notice=$licenses/${name%%.*}.txt
    [[ -s $notice ]] || debian_notice "${originals[$name]}" >"$notice" ||
        die "$name has no licence notice: put ${notice##*/} in a folder that VIBENCH_NOTICES names"
done

# Debian's notices only refer to the texts of the common licences.
mapfile -t common < <(grep -rhoE '/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]' "$licenses" | sort -u)
((${#common[@]} == 0)) || install -D -m 644 -t "$licenses/common-licenses" "${common[@]}"

find "$licenses" -type f ! -name LICENSE -printf 'License-File: %P\n' | sort |
    sed -i '/^License-File: LICENSE$/r /dev/stdin' "${info[0]}/METADATA"
