#!/usr/bin/env bash
# Stopping a study in any way loses, doubles and tears no row.
# shellcheck source=tests/run/rows.sh
source "$VIBENCH_SOURCE/tests/run/rows.sh"

set -m # or a job in the background ignores SIGINT
declare -ra study=(--plugin unruly.so -p numbered -a 'unruly:does=gate,at=6' -a fb-newton --starts 9)

touch open
run "${study[@]}" -o whole
expect_rows whole 18 ',solved,'

for signal in INT TERM KILL; do
    rm -f open pids
    "$VIBENCH" run "${study[@]}" -j 1 -o "$signal" --no-report 2>log &
    await "the gate" test -s pids
    await "the rows before it" has_rows "$signal" 11
    expect_refusal 'in use by another vibench process' "$VIBENCH" run "${study[@]}" -o "$signal"
    kill "-$signal" $!
    expect_status $((128 + $(kill -l "$signal"))) wait $!
    await "the workers to end" workers_are_gone
    finished "$signal/runs.csv" >before
    touch open
    run "${study[@]}" -o "$signal"
    expect_text err '11 already done, 7 to do'
    expect_same_runs whole "$signal"
    ! grep -vxFf "$signal/runs.csv" before || fail "rows changed after $signal"
done

# A worker killed from outside costs nothing.
rm -f open pids
"$VIBENCH" run "${study[@]}" -j 1 -o worker --no-report 2>log &
await "the gate" test -s pids
kill -KILL "$(cat pids)"
touch open
wait $!
expect_same_runs whole worker

# A line torn anywhere, within a quoted cell too, is done again.
for lost in 1 5 25 60; do
    cp -r whole "torn$lost"
    truncate -s "-$((lost + 1))" "torn$lost/runs.csv"
    run "${study[@]}" -o "torn$lost"
    expect_text err '17 already done, 1 to do'
    expect_same_runs whole "torn$lost"
done

# A write that fails, as on a full disk.
declare -ra large=(-p ralph-wright --starts 400 --traces 0)
run "${large[@]}" -o roomy
(
    ulimit -f 20
    expect_status 2 "$VIBENCH" run "${large[@]}" -o full --no-report
    expect_text err 'full/runs.csv: File too large'
)
[[ -z $(tail -c 1 full/runs.csv) ]] || fail "a failed write left a torn row"
declare -ri kept=$(($(wc -l <full/runs.csv) - 1))
((kept > 50)) || fail "a failed write kept only $kept rows"
(
    ulimit -f 8
    expect_status 2 "$VIBENCH" run "${large[@]}" -o full --no-report
)
run "${large[@]}" -o full
expect_text err "$kept already done"
expect_same_runs roomy full

# A change of settings that fails half-way takes nothing from the folder, traces included.
run -p ralph-wright --starts 400 -o traced
cp -r traced untouched
(
    ulimit -f 20
    expect_status 2 "$VIBENCH" run -p ralph-wright --starts 400 --seed 2 -o traced --no-report
)
diff -r --exclude=earlier untouched traced >&2 || fail "a failed change altered the folder"
