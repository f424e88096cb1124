#!/usr/bin/env bash
# Which rows a changed study reuses, and where the others go.
# shellcheck source=tests/run/rows.sh
source "$VIBENCH_SOURCE/tests/run/rows.sh"

declare -ra small=(-p taji-ball -p ralph-wright -o r)

run "${small[@]}" --starts 2
cp r/runs.csv first
run "${small[@]}" --starts 3 -a feasible -a fb-newton
expect_text err '12 runs: 4 already done, 8 to do'
! grep -vxFf r/runs.csv first || fail "rows were done again"
cp r/runs.csv second

for change in '--tol 1e-6:tol' '--seed 2:the seed' '--max-iter 50:max_iter' \
    '--time-limit 50:time_limit' '--start-rule radius=2:the start rule'; do
    read -ra option <<<"${change%:*}"
    run "${small[@]}" --starts 3 -a feasible -a fb-newton "${option[@]}"
    expect_text err "${change#*:} differs"
    expect_text err '0 already done'
    run "${small[@]}" --starts 3 -a feasible -a fb-newton
    expect_text err '12 already done'
    cmp second r/runs.csv
done
cmp second <(finished r/earlier/1/runs.csv)
expect_status 0 "$VIBENCH" compare r/earlier/1 r
(($(find r/traces -type f | wc -l) == 12)) || fail "the traces did not follow their rows"

run "${small[@]}" --starts 1
expect_text err 'moved 10 earlier rows to r/earlier/11: no longer part of the study'
expect_rows r 2

# Editing one plug-in reruns only its rows.
declare -ra plugged=(--plugin unruly.so --plugin victim.so -p taji-ball -a unruly -a victim -a feasible -o p)
run "${plugged[@]}"
echo >>victim.so
run "${plugged[@]}"
expect_text err 'a plug-in or an input file differs'
expect_text err '20 already done, 10 to do'
expect_rows p/earlier/1 10 ',victim,'

# Another build.
mkdir lib
cp -L "$VIBENCH_BUILD/libvibench.so.1" lib/
echo >>lib/libvibench.so.1
LD_LIBRARY_PATH=$PWD/lib run "${plugged[@]}"
expect_text err 'moved 30 earlier rows to p/earlier/2: the build differs'

# Input files count by their contents, wherever they are.
mkdir models
for name in a b; do
    printf '%%%%MatrixMarket matrix array real general\n1 1\n2\n' >"models/$name.M.mtx"
    printf '%%%%MatrixMarket matrix array real general\n1 1\n-1\n' >"models/$name.q.mtx"
done
run -p models -o m --starts 2
mv models moved
sed -i 's/^-1/-3/' moved/b.q.mtx
run -p moved -o m --starts 2
expect_text err '2 already done, 2 to do'
expect_rows m 4 '^lcp:M=moved/'

# What is not ours is left alone.
mkdir foreign
echo precious >foreign/runs.csv
expect_refusal 'not a results folder' "$VIBENCH" run -p taji-ball -o foreign
expect_text foreign/runs.csv precious
sed -i '2s/solved/sloved/' m/runs.csv
cp m/runs.csv damaged
expect_refusal "m/runs.csv:2: status: 'sloved'" "$VIBENCH" run -p moved -o m --starts 2
cmp damaged m/runs.csv
sed -i '1s/$/,remark/' p/runs.csv
expect_refusal "would lose the column 'remark'" "$VIBENCH" run "${plugged[@]}"
sed -i 's/,[^,]*$//' r/runs.csv
expect_refusal "has no column 'fingerprint'" "$VIBENCH" run "${small[@]}"
expect_refusal "has no column 'fingerprint'" "$VIBENCH" merge r -o merged
