#!/usr/bin/env bash
# Times the whole `inkcast` process beside hb-view and resvg, which must be on PATH with hyperfine.
# Usage: benches/process.sh FONT [SVG...]
set -euo pipefail
inkcast=$(dirname "$0")/../target/release/inkcast
font=$1
shift
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

# Prints a row: the two median times, their ratio, and the ratio of the files' sizes.
compare() {
  hyperfine -N --warmup 3 --runs 25 --export-csv "$work/times" -n peer "$2" -n ours "$3" >/dev/null 2>&1
  awk -F, -v name="$1" -v theirs="$(wc -c <"$work/peer.png")" -v ours="$(wc -c <"$work/ours.png")" '
    NR == 2 { peer = $4 }
    NR == 3 { printf "| %s | %.1f | %.1f | %.1f | %.2f |\n", name, peer * 1e3, $4 * 1e3, peer / $4, ours / theirs }
  ' "$work/times"
}

echo "The quick brown fox jumps over the lazy dog" >"$work/line"
tr -s ' \n' ' ' <"$(dirname "$0")/../LICENSE-APACHE" >"$work/words"
cat "$work/words" "$work/words" | fold -w 110 | sed -n 1,100p >"$work/page"

echo "| Work | Peer, ms | inkcast, ms | Speed over the peer's | File size over the peer's |"
echo "|---|---|---|---|---|"
for job in "line 48" "page 16"; do
  read -r text size <<<"$job"
  options="--font-file '$font' --font-size $size --text-file $work/$text"
  compare "A $text at $size px, hb-view" "hb-view $options -o $work/peer.png" "$inkcast text $options -o $work/ours.png"
done
for file; do
  compare "$(basename "$file"), resvg" "resvg -w 2048 '$file' $work/peer.png" "$inkcast svg --width 2048 '$file' -o $work/ours.png"
done
