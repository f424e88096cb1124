#!/usr/bin/env bash
# Sentences and cells that must say no more than was measured.
# shellcheck source=tests/report/folders.sh
source "$VIBENCH_SOURCE/tests/report/folders.sh"

report() {
    expect_status 0 without_gnuplot "$VIBENCH" report "$1" --detail 0
}

expect_no_text() {
    ! grep -F -- "$2" "$1" || fail "$1 has '$2'"
}

# The lowest mean clearly beats the second, but not the third.
new_folder close
add_runs close p a 10 10 10 10 10 10 10 10
add_runs close p b 11 11 11 11 11 11 11 11
add_runs close p c 9 9 9 9 9 9 9 x900
report close
expect_text close/report.html "No clear difference in iterations between a (10), the lowest in geometric mean, and c"
expect_text close/report.html "No clear difference in success rate between a (100.0%) and c (87.5%)."
expect_status 0 "$VIBENCH" table close -o close/tables/mine
for table in overview by-problem-iter by-problem-solved mine; do
    expect_no_text "close/tables/$table.md" '**'
done
expect_no_text close/report.html "no check"

new_folder clear
add_runs clear p a 10 10 10 10 10 10 10 10
add_runs clear p b 11 x11 x11 x11 x11 x11 x11 x11
add_runs clear p partial 1
report clear
expect_text clear/report.html "Highest success rate, 100.0%: a. Not compared, for lack of some instances: partial."
expect_text clear/report.html "Fewest iterations in geometric mean: a (10), ahead of b"
expect_text clear/tables/overview.md '| **10** |'

mkdir r
cat >r/runs.csv <<'END'
problem,algorithm,start,status,iter,projections,natural_residual,error,doubt,t_avg
p,EG,1,solved,7,14,0,1e-9,,0.3
p,EG,2,solved,7,14,0,,,0.3
p,EG,3,solved,7,14,0,,far,0.3
p,EG,4,stalled,9,900,inf,,,
p,EG,5,stalled,9,900,,,,
END
cat >r/published.csv <<'END'
table,problem,algorithm,iter,t_avg
one,p,eg,9,0
two,P,EG,7.0,0.3
END
report r
expect_text r/report.html "and so no check, of 1 solved run: EG (1 of 3)."
expect_cell r/tables/overview.csv EG unchecked 1
expect_cell r/tables/one.csv p verdict near
expect_cell r/tables/one.csv p t_avg_verdict differs
expect_text r/tables/one.md "| 7 | 9 | −2 | near |"
expect_cell r/tables/two.csv P verdict agrees
expect_status 0 "$VIBENCH" table r --columns projections,natural_residual,error -o t
expect_text t.md "| 14 | inf (2 not finite) | inf (2 not finite, 2 unknown) |"
expect_text t.csv "; error leaves out 2 unknown"

# timed FOLDER COUNT STATUS SECONDS CPU_SECONDS
timed() {
    mkdir "$1"
    echo problem,algorithm,start,status,iter,seconds,cpu_seconds >"$1/runs.csv"
    for ((start = 1; start <= $2; start++)); do
        echo "p,a,$start,$3,5,$4,$5"$'\n'"p,b,$start,solved,5,0.001,0.001"
    done >>"$1/runs.csv"
    report "$1"
}
timed quiet 10 solved 0.008 0.001
timed long 1 solved 100 95
for folder in quiet long; do
    expect_no_text "$folder/report.html" waited
done
timed many 100 solved 0.008 0.001
for table in overview by-problem-seconds pairs-seconds spread-seconds; do
    expect_text "many/tables/$table.md" "had it for 22% of their seconds), so compare cpu"
done
expect_no_text many/tables/by-problem-iter.md waited
expect_no_text many/tables/by-problem-cpu-seconds.md waited
timed limit 1 time_limit 3 1.7
expect_text limit/report.html "Met the time limit while waiting: a on p from start 1."
expect_status 0 "$VIBENCH" compare quiet many
expect_text err "many: Some runs waited"

# A real folder, with the first run made to look as if it had compiled, and then waited.
real() {
    expect_status 0 "$VIBENCH" run -p kojima-shindo -a extragradient -a feasible --starts 4 -j 1 \
        --stop natural-residual --tol 1e-2,1e-4 --no-report -o real "$@"
}
first_run_takes() {
    awk -F, -v OFS=, -v seconds="$1" -v cpu="$2" '
        NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i }
        NR > 1 { $column["seconds"] = $column["cpu_seconds"] = $column["first_seconds"] = 0.0001 }
        NR == 2 { $column["seconds"] = $column["first_seconds"] = seconds; $column["cpu_seconds"] = cpu }
        1' real/runs.csv >edited
    mv edited real/runs.csv
}
real --traces 0
first_run_takes 0.95 0.95
report real
expect_no_text real/report.html compilation
sed -i -E 's/^( *)"spec": "extragradient",/&\n\1"language": "Python",/' real/manifest.json
report real
expect_text real/tables/by-problem-seconds.md "In 1 run the first iteration took most of the time"
expect_status 0 "$VIBENCH" table real --columns cpu_seconds -o t
expect_text t.md "‡ Ran in Python."
first_run_takes 0.95 0.001
report real
expect_no_text real/report.html compilation
real --traces 0
expect_text err "warning: Some runs waited for the processor"

# Every cost is known at a looser tolerance.
expect_status 0 "$VIBENCH" table real -a extragradient --tol 1e-2 --columns projections -o loose
expect_status 0 "$VIBENCH" table real -a extragradient --tol 1e-4 --columns projections -o tight
awk -F, 'FNR == 2 { spent[n++] = $7 } END { exit !(0 < spent[0] && spent[0] < spent[1]) }' \
    loose.csv tight.csv || fail "projections at a looser tolerance: $(cat loose.csv tight.csv)"
expect_status 0 without_gnuplot "$VIBENCH" plot real --profile performance --x nj --tol 1e-2 -o f
[[ $(tail -n 1 f.csv | cut -d, -f2) == 1 ]] || fail "the profile of nj: $(cat f.csv)"

expect_refusal "run it with --traces 10" "$VIBENCH" plot real -o f
real --traces 10
expect_status 0 without_gnuplot "$VIBENCH" plot real -o f

# One method has recorded a quantity of its own as `projections`.
for trace in real/traces/*.csv; do
    if [[ $(head -n 1 "$trace") != *,delta,* || $(sed -n 3p "$trace" | cut -d, -f6) == "" ]]; then
        sed -i -E '1s/,projections/,referee_projections/; 1s/$/,projections/; 2,$s/$/,0.125/' "$trace"
    fi
done
expect_status 0 without_gnuplot "$VIBENCH" plot real --y projections -o f
[[ $(tail -n +2 f.csv | cut -d, -f2,6 | sort -u) == 0.125,extragradient ]] ||
    fail "a recorded quantity shares a panel with the referee's: $(cat f.csv)"
expect_status 0 without_gnuplot "$VIBENCH" plot real --x projections -o f
! grep '^0.125,' f.csv || fail "a cost along x is not the referee's"
expect_refusal "has 'nj'" "$VIBENCH" plot "$VIBENCH_SOURCE/tests/store/format-2/results" --x nj -o f

# Mathematics is set in the findings and captions of the page, and is plain on the terminal.
cat >math.yaml <<'END'
problems: [{name: kojima-shindo, label: '$L^2$'}]
algorithms: [{name: extragradient, label: '$A_1$'}, tseng]
stop: natural-residual
starts: 2
END
expect_status 0 without_gnuplot "$VIBENCH" run math.yaml -j 1 -o math
grep -q '^<li>No clear difference in iterations.*<sub>' math/report.html || fail "a finding is not set"
grep -q '<figcaption>The course.*<sup>' math/report.html || fail "a caption is not set"
expect_no_text out '$'

# Two starts cannot show that a parameter matters, and eight can.
for starts in 2 8; do
    expect_status 0 without_gnuplot "$VIBENCH" run -p hp-hard:n=5 -a extragradient -j 1 \
        --vary step=1e-3,4e-3 --stop natural-residual --tol 1e-2 --starts $starts -o "sweep$starts"
done
expect_text sweep2/report.html "evaluations of F by a tenth or more: none clearly. As large, but not clear"
expect_no_text sweep2/tables/ablation.md '**'
expect_text sweep8/report.html "evaluations of F by a tenth or more: step of"
expect_text sweep8/tables/ablation.md '**'

# Runs that end before their budget are counted wherever the budget is named.
expect_status 0 without_gnuplot "$VIBENCH" run -p hp-hard:n=5 -a forward-backward:step=10 \
    -a extragradient --budget iter=1000 --stop natural-residual --starts 6 -j 1 -o early
early=$(awk '/,finished,/ && !/,finished,1000,/' early/runs.csv | wc -l)
((early > 1)) || fail "too few runs ended early"
expect_text early/report.html "<li>In this study, $early runs ended before the budget was spent"
expect_status 0 "$VIBENCH" table early
tr '\n' ' ' <out | tr -s ' ' >said
expect_text said "$early runs ended before the budget was spent: forward-backward:step=10 ($early)."
expect_text said "Such a run is judged where it stood."

# A method is not behind on instances that it does not support. A problem that none supports takes
# nobody out of the comparison.
new_folder declined
for problem in affine other; do
    add_runs declined $problem quick 3 3 3 3 3 3 3 3
    add_runs declined $problem slow 90 90 90 90 90 90 90 90
    add_runs declined $problem pivot 4 4 4 4 4 4 4 4
done
cp -r declined by-all
sed -i '/^"other","pivot"/s/solved/unsupported/' declined/runs.csv
sed -i '/^"other"/s/solved/unsupported/' by-all/runs.csv
expect_status 0 without_gnuplot "$VIBENCH" report declined
expect_text declined/report.html "Fewest iterations in geometric mean: quick (3), ahead of slow (90)"
expect_text declined/report.html "Not compared, for lack of some instances: pivot."
expect_text declined/tables/overview.md "An algorithm that was unsupported where another"
expect_status 0 without_gnuplot "$VIBENCH" report by-all
expect_text by-all/report.html "Fewest iterations in geometric mean: quick (3), ahead of pivot (4)"
